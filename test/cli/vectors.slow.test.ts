// What embed writes by the ending of --out, and what the commands do with a regressor.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import {
  GradientBoostingClassifier,
  OCCA,
  PCA,
  Pipeline,
  RidgeRegressor,
  loadDataset,
  saveModel,
} from 'ortholearn';
import { beforeAll, describe, expect, it } from 'vitest';
import { gapFiller } from '../support/config-functions.js';
import { expectClose, rowsOf } from '../support/matrices.ts';
import { cli, cliJson } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const saved = (name, lines) => (writeFileSync(scratch(name), `${lines.join('\n')}\n`), scratch(name));
const linesOf = (name) => readFileSync(scratch(name), 'utf8').trimEnd().split('\n');
const embed = (file, out, ...flags) => cli('embed', scratch('model'), file, '--out', scratch(out), ...flags);

/** Over two batches. */
const ROWS = Array.from({ length: 40_003 }, (_, row) => [row % 3, row % 7, row % 11]);
const IDS = ROWS.map((_, row) => `0${row}`);
const LINES = ['id,a,b,c', ...ROWS.map((row, i) => [IDS[i], ...row].join())];
const [LONG, SHORT] = [saved('long.csv', LINES), saved('short.csv', LINES.slice(0, 61))];
const NO_IDS = saved('no-ids.csv', ['a,b,c', ...ROWS.slice(0, 5)]);
const HAS_NUMPY = spawnSync('/usr/bin/python3', ['-c', 'import numpy']).status === 0;

let X, schema, expected;
beforeAll(async () => {
  ({ X, schema } = await loadDataset(SHORT, { labels: false, id: 'id' }));
  const pca = new PCA({ nComponents: 2 }).fit(X);
  await saveModel(pca, scratch('model'), { schema });
  expected = rowsOf(pca.transform(ROWS));
});

describe('embed to .npy', () => {
  let stderr;
  beforeAll(async () => ({ stderr } = await embed(LONG, 'vectors.npy')));

  it("holds transform's rows, and says that their ids are beside it", async () => {
    const array = (await loadDataset(scratch('vectors.npy'), { labels: false })).X;
    expect(array.columns).toBe(2);
    expectClose(array, expected, 0);
    expect(linesOf('vectors.ids.csv').join()).toBe(['id', ...IDS].join());
    expect(stderr).toMatch(/ids are in .*vectors\.ids\.csv/);
  });

  it.skipIf(!HAS_NUMPY)('loads in NumPy, where that is installed', () => {
    const code =
      'import json, sys, numpy; a = numpy.load(sys.argv[1]); print(json.dumps([a.shape, a[-1].tolist()]))';
    const printed = execFileSync('/usr/bin/python3', ['-c', code, scratch('vectors.npy')], {
      encoding: 'utf8',
    });
    expect(JSON.parse(printed)).toEqual([[ROWS.length, 2], expected.at(-1)]);
  });

  it('writes no ids for rows without them, and tells of an earlier file of ids', async () => {
    await embed(NO_IDS, 'bare.NPY');
    expect(readFileSync(scratch('bare.NPY'))).toHaveLength(128 + 5 * 2 * 8);
    expect(existsSync(scratch('bare.ids.csv'))).toBe(false);
    saved('bare.ids.csv', ['earlier']);
    expect((await embed(NO_IDS, 'bare.npy')).stderr).toMatch(/bare\.ids\.csv is as it was/);
    expect(linesOf('bare.ids.csv')).toEqual(['earlier']);
  });

  it('refuses to put the ids in the place of an input', async () => {
    await expect(embed(saved('own.ids.csv', LINES.slice(0, 3)), 'own.npy')).rejects.toThrow(
      /own\.ids\.csv.* is already an input/,
    );
  });

  it('leaves both files as they were after a bad cell in a late batch', async () => {
    const bad = saved('bad.csv', LINES.with(39_000, '1,2,maple,3'));
    for (const name of ['old.npy', 'old.ids.csv']) saved(name, ['earlier']);
    const before = readdirSync(scratch());
    await expect(embed(bad, 'old.npy')).rejects.toThrow(/line 39001/);
    expect([linesOf('old.npy'), linesOf('old.ids.csv'), readdirSync(scratch())]).toEqual([
      ['earlier'],
      ['earlier'],
      before,
    ]);
  });
});

