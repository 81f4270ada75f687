// What the command line reads, and how it writes tags.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { loadDataset, loadModel, savedSchema } from 'ortholearn';
import { beforeAll, expect, it } from 'vitest';
import { CLI, ROOT, cli, cliJson, start, startCli } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const sample = (name) => path.join(ROOT, 'packages/datasets/src/testing/formats', name);
const saved = (name, lines) => (writeFileSync(scratch(name), `${lines.join('\n')}\n`), scratch(name));
const quick = ['--method', 'mlknn', '--workers', '1'];

// Each tag is on where its feature is 1, so a model is right about every row.
const ROWS = Array.from({ length: 40 }, (_, row) => [row & 1, (row >> 1) & 1]);
const tagsOf = (row, names) => names.filter((_, label) => row[label]);
const tableOf = (names, write) => [
  'a,b,kinds',
  ...ROWS.map((row) => `${row.join()},"${write(tagsOf(row, names)).replaceAll('"', '""')}"`),
];
const spaced = saved(
  'spaced.csv',
  tableOf(['oak', 'pine'], (tags) => tags.join(' ')),
);

function piped(content, ...parameters) {
  const { stdin, ended } = start(process.execPath, [CLI, ...parameters], { stdio: 'pipe' });
  stdin.on('error', () => undefined).end(content);
  return ended;
}

let fitting;
beforeAll(async () => {
  fitting = await cli('fit', spaced, '--labels', 'kinds', ...quick, '--out', scratch('model'));
});

it('shows the labels that it found', () => {
  expect(fitting.stderr).toContain("Found 2 labels: 'oak', 'pine'.");
});

it('predict --tags parts the tags as the training file did, or as it is told', async () => {
  const firstRows = async (...flags) =>
    (await cli('predict', scratch('model'), spaced, '--tags', ...flags)).stdout.split('\n').slice(0, 5);
  expect(await firstRows()).toEqual(['kinds', '""', 'oak', 'pine', 'oak pine']);
  expect((await firstRows('--tag-separator', '|'))[4]).toBe('oak|pine');
  expect((await cliJson('predict', scratch('model'), spaced, '--tags'))[3]).toEqual({
    kinds: ['oak', 'pine'],
  });
  expect(await startCli('predict', scratch('model'), spaced, '--tags', '--scores').ended).toMatchObject({
    code: 2,
  });
});

it('predict --tags writes any names so that they read back, and as text in a spreadsheet', async () => {
  const names = ['=1+1', 'oak, red'];
  const file = saved(
    'awkward.csv',
    tableOf(names, JSON.stringify).map((line, row) => `${row || 'id'},${line}`),
  );
  await cli('fit', file, '--labels', 'kinds', ...quick, '--out', scratch('awkward'));
  await cli('predict', scratch('awkward'), file, '--tags', '--out', scratch('out.csv'));
  const { Y, labelNames } = await loadDataset(scratch('out.csv'), {
    labels: 'kinds',
    id: false,
    columns: 'id',
  });
  expect([labelNames, Y.to2DArray()]).toEqual([names, ROWS]);
  expect(readFileSync(scratch('out.csv'), 'utf8')).not.toMatch(/,"?=/);
});

it('reads standard input as it reads a file', async () => {
  const { stdout } = await piped(readFileSync(spaced), 'predict', scratch('model'), '-');
  expect(stdout).toBe((await cli('predict', scratch('model'), spaced)).stdout);
  for (const name of ['snappy.parquet', 'openpyxl.xlsx', 'compressed.npz', 'records.json']) {
    const result = await piped(
      readFileSync(sample(name)),
      'evaluate',
      '-',
      '--labels',
      'tags',
      '--splits',
      '1',
      ...quick,
    );
    expect(result.stdout).toContain('standard input: 12 rows, 3 features, 3 labels');
  }
  expect((await piped('', 'predict', scratch('model'), '-')).stderr).toMatch(
    /standard input: the file is empty/,
  );
  expect((await piped(readFileSync(spaced), 'predict', scratch('model'), '-', '-')).stderr).toMatch(
    /only once/,
  );
});

it('takes the labels from another file, by --labels-file or as a view', async () => {
  const features = saved(
    'x.csv',
    ROWS.map((row) => row.map((value) => value + 0.5)),
  );
  const labels = saved(
    'y.tsv',
    ROWS.map((row, i) => `text ${i}\t${tagsOf(row, ['oak', 'pine']).join()}`),
  );
  const flags = [
    '--no-header',
    '--labels',
    'column2',
    '--ignore',
    'column1',
    ...quick,
    '--out',
    scratch('two'),
  ];
  for (const [input, newRows] of [
    [[features, '--labels-file', labels], [features]],
    [
      ['--view', `x=${features}`, '--view', `y=${labels}`],
      ['--view', `x=${features}`],
    ],
  ]) {
    expect((await cli('fit', ...input, ...flags)).stdout).toContain('40 rows, 2 features, 2 labels');
    expect((await cliJson('predict', scratch('two'), ...newRows))[1]).toEqual({ oak: 1, pine: 0 });
  }
  expect((await startCli('fit', features, '--labels-file', labels, '--out', labels).ended).stderr).toMatch(
    /already an input/,
  );
});

it('--skip-missing-labels says how many rows it skipped', async () => {
  const file = saved('gaps.csv', [...tableOf(['oak', 'pine'], JSON.stringify), '1,1,', '0,1,?']);
  const { stdout, stderr } = await cli(
    'evaluate',
    file,
    '--labels',
    'kinds',
    '--skip-missing-labels',
    '--splits',
    '1',
    ...quick,
  );
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('40 rows'),
    expect.stringContaining('Skipped 2 rows of 42'),
  ]);
});

const exported = saved('export.csv', [
  'Ticket ID,email,leak,a,kinds',
  ...ROWS.map(
    (row, i) =>
      `${900 + i * i},person${i}@example.invalid,${row.join()},${tagsOf(row, ['oak', 'pine']).join(';')}`,
  ),
]);

it('names every unclear column in one error', async () => {
  const { code, stderr } = await startCli('fit', exported, '--labels', 'kinds', '--out', scratch('refused'))
    .ended;
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/'Ticket ID'[^]*'email'/) });
});

it('leaves out the columns of every --ignore', async () => {
  const ignored = ['--ignore', 'leak', '--ignore', 'Ticket ID,email'];
  await cli('fit', exported, '--labels', 'kinds', ...ignored, ...quick, '--out', scratch('ignoring'));
  expect(savedSchema(await loadModel(scratch('ignoring'))).featureNames).toEqual(['a']);
});

it('points to --labels when a target looks like lists of tags', async () => {
  const file = saved(
    'joined.csv',
    tableOf(['oak', 'pine'], (tags) => tags.join(';') || 'none'),
  );
  const { stderr } = await cli(
    'fit',
    file,
    '--target',
    'kinds',
    '--method',
    'logistic',
    '--workers',
    '1',
    '--out',
    scratch('classes'),
  );
  expect(stderr).toMatch(/'oak;pine' counts as a class.*--labels/);
});

it('suggests only a name that is like the given one', async () => {
  await expect(loadDataset(spaced, { labels: 'Kind' })).rejects.toThrow("Did you mean 'kinds'?");
  await expect(loadDataset(spaced, { labels: 'topic' })).rejects.toThrow("There are 'a', 'b', 'kinds'.");
});
