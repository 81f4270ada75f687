// An estimator as the call that would build it, over several lines where one would be too long.
import { formatKey, formatValue } from './format-value.ts';
import { classNameOf, isStep, paramsOf } from './step.ts';
import { ARGUMENTS } from './symbols.ts';
import { isPlainObject } from './values.ts';

const LINE_LENGTH = 80;

function bracketed(open: string, parts: readonly string[], close: string, padding = ''): string {
  const line = `${open}${padding}${parts.join(', ')}${padding}${close}`;
  if (line.length <= LINE_LENGTH && !line.includes('\n')) return line;
  return `${open}\n${parts.map((part) => `${part},`.replace(/^/gm, '  ')).join('\n')}\n${close}`;
}

/** What the constructor of a step or a splitter was given, or nothing if the value is neither. */
function argumentsOf(value: object): unknown[] | undefined {
  if (ARGUMENTS in value) return (value[ARGUMENTS] as () => unknown[])();
  if (!isStep(value)) return undefined;
  const own = Object.entries(paramsOf(value)).filter(([name]) => !name.includes('__'));
  return own.length > 0 ? [Object.fromEntries(own)] : [];
}

const holdsObjects = (value: object): boolean =>
  Object.values(value).some((part) => typeof part === 'object');

export function formatSettings(value: unknown, depth = 0): string {
  if (typeof value !== 'object' || value === null) return formatValue(value);
  const given = argumentsOf(value);
  // The count starts again at each step, so that it cuts off only a user's own deep or circular options.
  if (given) return `${classNameOf(value)}(${given.map((each) => formatSettings(each)).join(', ')})`;
  if (depth > 4 || !holdsObjects(value) || !(Array.isArray(value) || isPlainObject(value)))
    return formatValue(value);
  const inner = (part: unknown): string => formatSettings(part, depth + 1);
  if (Array.isArray(value)) return bracketed('[', value.map(inner), ']');
  const fields = Object.entries(value).map(([key, part]) => `${formatKey(key)}: ${inner(part)}`);
  return bracketed('{', fields, '}', ' ');
}
