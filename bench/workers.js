import { execFile } from 'node:child_process';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import {
  AutoSearch,
  GridSearch,
  MLkNN,
  OCCA,
  Pipeline,
  ShuffleSplit,
  StandardScaler,
  crossValidate,
  makeMultilabel,
} from 'ortholearn';
import { checkClose } from './support/answers.js';
import { bestOf, loadPublic, time } from './support/measure.js';
import { table } from './support/pages.js';

const SELF = fileURLToPath(import.meta.url);

/** Each makes its data, and gives the search as a function from the number of workers to its scores. */
const SEARCHES = {
  async 'AutoSearch nested in 12 splits of scene'() {
    const { X, Y } = await loadPublic('scene');
    return (count) =>
      crossValidate(new AutoSearch(), X, Y, {
        cv: new ShuffleSplit({ nSplits: 12, trainSize: 0.4 }),
        workers: count,
      }).then(({ metrics }) => Object.values(metrics).flatMap(({ scores }) => scores));
  },
  '36 candidates on 4 folds of 12,000 × 300'() {
    const { X, Y } = makeMultilabel({ rows: 12_000, features: 300, labels: 30 });
    const estimator = new Pipeline([
      ['scale', new StandardScaler()],
      ['occa', new OCCA()],
      ['knn', new MLkNN()],
    ]);
    const grid = { occa__ridge: [0.1, 0.3, 1, 3], occa__nComponents: [10, 20, 30], knn__k: [10, 20, 40] };
    return (count) =>
      new GridSearch({ estimator, grid, cv: 4, workers: count })
        .fit(X, Y)
        .then(({ results }) => results.map(({ score }) => score));
  },
};

/** What the machine gives two jobs that share nothing, which threads cannot beat. */
async function twoProcesses(name, scores) {
  const runs = await Promise.all([0, 1].map(() => promisify(execFile)(process.execPath, [SELF, name])));
  const outcomes = runs.map(({ stdout }) => JSON.parse(stdout));
  for (const { result } of outcomes) checkClose(`${name}, here and in another process`, scores, result);
  return Math.max(...outcomes.map(({ seconds }) => seconds));
}

export async function workers() {
  const rows = [];
  for (const [name, prepare] of Object.entries(SEARCHES)) {
    const search = await prepare();
    const one = await bestOf(() => search(1), 1);
    const delay = monitorEventLoopDelay({ resolution: 10 });
    delay.enable();
    const two = await bestOf(() => search(2), 1);
    delay.disable();
    checkClose(`${name}, on one worker and on two`, one.result, two.result);
    const ceiling = (2 * one.seconds) / (await twoProcesses(name, one.result));
    rows.push([
      name,
      time(one.seconds),
      time(two.seconds),
      `${(one.seconds / two.seconds).toFixed(2)}×`,
      `${ceiling.toFixed(2)}×`,
      time(delay.max / 1e9),
    ]);
  }
  return table(
    ['search', '1 worker', '2 workers', 'speed', 'two separate processes', "main thread's longest pause"],
    rows,
  );
}

if (process.argv[1] === SELF) {
  const search = await SEARCHES[process.argv[2]]();
  console.log(JSON.stringify(await bestOf(() => search(1), 1)));
}
