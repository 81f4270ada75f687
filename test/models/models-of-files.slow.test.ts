// A model from `ortholearn fit` on records. Expected values come from `ortholearn predict` and from RecordEncoder.
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import {
  LogisticRegression,
  Pipeline,
  RecordEncoder,
  SimpleImputer,
  encodeRecords,
  loadDataset,
  loadModel,
  loadViews,
  modelFromBytes,
  modelToBytes,
  rocAuc,
  savedSchema,
} from 'ortholearn';
import { beforeAll, describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../support/matrices.ts';
import { ROOT, cli, cliJson, start } from '../support/processes.ts';
import { scratchFolder, warningsOf } from '../support/scratch.ts';

const scratch = scratchFolder();
const ROWS = Array.from({ length: 60 }, (_, i) => ({
  body: `${i % 2 ? 'charged twice' : 'cannot log in'} case${i % 7}`,
  plan: ['free', 'pro', 'team'][i % 3],
  seats: i % 9 === 0 ? null : (i * 7) % 11,
  opened: `2024-0${1 + (i % 9)}-1${i % 10}`,
  price: `$${i % 13}.50`,
  apps: [['mail'], ['mail', 'chat'], ['files', 'chat']][i % 3],
  vector: [i / 7, (i % 5) / 3, (i % 4) + 0.5],
  size: { width: i % 6 },
  ...(i % 4 === 0 && { region: i % 8 ? 'north' : 'south' }),
}));
const TAGS = ROWS.map((_, i) => [i % 2 ? 'billing' : 'login', ...(i % 3 === 1 ? ['urgent'] : [])]);
const NEW = [
  ROWS[0],
  { ...ROWS[1], plan: 'gold', apps: ['chat', 'maps'], extra: { any: ['thing'] } },
  { ...ROWS[2], body: null, plan: null, seats: '', opened: null, vector: null, size: null },
];
const saved = (name, rows) => (
  writeFileSync(scratch(name), rows.map((row) => JSON.stringify(row)).join('\n')),
  scratch(name)
);
const train = saved(
  'train.jsonl',
  ROWS.map((row, i) => ({ ...row, tags: TAGS[i] })),
);
const reloaded = (model, schema?) => modelFromBytes(modelToBytes(model, { schema }));
async function fit(name, ...flags) {
  await cli('fit', ...flags, '--workers', '1', '--out', scratch(name));
  return loadModel(scratch(name));
}
async function expectScoresOfPredict(file, records, ...input) {
  const model = await loadModel(file);
  const rows = await cliJson('predict', file, ...input, '--scores');
  const expected = rows.map((row) => model.classes.map((name) => row[name]));
  expectClose(model.predictProba(records), expected, 1e-9);
}

describe('a model from fit', () => {
  it.each(['auto', 'logistic', 'occa-knn'])(
    'of %s gives records what predict gives their file',
    async (method) => {
      const model = await fit(method, train, '--labels', 'tags', '--text', 'body', '--method', method);
      const file = saved('new.jsonl', NEW);
      const tags = (await cliJson('predict', scratch(method), file, '--tags')).map((row) => row.tags);
      expect(model.classes).toEqual(['billing', 'login', 'urgent']);
      expect(model.predict(NEW)).toEqual(tags);
      expect(await (await reloaded(model)).predictAsync(NEW)).toEqual(tags);
      await expectScoresOfPredict(scratch(method), NEW, file);

      const { X } = await loadDataset(file, { schema: savedSchema(model), missing: 'keep' });
      expect(model.transform(NEW)).toEqual(model.transform(X));
      expect(model.predict(X).to2DArray()).toEqual(
        tags.map((own) => model.classes.map((tag) => Number(own.includes(tag)))),
      );
    },
  );

  it('names 0/1 columns in their own order, and takes vectors as lists or as printed', async () => {
    const lines = ROWS.map((_, i) => `"[${i % 2}.5, ${i % 3}.5]",${i % 5},${i % 2},${Number(i % 3 === 0)}`);
    writeFileSync(scratch('flat.csv'), ['vector,a.b,odd,by3', ...lines].join('\n'));
    const model = await fit('flat', scratch('flat.csv'), '--labels', 'odd,by3', '--method', 'logistic');
    expect(model.classes).toEqual(['odd', 'by3']);
    for (const vector of [[1.5, 0.5], Float32Array.of(1.5, 0.5), '[1.5, 0.5]'])
      expect(model.predict([{ vector, 'a.b': 1, a: 'another field' }])).toEqual([['odd', 'by3']]);
  });

  it.each([
    ['0e673e4/models/tags', 'songs.csv'],
    ['0e673e4/models/classes', 'songs.csv'],
    ['6f0c3ac/models/texts-and-fields', 'tickets.csv'],
  ])('that a release saved as %s takes records too', async (name, data) => {
    const file = path.join(ROOT, 'test/releases', data);
    const records = parse(readFileSync(file), { columns: true });
    await expectScoresOfPredict(path.join(ROOT, `test/releases/${name}.safetensors`), records, file);
  });
});

describe('a model that was saved with a schema', () => {
  const filling = (X, Y) =>
    new Pipeline([
      ['impute', new SimpleImputer()],
      ['last', new LogisticRegression()],
    ]).fit(X, Y);
  const encoder = new RecordEncoder({ text: ['body'] }).fit(ROWS);
  const without = (field) => Object.fromEntries(Object.entries(ROWS[0]).filter(([key]) => key !== field));
  let model;
  beforeAll(async () => {
    const { X, Y, schema } = await loadDataset(train, { labels: 'tags', text: 'body', missing: 'keep' });
    model = await reloaded(filling(X, Y), schema);
  });

  it.each([
    ['gaps, extra fields and new categories', NEW, []],
    ['a key that some training rows lacked', [without('region')], []],
    ['a key in another case', [{ ...without('plan'), Plan: 'pro' }], ['ORTHOLEARN_ABSENT_FIELD']],
    ...['body', 'seats', 'apps', 'vector', 'size'].map((key) => [
      `an absent ${key}`,
      [ROWS[1], without(key)],
      ['ORTHOLEARN_ABSENT_FIELD'],
    ]),
  ])('treats %s as a RecordEncoder does', async (_, records, warnings) => {
    const results = [];
    for (const each of [model, encoder])
      expect(await warningsOf(() => results.push(each.transform(records)))).toEqual(warnings);
    // The two sum their means in different ways, and a date is some 20,000 days.
    expectClose(results[0], results[1], 1e-10);
  });

  it.each([
    [[{ text: 'charged' }], 'SHAPE_MISMATCH', /record 0 has none of the fields/],
    [[ROWS[0], { ...ROWS[0], vector: [1, 2] }], 'SHAPE_MISMATCH', /record 1, field 'vector'.*list of 3/],
    [[{ ...ROWS[0], vector: [1, 2, 3, 4] }], 'SHAPE_MISMATCH', /field 'vector'.*list of 3/],
    [[{ ...ROWS[0], size: 3 }], 'SHAPE_MISMATCH', /field 'size'.*an object/],
    [[{ ...ROWS[0], seats: 'many' }], 'INVALID_INPUT', /record 0, field 'seats'/],
    [['charged'], 'INVALID_INPUT', /takes a list of records/],
    [ROWS[0], 'INVALID_INPUT', /pass \[item\]/],
  ])('refuses what a RecordEncoder refuses (%#)', (records, code, message) => {
    for (const each of [model, encoder])
      expect(() => each.transform(records)).toThrow(errorWith(code, message));
  });

  it('takes short lists if the training rows had some, but no text among them', async () => {
    const rows = ROWS.map((_, i) => ({
      steps: [0.5, i / 3, i / 9].slice(0, 2 + (i % 2)),
      kind: `k${i % 2}`,
    }));
    const { X, Y, schema } = await loadDataset(saved('ragged.jsonl', rows), {
      target: 'kind',
      missing: 'keep',
    });
    const loaded = await reloaded(filling(X, Y), schema);
    expect(loaded.transform([rows[0]]).getRow(0)).toEqual(loaded.transform(X).getRow(0));
    for (const steps of ['long', '[1, 2, 3]'])
      expect(() => loaded.transform([rows[1], { steps }])).toThrow(
        errorWith('INVALID_INPUT', /field 'steps'/),
      );
  });

  it('takes views under their names, as lists, or side by side', async () => {
    const files = {
      left: saved(
        'left.jsonl',
        ROWS.map((_, i) => ({ a: i, b: i % 3 })),
      ),
      right: saved(
        'right.jsonl',
        ROWS.map((_, i) => ({ c: i % 5 })),
      ),
    };
    const { X, schema } = await loadViews(files, { labels: false });
    const loaded = await reloaded(new SimpleImputer().fit(X), schema);
    const { left, right } = loaded.transform([
      { left: { a: 1, b: 2 }, right: { c: 3 } },
      { left: [1, 2], right: [3] },
      { a: 1, b: 2, c: null },
    ]);
    expect([left.to2DArray(), right.getColumn(0)]).toEqual([
      [
        [1, 2],
        [1, 2],
        [1, 2],
      ],
      [3, 3, 2],
    ]);
    expect(() => loaded.transform([{ left: [1], c: 3 }])).toThrow(errorWith('SHAPE_MISMATCH', /view 'left'/));
  });

  it("does not pass a lone label's name off as a class of its scores", async () => {
    const rows = ROWS.map((_, i) => ({ x: i % 2, odd: i % 2 }));
    const { X, Y, schema } = await loadDataset(saved('lone.jsonl', rows), { labels: 'odd' });
    const loaded = await reloaded(filling(X, Y), schema);
    expect(loaded.predict([{ x: 0 }, { x: 1 }])).toEqual([[], ['odd']]);
    expect(rocAuc(Y.getColumn(0), loaded.predictProba(encodeRecords(rows, schema)))).toBe(1);
  });
});

it("the README's service and page compile in strict TypeScript", async () => {
  const readme = readFileSync(path.join(ROOT, 'README.md'), 'utf8');
  const files = Array.from(
    readme.matchAll(/```js\n\/\/ (service|page)\.mjs\n([^]*?)```/g),
    ([, name, code]) => {
      writeFileSync(
        scratch(`${name}.mts`),
        code.replace("'ortholearn'", JSON.stringify(path.join(ROOT, 'dist/index.cjs'))),
      );
      return scratch(`${name}.mts`);
    },
  );
  expect(files).toHaveLength(2);
  const flags = '--strict --noEmit --module nodenext --target es2022 --skipLibCheck --types node'.split(' ');
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  expect(await start(process.execPath, [tsc, ...flags, ...files]).ended).toMatchObject({
    code: 0,
    stdout: '',
  });
});
