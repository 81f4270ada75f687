// MEKA keeps the count of labels among options in the relation name: @relation 'Music: -C 6'.
import type { Header } from '@ortholearn/tables';

/** It ends at the first quote with only a comment after it, so an unescaped apostrophe does no harm. */
const QUOTED_NAME = /^\s*(['"])(.*?)(?<!\\)\1\s*(?:%|$)/s;
/** A Weka filter appends itself and its options with no spaces, as in `-Wweka.classifiers.functions.SMO -C 1.0`. */
const NESTED_COMMAND = /(?<=[A-Za-z])[wm]eka\.\w+\..*/s;
const WHOLE_NUMBER = /^[+-]?\d+(?!\d|\.\d|e[+-]?\d)/i;

/** The word after `flag`, if the flag is one of the set's own options and not a nested command's. */
function valueOf(flag: string, options: string): string | undefined {
  const words = options.replace(NESTED_COMMAND, '').split(/\s+/);
  const at = words.findIndex((word) => word === flag || word === '--');
  return words[at] === flag ? words[at + 1] : undefined;
}

/** `text` is the line after `@relation`. */
export function readLabelCount(text: string): Pick<Header, 'labelCount' | 'isLabelCountGuessed'> {
  const name = QUOTED_NAME.exec(text)?.[2] ?? text.split('%', 1)[0];
  const [title, ...parts] = name.split(':');
  const after = (flag: string) => parts.map((part) => valueOf(flag, part)).find(Boolean);
  const option = after('-C') ?? after('-c');
  // MEKA refuses a name with no colon, or with text stuck to the count, but its own filters write both.
  const number = WHOLE_NUMBER.exec(option ?? valueOf('-C', title) ?? '')?.[0];
  const labelCount = Number(number);
  return labelCount ? { labelCount, isLabelCountGuessed: number !== option } : {};
}
