import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { OCCA, makeTwoViews, setBackend } from 'ortholearn';
import { checkClose, checkNoLower } from './support/answers.js';
import { baselineFitter, bestOf, loadPublic, time, times } from './support/measure.js';
import { table } from './support/pages.js';

const SELF = fileURLToPath(import.meta.url);

const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

/** The baseline's 30 sweeps stop short of the maximum, and its null directions carry it past. Neither reaches this. */
const BASELINE_ERROR = 0.005;

function checkAgainstBaseline(what, correlation, peer) {
  checkClose(`${what}, against the baseline`, correlation, peer.correlation, BASELINE_ERROR);
  // A script given by --baseline may not report this.
  if ('correlationInRange' in peer)
    checkNoLower(`${what}, against the baseline in the data's range`, correlation, peer.correlationInRange);
}

export async function fit(baseline) {
  const backends = [
    'simd',
    ...(await setBackend('blas').then(
      () => ['blas'],
      () => [],
    )),
  ];
  const rows = [];
  const ratios = [...backends, 'first fit'].map(() => []);
  for (const [name, nComponents] of Object.entries({ scene: 5, corel5k: 10, bibtex: 3, delicious: 3 })) {
    const { X, Y } = await loadPublic(name);
    const peer = await baselineFitter(baseline, X, Y)(nComponents);
    const cells = [];
    let correlation;
    for (const [i, backend] of backends.entries()) {
      await setBackend(backend);
      const { seconds, result } = await bestOf(() => new OCCA({ nComponents }).fit(X, Y));
      checkAgainstBaseline(`${name} on ${backend}`, result.correlation, peer);
      ratios[i].push(peer.seconds / seconds);
      cells.push(time(seconds), times(peer.seconds / seconds));
      correlation ??= result.correlation;
    }
    const first = JSON.parse(execFileSync(process.execPath, [SELF, name, nComponents], { encoding: 'utf8' }));
    checkClose(`${name}, here and in a fresh process`, correlation, first.correlation);
    ratios.at(-1).push(peer.seconds / first.seconds);
    cells.push(time(first.seconds), times(peer.seconds / first.seconds));
    rows.push([
      `${name}, k = ${nComponents}`,
      time(peer.seconds),
      ...cells,
      `${correlation.toFixed(6)} / ${peer.correlation.toFixed(6)}`,
      peer.correlationInRange?.toFixed(6) ?? '',
    ]);
  }
  await setBackend('simd');
  rows.push(['geometric mean', '', ...ratios.flatMap((each) => ['', times(geometricMean(each))]), '', '']);
  return table(
    [
      'set',
      'baseline',
      ...[...backends, 'first fit, simd'].flatMap((column) => [column, 'speed']),
      'correlation, ours / baseline',
      'baseline in range',
    ],
    rows,
  );
}

export async function quality(baseline) {
  const rows = [];
  for (const name of ['emotions', 'yeast', 'scene']) {
    const { X, Y } = await loadPublic(name);
    const fitBaseline = baselineFitter(baseline, X, Y);
    const gains = [];
    for (let k = 1; k <= Y.columns; k++) {
      const { correlation } = new OCCA({ nComponents: k }).fit(X, Y);
      const peer = await fitBaseline(k, 1);
      checkAgainstBaseline(`${name}, k = ${k}`, correlation, peer);
      gains.push(correlation - peer.correlation);
    }
    rows.push([
      name,
      `1 to ${Y.columns}`,
      Math.min(...gains).toExponential(1),
      Math.max(...gains).toExponential(1),
    ]);
  }
  return table(['set', 'k', 'least gain', 'greatest gain'], rows);
}

const SOLVERS = ['auto', 'scf', 'stiefel', 'stiefel-trust', 'stiefel-trust-product'];

async function solverRow(X, Y, options, formatCorrelation) {
  const { seconds, result } = await bestOf(() => new OCCA(options).fit(X, Y), 3);
  const { gradientNorm, iterations, converged } = result.convergence;
  return {
    seconds,
    correlation: result.correlation,
    converged,
    cells: [
      options.nComponents,
      options.solver,
      time(seconds),
      formatCorrelation(result.correlation),
      gradientNorm.toExponential(0),
      `${iterations}${converged ? '' : ', cut off'}`,
    ],
  };
}

/** Left to converge on the synthetic data these take many minutes, so they are cut off. */
const SYNTHETIC_ITERATIONS = { scf: 2, stiefel: 2, 'stiefel-trust': 1, 'stiefel-trust-product': 10 };

