import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Random } from '@ortholearn/linalg';
import { TfidfVectorizer } from 'ortholearn';
import { describe, expect, it } from 'vitest';
import references from '../fixtures/tfidf-references.json' with { type: 'json' };
import { dataPath, describeWithData } from '../support/requirements.ts';

const termsOf = (text, options = {}) => new TfidfVectorizer(options).fit([text]).vocabulary;

describeWithData('TfidfVectorizer agrees with scikit-learn', () => {
  const texts = (name) =>
    readFileSync(dataPath(`intents/${name}.jsonl`), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line).text);

  it.each(references.cases)(
    'on $name with $options',
    ({ name, options, terms, termsHash, stored, checksum }) => {
      const vectorizer = new TfidfVectorizer(options as never).fit(texts(`${name}-train`));
      const { rows, rowStarts, columnIndices, nonZeros } = vectorizer.transform(texts(`${name}-test`));
      let sum = 0;
      for (let row = 0; row < rows; row++)
        for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++)
          sum += nonZeros[at] * Math.cos(row + 0.37 * columnIndices[at]);
      expect(vectorizer.vocabulary).toHaveLength(terms);
      expect(createHash('sha256').update(vectorizer.vocabulary.join('\0')).digest('hex')).toBe(termsHash);
      expect(nonZeros).toHaveLength(stored);
      expect(sum).toBeCloseTo(checksum, 9);
    },
  );
});

describe('words', () => {
  it.each([
    ['keep their marks in Hindi', 'हिन्दी है', ['हिन्दी', 'है']],
    ['are pairs of characters in Japanese', '東京都、猫', ['東京', '京都', '猫']],
    ['are pairs of marked letters in Thai', 'ไม่ดี', ['ไม่', 'ม่ดี']],
    ['end where the script loses its spaces', 'iPhoneを買う', ['iphone', 'を買', '買う']],
    ['may be one Korean syllable', '물 주세요', ['물', '주세요']],
    ['include whole emoji', 'ok👍🏽👨‍👩‍👧🇳🇴🇸🇪', ['ok', '👍🏽', '👨‍👩‍👧', '🇳🇴', '🇸🇪']],
    ['ignore case and width', 'İzmir IZMIR ｉｚｍｉｒ ΟΔΟΣ οδος', ['izmir', 'οδος']],
    ['may be named as what every object has', '__proto__ constructor', ['__proto__', 'constructor']],
  ])('%s', (_, text, words) => {
    expect(new Set(termsOf(text))).toEqual(new Set(words));
  });
});

it('characters keep their marks, and emoji their parts', () => {
  expect(new Set(termsOf('कि𠮷👨‍👩‍👧', { analyzer: 'char' }))).toEqual(new Set(['कि', '𠮷', '👨‍👩‍👧']));
});

it('any text gives whole terms and rows of length 1, in either Unicode form', () => {
  const random = new Random(1);
  const pieces = ['ab', 'É', 'ệ', ' ', '\n ', '한', 'が', '𠮷', '👍🏽', 'कि', 'ม่', 'İ', '\u200d', '.', '🇳🇴'];
  for (let trial = 0; trial < 200; trial++) {
    const texts = [0, 1, 2].map(
      () =>
        `go ${Array.from({ length: random.integer(12) }, () => pieces[random.integer(pieces.length)]).join('')}`,
    );
    const vectorizer = new TfidfVectorizer({ analyzer: trial % 2 ? 'char' : 'word', ngramRange: [1, 3] });
    const rows = vectorizer.fitTransform(texts).to2DArray();
    expect(vectorizer.vocabulary.filter((term) => !term.isWellFormed())).toEqual([]);
    for (const row of rows) expect(Math.hypot(...row)).toBeCloseTo(1, 12);
    expect(vectorizer.transform(texts.map((text) => text.normalize('NFD'))).to2DArray()).toEqual(rows);
  }
});

it('null is an empty text', () => {
  const vectorizer = new TfidfVectorizer().fit([null, 'red']);
  expect(vectorizer.transform([null]).to2DArray()).toEqual([[0]]);
  expect(() => vectorizer.fit([null])).toThrow(/found no terms/);
});

it('maxFeatures keeps the commonest terms, and of equals the first', () => {
  expect(termsOf('zz zz cc bb', { maxFeatures: 2 })).toEqual(['bb', 'zz']);
});

it('refuses records, numbers and a range that runs backwards', () => {
  expect(() => new TfidfVectorizer().fit([{ body: 'red' }] as never)).toThrow(/row 0.*ColumnTransformer/);
  expect(() => new TfidfVectorizer().fit([[1]] as never)).toThrow(/list of strings/);
  expect(() => new TfidfVectorizer({ ngramRange: [2, 1] })).toThrow(/ngramRange must be/);
});
