import { writeFileSync } from 'node:fs';
import { type Warning, collectWarnings } from '@ortholearn/core';
import { Random } from '@ortholearn/linalg';
import { RecordEncoder as SourceEncoder } from '@ortholearn/tables';
import {
  ColumnTransformer,
  GridSearch,
  KFold,
  KNeighborsClassifier,
  Pipeline,
  RecordEncoder,
  SimpleImputer,
  SparseMatrix,
  TfidfVectorizer,
  loadDataset,
  modelFromBytes,
  modelToBytes,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../support/matrices.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const encode = (records, options = {}) => new RecordEncoder(options).fitTransform(records).to2DArray();
const namesOf = (records, options = {}) => new RecordEncoder(options).fit(records).featureNames;

function warningsOf(work) {
  const warnings: Warning[] = [];
  collectWarnings(warnings, work);
  return warnings.map(({ message }) => message).join('\n');
}

it('gives the X of loadDataset and SimpleImputer on the same JSON Lines', async () => {
  const random = new Random(3);
  const pick = (...values) => values[random.integer(values.length)];
  for (let trial = 0; trial < 30; trial++) {
    const records = times(25, (i) => ({
      id: `r${i}`,
      always: random.normal(),
      seats: pick(1, '2.5', null, undefined, ''),
      plan: pick('pro', 'free', ' team ', null),
      paid: pick(true, false, null),
      size: pick({ width: random.normal(), unit: pick('cm', 'in') }, null),
      embedding: pick([random.normal(), random.normal()], null),
      code: pick(1, 2, 30),
      empty: null,
    }));
    const options = [{}, { categories: 'code' }, { ignore: ['s*'] }, { columns: ['always', 'size.width'] }][
      trial % 4
    ];
    writeFileSync(scratch('rows.jsonl'), records.map((record) => JSON.stringify(record)).join('\n'));
    const file = await loadDataset(scratch('rows.jsonl'), { ...options, labels: false, missing: 'keep' });
    const encoder = new RecordEncoder(options).fit(records);
    expect(encoder.featureNames).toEqual(file.featureNames);
    expectClose(encoder.transform(records), new SimpleImputer().fitTransform(file.X), 1e-12);
  }
});

it('reads bigints, typed arrays and objects with toJSON as numbers', () => {
  expect(encode([{ a: 5n, b: Float32Array.of(1, 2), c: { toJSON: () => '1.5' } }])).toEqual([[5, 1, 2, 1.5]]);
});

it('does not look into a field that is left out', () => {
  const loop: Record<string, unknown> = { run: () => 1, far: Infinity };
  Object.assign(loop, { left: loop, right: loop });
  const records = [{ a: 1, meta: { b: 2, loop }, loop, at: new Map() }];
  expect(namesOf(records, { ignore: ['loop', 'at', 'meta.loop'] })).toEqual(['a', 'meta.b']);
  expect(namesOf(records, { columns: 'a' })).toEqual(['a']);
  expect(
    new RecordEncoder()
      .fit([{ a: 0, meta: { b: 0 } }])
      .transform(records)
      .to2DArray(),
  ).toEqual([[1, 2]]);
});

it('takes __proto__ as a field, also after loading', async () => {
  const records = JSON.parse(
    '[{ "__proto__": 2, "constructor": "x" }, { "__proto__": 4, "constructor": "y" }]',
  );
  const loaded = await modelFromBytes<RecordEncoder>(modelToBytes(new RecordEncoder().fit(records)));
  expect(loaded.featureNames).toEqual(['__proto__', 'constructor=x', 'constructor=y']);
  expect(loaded.transform([records[1]]).to2DArray()).toEqual([[4, 0, 1]]);
});

it('encodes text as two vectorizers do, less the runs of characters across words, after the other fields', () => {
  const bodies = ['charged twice twice', null, 'NA', 'cannot log in'];
  const X = new RecordEncoder({ text: 'body' }).fitTransform(bodies.map((body, seats) => ({ body, seats })));
  const words = new TfidfVectorizer({ ngramRange: [1, 2], sublinear: true }).fitTransform(bodies);
  const padded = bodies.map((body) => body && ` ${body} `);
  const characters = new TfidfVectorizer({ analyzer: 'char', ngramRange: [2, 5], sublinear: true }).fit(
    padded,
  );
  const withinWords = (row) => {
    const kept = characters
      .transform(padded)
      .getRow(row)
      .filter((_, j) => !characters.vocabulary[j].trim().includes(' '));
    return kept.map((weight) => expect.closeTo(weight / (Math.hypot(...kept) || 1), 12));
  };
  expect(X).toBeInstanceOf(SparseMatrix);
  expect(X.to2DArray()).toEqual(times(4, (i) => [i, ...words.getRow(i), ...withinWords(i)]));
});

describe('an error names the place and the cure, and no flag,', () => {
  it.each([
    ['for free text', times(30, (i) => ({ f: `some words ${i}` })), /record 0, field 'f'.*Set text/],
    [
      'for a day that does not exist',
      [{ f: null }, { f: '2023-02-30' }],
      /record 1, field 'f'.*dates.*ignore/,
    ],
    ['for a word among numbers', [{ f: 1 }, { f: 'x' }], /record 1, field 'f'.*categories/],
    ['for a decimal comma', [{ f: '1,5' }], /record 0, field 'f'.*decimal point/],
    ['for infinity', [{ f: [1, Infinity] }], /record 0, field 'f\[1\]'.*ignore/],
    ['for an id', times(12, (i) => ({ userId: i })), /field 'userId'.*ignore.*columns/],
  ])('%s', (_, records, message) => {
    expect(() => encode(records)).toThrow(errorWith('INVALID_INPUT', message));
    expect(() => encode(records)).not.toThrow(/--|column /);
  });
});

it('refuses an option that names no field', () => {
  expect(() => encode([{ body: 'a' }], { text: 'bdy' })).toThrow(/no such field.*Did you mean 'body'/);
});

describe('on new records', () => {
  const training = [
    { seats: 1, plan: 'pro', vector: [1, 2] },
    { seats: 3, plan: 'free', vector: [3, 4] },
  ];
  const encoder = new SourceEncoder().fit(training);

  it('fills an absent field, and warns of it', () => {
    let row;
    expect(warningsOf(() => (row = encoder.transform([{ plan: 'new', vector: null }]).getRow(0)))).toMatch(
      /no field 'seats'/,
    );
    expect(row).toEqual([2, 0, 0, 2, 3]);
  });

  it('refuses one with none of the fields, a list of another length, or an unseen category if told to', () => {
    expect(() => encoder.transform([training[0], { seat: 1 }])).toThrow(/record 1 has none.*'seats'/);
    expect(() => encoder.transform([{ vector: [1] }])).toThrow(/'vector'.*list of 1 item.*list of 2/);
    expect(() => new RecordEncoder({ unseen: 'error' }).fit(training).transform([{ plan: 'new' }])).toThrow(
      /record 0, field 'plan'.*unseen: 'zeros'\./,
    );
  });
});

it('warns of likely misreadings, and of nothing else', () => {
  const fitting = (...values) =>
    warningsOf(() => new SourceEncoder().fit(values.map((f) => ({ f, g: null }))));
  expect(fitting('01234', '01234')).toMatch(/leading zero.*set categories\./);
  expect(fitting('NO', 'NA')).toMatch(/Taken as missing: 'NA'/);
  expect(fitting('NO', 'SE', null)).toBe('');
});

describe('in a search', () => {
  const Y = times(60, (i) => i % 2);
  const searchOf = (encode, options = {}) =>
    new GridSearch({
      estimator: new Pipeline([
        ['encode', encode],
        ['knn', new KNeighborsClassifier()],
      ]),
      grid: { knn__k: [1, 3] },
      cv: new KFold({ nSplits: 2 }),
      ...options,
    });

  it('no fold fails for what only that fold lacks', async () => {
    const records = times(60, (i) => ({
      city: `city ${'x'.repeat(i % 30)}`,
      customerId: i % 30,
      late: i < 30 ? null : i,
    }));
    records[59] = { note: 'seen once', rare: 'yes' };
    const all = await searchOf(new RecordEncoder({ text: 'note', categories: 'rare' })).fit(records, Y);
    const one = await searchOf(new ColumnTransformer([['late', new RecordEncoder(), 'late']])).fit(
      records,
      Y,
    );
    expect([...all.results, ...one.results].filter(({ error }) => error)).toEqual([]);
  });

  it('what all the rows show is still refused', async () => {
    const records = times(60, (i) => ({ body: `some words ${i}` }));
    await expect(searchOf(new RecordEncoder()).fit(records, Y)).rejects.toThrow(/Set text/);
  });

  it('threads give the same scores', async () => {
    const records = times(60, (i) => ({
      body: `${i % 2 ? 'red' : 'blue'} ${i % 7}th`,
      seats: BigInt(i % 5),
      at: new Date(i),
    }));
    const columns = new ColumnTransformer([
      ['words', new TfidfVectorizer(), 'body'],
      ['rest', new RecordEncoder({ text: /^b/, ignore: 'at' }), ['body', 'seats', 'at']],
    ]);
    const scores = async (workers) =>
      (await searchOf(columns, { workers }).fit(records, Y)).results.map(({ metrics }) => metrics);
    expect(await scores(2)).toEqual(await scores(1));
  });
});
