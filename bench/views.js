// Fits on views that are far wider than tall.
import { GreedyOMCCA, MCCA, RCOMCCA, makeViews } from 'ortholearn';
import { checkClose } from './support/answers.js';
import { PEERS, bestOf, python, time, times, toNpy } from './support/measure.js';
import { table } from './support/pages.js';

const nComponents = 40;

/** With no ridge every correlation is 1 and any weights will do, so only a ridge gives an answer to compare. */
const RIDGE = 1;

/** An eigenvector's sign is arbitrary, so each component is compared up to its sign. */
function checkComponents(embeddings, components) {
  checkClose("MCCA's number of components, against SciPy's", nComponents, components.length);
  components.forEach((theirs, k) => {
    const ours = embeddings.flatMap((embedding) => embedding.getColumn(k));
    const sign = Math.sign(ours.reduce((total, value, i) => total + value * theirs[i], 0));
    checkClose(
      `MCCA's component ${k + 1}, against SciPy's`,
      ours.map((value) => sign * value),
      theirs,
      1e-8,
    );
  });
}

const wideViews = () => makeViews({ rows: 312, features: [3735, 4901, 441], classes: 2 }).X;

/** MCCA beside SciPy. */
export async function views() {
  const X = wideViews();
  const files = Object.entries(X).map(([name, view]) => toNpy(name, view));
  const peer = python(PEERS, 'mcca', nComponents, RIDGE, ...files);
  const { seconds, result } = await bestOf(() => new MCCA({ nComponents, ridge: RIDGE }).fit(X));
  checkComponents(Object.values(result.transformViews(X)), peer.components);
  return table(
    ['method', 'ortholearn', 'SciPy', 'speed'],
    [[`MCCA, ridge ${RIDGE}`, time(seconds), time(peer.seconds), times(peer.seconds / seconds)]],
  );
}

/** The methods that have no peer. */
export async function fusion() {
  const X = wideViews();
  const rows = [];
  for (const [name, method] of Object.entries({
    RCOMCCA: new RCOMCCA({ nComponents }),
    "RCOMCCA, solver 'scf'": new RCOMCCA({ nComponents, solver: 'scf' }),
    'RCOMCCA, ridge 1': new RCOMCCA({ nComponents, ridge: 1 }),
    'RCOMCCA, ridge 1, tolerance 1e-3': new RCOMCCA({ nComponents, ridge: 1, tolerance: 1e-3 }),
    GreedyOMCCA: new GreedyOMCCA({ nComponents }),
  })) {
    const { seconds } = await bestOf(() => method.fit(X));
    const { history, iterations } = method.convergence ?? {};
    rows.push([name, time(seconds), history?.at(-1).toFixed(6) ?? '', iterations ?? '']);
  }
  return table(['method', 'time', 'objective', 'iterations'], rows);
}