it('embed to JSON Lines gives each id with its vector, which loadDataset reads back', async () => {
  await embed(SHORT, 'vectors.jsonl');
  const rows = expected.slice(0, 60);
  expect(linesOf('vectors.jsonl').map((line) => JSON.parse(line))).toEqual(
    rows.map((embedding, i) => ({ id: IDS[i], embedding })),
  );
  expectClose((await loadDataset(scratch('vectors.jsonl'), { labels: false, id: 'id' })).X, rows, 0);
  await embed(NO_IDS, 'vectors.ndjson');
  expect(JSON.parse(linesOf('vectors.ndjson')[0])).toEqual({ embedding: rows[0] });
});

it('any other ending is CSV, and --json is a list whatever the ending', async () => {
  await embed(NO_IDS, 'vectors.json');
  expect(linesOf('vectors.json')[0]).toBe('feature1,feature2');
  await embed(NO_IDS, 'list.jsonl', '--json');
  expect(JSON.parse(linesOf('list.jsonl').join(''))[0]).toEqual({
    feature1: expected[0][0],
    feature2: expected[0][1],
  });
});

it('ids that begin in a late batch are refused in CSV, and stay beside their rows with .npy', async () => {
  const last = ROWS.length - 1;
  const file = saved(
    'late.jsonl',
    ROWS.map(([a, b, c], row) => JSON.stringify({ a, b, c, id: row === last ? 'z' : undefined })),
  );
  await expect(embed(file, 'late.csv')).rejects.toThrow(/Only part of the input has ids/);
  await embed(file, 'late.npy');
  expect(linesOf('late.ids.csv').indexOf('z')).toBe(1 + last);
});

it('embed takes gaps that a function fills before boosting', async () => {
  const model = new Pipeline([
    ['fill', gapFiller()],
    ['trees', new GradientBoostingClassifier({ nTrees: 1 })],
  ]);
  await saveModel(
    model.fit(
      X,
      ROWS.slice(0, 60).map(([a]) => a > 0),
    ),
    scratch('filling'),
    { schema },
  );
  const gaps = saved('gaps.csv', ['a,b,c', '1,,3']);
  const module = ['--module', `${import.meta.dirname}/../support/config-functions.js`];
  expect(await cliJson('embed', scratch('filling'), gaps, ...module)).toEqual([
    { feature1: 1, feature2: -1, feature3: 3 },
  ]);
});

describe('a regressor', () => {
  const sums = ROWS.slice(0, 60).map(([a, b]) => a + b);
  const make = () =>
    new Pipeline([
      ['occa', new OCCA()],
      ['ridge', new RidgeRegressor()],
    ]);

  it.each([
    ['a list', sums, ['value']],
    ['a matrix', sums.map((sum) => [sum, sum % 2]), ['value1', 'value2']],
  ])('that was fitted on %s has predict write its numbers', async (_, Y, header) => {
    const model = make().fit(X, Y);
    await saveModel(model, scratch('regressor'), { schema });
    const rows = await cliJson('predict', scratch('regressor'), NO_IDS);
    expect(Object.keys(rows[0])).toEqual(header);
    expectClose(rows.map(Object.values), model.predict(ROWS.slice(0, 5)));
  });

  it('has no tags to give', async () => {
    await saveModel(make().fit(X, sums), scratch('untagged'), { schema });
    await expect(cli('predict', scratch('untagged'), NO_IDS, '--tags')).rejects.toThrow(/predicts numbers/);
  });

  it.each([
    ['its pipeline', { pipeline: [['last', { type: 'RidgeRegressor' }]] }],
    [
      'its grid',
      { pipeline: [['last', { type: 'RidgeClassifier' }]], grid: { last: [{ type: 'RidgeRegressor' }] } },
    ],
  ])('is refused in a config, in %s', async (_, config) => {
    const flags = [
      '--target',
      'a',
      '--config',
      saved('config.json', [JSON.stringify(config)]),
      '--out',
      scratch('none'),
    ];
    await expect(cli('fit', SHORT, ...flags)).rejects.toThrow(/ends in a regressor/);
  });
});
