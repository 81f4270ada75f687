import { isList } from './values.ts';

const MAX_ITEMS = 6;
const MAX_CHARACTERS = 80;

function quote(text: string): string {
  const escaped = text
    .slice(0, MAX_CHARACTERS)
    .replace(/['\\]/g, '\\$&')
    .replace(
      /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
      (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `'${escaped}'${text.length > MAX_CHARACTERS ? '…' : ''}`;
}

function listed<T>(items: ArrayLike<T>, format: (item: T) => string): string {
  const shown = Array.from({ length: Math.min(items.length, MAX_ITEMS) }, (_, i) => format(items[i]));
  return [...shown, ...(items.length > MAX_ITEMS ? [`… ${items.length - MAX_ITEMS} more`] : [])].join(', ');
}

export const formatKey = (key: string): string => (/^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key));

/** A value much as a program would write it, on one line and cut short. Of an instance only the class is shown, since it may hold a password. */
export function formatValue(value: unknown, depth = 2): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'function') return `[Function: ${value.name || 'anonymous'}]`;
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return String(value);
  if (depth === 0) return '…';
  const inner = (part: unknown): string => formatValue(part, depth - 1);
  if (isList(value)) return `[${listed(value, inner)}]`;
  const className = (value.constructor as { name?: string } | undefined)?.name ?? 'Object';
  if (className !== 'Object') return `[${className}]`;
  const fields = Object.entries(value).map(([key, part]) => `${formatKey(key)}: ${inner(part)}`);
  return fields.length === 0 ? '{}' : `{ ${fields.join(', ')} }`;
}
