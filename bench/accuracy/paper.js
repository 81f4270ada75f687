// The paper's tables.
import { readFileSync } from 'node:fs';
import {
  CCA,
  GreedyOCCA,
  KNeighborsClassifier,
  OCCA,
  Pipeline,
  RCOMCCA,
  StandardScaler,
  loadDataset,
  loadViews,
} from 'ortholearn';
import { MFEAT_FILES, MFEAT_FLAGS, multilabelFiles } from '../../test/support/public-data.js';
import { table } from '../support/pages.js';
import { accuracyWithWholeLoneViews } from '../support/whole-lone-views.js';
import { evaluate, scoresOf, signed, spread } from './scoring.js';
import { LARGE_SETS, SMALL_SETS, splitsOf } from './sets.js';

export const paper = JSON.parse(
  readFileSync(`${import.meta.dirname}/../../test/fixtures/paper-figures.json`, 'utf8'),
);

const PAPER_SETS = [...SMALL_SETS, 'corel5k'];
const ALL_SETS = [...SMALL_SETS, ...LARGE_SETS];
const METRICS = ['averagePrecision', 'hammingLoss', 'rankingLoss', 'oneError', 'coverage'];

export function multilabel() {
  const tables = PAPER_SETS.map((name) => {
    const figures = paper.multilabel[name];
    const rows = evaluate(multilabelFiles(name), 'paper', Object.keys(figures)).map(({ method, metrics }) => [
      method,
      ...METRICS.map(
        (metric) => `${metrics[metric].mean.toFixed(4)} / ${figures[method][metric].toFixed(4)}`,
      ),
    ]);
    return table([name, ...METRICS], rows);
  });
  return tables.join('\n\n');
}

function mfeatTable(results) {
  const rows = results.map(({ method, metrics, params: [params] }) => {
    const { accuracy, components } = paper.mfeat[method];
    const setting = [params.fuse__nComponents, params.fuse__p && `p = ${params.fuse__p}`]
      .filter(Boolean)
      .join(', ');
    return [
      method,
      spread(metrics.accuracy),
      setting,
      accuracy.toFixed(4),
      components ?? '',
      signed(metrics.accuracy.mean - accuracy),
    ];
  });
  return table(['method', 'accuracy', 'components', 'paper', "paper's components", 'gap'], rows);
}

const FUSIONS = Object.keys(paper.mfeat).filter((method) => !method.startsWith('view:'));

export const mfeat = () => mfeatTable(evaluate(MFEAT_FLAGS, 'paper', ['views', ...FUSIONS]));

/** The methods that are best at 5 components in the paper, and at 6 here. */
export function components() {
  const methods = FUSIONS.filter((method) => paper.mfeat[method].components === 5);
  return mfeatTable(evaluate(MFEAT_FLAGS, 'paper', methods, '--components', '5'));
}

/** Two departures from the paper's text that reach its figure for top-p. */
export async function departures() {
  const { X, Y } = await loadViews(MFEAT_FILES, { target: 'last' });
  const folds = splitsOf(X, 0.3);
  const figuresOf = (weighting) => paper.mfeat[`rcomcca-g-${weighting}`];
  const optionsOf = (weighting) => ({ weighting, p: 1, nComponents: figuresOf(weighting).components });
  const rowOf = (departure, weighting, mean) => {
    const { accuracy } = figuresOf(weighting);
    return [
      departure,
      `rcomcca-g-${weighting}`,
      mean.toFixed(4),
      accuracy.toFixed(4),
      signed(mean - accuracy),
    ];
  };
  const scores = folds.map((fold) => accuracyWithWholeLoneViews(optionsOf('top-p'), X, Y, fold));
  const mean = scores.reduce((total, score) => total + score) / scores.length;
  const rows = [rowOf('views with no partner kept whole', 'top-p', mean)];
  for (const weighting of ['top-p', 'tree', 'uniform']) {
    const pipeline = new Pipeline([
      ['scale', new StandardScaler()],
      ['fuse', new RCOMCCA({ ...optionsOf(weighting), balance: true })],
      ['knn', new KNeighborsClassifier()],
    ]);
    const { accuracy } = await scoresOf(pipeline, X, Y, folds, ['accuracy']);
    rows.push(rowOf('`balance: true`', weighting, accuracy.mean));
  }
  return table(['departure', 'method', 'accuracy', 'paper', 'gap'], rows);
}

export async function correlation() {
  const rows = [];
  for (const name of ALL_SETS) {
    const { X, Y } = await loadDataset(multilabelFiles(name));
    for (const nComponents of [2, 3]) {
      const methods = [
        new OCCA({ nComponents }),
        new CCA({ nComponents, orthonormal: true }),
        new GreedyOCCA({ nComponents }),
      ];
      rows.push([name, nComponents, ...methods.map((method) => method.fit(X, Y).correlation.toFixed(6))]);
    }
  }
  return table(['set', 'dimensions', 'OCCA', 'orthonormalised CCA', 'GreedyOCCA'], rows);
}
