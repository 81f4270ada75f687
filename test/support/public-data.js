// Where the public data sets lie, for the tests and the benchmarks.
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
