import {
  ColumnTransformer,
  FeatureUnion,
  FunctionTransformer,
  Pipeline,
  columnInfoOf,
  defineTransformer,
  deserialise,
  serialise,
} from '@ortholearn/core';
import { copyMatrix } from '@ortholearn/linalg';
import { crossValidate, trainTestSplit } from '@ortholearn/model-selection';
import { RecordEncoder, TfidfVectorizer, encodeRecords } from '@ortholearn/tables';
import {
  Augmenter,
  Concatenator,
  Normalizer,
  PCA,
  QuantileTransformer,
  SimpleImputer,
  StandardScaler,
  TfidfTransformer,
} from '@ortholearn/transformers';
import { expect, it } from 'vitest';
import { loadDataset, loadViews } from './index.ts';
import { save } from './testing/files.ts';

const ROWS = Array.from({ length: 12 }, (_, i) => ({
  seats: i,
  price: `$${i % 5}`,
  plan: i % 2 ? 'pro' : 'free',
  apps: i % 3 ? ['chat'] : ['chat', 'mail'],
  body: i % 4 ? 'a' : 'b',
}));
const TERMS = [' a', ' a ', ' b', ' b ', 'a ', 'b '];
const NAMES = [
  'seats',
  'price',
  'plan=free',
  'plan=pro',
  'apps=chat',
  'apps=mail',
  ...TERMS.map((term) => `body:char=${term}`),
];
const KINDS = [...Array(2).fill('measurement'), ...Array(4).fill('category'), ...Array(6).fill('term')];
const kindsOf = (matrix) => columnInfoOf(matrix)?.kinds;
const encoder = new RecordEncoder({ text: ['body'] }).fit(ROWS);
const X = encoder.transform(ROWS);

const rounded = (matrix) => matrix.to2DArray().map((row) => row.map(Math.fround));
class Rounder {
  fit = () => this;
  transform = rounded;
  getParams = () => ({});
  setParams = () => this;
  clone = () => new Rounder();
}
const Defined = defineTransformer({ name: 'DefinedRounder', transform: rounded });

it('every encoder names its columns and their kinds, in one description for all its calls', async () => {
  const file = save('rows.json', JSON.stringify(ROWS));
  const data = await loadDataset(file, { labels: false, text: 'body' });
  const views = await loadViews({ only: file }, { labels: false, text: 'body' });
  for (const matrix of [X, data.X, views.X.only, encodeRecords(ROWS, data.schema)])
    expect([kindsOf(matrix), columnInfoOf(matrix).names()]).toEqual([KINDS, NAMES]);
  expect([encoder.featureKinds, data.featureKinds, views.featureKinds.only]).toEqual([KINDS, KINDS, KINDS]);
  expect(kindsOf(encoder.transform([ROWS[0]]))).toBe(kindsOf(X));
  expect(kindsOf(encodeRecords(ROWS, data.schema))).toBe(kindsOf(encodeRecords([ROWS[0]], data.schema)));
  expect(kindsOf(new TfidfVectorizer().fitTransform(['log in']))).toEqual(['term', 'term']);
  expect(kindsOf(new RecordEncoder().fitTransform([{ at: '10:30' }, { at: '11:45' }]))).toEqual([
    'measurement',
  ]);
});

it.each([
  new Normalizer(),
  new StandardScaler(),
  new SimpleImputer(),
  new QuantileTransformer(),
  new TfidfTransformer(),
  new Concatenator({ balance: true }),
  new FunctionTransformer({ transform: rounded }),
  new Defined(),
  new Pipeline([['own', new Rounder()]]),
])('%s keeps the description', (step) => {
  const info = columnInfoOf(step.fitTransform(X));
  expect([info.kinds, info.names()]).toEqual([KINDS, NAMES]);
});

it('a projection, or a function that changes the width, gives a bare matrix', () => {
  const numbers = new RecordEncoder({ columns: ['seats', 'price'] }).fitTransform(ROWS);
  expect(kindsOf(new Pipeline([['pca', new PCA({ nComponents: 2 })]]).fitTransform(numbers))).toBeUndefined();
  expect(
    kindsOf(new FunctionTransformer({ transform: (rows) => rows.getColumn(0) }).fitTransform(X)),
  ).toBeUndefined();
});

it('joins and choices of columns describe their result', () => {
  const pca = new PCA({ nComponents: 1 });
  for (const step of [
    new Augmenter({ transformer: pca }),
    new FeatureUnion([
      ['all', 'passthrough'],
      ['pca', pca],
    ]),
  ])
    expect(kindsOf(step.fitTransform(X))).toEqual([...KINDS, 'measurement']);
  const chosen = new ColumnTransformer([
    ['a', new Normalizer(), [7, 2]],
    ['b', 'passthrough', 0],
  ]).fitTransform(X);
  expect([kindsOf(chosen), columnInfoOf(chosen).names()]).toEqual([
    ['term', 'category', 'measurement'],
    [NAMES[7], NAMES[2], NAMES[0]],
  ]);
  expect(kindsOf(new Concatenator().fitTransform({ X, unknown: copyMatrix(X) }))).toBeUndefined();
});

it('splits, folds and workers get the kinds', async () => {
  const classes = ROWS.map(({ plan }) => plan);
  const seen = [];
  const spy = new FunctionTransformer({ transform: (rows) => (seen.push(kindsOf(rows)), rows) });
  await crossValidate(new Pipeline([['spy', spy]]), X, classes, {
    cv: 2,
    scoring: (model, rows) => model.transform(rows).rows,
  });
  expect(new Set(seen)).toEqual(new Set([KINDS]));
  expect(kindsOf(trainTestSplit(X, classes).XTest)).toEqual(KINDS);
  for (const purpose of ['thread', 'cluster'] as const)
    expect(kindsOf(deserialise(serialise(X, purpose).bytes))).toEqual(KINDS);
});
