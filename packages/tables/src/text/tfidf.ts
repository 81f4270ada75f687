// Term frequency times inverse document frequency, as scikit-learn defines it.
import { isVector } from '@ortholearn/core';
import { type SparseBlock, cachedFor, inverseFrequency, tfIdf } from '@ortholearn/linalg';
import { overLimit } from '../limits.ts';
import { oncePerList } from '../per-list.ts';
import { type NumberedTexts, TermCounter, numberTexts, renumber } from './term-counts.ts';
import { TermIndex, rankOf } from './term-index.ts';
import type { TermRule } from './tokens.ts';

export interface TfidfRule extends TermRule {
  minCount: number;
  maxFeatures: number | undefined;
  sublinear: boolean;
}

/** Saved as it stands. */
export interface Vocabulary {
  terms: string[];
  /** A plain list in a schema, which must survive JSON. */
  idf: Float64Array | number[];
}

/** By a vocabulary's terms, the texts that it was learnt from, so that weighing those does not read them again. */
export type ReadTexts = Map<readonly string[], { texts: readonly string[]; numbered: NumberedTexts }>;

/** More would not fit in the heap that Node has by default. */
const MOST_TERMS = 16_000_000;

function byCodePoint(a: string, b: string): number {
  for (let i = 0; i < a.length && i < b.length; i++)
    if (a.charCodeAt(i) !== b.charCodeAt(i)) return rankOf(a.charCodeAt(i)) - rankOf(b.charCodeAt(i));
  return a.length - b.length;
}

/** Every term of the texts, with how many of them have it and how often it comes in all. */
function countTerms(texts: readonly string[], rule: TermRule) {
  const index = new TermIndex();
  const numbered = numberTexts(texts, rule, (spelling, start, end) => {
    const term = index.add(spelling, start, end);
    if (term < MOST_TERMS) return term;
    throw overLimit(`The texts have more than the limit of ${MOST_TERMS} different terms.`);
  });
  const counter = new TermCounter(index.size);
  const { found, counts } = counter;
  const [textCounts, useCounts] = [new Int32Array(index.size), new Float64Array(index.size)];
  for (let row = 0; row < texts.length; row++) {
    for (let i = counter.count(numbered, row) - 1; i >= 0; i--) {
      textCounts[found[i]]++;
      useCounts[found[i]] += counts[found[i]];
    }
  }
  return { index, numbered, textCounts, useCounts };
}

/** It may have no terms. Of those that come equally often, the first in order are kept. */
export function learnVocabulary(texts: readonly string[], rule: TfidfRule, read?: ReadTexts): Vocabulary {
  const { minCount, maxFeatures = Infinity } = rule;
  const { index, numbered, textCounts, useCounts } = countTerms(texts, rule);
  let kept: number[] = [];
  for (let term = 0; term < index.size; term++) if (textCounts[term] >= minCount) kept.push(term);
  const byText = (a: number, b: number): number => index.compare(a, b);
  if (kept.length > maxFeatures) {
    const fewest = new Float64Array(kept.map((term) => useCounts[term])).sort()[kept.length - maxFeatures];
    const tied = kept.filter((term) => useCounts[term] === fewest).sort(byText);
    kept = kept
      .filter((term) => useCounts[term] > fewest)
      .concat(tied)
      .slice(0, maxFeatures);
  }
  kept.sort(byText);
  const terms = kept.map((term) => index.termAt(term));
  if (read) {
    const columns = new Int32Array(index.size).fill(-1);
    kept.forEach((term, column) => (columns[term] = column));
    renumber(numbered, columns);
    read.set(terms, { texts, numbered });
  }
  return {
    terms,
    idf: new Float64Array(kept.map((term) => inverseFrequency(textCounts[term], texts.length))),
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

const counterFor = cachedFor(({ terms }: Vocabulary) => new TermCounter(terms.length));

const indexOf = cachedFor(({ terms }: Vocabulary) => {
  const index = new TermIndex();
  for (const term of terms) index.add(term, 0, term.length);
  return index;
});

function columnsOf(
  texts: readonly string[],
  vocabulary: Vocabulary,
  rule: TfidfRule,
  read?: ReadTexts,
): NumberedTexts {
  const known = read?.get(vocabulary.terms);
  if (known?.texts.length === texts.length && known.texts.every((text, row) => text === texts[row]))
    return known.numbered;
  const index = indexOf(vocabulary);
  return numberTexts(texts, rule, (spelling, start, end) => index.find(spelling, start, end));
}

/** A row of length 1 for each text, or of zeros if it has no known term. */
export function weighTerms(
  texts: readonly string[],
  vocabulary: Vocabulary,
  rule: TfidfRule,
  read?: ReadTexts,
): SparseBlock {
  const counter = counterFor(vocabulary);
  const { found, counts } = counter;
  const numbered = columnsOf(texts, vocabulary, rule, read);
  const frequencies: SparseBlock = {
    width: vocabulary.terms.length,
    sizeOf: (row) => counter.count(numbered, row),
    write({ columnIndices, nonZeros }, next, firstColumn) {
      texts.forEach((_, row) => {
        const size = counter.count(numbered, row);
        counter.sort();
        for (let i = 0, at = next[row]; i < size; i++, at++) {
          const count = counts[found[i]];
          columnIndices[at] = firstColumn + found[i];
          nonZeros[at] = rule.sublinear && count > 1 ? 1 + Math.log(count) : count;
        }
        next[row] += size;
      });
    },
  };
  return tfIdf(frequencies, vocabulary.idf);
}
