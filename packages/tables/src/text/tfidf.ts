// Term frequency times inverse document frequency, as scikit-learn defines it.
import { isVector } from '@ortholearn/core';
import { SparseMatrix, requireMemory } from '@ortholearn/linalg';
import { overLimit } from '../limits.ts';
import { type TermRule, forEachTerm } from './tokens.ts';

export interface TfidfRule extends TermRule {
  minCount: number;
  maxFeatures: number | undefined;
  sublinear: boolean;
}

/** Saved as it stands. */
export interface Vocabulary {
  terms: string[];
  idf: Float64Array;
}

/** A Map holds no more than 2²⁴ keys. */
const MOST_TERMS = 16_000_000;

/** Moves surrogates above the rest, so that code units sort as code points do. */
const rankOf = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

function byCodePoint(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++)
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return rankOf(a.charCodeAt(i)) - rankOf(b.charCodeAt(i));
  return a.length - b.length;
}

/** It may have no terms. */
export function learnVocabulary(texts: readonly string[], rule: TfidfRule): Vocabulary {
  const tallies = new Map<string, { term: string; texts: number; uses: number; lastRow: number }>();
  texts.forEach((text, row) =>
    forEachTerm(text, rule, (term) => {
      const tally = tallies.get(term);
      if (tally) {
        tally.uses++;
        if (tally.lastRow !== row) tally.texts++;
        tally.lastRow = row;
      } else if (tallies.size < MOST_TERMS) {
        tallies.set(term, { term, texts: 1, uses: 1, lastRow: row });
      } else {
        throw overLimit(`The texts have more than the limit of ${MOST_TERMS} different terms.`);
      }
    }),
  );
  let kept = [...tallies.values()].filter((tally) => tally.texts >= rule.minCount);
  if (rule.maxFeatures !== undefined)
    kept = kept.sort((a, b) => b.uses - a.uses || byCodePoint(a.term, b.term)).slice(0, rule.maxFeatures);
  kept.sort((a, b) => byCodePoint(a.term, b.term));
  return {
    terms: kept.map(({ term }) => term),
    idf: Float64Array.from(kept, (tally) => Math.log((1 + texts.length) / (1 + tally.texts)) + 1),
  };
}

export function isVocabulary({ terms, idf }: Vocabulary): boolean {
  return (
    Array.isArray(terms) &&
    terms.every((term, i) => typeof term === 'string' && (i === 0 || byCodePoint(terms[i - 1], term) < 0)) &&
    isVector(idf, terms.length) &&
    idf.every((weight) => weight >= 1 && weight < Infinity)
  );
}

/** Kept beside each vocabulary, so that a call on one text costs no more than that text. */
const columnsByTerm = new WeakMap<Vocabulary, Map<string, number>>();

function columnsOf(vocabulary: Vocabulary): Map<string, number> {
  let columns = columnsByTerm.get(vocabulary);
  if (!columns) {
    columns = new Map(vocabulary.terms.map((term, column) => [term, column]));
    columnsByTerm.set(vocabulary, columns);
  }
  return columns;
}

/** A row of length 1 for each text, or of zeros if it has no known term. */
export function weighTerms(texts: readonly string[], vocabulary: Vocabulary, rule: TfidfRule): SparseMatrix {
  const columns = columnsOf(vocabulary);
  const rowStarts = new Int32Array(texts.length + 1);
  const rows = texts.map((text, row) => {
    const found: number[] = [];
    forEachTerm(text, rule, (term) => {
      const column = columns.get(term);
      if (column !== undefined) found.push(column);
    });
    const sorted = new Int32Array(found).sort();
    let distinct = 0;
    for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) distinct++;
    rowStarts[row + 1] = rowStarts[row] + distinct;
    return sorted;
  });

  const size = rowStarts[texts.length];
  requireMemory(12 * size, `A sparse matrix of ${size} values`);
  const [columnIndices, nonZeros] = [new Int32Array(size), new Float64Array(size)];
  rows.forEach((sorted, row) => {
    let squares = 0;
    for (let start = 0, end = 0, at = rowStarts[row]; start < sorted.length; start = end, at++) {
      while (end < sorted.length && sorted[end] === sorted[start]) end++;
      const frequency = rule.sublinear ? 1 + Math.log(end - start) : end - start;
      columnIndices[at] = sorted[start];
      nonZeros[at] = frequency * vocabulary.idf[sorted[start]];
      squares += nonZeros[at] * nonZeros[at];
    }
    const length = Math.sqrt(squares);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) nonZeros[at] /= length;
  });
  return new SparseMatrix(texts.length, vocabulary.terms.length, { rowStarts, columnIndices, nonZeros });
}
