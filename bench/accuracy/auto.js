// AutoClassifier beside the paper, scikit-learn, and the project's other classifiers.
import {
  AutoClassifier,
  AutoSearch,
  GridSearch,
  LogisticRegression,
  MLkNN,
  Pipeline,
  StandardScaler,
  logLoss,
} from 'ortholearn';
import { multilabelFiles } from '../../test/support/public-data.js';
import { table } from '../support/pages.js';
import { paper } from './paper.js';
import { peerResults } from './peers.js';
import { evaluate, hasClasses, mainMetric, meanOf, scoresOf, settings, signed, spread } from './scoring.js';
import { INTENT_SETS, LARGE_SETS, SMALL_SETS, benchmarkSet, rowsOf } from './sets.js';

/** On bibtex and delicious the peers take too long. */
const COMPARED_SETS = [...SMALL_SETS, 'corel5k'];
const DESIGN_SETS = [...COMPARED_SETS, 'mfeat', INTENT_SETS[0], INTENT_SETS[2]];
const SMALL_DESIGN_SETS = [
  'DNA',
  'Glass',
  'Ionosphere',
  'nutrimouse, diet',
  'PimaIndiansDiabetes',
  'Sonar',
  'Vehicle',
  'Zoo',
];
const UNSEEN_SETS = [
  'breast_cancer',
  'digits',
  'HouseVotes84',
  'iris',
  'LetterRecognition',
  'nutrimouse, genotype',
  'Satellite',
  'Soybean',
  'Vowel',
  'wine',
];

const fixed = (value) => value.toFixed(3);

/** The same two metrics for every model, so that a checkpoint serves all the tables. */
async function meansOf(model, set) {
  const metrics = await scoresOf(model, set.X, set.Y, set.folds, [mainMetric(set), 'f1Micro']);
  return Object.values(metrics).map(({ mean }) => mean);
}

export async function auto() {
  const rows = [...SMALL_SETS, ...LARGE_SETS].map((name) => {
    const [{ metrics }] = evaluate(multilabelFiles(name), 'nested', ['auto']);
    const printed = Object.values(paper.multilabel[name] ?? {}).map(
      ({ averagePrecision }) => averagePrecision,
    );
    return [
      name,
      spread(metrics.averagePrecision),
      printed.length > 0 ? Math.max(...printed).toFixed(4) : '',
      fixed(metrics.f1Micro.mean),
    ];
  });
  const { X, Y, folds } = await benchmarkSet('mfeat');
  const metrics = await scoresOf(new AutoClassifier(), X, Y, folds, ['accuracy', 'f1Micro']);
  const best = Math.max(...Object.values(paper.mfeat).map(({ accuracy }) => accuracy));
  rows.push(['mfeat', spread(metrics.accuracy), best.toFixed(4), '']);
  for (const name of INTENT_SETS) {
    const set = await benchmarkSet(name);
    const [score, f1] = await meansOf(new AutoClassifier(), set);
    rows.push([name, score.toFixed(4), '', hasClasses(set) ? '' : fixed(f1)]);
  }
  return table(['set', 'auto', "paper's best", 'micro-F1'], rows);
}

async function besidePeers(names, showsOcca) {
  const [rows, f1Rows] = [[], []];
  for (const name of names) {
    const set = await benchmarkSet(name);
    const [[score, f1], [ofSearch, f1OfSearch]] = [
      await meansOf(new AutoClassifier(), set),
      await meansOf(new AutoSearch(), set),
    ];
    const { logistic, svm, trees } = peerResults(set, settings.peersFolder);
    const cellsOf = (ours, metric) => {
      const theirs = [logistic, svm, trees].map((peer) => peer[metric]);
      return [
        `${name} (${set.folds.length})`,
        ...[ours, ...theirs].map(fixed),
        signed(ours - Math.max(...theirs), 3),
      ];
    };
    const ofOcca = showsOcca
      ? [signed(score - (await meansOf(new AutoClassifier({ exclude: ['occa'] }), set))[0], 3)]
      : [];
    rows.push([...cellsOf(score, mainMetric(set)), fixed(ofSearch), ...ofOcca]);
    if (!hasClasses(set)) f1Rows.push([...cellsOf(f1, 'f1Micro'), fixed(f1OfSearch)]);
  }
  const header = ['auto', 'logistic', 'SVM', 'extra trees', 'lead', 'occa-knn'];
  const tables = [table(['set (splits)', ...header, ...(showsOcca ? ['OCCA adds'] : [])], rows)];
  return [...tables, ...(f1Rows.length > 0 ? [table(['micro-F1', ...header], f1Rows)] : [])].join('\n\n');
}

