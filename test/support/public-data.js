// Where the public data sets lie, for the tests and the benchmarks.
import { readFileSync } from 'node:fs';
import path from 'node:path';

export const DATA = process.env.ORTHOLEARN_DATA ?? path.resolve(import.meta.dirname, '../../../shared/data');

/** The path of a public data file, such as `dataPath('multilabel/yeast.arff')`. */
export const dataPath = (file) => path.join(DATA, file);

const STEMS = {
  scene: ['scene-train', 'scene-test'],
  birds: ['birds-train', 'birds-test'],
  corel5k: ['Corel5k-sparse'],
};

/** The files that together make a multi-label set. */
export const multilabelFiles = (name) =>
  (STEMS[name] ?? [name]).map((stem) => dataPath(`multilabel/${stem}.arff`));

export const MFEAT_FILES = Object.fromEntries(
  ['fac', 'fou', 'kar', 'mor', 'pix', 'zer'].map((view) => [view, dataPath(`mfeat/mfeat-${view}.csv`)]),
);

export const MFEAT_FLAGS = [
  ...Object.entries(MFEAT_FILES).flatMap(([view, file]) => ['--view', `${view}=${file}`]),
  '--target',
  'last',
];

/** An intents set's training and test rows together, with its own split. One view comes as a matrix. */
export async function loadIntents(name, views) {
  const { DenseMatrix, loadDataset } = await import('ortholearn');
  const filesOf = (suffix) => ['train', 'test'].map((part) => dataPath(`intents/${name}-${part}${suffix}`));
  const parts = filesOf('.jsonl').map((file) =>
    readFileSync(file, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
  const records = parts.flat();
  const tags = [...new Set(records.flatMap(({ intents = [] }) => intents))];
  const labels = records.map(
    ({ intent, intents }) => intent ?? tags.map((tag) => Number(intents.includes(tag))),
  );
  const X = {};
  for (const view of views) X[view] = (await loadDataset(filesOf(`-${view}.npy`), { labels: false })).X;
  const rows = [...records.keys()];
  return {
    X: views.length > 1 ? X : X[views[0]],
    Y: tags.length > 0 ? new DenseMatrix(rows.length, tags.length, Float64Array.from(labels.flat())) : labels,
    fold: { train: rows.slice(0, parts[0].length), test: rows.slice(parts[0].length) },
  };
}
