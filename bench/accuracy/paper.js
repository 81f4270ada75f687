// Writes the tables of docs/results.md. Usage: npm run bench:accuracy -- [--checkpoint FILE] [--dry] [SECTION...]
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import {
  AutoSearch,
  CCA,
  GreedyOCCA,
  KNeighborsClassifier,
  OCCA,
  Pipeline,
  RCOMCCA,
  ShuffleSplit,
  StandardScaler,
  crossValidate,
  loadDataset,
  loadViews,
} from 'ortholearn';
import { DATA, MFEAT_FILES, MFEAT_FLAGS, multilabelFiles } from '../test/support/public-data.js';
import { PYTHON } from './support/measure.js';
import { Skip, runSections, table } from './support/pages.js';
import { writeSplits } from './support/splits.js';
import { accuracyWithWholeLoneViews } from './support/whole-lone-views.js';

const ROOT = path.resolve(import.meta.dirname, '..');
const paper = JSON.parse(readFileSync(path.join(ROOT, 'test/fixtures/paper-figures.json'), 'utf8'));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { checkpoint: { type: 'string' }, dry: { type: 'boolean' } },
});
if (!existsSync(DATA)) throw new Error('This needs the public data sets. Set ORTHOLEARN_DATA.');

const SMALL_SETS = ['emotions', 'birds', 'scene', 'yeast'];
const PAPER_SETS = [...SMALL_SETS, 'corel5k'];
const ALL_SETS = [...PAPER_SETS, 'bibtex', 'delicious'];
const METRICS = ['averagePrecision', 'hammingLoss', 'rankingLoss', 'oneError', 'coverage'];

function evaluate(input, protocol, methods, ...more) {
  const flags = [
    '--json',
    '--protocol',
    protocol,
    '--method',
    methods.join(),
    ...more,
    ...(values.checkpoint ? ['--checkpoint', values.checkpoint] : []),
  ];
  const output = execFileSync(
    process.execPath,
    [path.join(ROOT, 'dist/cli.cjs'), 'evaluate', ...input, ...flags],
    { stdio: ['ignore', 'pipe', 'inherit'] },
  );
  return JSON.parse(output.toString()).results;
}

/** The splits that `evaluate` makes by default. */
const splitsOf = (X, trainSize) => [...new ShuffleSplit({ nSplits: 10, trainSize, seed: 0 }).split(X)];

/** For what the command line has no flag for. */
async function scoresOf(estimator, X, Y, cv, scoring) {
  const options = { cv, scoring, workers: 'all', checkpoint: values.checkpoint };
  return (await crossValidate(estimator, X, Y, options)).metrics;
}

const spread = ({ mean, std }) => `${mean.toFixed(4)} ± ${std.toFixed(4)}`;
const signed = (value) => `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(4)}`;

function multilabel() {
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

const mfeat = () => mfeatTable(evaluate(MFEAT_FLAGS, 'paper', ['views', ...FUSIONS]));

/** The methods that are best at 5 components in the paper, and at 6 here. */
function components() {
  const methods = FUSIONS.filter((method) => paper.mfeat[method].components === 5);
  return mfeatTable(evaluate(MFEAT_FLAGS, 'paper', methods, '--components', '5'));
}

/** Two departures from the paper's text that reach its figure for top-p. */
async function departures() {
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

async function correlation() {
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

function auto() {
  const rows = ALL_SETS.map((name) => {
    const [tuned, plain] = evaluate(multilabelFiles(name), 'nested', ['auto', 'mlknn']).map(
      ({ metrics }) => metrics,
    );
    const printed = Object.values(paper.multilabel[name] ?? {}).map(
      ({ averagePrecision }) => averagePrecision,
    );
    const hamming = [tuned, plain].map(({ hammingLoss }) => hammingLoss.mean.toFixed(4)).join(' / ');
    return [
      name,
      spread(tuned.averagePrecision),
      spread(plain.averagePrecision),
      printed.length > 0 ? Math.max(...printed).toFixed(4) : '',
      hamming,
    ];
  });
  const [tuned, plain] = evaluate(MFEAT_FLAGS, 'nested', ['auto', 'concat']).map(({ metrics }) =>
    spread(metrics.accuracy),
  );
  const best = Math.max(...Object.values(paper.mfeat).map(({ accuracy }) => accuracy)).toFixed(4);
  return [
    table(['average precision', 'auto', 'mlknn', "paper's best", 'Hamming loss, auto / mlknn'], rows),
    table(['accuracy', 'auto', 'concat', "paper's best"], [['mfeat', tuned, plain, best]]),
  ].join('\n\n');
}

function runPeer(script, stem, splits) {
  const file = path.join(import.meta.dirname, 'baseline', script);
  return JSON.parse(execFileSync(PYTHON, ['-B', file, stem, String(splits)], { encoding: 'utf8' }));
}

async function peers() {
  if (spawnSync(PYTHON, ['-c', 'import sklearn']).status !== 0)
    throw new Skip(`it needs scikit-learn under ${PYTHON} (set PYTHON).`);
  const titles = { averagePrecision: 'average precision', f1Micro: 'micro-F1' };
  const rows = { averagePrecision: [], f1Micro: [] };
  for (const name of SMALL_SETS) {
    const { X, Y } = await loadDataset(multilabelFiles(name));
    const folds = splitsOf(X, 0.4);
    const stem = writeSplits(name, X, Y, folds);
    const ours = await scoresOf(new AutoSearch({ seed: 0 }), X, Y, folds, Object.keys(titles));
    const { logistic, svm, trees } = runPeer('sklearn_peers.py', stem, folds.length);
    const blend = runPeer('blend_numpy.py', stem, folds.length);
    for (const metric of Object.keys(titles)) {
      const { mean } = ours[metric];
      const theirs = [logistic, svm, trees].map((peer) => peer[metric]);
      rows[metric].push([
        name,
        ...[mean, ...theirs].map((score) => score.toFixed(4)),
        signed(mean - Math.max(...theirs)),
        blend[metric].toFixed(4),
      ]);
    }
  }
  const header = ['auto', 'logistic', 'SVM', 'extra trees', 'auto minus their best', 'NumPy blend'];
  return Object.entries(titles)
    .map(([metric, title]) => table([title, ...header], rows[metric]))
    .join('\n\n');
}

await runSections(
  path.join(ROOT, 'docs/results.md'),
  { auto, peers, multilabel, mfeat, components, departures, correlation },
  positionals,
  !values.dry,
);
