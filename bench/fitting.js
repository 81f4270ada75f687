import { GreedyOMCCA, MCCA, OCCA, RCOMCCA, makeTwoViews, makeViews, setBackend } from 'ortholearn';
import { PEERS, baselineFitter, bestOf, loadPublic, python, time, times, toNpy } from './support/measure.js';
import { table } from './support/pages.js';

const geometricMean = (values) =>
  Math.exp(values.reduce((total, value) => total + Math.log(value), 0) / values.length);

export async function fit(baseline) {
  const backends = [
    'simd',
    ...(await setBackend('blas').then(
      () => ['blas'],
      () => [],
    )),
  ];
  const rows = [];
  const ratios = backends.map(() => []);
  for (const [name, nComponents] of Object.entries({ scene: 5, corel5k: 10, bibtex: 3, delicious: 3 })) {
    const { X, Y } = await loadPublic(name);
    const peer = await baselineFitter(baseline, X, Y)(nComponents);
    const cells = [];
    let correlation;
    for (const [i, backend] of backends.entries()) {
      await setBackend(backend);
      const { seconds, result } = await bestOf(() => new OCCA({ nComponents }).fit(X, Y));
      ratios[i].push(peer.seconds / seconds);
      cells.push(time(seconds), times(peer.seconds / seconds));
      correlation ??= result.correlation;
    }
    rows.push([
      `${name}, k = ${nComponents}`,
      time(peer.seconds),
      ...cells,
      `${correlation.toFixed(6)} / ${peer.correlation.toFixed(6)}`,
    ]);
  }
  await setBackend('simd');
  rows.push(['geometric mean', '', ...ratios.flatMap((each) => ['', times(geometricMean(each))]), '']);
  return table(
    ['set', 'baseline', ...backends.flatMap((backend) => [backend, 'speed']), 'correlation, ours / baseline'],
    rows,
  );
}

export async function quality(baseline) {
  const rows = [];
  for (const name of ['emotions', 'yeast', 'scene']) {
    const { X, Y } = await loadPublic(name);
    const fitBaseline = baselineFitter(baseline, X, Y);
    const gains = [];
    for (let k = 1; k <= Y.columns; k++)
      gains.push(new OCCA({ nComponents: k }).fit(X, Y).correlation - (await fitBaseline(k, 1)).correlation);
    const exceptions = gains.flatMap((gain, i) => (gain < -1e-6 ? `k = ${i + 1}` : []));
    rows.push([
      name,
      `1 to ${Y.columns}`,
      Math.min(...gains).toExponential(1),
      Math.max(...gains).toExponential(1),
      exceptions.join(', ') || 'none',
    ]);
  }
  return table(['set', 'k', 'least gain', 'greatest gain', 'below the baseline by over 1e-6'], rows);
}

const SOLVERS = ['auto', 'scf', 'stiefel', 'stiefel-trust', 'stiefel-trust-product'];

async function solverRow(X, Y, options, formatCorrelation) {
  const { seconds, result } = await bestOf(() => new OCCA(options).fit(X, Y), 3);
  const { gradientNorm, iterations, converged } = result.convergence;
  return {
    seconds,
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

export async function synthetic(baseline) {
  const { X, Y } = makeTwoViews({ rows: 10_000, xFeatures: 1000, yFeatures: 1000 });
  const fitBaseline = baselineFitter(baseline, X, Y);
  const shortfall = (correlation) => (1 - correlation).toExponential(1);
  const rows = [];
  for (const nComponents of [3, 10, 50, 100]) {
    let fastest;
    for (const solver of SOLVERS) {
      const maxIter =
        solver === 'auto'
          ? undefined
          : Math.ceil(SYNTHETIC_ITERATIONS[solver] * Math.sqrt(100 / nComponents));
      const { seconds, cells } = await solverRow(X, Y, { nComponents, solver, maxIter }, shortfall);
      fastest ??= seconds;
      rows.push([...cells, times(seconds / fastest)]);
    }
    const peer = await fitBaseline(nComponents, 1, BASELINE_SECONDS).catch((error) => {
      if (error.code !== 'ETIMEDOUT') throw error;
    });
    const cells = peer
      ? [time(peer.seconds), shortfall(peer.correlation), '', peer.sweeps, times(peer.seconds / fastest)]
      : [`stopped at ${BASELINE_SECONDS} s`, '', '', '', `over ${times(BASELINE_SECONDS / fastest)}`];
    rows.push([nComponents, 'NumPy baseline', ...cells]);
  }
  return table(
    ['k', 'solver', 'time', '1 − correlation', 'gradient norm', 'iterations', "time over auto's"],
    rows,
  );
}

export async function solvers() {
  const { X, Y } = await loadPublic('yeast');
  const rows = [];
  for (const nComponents of [2, 7, 13]) {
    for (const solver of SOLVERS)
      rows.push(
        (await solverRow(X, Y, { nComponents, solver }, (correlation) => correlation.toFixed(6))).cells,
      );
  }
  return table(['k', 'solver', 'time', 'correlation', 'gradient norm', 'iterations'], rows);
}

export async function views() {
  const { X } = makeViews({ rows: 312, features: [3735, 4901, 441], classes: 2 });
  const nComponents = 40;
  const peer = python(
    PEERS,
    'mcca',
    nComponents,
    ...Object.entries(X).map(([name, view]) => toNpy(name, view)),
  );
  const rows = [['MCCA in SciPy, dense', time(peer.seconds), '']];
  for (const [name, method] of Object.entries({
    RCOMCCA: new RCOMCCA({ nComponents }),
    'RCOMCCA, ridge 1': new RCOMCCA({ nComponents, ridge: 1 }),
    'RCOMCCA, ridge 1, tolerance 1e-3': new RCOMCCA({ nComponents, ridge: 1, tolerance: 1e-3 }),
    "RCOMCCA, solver 'scf'": new RCOMCCA({ nComponents, solver: 'scf' }),
    MCCA: new MCCA({ nComponents }),
    GreedyOMCCA: new GreedyOMCCA({ nComponents }),
  })) {
    const { seconds } = await bestOf(() => method.fit(X));
    rows.push([name, time(seconds), times(peer.seconds / seconds)]);
  }
  return table(['method', 'time', 'speed'], rows);
}
