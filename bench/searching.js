import { GridSearch, KFold, MLkNN, OCCA, Pipeline, StandardScaler, makeMultilabel } from 'ortholearn';
import { RedisExecutor } from 'ortholearn/cluster';
import { freePort, startCli, until } from '../test/support/processes.ts';
import { hasRedis, startRedis } from '../test/support/redis-server.ts';
import { checkClose } from './support/answers.js';
import { bestOf, figure, loadPublic, time, times } from './support/measure.js';
import { Skip, table } from './support/pages.js';

const pipeline = new Pipeline([
  ['scale', new StandardScaler()],
  ['occa', new OCCA({ ridge: 1 })],
  ['knn', new MLkNN()],
]);

export async function grid() {
  const rows = [];
  const sets = {
    yeast: await loadPublic('yeast'),
    scene: await loadPublic('scene'),
    'generated, 20,000 × 100': makeMultilabel({ rows: 20_000, features: 100 }),
  };
  for (const [name, { X, Y }] of Object.entries(sets)) {
    for (const [steps, estimator] of [
      ['ML-kNN', new Pipeline([['knn', new MLkNN()]])],
      ['scale → OCCA → ML-kNN', pipeline],
    ]) {
      const run = (ks) =>
        bestOf(() => new GridSearch({ estimator, grid: { knn__k: ks }, cv: 3, refit: false }).fit(X, Y));
      const [all, largest] = [await run([1, 3, 5, 7, 9, 13, 15]), await run([15])];
      checkClose(
        `The score of k = 15 on ${name}, in the grid and alone`,
        all.result.results.find(({ params }) => params.knn__k === 15).score,
        largest.result.bestScore,
      );
      rows.push([
        name,
        steps,
        time(largest.seconds),
        time(all.seconds),
        `${(all.seconds / largest.seconds).toFixed(2)}×`,
      ]);
    }
  }
  return table(['data', 'pipeline', 'k = 15 alone', '7 values of k', 'cost'], rows);
}

/** What Redis adds: for each search, each task and each byte. The fits are next to nothing, so the difference is the overhead. */
export async function cluster() {
  if (!hasRedis) throw new Skip('it needs redis-server.');
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const server = await startRedis('--port', port);
  const worker = startCli('worker', '--redis', url, '--workers', '1');
  try {
    await until(() => worker.output.stderr.includes('Ready'));
    let seed = 0;
    async function overhead(rows, features, tasks) {
      const [fold] = new KFold({ nSplits: 2 }).split(Array(20).fill([0]));
      const differences = [];
      for (let run = 0; run < 3; run++) {
        // New data each time, which the worker has to fetch.
        const { X, Y } = makeMultilabel({ rows, features, seed: seed++ });
        const search = (executor) =>
          bestOf(
            () =>
              new GridSearch({
                estimator: new MLkNN({ k: 1 }),
                grid: {},
                scoring: 'hammingLoss',
                cv: Array(tasks).fill(fold),
                refit: false,
                executor,
              }).fit(X, Y),
            1,
          );
        const [remote, local] = [await search(new RedisExecutor({ url })), await search()];
        checkClose('The score, through Redis and without', remote.result.bestScore, local.result.bestScore);
        differences.push(remote.seconds - local.seconds);
      }
      return Math.min(...differences);
    }
    const start = await overhead(20, 2, 1);
    const task = ((await overhead(20, 2, 1001)) - start) / 1000;
    const byte = ((await overhead(50_000, 244, 1)) - start) / 1e8;

    const example = (work, bytes) => {
      const best = Math.max(1, Math.round(Math.sqrt(work / (bytes * byte))));
      return [
        time(work),
        `${bytes / 1e6} MB`,
        best,
        times(work / (start + work / best + best * bytes * byte)),
      ];
    };
    return [
      table(
        ['cost over loopback', 'measured'],
        [
          ['starting a search, s', time(start)],
          ['each task, q', time(task)],
          ['each 100 MB to a worker, 10⁸ b', `${time(byte * 1e8)} (${figure(1e-6 / byte)} MB/s)`],
        ],
      ),
      table(
        ['work on one core, W', 'data, D', 'best number of workers', 'speed there'],
        [example(1, 1e8), example(60, 1e8), example(3600, 1e8), example(3600, 1e9)],
      ),
    ].join('\n\n');
  } finally {
    await Promise.all([worker.kill(), server.kill()]);
  }
}
