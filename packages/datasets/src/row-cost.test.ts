// Work is counted, not timed: the reads of a schema's long lists, and the lengths of the typed arrays that are made.
import { ColumnTransformer, Pipeline } from '@ortholearn/core';
import { RecordEncoder, encodeRecords } from '@ortholearn/tables';
import { Normalizer, SimpleImputer, StandardScaler, TfidfTransformer } from '@ortholearn/transformers';
import { afterEach, expect, it, vi } from 'vitest';
import { loadDataset } from './index.ts';
import { save } from './testing/files.ts';

afterEach(() => vi.unstubAllGlobals());

const ROW = { body: 'word1 word2', city: 'city3', apps: 'app1|app2', seats: 4 };
const rowsOf = (length) =>
  Array.from({ length }, (_, i) => ({ body: `word${i}`, city: `city${i}`, apps: [`app${i}`], seats: i % 7 }));
const load = (length) =>
  loadDataset(save('rows.json', JSON.stringify(rowsOf(length))), {
    labels: false,
    text: 'body',
    categories: 'city',
    lists: 'apps',
  });

/** The work of a second call of `run`, since the first may build indexes. */
function workOf(run, counter = { work: 0 }) {
  run();
  for (const name of ['Float64Array', 'Int32Array']) {
    const construct = (Type, parameters) => {
      const array = new Type(...parameters);
      counter.work += array.length;
      return array;
    };
    vi.stubGlobal(name, new Proxy(globalThis[name], { construct }));
  }
  counter.work = 0;
  run();
  vi.unstubAllGlobals();
  return counter.work;
}

function counting(value, counter) {
  if (Array.isArray(value) && value.length > 50)
    return new Proxy(value, { get: (list, key) => (counter.work++, list[key]) });
  if (typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map((part) => counting(part, counter));
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, counting(part, counter)]));
}

it.each<[string, (length: number) => Promise<number>]>([
  [
    'encodeRecords',
    async (length) => {
      const counter = { work: 0 };
      const schema = counting((await load(length)).schema, counter);
      return workOf(() => encodeRecords([ROW], schema), counter);
    },
  ],
  [
    'RecordEncoder',
    async (length) => {
      const encoder = new RecordEncoder({ text: ['body'], categories: ['city'], ignore: ['apps'] }).fit(
        rowsOf(length),
      );
      return workOf(() => encoder.transform([ROW]));
    },
  ],
  [
    'the steps that follow',
    async (length) => {
      const { X, schema, featureKinds } = await load(length);
      const terms = [...featureKinds.keys()].filter((j) => featureKinds[j] === 'term');
      const steps = new Pipeline([
        ['impute', new SimpleImputer()],
        ['tfidf', new TfidfTransformer({ ranges: [[0, terms[0], X.columns]] })],
        ['terms', new ColumnTransformer([['unit', new Normalizer(), terms]])],
        ['scale', new StandardScaler({ withMean: false })],
      ]).fit(X);
      const row = encodeRecords([ROW], schema);
      return workOf(() => steps.transform(row));
    },
  ],
])('%s: one row takes the same work with ten times the terms and categories', async (_, measure) => {
  const few = await measure(100);
  expect(few).toBeGreaterThan(0);
  expect(await measure(1000)).toBe(few);
});
