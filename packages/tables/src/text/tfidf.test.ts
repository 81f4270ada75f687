import { joinBlocks } from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type ReadTexts, type TfidfRule, type Vocabulary, learnVocabulary, weighTerms } from './tfidf.ts';

const CHARACTERS: TfidfRule = {
  analyzer: 'char',
  ngramRange: [2, 5],
  minCount: 1,
  maxFeatures: undefined,
  sublinear: true,
};
const WORDS: TfidfRule = { ...CHARACTERS, analyzer: 'word', ngramRange: [1, 1], sublinear: false };
const RUNS = { seed: 7, numRuns: 200 };

const weigh = (texts: string[], ...rest: [Vocabulary, TfidfRule, ReadTexts?]): number[][] =>
  joinBlocks(texts.length, [weighTerms(texts, ...rest)]).to2DArray();

describe('TF-IDF', () => {
  it('finds the same runs of characters word by word as in the whole text', () => {
    const unit = fc.constantFrom(
      'a',
      'B',
      'é',
      '中',
      '👍',
      ' ',
      ' ',
      '\n',
      '\u00a0',
      '\u0301',
      '\u{1f3fb}',
      '\u200d',
      '\ufe0f',
      '\uffe3',
    );
    fc.assert(
      fc.property(fc.array(fc.string({ unit, maxLength: 20 }), { minLength: 1, maxLength: 5 }), (texts) => {
        const byWord = { ...CHARACTERS, isWithinWords: true };
        const vocabulary = learnVocabulary(texts, byWord);
        const spaced = texts.map((text) => ` ${text} `);
        const { terms, idf } = learnVocabulary(spaced, CHARACTERS);
        const isWithinWord = (_: unknown, i: number): boolean => !/\S\s\S/.test(terms[i]);
        expect(vocabulary).toEqual({ terms: terms.filter(isWithinWord), idf: idf.filter(isWithinWord) });
        expect(weigh(texts, vocabulary, byWord)).toEqual(weigh(spaced, vocabulary, CHARACTERS));
      }),
      RUNS,
    );
  });

  it('weighs a few or many words of a large vocabulary in proportion to their counts', () => {
    const terms = Array.from({ length: 100_000 }, (_, i) => `w${100_000 + i}`);
    const vocabulary = { terms, idf: terms.map(() => 1) };
    const column = fc.oneof(fc.nat(70), fc.nat(terms.length - 1));
    fc.assert(
      fc.property(fc.array(column, { minLength: 1, maxLength: 30 }), (columns) => {
        const text = columns.map((each) => terms[each]).join(' ');
        const matrix = joinBlocks(1, [weighTerms([text], vocabulary, WORDS)]);
        const counts = [...new Set(columns)].map((each) => [
          each,
          columns.filter((other) => other === each).length,
        ]);
        const length = Math.hypot(...counts.map(([, count]) => count));
        for (const [each, count] of counts) expect(matrix.get(0, each)).toBeCloseTo(count / length, 12);
      }),
      RUNS,
    );
  });

  it('weighs the texts that it has just read as it weighs them afresh, and other texts as themselves', () => {
    const text = fc.string({ unit: fc.constantFrom('a', 'b', 'c', ' '), maxLength: 12 });
    const rule = { ...CHARACTERS, isWithinWords: true, maxFeatures: 6 };
    fc.assert(
      fc.property(fc.array(text, { minLength: 1, maxLength: 6 }), (texts) => {
        const read: ReadTexts = new Map();
        const vocabulary = learnVocabulary(texts, rule, read);
        for (const each of [texts, texts.toReversed(), texts.slice(1)])
          expect(weigh(each, vocabulary, rule, read)).toEqual(weigh(each, vocabulary, rule));
      }),
      RUNS,
    );
  });

  it('keeps the commonest terms, and the first in order of those that tie', () => {
    const { terms } = learnVocabulary(['zz dd zz cc', 'bb dd cc bb aa zz'], { ...WORDS, maxFeatures: 3 });
    expect(terms).toEqual(['bb', 'cc', 'zz']);
  });

  it('keeps a very long word whole', () => {
    const word = 'ab'.repeat(200_000);
    expect(learnVocabulary([word], WORDS).terms).toEqual([word]);
  });
});
