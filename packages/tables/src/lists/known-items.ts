// A new file's lists, read for the items that a schema knows.
import { oncePerList } from '../per-list.ts';
import { positionFinder } from '../schema/spellings.ts';
import { type Cell, LIST_SEPARATOR } from '../table/words.ts';
import type { ListCells } from './list-cells.ts';
import { DOUBTFUL_SEPARATORS, PLAIN_SEPARATORS, RARER_SEPARATORS, bareTextsOf } from './separators.ts';
import { itemsOf, splitBare } from './split-items.ts';

/** Release 0.1 took off square brackets and cut at every separator. Its schemas hold the names that this gave. */
function cutPlainly(text: string, separator: string): string[] {
  const printed = /^\[(.*)\]$/s.exec(text)?.[1];
  const items = (printed ?? text)
    .split(text.includes(LIST_SEPARATOR) ? LIST_SEPARATOR : separator)
    .map((item) => item.trim());
  return (printed === undefined ? items : items.map((item) => item.replace(/^(['"])(.*)\1$/s, '$2'))).filter(
    Boolean,
  );
}

const separatorsNotIn = oncePerList((names: readonly string[]) =>
  [...PLAIN_SEPARATORS, ...RARER_SEPARATORS, ...DOUBTFUL_SEPARATORS].filter(
    (separator) => !names.some((name) => name.includes(separator)),
  ),
);

/**
 * The items of each different cell. The schema's separator holds, unless the column never has it and another,
 * which no known name contains, gives known names.
 */
export function knownItemsOf(
  lists: ListCells,
  known: readonly string[],
  savedSeparator: string,
  mayDiffer = true,
): { items: Map<Cell, string[]>; separator: string } {
  const find = positionFinder(known);
  const isKnown = (item: string): boolean => find(item) !== undefined;
  const unknown = bareTextsOf(lists).filter((text) => !splitBare(text, savedSeparator).every(isKnown));
  const explains = (separator: string): boolean =>
    unknown.some((text) => text.includes(separator)) &&
    2 * unknown.filter((text) => splitBare(text, separator).every(isKnown)).length > unknown.length;
  const isUnused = savedSeparator === ' ' || !unknown.some((text) => text.includes(savedSeparator));
  const separator =
    (mayDiffer && isUnused ? separatorsNotIn(known).find(explains) : undefined) ?? savedSeparator;

  const items = new Map<Cell, string[]>();
  for (const [cell, parsed] of lists.parsed) {
    const [plain, read] = [cutPlainly(String(cell), savedSeparator), itemsOf(parsed, separator)];
    const [ofPlain, ofRead] = [plain, read].map((each) => each.filter(isKnown).length);
    items.set(cell, ofPlain === plain.length || ofPlain > ofRead ? plain : read);
  }
  return { items, separator };
}
