// The data sets of the accuracy benchmark, each with its splits.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Concatenator, DenseMatrix, ShuffleSplit, loadDataset, loadViews } from 'ortholearn';
import { MFEAT_FILES, dataPath, loadIntents, multilabelFiles } from '../../test/support/public-data.js';
import { PYTHON, scratchFile } from '../support/measure.js';
import { Skip } from '../support/pages.js';

export const SMALL_SETS = ['emotions', 'birds', 'scene', 'yeast'];
export const LARGE_SETS = ['corel5k', 'bibtex', 'delicious'];
export const INTENT_SETS = ['nlupp, use', 'nlupp, use + lsa', 'banking77, use', 'banking77, use + lsa'];

/** Sets of R's mlbench, with the name of their class. */
const MLBENCH = {
  DNA: 'Class',
  Glass: 'Type',
  HouseVotes84: 'Class',
  Ionosphere: 'Class',
  LetterRecognition: 'lettr',
  PimaIndiansDiabetes: 'diabetes',
  Satellite: 'classes',
  Sonar: 'Class',
  Soybean: 'Class',
  Vehicle: 'Class',
  Vowel: 'Class',
  Zoo: 'type',
};
const SCIKIT_LEARN = ['iris', 'wine', 'breast_cancer', 'digits'];

/** The splits that `evaluate` makes by default. */
export const splitsOf = (X, trainSize) => [...new ShuffleSplit({ nSplits: 10, trainSize, seed: 0 }).split(X)];

function exported(name, what, command, ...parameters) {
  const file = scratchFile(`${name}.csv`);
  if (spawnSync(command, [...parameters, file]).status !== 0) throw new Skip(`it needs ${what}.`);
  return loadDataset(file, { target: 'last' });
}

async function load(name) {
  if (name === 'mfeat') return loadViews(MFEAT_FILES, { target: 'last' });
  if (name.startsWith('nutrimouse')) {
    const [gene, lipid, target] = ['gene', 'lipid', name.split(', ')[1]].map((part) =>
      dataPath(`nutrimouse/${part}.csv`),
    );
    const { X } = await loadViews({ gene, lipid }, { labels: false });
    return { X, Y: readFileSync(target, 'utf8').trim().split(/\s+/).slice(1) };
  }
  if (name in MLBENCH)
    return exported(
      name,
      "Debian's r-cran-mlbench",
      'Rscript',
      `${import.meta.dirname}/export-set.R`,
      name,
      MLBENCH[name],
    );
  if (!SCIKIT_LEARN.includes(name)) return loadDataset(multilabelFiles(name));
  const code = `import sys, numpy, sklearn.datasets as sets
x, y = sets.load_${name}(return_X_y=True)
numpy.savetxt(sys.argv[1], numpy.c_[x, y], "%.17g", ",", header=",".join(f"c{j}" for j in range(x.shape[1] + 1)), comments="")`;
  return exported(name, `scikit-learn under ${PYTHON} (set PYTHON)`, PYTHON, '-c', code);
}

/** The most training rows of a set that is not the paper's, so that the peers' SVM ends in minutes. */
const MOST_TRAINING_ROWS = 2000;

/** Ten splits, or one where a fit takes long. The intents sets have one of their own. */
export async function benchmarkSet(name) {
  if (INTENT_SETS.includes(name)) {
    const [stem, views] = name.split(', ');
    const { fold, ...data } = await loadIntents(stem, views.split(' + '));
    return { name, ...data, folds: [fold] };
  }
  const { X, Y } = await load(name);
  const rows = Y.rows ?? Y.length;
  const isCut = name in MLBENCH && 0.4 * rows > MOST_TRAINING_ROWS;
  const folds = splitsOf(X, name === 'mfeat' ? 0.3 : isCut ? MOST_TRAINING_ROWS / rows : 0.4);
  return { name, X, Y, folds: isCut || LARGE_SETS.includes(name) ? folds.slice(0, 1) : folds };
}

/** As the Python scripts take a set: views side by side, and classes one-hot. */
export function asMatrices({ X, Y }) {
  const classes = Array.isArray(Y) ? [...new Set(Y)] : undefined;
  const oneHot = () => Float64Array.from(Y.flatMap((label) => classes.map((each) => Number(each === label))));
  return {
    X: 'rows' in X ? X : new Concatenator().fitTransform(X),
    Y: classes ? new DenseMatrix(Y.length, classes.length, oneHot()) : Y,
  };
}

/** Some rows of a set that is one table. */
export function rowsOf({ X, Y }, rows) {
  const take = (matrix) =>
    new DenseMatrix(
      rows.length,
      matrix.columns,
      Float64Array.from(Array.from(rows).flatMap((row) => matrix.getRow(row))),
    );
  return { X: take(X), Y: Array.isArray(Y) ? Array.from(rows, (row) => Y[row]) : take(Y) };
}
