// AutoEmbedding beside other ways to shrink embeddings, by the neighbours that the smaller vectors find.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { AutoEmbedding, DenseMatrix, OCCA, PCA } from 'ortholearn';
import { knownLabels, precisionOf, unseenClasses } from '../../test/support/retrieval-sets.js';
import { figure, processorSeconds, time, toNpy } from '../support/measure.js';
import { table } from '../support/pages.js';
import { peakMemory } from '../support/peak-memory.js';
import { runPython } from './peers.js';

const SELF = fileURLToPath(import.meta.url);
const [MANY_ROWS, MANY_COLUMNS] = [100_000, 768];

const matrixOf = (rows) => new DenseMatrix(rows.length, rows[0].length, Float64Array.from(rows.flat()));

const ours =
  (Estimator, options) =>
  ({ X, Y }, nComponents) => {
    const { result: model, seconds } = processorSeconds(() =>
      new Estimator({ ...options, nComponents }).fit(X, Y),
    );
    return { embed: (rows) => model.transform(rows), seconds };
  };

const peer =
  (method) =>
  ({ X, Y }, width) => {
    const classes = [...new Set(Y)];
    const labels = Y.map((own) => (Array.isArray(own) ? own : classes.map((each) => Number(each === own))));
    const files = [toNpy('x', matrixOf(X)), toNpy('y', matrixOf(labels))];
    const { weights, seconds } = runPython('retrieval_peers.py', method, ...files, width);
    return { embed: (rows) => matrixOf(rows).mmul(matrixOf(weights)), seconds };
  };

const METHODS = {
  'all 512 columns': () => ({}),
  'their first columns': (_, width) => ({ embed: (rows) => rows.map((row) => row.slice(0, width)) }),
  PCA: ours(PCA),
  'OCCA, `ridge: 0.1`': ours(OCCA, { ridge: 0.1, tolerance: 1e-3 }),
  "scikit-learn's LDA, `shrinkage=0.1`": peer('lda'),
  "scikit-learn's NCA": peer('nca'),
  "AutoEmbedding, `kernel: 'linear'`": ours(AutoEmbedding, { kernel: 'linear' }),
  AutoEmbedding: ours(AutoEmbedding),
};

export async function retrieval() {
  const banking = await knownLabels('banking77');
  const cases = [
    { name: 'Banking77', set: banking, width: 32 },
    { name: 'NLU++', set: await knownLabels('nlupp'), width: 32 },
    { name: 'unseen classes', set: unseenClasses(banking, 0), width: 64 },
  ];
  const rows = Object.entries(METHODS).map(([name, fit]) => [
    name,
    ...cases.flatMap(({ set, width }) => {
      const { embed, seconds } = fit(set.train, width);
      return [precisionOf(set, embed).toFixed(3), seconds === undefined ? '' : time(seconds)];
    }),
  ]);
  return table(['vectors', ...cases.flatMap(({ name, width }) => [`${name}, ${width} wide`, 'fit'])], rows);
}

/** Plain lists of noise, in which 24 columns also hold a point for the row's label, and 36 are three times as wide. */
function generated(rows, labels) {
  // Park and Miller's generator.
  let seed = 1;
  const noise = () => (seed = (seed * 48_271) % 2_147_483_647) / 2 ** 30 - 1;
  const points = Array.from({ length: labels }, () => Array.from({ length: 24 }, () => 2 * noise()));
  const Y = Array.from({ length: rows }, (_, row) => row % labels);
  const valueOf = (label, j) => (j < 24 ? points[label][j] + noise() : (j < 60 ? 3 : 1) * noise());
  return { X: Y.map((label) => Array.from({ length: MANY_COLUMNS }, (_, j) => valueOf(label, j))), Y };
}

function fitGenerated(rows, labels) {
  const { X, Y } = generated(rows, labels);
  const { result: model, seconds } = processorSeconds(() => new AutoEmbedding().fit(X, Y));
  return [
    model.settings.kernel,
    model.rawScore.toFixed(3),
    model.score.toFixed(3),
    time(seconds),
    `${figure(peakMemory() / 1e9)} GB`,
  ];
}

/** Each fit has a process of its own, and so its own peak of memory. */
export const manyEmbeddings = () =>
  table(
    ['rows', 'Y', 'kernel', '`rawScore`', '`score`', 'fit', 'peak memory of the process'],
    [MANY_ROWS / 4, MANY_ROWS].flatMap((rows) =>
      Object.entries({ classes: 100, ids: rows / 2 }).map(([kind, labels]) => [
        rows.toLocaleString('en'),
        `${labels.toLocaleString('en')} ${kind}`,
        ...JSON.parse(
          execFileSync(process.execPath, [SELF, String(rows), String(labels)], { encoding: 'utf8' }),
        ),
      ]),
    ),
  );

if (process.argv[1] === SELF) console.log(JSON.stringify(fitGenerated(...process.argv.slice(2).map(Number))));
