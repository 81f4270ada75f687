// How a text becomes terms. Saved models depend on these rules, so scripts and emoji are fixed ranges of
// code points: Intl.Segmenter's dictionaries and Unicode's script properties change between runtimes.
import { normalized } from '@ortholearn/core';

export type Analyzer = 'word' | 'char';

export interface TermRule {
  analyzer: Analyzer;
  ngramRange: readonly number[];
  /** Runs of two or more characters may start and end with a space, but never join two words. */
  isWithinWords?: boolean;
}

/** Gets the part of a text from `start` to `end`. */
export type Visitor = (text: string, start: number, end: number) => void;

/** Thai, Lao, Myanmar, Khmer, kana and Han, which are written without spaces. */
const UNSPACED = String.raw`[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u31f0-\u31ff\u3400-\u9fff\uf900-\ufaff\u{20000}-\u{3ffff}]`;
const PICTURE = String.raw`[\u231a\u231b\u23e9-\u23fa\u2600-\u2775\u2794-\u27bf\u2b50\u2b55\u{1f000}-\u{1faff}]`;
const FLAG = String.raw`[\u{1f1e6}-\u{1f1ff}]{2}`;
/** Combining marks, skin tones, and the tags that spell a region's flag. */
const MARK = String.raw`[\p{M}\u{1f3fb}-\u{1f3ff}\u{e0020}-\u{e007f}]`;
const EMOJI = String.raw`${FLAG}|${PICTURE}${MARK}*(?:\u200d[^\s\p{L}\p{N}\p{P}]${MARK}*)*`;
const LETTER = String.raw`[\p{L}\p{N}_]`;

const CHARACTER = new RegExp(`${EMOJI}|[^]${MARK}*`, 'gu');
const MARK_AT = new RegExp(MARK, 'uy');
const WORD = new RegExp(
  String.raw`(${EMOJI})|((?:(?=${LETTER})${UNSPACED}\p{M}*)+)|(?:(?!${UNSPACED})${LETTER}\p{M}*)+`,
  'gu',
);
/** Below the combining marks, each code unit is a whole character. */
const NOT_SIMPLE = /[\u0300-\uffff]/;
const NOT_ASCII = /[\u0080-\uffff]/;
/** Soft hyphens, joiners and marks of direction, which stand within a word and do not change it. */
const INVISIBLE = /(?<=[\p{L}\p{M}])[\u00ad\u200c-\u200f\u2060]+/gu;

/** One spelling for texts that differ only in case, Unicode form or the width of their letters. */
function commonSpelling(text: string): string {
  if (!NOT_ASCII.test(text)) return text.toLowerCase();
  const plain = text
    .replace(/[\uff01-\uffef]+/g, (wide) => normalized(wide, 'NFKC'))
    .replace(/\ufe0e|\ufe0f/g, '')
    .replace(INVISIBLE, '')
    .toLowerCase()
    .replaceAll('i\u0307', 'i');
  return normalized(plain);
}

const charactersOf = (text: string): string[] => text.match(CHARACTER) ?? [];

/** A lone letter is no word, but a Korean syllable is. */
const isWord = (run: string): boolean => /^(?:[^]{2}|[\uac00-\ud7a3])/u.test(run);

function wordsOf(text: string): string[] {
  if (!NOT_ASCII.test(text)) return text.match(/\w\w+/g) ?? [];
  const words: string[] = [];
  for (const [run, emoji, unspaced] of text.matchAll(WORD)) {
    if (unspaced) {
      const characters = charactersOf(run);
      if (characters.length === 1) words.push(run);
      for (let i = 1; i < characters.length; i++) words.push(characters[i - 1] + characters[i]);
    } else if (emoji || isWord(run)) {
      words.push(run);
    }
  }
  return words;
}

/** The text as its terms are spelt. */
export const spellingOf = (text: string, { analyzer }: TermRule): string =>
  analyzer === 'word' ? commonSpelling(text) : commonSpelling(text).replace(/\s\s+/g, ' ');

/** Visits each word with the space on either side. The spelling must start and end with one. */
export function forEachSpacedWord(plain: string, visit: Visitor): void {
  for (let start = 0, end = 1; end < plain.length; end++) {
    const code = plain.charCodeAt(end);
    if (code !== 0x20 && ((code > 0x20 && code < 0xa0) || !/\s/.test(plain[end]))) continue;
    // A space that bears a mark is a character of the next word.
    MARK_AT.lastIndex = end + 1;
    const bearsMark = end + 1 < plain.length && plain.charCodeAt(end + 1) >= 0x300 && MARK_AT.test(plain);
    visit(plain, start, bearsMark ? end : end + 1);
    start = end;
  }
}

/** Visits each term of a spelling, as often as it comes. */
export function forEachTerm(plain: string, rule: TermRule, visit: Visitor): void {
  const [min, max] = rule.ngramRange;
  const isByWord = rule.analyzer === 'word';
  if (!isByWord && !NOT_SIMPLE.test(plain)) {
    for (let size = min; size <= Math.min(max, plain.length); size++)
      for (let start = 0; start + size <= plain.length; start++) visit(plain, start, start + size);
    return;
  }
  const units = isByWord ? wordsOf(plain) : charactersOf(plain);
  const separator = isByWord ? ' ' : '';
  const spelling = units.join(separator);
  const starts = [0];
  for (let i = 0; i < units.length; i++) starts.push(starts[i] + units[i].length + separator.length);
  for (let size = min; size <= Math.min(max, units.length); size++)
    for (let i = 0; i + size <= units.length; i++)
      visit(spelling, starts[i], starts[i + size] - separator.length);
}
