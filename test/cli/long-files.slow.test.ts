// predict reads, predicts and writes a batch of rows at a time.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { loadModel } from 'ortholearn';
import { beforeAll, expect, it } from 'vitest';
import { CLI, cli, cliJson, start, startCli, until } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const saved = (name, content) => (writeFileSync(scratch(name), content), scratch(name));
const text = (lines) => `${lines.join('\n')}\n`;

/** Over two batches, with a pattern whose period does not divide a batch. */
const ROWS = Array.from({ length: 40_003 }, (_, row) => [row % 3 ? 0 : 1, row % 7 ? 0 : 1]);
const records = ROWS.map(([feature1, feature2]) => ({ feature1, feature2 }));
const csvLines = ['feature1,feature2', ...ROWS.map(String)];

function npy() {
  const header = `{'descr': '<f8', 'fortran_order': False, 'shape': (${ROWS.length}, 2), }`.padEnd(117);
  const start = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header}\n`, 'latin1');
  return Buffer.concat([start, Buffer.from(Float64Array.from(ROWS.flat()).buffer)]);
}

let expected;
beforeAll(async () => {
  const training = ['feature1,feature2,oak,pine', ...ROWS.slice(0, 420).map((row) => [row, row].join())];
  const flags = ['--labels', 'oak,pine', '--method', 'mlknn', '--workers', '1', '--out', scratch('model')];
  await cli('fit', saved('training.csv', text(training)), ...flags);
  const pipeline = [
    ['encode', { type: 'RecordEncoder' }],
    ['knn', { type: 'MLkNN' }],
  ];
  const config = ['--config', saved('config.json', JSON.stringify({ pipeline }))];
  await cli(
    'fit',
    scratch('training.csv'),
    '--labels',
    'oak,pine',
    ...config,
    '--out',
    scratch('of-records'),
  );
  // Each tag is on where its feature is.
  expected = text(['oak,pine', ...ROWS.map(String)]);
});

it.each(
  Object.entries({
    'rows.csv': text(csvLines),
    'rows.jsonl': text(records.map((record) => JSON.stringify(record))),
    'rows.json': JSON.stringify(records, undefined, 1),
    'rows.arff': text([
      '@relation rows\n@attribute feature1 numeric\n@attribute feature2 numeric\n@data',
      ...ROWS.map(String),
    ]),
    'rows.libsvm': text(ROWS.map(([first, second]) => `0 1:${first} 2:${second}`)),
    'rows.npy': npy(),
  }),
)('predicts every row of %s, in order', async (name, content) => {
  const { stdout } = await cli('predict', scratch('model'), saved(name, content));
  expect(stdout === expected).toBe(true);
});

/** A pipe is read a quarter of a megabyte at a time. */
const wideLines = csvLines.map((line) => `${line},unused-column`);

it.each([
  ['model', 'CSV', wideLines],
  ['model', 'JSON Lines', records.map((record) => JSON.stringify(record))],
  ['of-records', 'CSV', wideLines],
  ['of-records', 'JSON Lines', records.map((record) => JSON.stringify(record))],
])('prints rows of the %s while a pipe of %s is still open', async (model, _, lines) => {
  const run = start(process.execPath, [CLI, 'predict', scratch(model), '-'], { stdio: 'pipe' });
  run.stdin.write(text(lines.slice(0, -1)));
  await until(() => run.output.stdout.length > 'oak,pine\n'.length).finally(() =>
    run.stdin.end(lines.at(-1)),
  );
  expect((await run.ended).stdout === expected).toBe(true);
});

it("keeps each id beside its row, and gives the scores of the library's one call", async () => {
  const file = saved('ids.csv', text(csvLines.map((line, i) => `${i ? `row${i}` : 'id'},${line}`)));
  const rows = await cliJson('predict', scratch('model'), file, '--id', 'id', '--scores');
  const scores = (await loadModel(scratch('model'))).predictProba(ROWS).to2DArray();
  expect(rows).toEqual(scores.map(([oak, pine], i) => ({ id: `row${i + 1}`, oak, pine })));
});

it('names the line of a bad cell in a late batch, and leaves the output file as it was', async () => {
  const file = saved('bad.csv', text(csvLines.with(39_000, '1,maple')));
  const [old, absent] = [saved('old.csv', 'earlier\n'), scratch('new.csv')];
  for (const out of [old, absent]) {
    const { code, stderr } = await startCli('predict', scratch('model'), file, '--out', out).ended;
    expect(code).not.toBe(0);
    expect(stderr).toMatch(/line 39001/);
  }
  expect(readFileSync(old, 'utf8')).toBe('earlier\n');
  expect(existsSync(absent)).toBe(false);
});
