import { writeFileSync } from 'node:fs';
import { GridSearch, KFold, MLkNN, averagePrecision, crossValidate } from 'ortholearn';
import { expect, it } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { cli, cliJson, startCli } from '../support/processes.ts';
import { scratchFolder, warningsOf } from '../support/scratch.ts';

const scratch = scratchFolder();
const X = Array.from({ length: 40 }, (_, i) => [Math.sin(i), Math.cos(3 * i)]);
const labelled = (rows) => X.map((_, i) => [0, 1, 2].map((j) => Number(rows.includes(i) && i % 3 === j)));
const LABELLED_ROWS = [3, 10, 11, 29];
const Y = labelled(LABELLED_ROWS);
const model = new MLkNN({ k: 3 });

it.each([{}, { workers: 2 }])(
  'leave-one-out averages over the rows that have something to rank, given %j',
  async (options) => {
    const run = () =>
      crossValidate(model, X, Y, {
        cv: new KFold({ nSplits: 40 }),
        checkpoint: scratch(JSON.stringify(options)),
        ...options,
      });
    const expected = LABELLED_ROWS.map((row) =>
      averagePrecision(
        [Y[row]],
        model.clone().fit(X.toSpliced(row, 1), Y.toSpliced(row, 1)).predictProba([X[row]]),
      ),
    );
    let results;
    expect(await warningsOf(async () => (results = [await run(), await run()]))).toEqual(
      Array(2).fill('ORTHOLEARN_UNSCORED_FOLDS'),
    );
    for (const { metrics } of results) {
      expect(metrics.averagePrecision.scores).toEqual(
        X.map((_, row) => expected[LABELLED_ROWS.indexOf(row)] ?? NaN),
      );
      expect(metrics.averagePrecision.mean).toBeCloseTo(expected.reduce((a, b) => a + b) / 4, 12);
    }
  },
);

it('with nothing to rank, a search scores by Hamming loss unless it was told to rank', async () => {
  const search = (scoring?) => new GridSearch({ estimator: model, grid: {}, scoring }).fit(X, labelled([]));
  expect(Object.keys((await search()).results[0].metrics)).toEqual(['hammingLoss']);
  await expect(search('oneError')).rejects.toThrow(errorWith('INVALID_LABELS', /no fold tests one/));
});

it.each([
  [LABELLED_ROWS, 'averagePrecision'],
  [[7], 'averagePrecision'],
  [[], 'accuracy'],
])('the commands work when only the rows %j have labels', async (rows, metric) => {
  const lines = ['a,b,l0,l1,l2', ...labelled(rows).map((labels, i) => [...X[i], ...labels].join())];
  writeFileSync(scratch('rare.csv'), lines.join('\n'));
  const input = [scratch('rare.csv'), '--labels', 'l*', '--workers', '1'];
  const { results } = await cliJson(
    'evaluate',
    ...input,
    '--method',
    'mlknn,auto',
    '--splits',
    '4',
    '--report',
    scratch('report.html'),
  );
  expect(results.map(({ metrics }) => metrics[metric].mean > 0)).toEqual([true, true]);
  expect((await cli('fit', ...input, '--method', 'mlknn', '--out', scratch('model'))).stdout).toMatch(
    /: \d\.\d{4} (?:±|on) /,
  );
});

it("a method that cannot be fitted leaves the others' results, and the exit code 2", async () => {
  writeFileSync(scratch('none.csv'), ['a,b,l0,l1', ...X.map((row) => `${row.join()},0,0`)].join('\n'));
  const flags = ['--labels', 'l*', '--method', 'cca,mlknn', '--splits', '1', '--workers', '1'];
  expect(await startCli('evaluate', scratch('none.csv'), ...flags).ended).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/\nmlknn +1\.0000/),
    stderr: expect.stringMatching(/error: cca: .*every column of Y is constant/),
  });
});
