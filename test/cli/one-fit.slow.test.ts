// fit scores auto by the rows that it holds out itself, where there are enough of them.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parseHTML } from 'linkedom';
import { AutoClassifier, accuracy, f1Score, loadModel, logLoss, makeMultilabel, rocAuc } from 'ortholearn';
import { expect, it } from 'vitest';
import { ROOT, cli, cliJson, startCli } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const saved = (name, lines) => (writeFileSync(scratch(name), lines.join('\n')), scratch(name));

const { X, Y, featureNames } = makeMultilabel({ rows: 500, features: 4, labels: 3 });
const rows = X.to2DArray();
const lines = [[...featureNames, 'a', 'b', 'c'], ...rows.map((row, i) => [...row, ...Y.getRow(i)])];
const [large, small] = [saved('large.csv', lines), saved('small.csv', lines.slice(0, 81))];
const out = ['--out', scratch('model'), '--workers', '1'];
const report = ['--report', scratch('report.html')];

/** A pipeline fits its last step through `fitAsync`. */
const counter = saved('counter.mjs', [
  `import { appendFileSync } from 'node:fs';
  import { createRequire } from 'node:module';
  const { prototype } = createRequire(${JSON.stringify(pathToFileURL(`${ROOT}/package.json`))})('ortholearn').AutoClassifier;
  const { fitAsync } = prototype;
  prototype.fitAsync = function (X, ...rest) {
    appendFileSync(${JSON.stringify(scratch('fits'))}, X.rows + ' ');
    return fitAsync.call(this, X, ...rest);
  };`,
]);

/** The command's output, with the number of rows in each fit of an AutoClassifier. */
async function counted(...flags) {
  rmSync(scratch('fits'), { force: true });
  const output = await cli('fit', ...flags, ...out, '--module', counter);
  return { ...output, fits: readFileSync(scratch('fits'), 'utf8').trim().split(' ').map(Number) };
}

function textsOf(selector) {
  const { document } = parseHTML(readFileSync(scratch('report.html'), 'utf8'));
  return Array.from(document.querySelectorAll(selector), ({ textContent }) => textContent);
}

it('fits once for the model, the score and the report, and says so', async () => {
  const flags = ['--labels', '-3', '--tune-for', 'f1Macro', '--scoring', 'f1Macro', ...report];
  const { fits, stdout } = await counted(large, ...flags);
  expect(fits).toEqual([500]);

  const { heldOut, threshold } = new AutoClassifier({ tuneFor: 'f1Macro' }).fit(X, Y);
  const predicted = heldOut.to2DArray().map((row) => row.map((value) => Number(value >= threshold)));
  const score = f1Score(Y, predicted, { average: 'macro' });
  expect(stdout).toMatch(new RegExp(`f1Macro: ${score.toFixed(4)} ± 0\\.0[1-9]\\d+ on 500 held-out rows`));
  expect(stdout).toContain("The score is from the model's one fit");
  expect(textsOf('.score strong')).toEqual([score.toFixed(3)]);
  const isWrong = (row) => String(predicted[row]) !== String(Y.getRow(row));
  const wrongRows = [...rows.keys()].filter(isWrong);
  expect(textsOf('#mistakes')[0]).toContain(
    `Of 500 held-out rows, it made a mistake in ${wrongRows.length}.`,
  );
  const listed = textsOf('.mistakes li strong').map((name) => Number(name.slice('Row '.length)) - 1);
  expect(listed.map(isWrong)).toEqual(Array(10).fill(true));
});