const BASELINE_SECONDS = 60;

/** A run that was cut off did less work, so it gets no ratio. Any other must have reached auto's correlation. */
function timeOverAuto(what, auto, { seconds, correlation, converged }) {
  checkNoLower(`auto, against ${what}`, auto.correlation, correlation);
  if (!converged) return '';
  checkClose(`auto, against ${what}`, auto.correlation, correlation, 1e-6);
  return times(seconds / auto.seconds);
}

export async function synthetic(baseline) {
  const { X, Y } = makeTwoViews({ rows: 10_000, xFeatures: 1000, yFeatures: 1000 });
  const fitBaseline = baselineFitter(baseline, X, Y);
  const shortfall = (correlation) => (1 - correlation).toExponential(1);
  const rows = [];
  for (const nComponents of [3, 10, 50, 100]) {
    let auto;
    for (const solver of SOLVERS) {
      const maxIter =
        solver === 'auto'
          ? undefined
          : Math.ceil(SYNTHETIC_ITERATIONS[solver] * Math.sqrt(100 / nComponents));
      const run = await solverRow(X, Y, { nComponents, solver, maxIter }, shortfall);
      auto ??= run;
      rows.push([...run.cells, timeOverAuto(`${solver} at k = ${nComponents}`, auto, run)]);
    }
    const peer = await fitBaseline(nComponents, 1, BASELINE_SECONDS).catch((error) => {
      if (error.code !== 'ETIMEDOUT') throw error;
    });
    const cells = peer
      ? [
          time(peer.seconds),
          shortfall(peer.correlation),
          '',
          peer.sweeps,
          timeOverAuto(`the baseline at k = ${nComponents}`, auto, { ...peer, converged: true }),
        ]
      : [`stopped at ${BASELINE_SECONDS} s`, '', '', '', ''];
    rows.push([nComponents, 'NumPy baseline', ...cells]);
  }
  return table(
    ['k', 'solver', 'time', '1 − correlation', 'gradient norm', 'iterations', "time over auto's"],
    rows,
  );
}

/** The same algorithm on both sides, so the ratio is of the code alone. */
export async function printed(baseline) {
  const sets = [
    {
      name: 'synthetic',
      nComponents: 10,
      ...makeTwoViews({ rows: 10_000, xFeatures: 1000, yFeatures: 1000 }),
    },
    { name: 'yeast', nComponents: 10, ...(await loadPublic('yeast')) },
    { name: 'scene', nComponents: 5, ...(await loadPublic('scene')) },
  ];
  const rows = [];
  for (const { name, nComponents, X, Y } of sets) {
    const peer = await baselineFitter(baseline, X, Y)(nComponents);
    const { seconds, result } = await bestOf(() => new OCCA({ nComponents, solver: 'scf' }).fit(X, Y));
    checkClose(`scf on ${name}, against the baseline`, result.correlation, peer.correlation, 1e-5);
    const sweeps = `${result.convergence.iterations} / ${peer.sweeps}`;
    rows.push([
      `${name}, k = ${nComponents}`,
      time(seconds),
      time(peer.seconds),
      times(peer.seconds / seconds),
      sweeps,
    ]);
  }
  return table(['set', "`solver: 'scf'`", 'baseline', 'speed', 'sweeps, ours / baseline'], rows);
}

export async function solvers() {
  const { X, Y } = await loadPublic('yeast');
  const rows = [];
  for (const nComponents of [2, 7, 13]) {
    let auto;
    for (const solver of SOLVERS) {
      const run = await solverRow(X, Y, { nComponents, solver }, (correlation) => correlation.toFixed(6));
      auto ??= run;
      const what = `auto, against ${solver} at k = ${nComponents}`;
      checkNoLower(what, auto.correlation, run.correlation);
      // The alternating solvers stop early, so they are held only to three digits.
      checkClose(what, auto.correlation, run.correlation, 1e-3);
      rows.push(run.cells);
    }
  }
  return table(['k', 'solver', 'time', 'correlation', 'gradient norm', 'iterations'], rows);
}

if (process.argv[1] === SELF) {
  const { X, Y } = await loadPublic(process.argv[2]);
  const { seconds, result } = await bestOf(
    () => new OCCA({ nComponents: Number(process.argv[3]) }).fit(X, Y),
    1,
  );
  console.log(JSON.stringify({ seconds, correlation: result.correlation }));
}