export const peers = () => besidePeers(DESIGN_SETS, true);
export const small = () => besidePeers(SMALL_DESIGN_SETS, false);
export const unseen = () => besidePeers(UNSEEN_SETS, false);

export async function hamming() {
  const rows = [];
  for (const name of [...COMPARED_SETS, INTENT_SETS[0]]) {
    const { X, Y, folds } = await benchmarkSet(name);
    const tuned = new GridSearch({
      estimator: new MLkNN(),
      grid: { k: [3, 5, 7, 9, 13, 15] },
      scoring: 'hammingLoss',
      cv: 3,
    });
    const losses = [];
    for (const model of [new AutoClassifier({ tuneFor: 'hammingLoss' }), tuned])
      losses.push((await scoresOf(model, X, Y, folds, ['hammingLoss'])).hammingLoss.mean.toFixed(5));
    rows.push([`${name} (${folds.length})`, ...losses]);
  }
  return table(['Hamming loss', "auto, `tuneFor: 'hammingLoss'`", 'ML-kNN, k tuned for it'], rows);
}

const BINS = 10;

/** The mean gap between probability and frequency within ten bins: of every label, or of each row's likeliest class. */
function calibrationError(Y, probabilities, classes) {
  const pairs = probabilities.to2DArray().flatMap((row, i) => {
    if (!Array.isArray(Y)) return row.map((probability, j) => [probability, Y.get(i, j)]);
    const most = Math.max(...row);
    return [[most, Number(classes[row.indexOf(most)] === Y[i])]];
  });
  const gaps = new Float64Array(BINS);
  for (const [probability, truth] of pairs)
    gaps[Math.min(BINS - 1, Math.floor(probability * BINS))] += probability - truth;
  return gaps.reduce((total, gap) => total + Math.abs(gap), 0) / pairs.length;
}

export async function calibration() {
  const rows = [];
  for (const name of [...SMALL_SETS, INTENT_SETS[0], INTENT_SETS[2]]) {
    const set = await benchmarkSet(name);
    const logistic = new GridSearch({
      estimator: new Pipeline([
        ['scale', new StandardScaler()],
        ['fit', new LogisticRegression({ tolerance: 1e-4 })],
      ]),
      grid: { fit__C: [0.01, 0.03, 0.1, 0.3, 1] },
      scoring: 'logLoss',
      cv: 3,
      workers: 'all',
    });
    const folds = set.folds.slice(0, 3);
    const cells = [];
    for (const model of [new AutoClassifier(), logistic]) {
      const runs = [];
      for (const fold of folds) {
        const [train, test] = [fold.train, fold.test].map((taken) => rowsOf(set, taken));
        const probabilities = (await model.fit(train.X, train.Y)).predictProba(test.X);
        const { classes } = model;
        runs.push([
          logLoss(test.Y, probabilities, { classes }),
          calibrationError(test.Y, probabilities, classes),
        ]);
      }
      cells.push([0, 1].map((measure) => meanOf(runs.map((run) => run[measure])).toFixed(4)));
    }
    rows.push([`${name} (${folds.length})`, cells[0][0], cells[1][0], cells[0][1], cells[1][1]]);
  }
  return table(['set (splits)', 'log loss: auto', 'logistic', 'calibration error: auto', 'logistic'], rows);
}