it('scores classes from views on threads, and counts a copied row once', async () => {
  const classes = Y.getColumn(0).map((isOn) => (isOn ? 'oak' : 'pine'));
  const halves = { left: rows.map((row) => row.slice(0, 2)), right: rows.map((row) => row.slice(2)) };
  const views = Object.entries(halves).flatMap(([name, half]) => {
    const own = half.map((row, i) => [...row, classes[i]]);
    return ['--view', `${name}=${saved(`${name}.csv`, ['p,q,kind', ...own, ...own.slice(0, 20)])}`];
  });
  const flags = ['--target', 'kind', '--scoring', 'accuracy,logLoss,rocAuc', '--workers', '2'];
  const { metrics, heldOutRows } = await cliJson('fit', ...views, ...flags, '--out', scratch('model'));

  const { heldOut } = new AutoClassifier().fit(halves, classes);
  const predicted = heldOut.getColumn(0).map((ofOak) => (ofOak > 0.5 ? 'oak' : 'pine'));
  const only = (score) => ({ mean: expect.closeTo(score, 6), std: 0, scores: [expect.closeTo(score, 6)] });
  expect(heldOutRows).toBe(500);
  expect(metrics).toMatchObject({
    accuracy: only(accuracy(classes, predicted)),
    logLoss: only(logLoss(classes, heldOut)),
    rocAuc: only(rocAuc(classes, heldOut)),
  });
});

it('keeps five outer folds for a small file', async () => {
  const { fits, stdout } = await counted(small, '--target', 'a');
  expect(fits).toEqual([64, 64, 64, 64, 64, 80]);
  expect(stdout).toMatch(/over 5 folds[^]*fitting again without the rows of each fold/);
});

it('gives the folds that --folds asks for, and resumes them from a checkpoint', async () => {
  const flags = [large, '--target', 'a', '--folds', '2', '--checkpoint', scratch('folds.checkpoint')];
  expect((await counted(...flags)).fits).toEqual([250, 250, 500]);
  expect((await counted(...flags)).fits).toEqual([500]);
  const { metrics } = await cliJson(
    'fit',
    small,
    '--target',
    'a',
    '--method',
    'mlknn',
    '--folds',
    '4',
    ...out,
  );
  expect(metrics.accuracy.scores).toHaveLength(4);
});

it('opens a checkpoint that a single fit has no use for, and refuses any other file first', async () => {
  const flags = [large, '--target', 'a', '--checkpoint'];
  const { fits, stderr } = await counted(...flags, scratch('new.checkpoint'));
  expect([fits, existsSync(scratch('new.checkpoint'))]).toEqual([[500], true]);
  expect(stderr).toMatch(/auto needs only one fit.*--folds/);
  expect((await startCli('fit', ...flags, small, ...out).ended).stderr).toMatch(/is not a checkpoint/);
});

it('gives texts to auto without an imputer, and still takes an empty one', async () => {
  const texts = Array.from({ length: 30 }, (_, i) => (i % 2 ? `rain falls ${i},wet` : `sun shines ${i},dry`));
  await cli(
    'fit',
    saved('texts.csv', ['body,kind', ...texts, ',dry']),
    '--target',
    'kind',
    '--text',
    'body',
    ...out,
  );
  const model = await loadModel(scratch('model'));
  expect(Object.keys(model.steps)).toEqual(['tfidf', 'auto']);
  expect(model.predict([{ body: 'rain falls' }, { body: null }])).toEqual(['wet', expect.any(String)]);
  expect(
    await cliJson('predict', scratch('model'), saved('new.csv', ['id,body', '1,', '2,sun shines'])),
  ).toEqual([
    { id: '1', kind: expect.any(String) },
    { id: '2', kind: 'dry' },
  ]);
});

it('has the reader weigh the terms of a large file, which changes no probability', async () => {
  const texts = Array.from(
    { length: 30 },
    (_, i) => `${i % 3 ? 'rain' : 'sun'} on day ${i % 7},${i % 3 > 0}`,
  );
  const fitted = async (padding) => {
    const file = saved('padded.csv', ['body,wet,padding', ...texts.map((text) => `${text},${padding}`)]);
    await cli('fit', file, '--target', 'wet', '--text', 'body', '--ignore', 'padding', ...out);
    const model = await loadModel(scratch('model'));
    return [Object.keys(model.steps), model.predictProba([{ body: 'rain on day 3' }]).get(0, 0)];
  };
  const [steps, probability] = await fitted('x');
  expect(steps).toEqual(['tfidf', 'auto']);
  expect(await fitted('x'.repeat(150_000))).toEqual([['auto'], expect.closeTo(probability, 4)]);
});
