import { readFileSync, writeFileSync } from 'node:fs';
import {
  MLkNN,
  Pipeline,
  RecordEncoder,
  TfidfVectorizer,
  encodeRecords,
  loadModel,
  saveModel,
  savedSchema,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { cli, cliJson, startCli } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const MODULE = ['--module', `${import.meta.dirname}/../support/config-functions.js`];
const MODEL = scratch('model');
const KNN = ['knn', { type: 'KNeighborsClassifier', k: 1 }];

function write(name, ...lines) {
  writeFileSync(scratch(name), `${lines.flat().join('\n')}\n`);
  return scratch(name);
}
const jsonLines = (name, records) =>
  write(
    name,
    records.map((record) => JSON.stringify(record)),
  );
const fitting = (config, ...rest) => [
  'fit',
  '--out',
  MODEL,
  '--workers',
  '1',
  '--config',
  write('config.json', JSON.stringify(config)),
  ...MODULE,
  ...rest,
];
const fit = (config, ...rest) => cliJson(...fitting(config, ...rest));
const embed = async (file) => (await cliJson('embed', MODEL, file, ...MODULE)).map(Object.values);

const rows = Array.from({ length: 12 }, (_, i) => ({
  body: i === 4 ? '1.50' : `${i % 2 ? 'red apple' : 'blue sky'} number${i}`,
  zip: ['01234', '98765'][i % 2],
  seats: i === 2 ? null : i % 3,
  kind: i % 2 ? 'fruit' : 'air',
}));
const FILES = {
  CSV: write(
    'rows.csv',
    'body,zip,seats,kind',
    rows.map((row) => Object.values(row).join()),
  ),
  ARFF: write(
    'rows.arff',
    '@relation r\n@attribute body string\n@attribute zip {01234,98765}\n@attribute seats numeric\n@attribute kind {air,fruit}\n@data',
    rows.map(({ body, zip, seats, kind }) => `'${body}',${zip},${seats ?? '?'},${kind}`),
  ),
  'JSON Lines': jsonLines('rows.jsonl', rows),
};
const CSV = [FILES.CSV, '--target', 'kind'];
const NUMBERS = write(
  'numbers.csv',
  'a,b,kind',
  rows.map(({ seats, kind }, i) => `${seats ?? ''},${i},${kind}`),
);

describe('a pipeline that takes records', () => {
  const options = { text: 'body', categories: 'zip' };
  const pipeline = [['encode', { type: 'RecordEncoder', ...options }], KNN];

  it.each(Object.entries(FILES))('gets from %s what the library gets from the records', async (_, file) => {
    await fit({ pipeline }, file, '--target', 'kind');
    const expected = new RecordEncoder({ ...options, ignore: 'kind' }).fitTransform(rows);
    expect(await embed(FILES.CSV)).toEqual(expected.to2DArray());
  });

  it('is searched and reported, predicts, and has a schema that gives no matrix', async () => {
    await fit({ pipeline, grid: { knn__k: [1, 3] }, cv: 2 }, ...CSV, '--report', scratch('report.html'));
    expect(readFileSync(scratch('report.html'), 'utf8')).toContain('on held-out rows');
    const fresh = write('new.csv', 'id,Seats,zip,body', 'x,,98765,red apple');
    expect((await cli('predict', MODEL, fresh)).stdout).toBe('id,kind\nx,fruit\n');
    const schema = savedSchema(await loadModel(MODEL));
    expect(schema.version).toBe(2);
    expect(() => encodeRecords(rows, schema)).toThrow(/encodes records itself/);
  });

  it('is reported without a search too', async () => {
    await fit({ pipeline }, ...CSV, '--report', scratch('plain.html'));
    expect(readFileSync(scratch('plain.html'), 'utf8')).toMatch(/The saved model[^]*Accuracy/);
  });

  it('gets text as typed, and needs only the columns that it names', async () => {
    const steps = [
      ['body', { type: 'FunctionTransformer', transform: 'lengths' }, 'body'],
      ['zip', { type: 'FunctionTransformer', transform: { type: 'lengths' } }, 'zip'],
    ];
    await fit(
      {
        pipeline: [
          ['columns', { type: 'ColumnTransformer', steps }],
          ['scale', { type: 'StandardScaler' }],
        ],
      },
      ...CSV,
    );
    const body = rows.reduce((sum, row) => sum + row.body.length, 0) / rows.length;
    const [[short, zip], [long]] = await embed(write('new.csv', 'zip,body', '00001,1.50', '00002,1.500'));
    expect([short / (long - short), zip]).toEqual([expect.closeTo(4 - body, 9), 0]);
  });

  it('gets the lists of JSON Lines as lists', async () => {
    const file = jsonLines('vectors.jsonl', [
      { vector: [1, 2], on: true },
      { vector: null, on: false },
      { vector: [3, 6], on: true },
    ]);
    const steps = [['fill', { type: 'SimpleImputer' }, ['vector', 'on']]];
    await fit({ pipeline: [['columns', { type: 'ColumnTransformer', steps }]] }, file, '--no-labels');
    expect(await embed(file)).toEqual([
      [1, 2, 1],
      [2, 4, 0],
      [3, 6, 1],
    ]);
  });
});

describe('a pipeline that takes texts', () => {
  it('needs one feature column', async () => {
    const config = { pipeline: [['words', { type: 'TfidfVectorizer' }], KNN] };
    expect((await startCli(...fitting(config, ...CSV)).ended).stderr).toMatch(
      /one column of text.*--columns/,
    );
    await fit(config, ...CSV, '--columns', 'body');
    expect((await cli('predict', MODEL, write('new.csv', 'body', 'blue sky'))).stdout).toBe('kind\nair\n');
  });

  it('may start with a function that the grid chooses', async () => {
    const pipeline = [['embed', { type: 'FunctionTransformer', transform: 'lengths' }], KNN];
    const grid = { embed__transform: [{ type: 'isRed' }] };
    await fit({ pipeline, grid, cv: 2 }, ...CSV, '--columns', 'body');
    expect(await embed(write('new.csv', 'body', 'red', 'blue'))).toEqual([[1], [0]]);
  });
});

it('a pipeline of numbers in branches still has its gaps filled', async () => {
  const union = {
    type: 'FeatureUnion',
    steps: [
      ['same', 'passthrough'],
      ['twice', { type: 'Times', factor: 2 }],
    ],
  };
  const columns = { type: 'ColumnTransformer', steps: [['a', union, [0]]], remainder: 'passthrough' };
  await fit({ pipeline: [['columns', columns]] }, NUMBERS, '--target', 'kind');
  const near = (value) => expect.closeTo(value, 12);
  expect(await embed(write('new.csv', 'a,b', ',5'))).toEqual([[near(10 / 11), near(20 / 11), 5]]);
});

it('scoring takes a registered function, and still builds a factory', async () => {
  const config = {
    pipeline: [KNN],
    scoring: [{ type: 'rowsSeen' }, { type: 'makeScorer' }],
    cv: { type: 'KFold', nSplits: 2 },
  };
  const { metrics } = await fit(config, NUMBERS, '--target', 'kind');
  expect([metrics.rowsSeen.mean, metrics.made.mean]).toEqual([6, 7]);
});

it('predict serves a model that the library fitted on records or texts, and tag lists', async () => {
  const tags = rows.map(({ kind }) => [kind]);
  const records = rows.map(({ body, seats }, i) => ({ body, size: { seats }, ...(i === 0 && { rare: 1 }) }));
  const cases = [
    [new RecordEncoder({ text: 'body' }), records, jsonLines('new.jsonl', [{ ...records[1], other: 'x' }])],
    [new TfidfVectorizer(), rows.map(({ body }) => body), write('new.csv', 'id,body', 'x,red apple')],
  ] as const;
  for (const [step, X, file] of cases) {
    const model = new Pipeline([
      ['encode', step],
      ['knn', new MLkNN({ k: 1 })],
    ]).fit(X, tags);
    await saveModel(model, MODEL);
    const [scores] = await cliJson('predict', MODEL, file, '--scores');
    const input = step instanceof RecordEncoder ? [records[1]] : ['red apple'];
    expect([scores.air, scores.fruit]).toEqual(model.predictProba(input).getRow(0));
    expect(await cliJson('predict', MODEL, file)).toMatchObject([{ air: 0, fruit: 1 }]);
  }
});
