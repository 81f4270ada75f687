// The command line on wide text and on thousands of tags, and OCCA by products alone.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { sum } from '@ortholearn/linalg';
import { OCCA, averagePrecision, loadDataset, loadModel, savedSchema } from 'ortholearn';
import { checkNoLower } from './support/answers.js';
import { asCsv, asLibsvm, taggedRows, wideRows } from './support/generated.js';
import { bestOf, figure, scratchFile, time, times } from './support/measure.js';
import { table } from './support/pages.js';

const SELF = fileURLToPath(import.meta.url);
const CLI = path.resolve(import.meta.dirname, '../dist/cli.cjs');
const REPORT_PEAK = new URL('support/report-peak.js', import.meta.url).href;

/** The memory is the sum of the peaks of the process and its children. */
function inOwnProcess(...parameters) {
  const env = { ...process.env, NODE_OPTIONS: `--import ${REPORT_PEAK}`, BENCH_PEAKS: scratchFile('peaks') };
  writeFileSync(env.BENCH_PEAKS, '');
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(process.execPath, parameters, { env, encoding: 'utf8' });
  const seconds = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${parameters.join(' ')} failed:\n${stderr}`);
  const peaks = readFileSync(env.BENCH_PEAKS, 'utf8').split('\n').map(Number);
  return { seconds, memory: `${figure(sum(peaks) / 1e6)} MB`, stdout };
}

/** The default `fit` beside `--method mlknn`, each scored on other rows. Leaves the default's model. */
async function fitRows(training, test, ...flags) {
  const runs = [];
  for (const method of ['mlknn', 'auto']) {
    const file = scratchFile(`${method}.model`);
    const run = inOwnProcess(CLI, 'fit', training, ...flags, '--method', method, '--out', file);
    const model = await loadModel(file);
    const { X, Y } = await loadDataset(test, { schema: savedSchema(model) });
    runs.push({ ...run, method, score: averagePrecision(Y, model.predictProba(X)) });
  }
  checkNoLower("auto's average precision, against ML-kNN's", runs[1].score, runs[0].score);
  return table(
    ['method', 'time', "over mlknn's", 'peak memory', 'average precision'],
    runs.map(({ method, seconds, memory, score }) => [
      method,
      time(seconds),
      times(seconds / runs[0].seconds),
      memory,
      score.toFixed(3),
    ]),
  );
}

export const wide = () =>
  fitRows(asLibsvm('wide', wideRows(25_000, 20_000, 1)), asLibsvm('wide-test', wideRows(1000, 20_000, 2)));

export async function tags() {
  // The test rows are the start of each longer file, whose predictions must begin with theirs.
  const [training, test] = [
    asCsv('tags', taggedRows(20_000, 5000, 1)),
    asCsv('test', taggedRows(1000, 5000, 2)),
  ];
  const fits = await fitRows(training, test, '--labels', 'tags');
  let first;
  const predictions = [6000, 24_000].map((rows) => {
    const [file, out] = [asCsv('new', taggedRows(rows, 5000, 2)), scratchFile('predicted.csv')];
    const { seconds, memory } = inOwnProcess(
      CLI,
      'predict',
      scratchFile('auto.model'),
      file,
      '--tags',
      '--out',
      out,
    );
    first ??= readFileSync(out, 'utf8');
    if (!readFileSync(out, 'utf8').startsWith(first)) throw new Error('The same rows got other tags.');
    return [rows.toLocaleString('en'), time(seconds), memory];
  });
  return `${fits}\n\n${table(['rows given to `predict --tags`', 'time', 'peak memory'], predictions)}`;
}

export function products() {
  const rows = [10_000, 100_000].map((size) => {
    const { stdout, memory } = inOwnProcess(
      '--import',
      'tsx',
      SELF,
      asLibsvm('square', wideRows(size, size, 1)),
    );
    const { seconds, rounds, correlation } = JSON.parse(stdout);
    return [
      size.toLocaleString('en'),
      time(seconds),
      rounds,
      time(seconds / rounds),
      memory,
      correlation.toFixed(6),
    ];
  });
  return table(['rows and columns', 'time', 'rounds', 'a round', 'peak memory', 'correlation'], rows);
}

if (process.argv[1] === SELF) {
  const { X, Y } = await loadDataset(process.argv[2]);
  const { seconds, result } = await bestOf(() => new OCCA({ nComponents: 5, ridge: 1 }).fit(X, Y), 1);
  console.log(
    JSON.stringify({ seconds, rounds: result.convergence.iterations, correlation: result.correlation }),
  );
}
