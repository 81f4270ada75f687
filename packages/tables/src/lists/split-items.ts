// A parsed cell to its items, once the column's separator is known.
import { plainNumber } from '../table/numbers.ts';
import { type ParsedCell, isNoItem } from './parse-list.ts';

const isBalanced = (text: string): boolean => text.split(/[([]/).length === text.split(/[)\]]/).length;

/** Line ends always divide bare text. A separator within brackets does not, as in `Action (3D, IMAX)`. */
export function splitBare(text: string, separator: string): string[] {
  if (separator === ' ')
    return Array.from(text.matchAll(/"([^"]+)"(?!\S)|\S+/g), ([word, quoted]) => quoted ?? word);
  const items: string[] = [];
  for (const line of text.split(/[\r\n]/)) {
    const minds = /[([]/.test(line) && isBalanced(line);
    let open = 0;
    for (const part of line.split(separator)) {
      if (open > 0) items[items.length - 1] += separator + part;
      else items.push(part);
      if (minds) open += part.split(/[([]/).length - part.split(/[)\]]/).length;
    }
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

/** R marks a whole number with an L. */
const withoutSuffix = (item: string): string =>
  item.endsWith('L') && /^-?\d+L$/.test(item) ? item.slice(0, -1) : item;

export function itemsOf({ form, pieces }: ParsedCell, separator: string): string[] {
  return pieces.flatMap(({ text, isQuoted }) => {
    if (isQuoted) return text.trim() || [];
    const items = splitBare(text, separator);
    return form === 'bare' ? items : items.filter((item) => !isNoItem(item)).map(withoutSuffix);
  });
}

/** A number, NaN for a gap, or a word for true or false. */
export type Element = number | 'true' | 'false';

function elementOf(token: string): Element | undefined {
  const value = plainNumber(withoutSuffix(token));
  if (!Number.isNaN(value) || token === '' || isNoItem(token)) return value;
  if (/^[+-]?inf(?:inity)?$/i.test(token)) return Infinity;
  return /^(?:true|t|yes)$/i.test(token) ? 'true' : /^(?:false|f|no)$/i.test(token) ? 'false' : undefined;
}

/** Where spaces or semicolons part the numbers, a comma between digits is a decimal mark. */
const hasDecimalCommas = (text: string): boolean =>
  !text.includes('.') && /\d,\d+(?:\s*;\s*|\s+)-?\d/.test(text) && !/,\s|,\d+,/.test(text);

/** The cell as a vector, whatever parts its elements, or undefined if one is no number. */
export function elementsOf({ pieces }: ParsedCell): Element[] | undefined {
  const elements: Element[] = [];
  for (const { text, isQuoted } of pieces) {
    const spelt = hasDecimalCommas(text) ? text.replaceAll(',', '.') : text;
    for (const token of isQuoted ? [text] : spelt.split(/[\s,;|]+/)) {
      if (token === '' && !isQuoted) continue;
      const element = elementOf(token);
      if (element === undefined) return undefined;
      elements.push(element);
    }
  }
  return elements;
}

/** The median length of some vectors, and whether they all have it. */
export function usualLength(vectors: readonly Element[][]): { length: number; isUniform: boolean } {
  const lengths = vectors.map(({ length }) => length).sort((a, b) => a - b);
  return { length: lengths[lengths.length >> 1], isUniform: lengths[0] === lengths.at(-1) };
}
