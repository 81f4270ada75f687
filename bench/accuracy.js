// Writes the tables of docs/results.md. Usage: npm run bench:accuracy -- [--checkpoint FILE] [--dry] [SECTION...]
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CCA, GreedyOCCA, OCCA, loadDataset } from 'ortholearn';
import { DATA, MFEAT_FLAGS, multilabelFiles } from '../test/support/public-data.js';
import { runSections, table } from './support/pages.js';

const ROOT = path.resolve(import.meta.dirname, '..');
const paper = JSON.parse(readFileSync(path.join(ROOT, 'test/fixtures/paper-figures.json'), 'utf8'));
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { checkpoint: { type: 'string' }, dry: { type: 'boolean' } },
});
if (!existsSync(DATA)) throw new Error('This needs the public data sets. Set ORTHOLEARN_DATA.');

const PAPER_SETS = ['emotions', 'birds', 'scene', 'yeast', 'corel5k'];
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

function mfeat() {
  const rowOf = ({ method, metrics, params: [params] }) => {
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
  };
  const header = ['method', 'accuracy', 'components', 'paper', "paper's components", 'gap'];
  const fusions = Object.keys(paper.mfeat).filter((method) => !method.startsWith('view:'));
  const uniform = fusions.filter((method) => method.endsWith('uniform'));
  const components = String(paper.mfeat[uniform[0]].components);
  return [
    table(header, evaluate(MFEAT_FLAGS, 'paper', ['views', ...fusions]).map(rowOf)),
    `Held to the paper's number of components, with \`--components ${components}\`:`,
    table(header, evaluate(MFEAT_FLAGS, 'paper', uniform, '--components', components).map(rowOf)),
  ].join('\n\n');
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

await runSections(
  path.join(ROOT, 'docs/results.md'),
  { auto, multilabel, mfeat, correlation },
  positionals,
  !values.dry,
);
