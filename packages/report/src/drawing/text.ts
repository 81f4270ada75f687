// There is no layout engine to measure text, so widths are estimated, on the generous side.
import { printable } from '../markup.ts';
import { FONT_SIZE } from './theme.ts';

const WIDTHS_IN_EM: readonly [RegExp, number][] = [
  [/^[ijlftI.,:;'|!/[\] ]/, 0.29],
  [/^[r()-]/, 0.34],
  [/^[mwMW@%…—]/, 0.96],
  [/^[A-Z&]/, 0.73],
  [/^[ -~±]/, 0.58],
  [/^\p{Extended_Pictographic}/u, 1.3],
  [/^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Arabic}\p{sc=Hebrew}]/u, 0.7],
];

let segmenter: Intl.Segmenter | undefined;

function graphemes(text: string): string[] {
  segmenter ??= new Intl.Segmenter('en');
  return Array.from(segmenter.segment(text), ({ segment }) => segment);
}

function widthOf(grapheme: string, size: number): number {
  return size * (WIDTHS_IN_EM.find(([pattern]) => pattern.test(grapheme))?.[1] ?? 1.05);
}

/** Longer text fits on no plot, and segmenting takes quadratic time. */
const LONGEST = 1000;

export function textWidth(text: string, size = FONT_SIZE): number {
  return graphemes(text.slice(0, LONGEST)).reduce((sum, grapheme) => sum + widthOf(grapheme, size), 0);
}

export function widest(texts: readonly string[]): number {
  return texts.reduce((width, text) => Math.max(width, textWidth(printable(text))), 0);
}

function leading(parts: readonly string[], room: number, size: number): string[] {
  let width = 0;
  const end = parts.findIndex((part) => (width += widthOf(part, size)) > room);
  return parts.slice(0, end < 0 ? undefined : end);
}

/** Cuts from the middle, since related names often differ only at the end. */
export function truncate(name: string, room: number, size = FONT_SIZE): string {
  const text = printable(name);
  if (textWidth(text, size) <= room) return text;
  const left = room - widthOf('…', size);
  const head = leading(graphemes(text.slice(0, LONGEST)), 0.6 * left, size);
  const tail = leading(graphemes(text.slice(-LONGEST)).reverse(), 0.4 * left, size);
  return `${head.join('')}…${tail.reverse().join('')}`;
}

export function wrap(text: string, room: number, size = FONT_SIZE): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(' ').filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= room) lines[lines.length - 1] = longer;
    else lines.push(truncate(word, room, size));
  }
  return lines;
}
