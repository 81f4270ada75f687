// Threads within one fit, and fits on embeddings.
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import {
  MCCA,
  NearestNeighbors,
  Nystroem,
  OCCA,
  PCA,
  RCOMCCA,
  RidgeClassifier,
  makeMultilabel,
  setBackend,
} from 'ortholearn';
import { benchmarkSet } from './accuracy/sets.js';
import { checkClose, checkNoLower } from './support/answers.js';
import { PEERS, bestOf, pythonOnAllCores, time, times, toNpy } from './support/measure.js';
import { table } from './support/pages.js';

const SELF = fileURLToPath(import.meta.url);
const nComponents = 32;
const embeddingLike = () => makeMultilabel({ rows: 20_000, features: 768, labels: 50 });
const narrower = (rows) => makeMultilabel({ rows, features: 100, labels: 20 });

/** Each makes its data, and gives the work as a function that returns its answer. */
const WORK = {
  'PCA, 20,000 × 768'() {
    const { X } = embeddingLike();
    return () => new PCA({ nComponents }).fit(X).explainedVariance;
  },
  'Nystroem, 1,000 landmarks, 10,000 × 100'() {
    const { X } = narrower(10_000);
    return () => new Nystroem().fitTransform(X).data;
  },
  "RidgeClassifier, 'rbf', 2,500 × 100"() {
    const { X, Y } = narrower(2500);
    return () => new RidgeClassifier({ kernel: 'rbf' }).fit(X, Y).predictProba(X).data;
  },
  '15 neighbours of each of 20,000 × 100'() {
    const { X } = narrower(20_000);
    return () => new NearestNeighbors({ k: 15 }).fit(X).kneighbors(X).indices.flat();
  },
};

async function onThreads(count, work, runs) {
  await setBackend('simd', { threads: count });
  const best = await bestOf(work, runs);
  await setBackend('simd');
  return best;
}

export async function threads() {
  const rows = [];
  for (const [name, prepare] of Object.entries(WORK)) {
    const work = prepare();
    work();
    // In turns, so that a slow spell of the machine does not fall on one side alone.
    const rounds = [];
    for (let round = 0; round < 3; round++)
      rounds.push([await onThreads(1, work, 1), await onThreads(2, work, 1)]);
    const [one, two] = [0, 1].map(
      (side) => rounds.map((each) => each[side]).sort((a, b) => a.seconds - b.seconds)[0],
    );
    checkClose(`${name}, on one thread and on two`, one.result, two.result);
    const apart = await Promise.all([0, 1].map(() => promisify(execFile)(process.execPath, [SELF, name])));
    const ceiling = (2 * one.seconds) / Math.max(...apart.map(({ stdout }) => Number(stdout)));
    const speeds = [one.seconds / two.seconds, ceiling].map((ratio) => `${ratio.toFixed(2)}×`);
    rows.push([name, time(one.seconds), time(two.seconds), ...speeds]);
  }
  return table(['work', '1 thread', '2 threads', 'speed', 'two separate processes'], rows);
}

export async function embeddings() {
  const { X, Y } = embeddingLike();
  const peer = pythonOnAllCores(PEERS, 'pca', toNpy('embeddings', X), nComponents);
  const cores = availableParallelism();
  const pca = await onThreads(cores, () => new PCA({ nComponents }).fit(X));
  const variances = pca.result.explainedVariance;
  checkClose("PCA's variances, against NumPy's exact ones", variances, peer.exact, 1e-8);
  // scikit-learn's solver is randomised, and falls short on the later components.
  variances.forEach((ours, i) =>
    checkNoLower(`Variance ${i + 1}, against scikit-learn's`, ours, peer.variances[i]),
  );
  const occa = await onThreads(cores, () => new OCCA({ nComponents, ridge: 1 }).fit(X, Y));

  const { X: views } = await benchmarkSet('banking77, use + lsa');
  const [mcca, rcomcca] = [MCCA, RCOMCCA].map((Method) => () => new Method({ ridge: 10 }).fit(views));
  const [closed, iterated] = [await onThreads(cores, mcca), await onThreads(cores, rcomcca)];
  const row = (name, ours, other, theirs) => [name, time(ours), other, time(theirs), times(theirs / ours)];
  return table(
    ['work', 'time', 'beside', 'its time', 'speed'],
    [
      row('PCA', pca.seconds, "scikit-learn's PCA", peer.seconds),
      row('OCCA, ridge 1', occa.seconds, "scikit-learn's PCA", peer.seconds),
      row('RCOMCCA, ridge 10, on Banking77', iterated.seconds, 'our MCCA', closed.seconds),
    ],
  );
}

if (process.argv[1] === SELF) {
  const work = WORK[process.argv[2]]();
  work();
  console.log((await bestOf(work)).seconds);
}
