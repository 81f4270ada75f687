// Texts as the numbers of their terms, which are quick to count again and far smaller than a matrix of the counts.
import { IntList } from '../int-list.ts';
import { TermIndex } from './term-index.ts';
import { type TermRule, type Visitor, forEachSpacedWord, forEachTerm, spellingOf } from './tokens.ts';

/** A text is a list of pieces, and a piece a list of terms. A piece is a whole text, or a word that many texts share. */
export interface NumberedTexts {
  readonly textStarts: Int32Array;
  readonly pieces: Int32Array;
  readonly pieceStarts: Int32Array;
  readonly terms: Int32Array;
}

/** A term is left out if `numberOf` gives -1. */
export function numberTexts(
  texts: readonly string[],
  rule: TermRule,
  numberOf: (spelling: string, start: number, end: number) => number,
): NumberedTexts {
  const textStarts = new Int32Array(texts.length + 1);
  const [pieces, pieceStarts, terms] = [new IntList(), new IntList(), new IntList()];
  pieceStarts.push(0);
  const addTerm: Visitor = (spelling, start, end) => {
    const term = numberOf(spelling, start, end);
    if (term >= 0) terms.push(term);
  };
  const addNewPiece = (spelling: string): void => {
    pieces.push(pieceStarts.length - 1);
    forEachTerm(spelling, rule, addTerm);
    pieceStarts.push(terms.length);
  };
  const words = new TermIndex();
  const addWord: Visitor = (spelling, start, end) => {
    const word = words.add(spelling, start, end);
    if (word < pieceStarts.length - 1) pieces.push(word);
    else addNewPiece(spelling.slice(start, end));
  };
  texts.forEach((text, row) => {
    if (rule.isWithinWords) forEachSpacedWord(spellingOf(` ${text} `, rule), addWord);
    else addNewPiece(spellingOf(text, rule));
    textStarts[row + 1] = pieces.length;
  });
  return {
    textStarts,
    pieces: pieces.data,
    pieceStarts: pieceStarts.data.subarray(0, pieceStarts.length),
    terms: terms.data,
  };
}

/** In place. A term whose new number is -1 is left out. */
export function renumber({ pieceStarts, terms }: NumberedTexts, numbers: Int32Array): void {
  for (let piece = 1, at = 0, to = 0; piece < pieceStarts.length; pieceStarts[piece++] = to)
    for (; at < pieceStarts[piece]; at++) if (numbers[terms[at]] >= 0) terms[to++] = numbers[terms[at]];
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

/** The terms of one text at a time. */
export class TermCounter {
  /** The text's different terms come first. */
  readonly found: Int32Array;
  /** How often the text has each term. */
  readonly counts: Int32Array;
  #length = 0;
  /** A bit for each term, and one for each 32 of those. They are 0 between calls. */
  readonly #bits: Int32Array;
  readonly #groups: Int32Array;

  constructor(terms: number) {
    [this.found, this.counts] = [new Int32Array(terms), new Int32Array(terms)];
    [this.#bits, this.#groups] = [new Int32Array((terms >> 5) + 1), new Int32Array((terms >> 10) + 1)];
  }

  /** Gives the number of different terms. */
  count({ textStarts, pieces, pieceStarts, terms }: NumberedTexts, row: number): number {
    const { found, counts } = this;
    for (let i = 0; i < this.#length; i++) counts[found[i]] = 0;
    let length = 0;
    for (let i = textStarts[row]; i < textStarts[row + 1]; i++) {
      for (let at = pieceStarts[pieces[i]], end = pieceStarts[pieces[i] + 1]; at < end; at++)
        if (counts[terms[at]]++ === 0) found[length++] = terms[at];
    }
    return (this.#length = length);
  }

  /** Puts `found` in order. Reading bits back is several times quicker than comparing, unless the terms are very few. */
  sort(): void {
    const { found } = this;
    const bits = this.#bits;
    const groups = this.#groups;
    if (32 * this.#length < groups.length) return void found.subarray(0, this.#length).sort();
    for (let i = 0; i < this.#length; i++) {
      bits[found[i] >> 5] |= 1 << (found[i] & 31);
      groups[found[i] >> 10] |= 1 << ((found[i] >> 5) & 31);
    }
    for (let group = 0, to = 0; to < this.#length; group++) {
      for (; groups[group] !== 0; groups[group] &= groups[group] - 1) {
        const at = 32 * group + lowestBit(groups[group]);
        for (; bits[at] !== 0; bits[at] &= bits[at] - 1) found[to++] = 32 * at + lowestBit(bits[at]);
      }
    }
  }
}
