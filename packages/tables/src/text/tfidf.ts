// Term frequency times inverse document frequency, as scikit-learn defines it.
import { isVector } from '@ortholearn/core';
import { SparseMatrix, cachedFor, inverseFrequency, requireMemory, tfIdf } from '@ortholearn/linalg';
import { overLimit } from '../limits.ts';
import { oncePerList } from '../per-list.ts';
import { TermIndex } from './term-index.ts';
import { type TermRule, forEachTerm } from './tokens.ts';

export interface TfidfRule extends TermRule {
  minCount: number;
  maxFeatures: number | undefined;
  sublinear: boolean;
  /** Terms that match are left out of the vocabulary. */
  leftOut?: RegExp;
}

/** Saved as it stands. */
export interface Vocabulary {
  terms: string[];
  /** A plain list in a schema, which must survive JSON. */
  idf: Float64Array | number[];
}

/** More would not fit in the heap that Node has by default. */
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
  const index = new TermIndex();
  const [textCounts, useCounts, lastRows]: number[][] = [[], [], []];
  let row = 0;
  const tally = (spelling: string, start: number, end: number): void => {
    const term = index.add(spelling, start, end);
    if (term === useCounts.length) {
      if (term === MOST_TERMS)
        throw overLimit(`The texts have more than the limit of ${MOST_TERMS} different terms.`);
      textCounts.push(0);
      useCounts.push(0);
      lastRows.push(-1);
    }
    useCounts[term]++;
    if (lastRows[term] !== row) textCounts[term]++;
    lastRows[term] = row;
  };
  for (; row < texts.length; row++) forEachTerm(texts[row], rule, tally);

  const { terms } = index;
  const byTerm = (a: number, b: number): number => byCodePoint(terms[a], terms[b]);
  let kept = [...terms.keys()].filter(
    (term) => textCounts[term] >= rule.minCount && !rule.leftOut?.test(terms[term]),
  );
  if (rule.maxFeatures !== undefined)
    kept = kept.sort((a, b) => useCounts[b] - useCounts[a] || byTerm(a, b)).slice(0, rule.maxFeatures);
  kept.sort(byTerm);
  return {
    terms: kept.map((term) => terms[term]),
    idf: Float64Array.from(kept, (term) => inverseFrequency(textCounts[term], texts.length)),
  };
}

const areSortedTerms = oncePerList((terms: readonly string[]) =>
  terms.every((term, i) => typeof term === 'string' && (i === 0 || byCodePoint(terms[i - 1], term) < 0)),
);
const areWeights = oncePerList((idf: readonly number[]) =>
  idf.every((weight) => Number.isFinite(weight) && weight >= 1),
);

export function isVocabulary({ terms, idf }: Vocabulary): boolean {
  return (
    Array.isArray(terms) &&
    areSortedTerms(terms) &&
    (Array.isArray(idf) ? idf.length === terms.length : isVector(idf, terms.length)) &&
    areWeights(idf as number[])
  );
}

const indexOf = cachedFor(({ terms }: Vocabulary) => {
  const index = new TermIndex();
  for (const term of terms) index.add(term, 0, term.length);
  return index;
});

/** A row of length 1 for each text, or of zeros if it has no known term. */
export function weighTerms(texts: readonly string[], vocabulary: Vocabulary, rule: TfidfRule): SparseMatrix {
  const columns = indexOf(vocabulary);
  const rowStarts = new Int32Array(texts.length + 1);
  let found: number[] = [];
  const collect = (spelling: string, start: number, end: number): void => {
    const column = columns.find(spelling, start, end);
    if (column >= 0) found.push(column);
  };
  const rows = texts.map((text, row) => {
    found = [];
    forEachTerm(text, rule, collect);
    const sorted = new Int32Array(found).sort();
    let distinct = 0;
    for (let i = 0; i < sorted.length; i++) if (i === 0 || sorted[i] !== sorted[i - 1]) distinct++;
    rowStarts[row + 1] = rowStarts[row] + distinct;
    return sorted;
  });

  const size = rowStarts[texts.length];
  requireMemory(24 * size, `A sparse matrix of ${size} values`);
  const [columnIndices, nonZeros] = [new Int32Array(size), new Float64Array(size)];
  rows.forEach((sorted, row) => {
    for (let start = 0, end = 0, at = rowStarts[row]; start < sorted.length; start = end, at++) {
      while (end < sorted.length && sorted[end] === sorted[start]) end++;
      columnIndices[at] = sorted[start];
      nonZeros[at] = rule.sublinear ? 1 + Math.log(end - start) : end - start;
    }
  });
  const frequencies = new SparseMatrix(texts.length, vocabulary.terms.length, {
    rowStarts,
    columnIndices,
    nonZeros,
  });
  return tfIdf(frequencies, vocabulary.idf);
}
