export { cca, leastSquaresCca } from './baselines/cca.ts';
export { greedyOrthogonal } from './baselines/greedy.ts';
export { mcca } from './baselines/mcca.ts';
export type { Convergence } from './convergence.ts';
export { type Steps, type Update, type ViewTask, runInline, solveViewTask } from './cycle.ts';
export { occaSteepest, occaTrust, occaTrustProduct } from './generic/generic-solvers.ts';
export { type Limits, type Problem, type Solution, evaluate, twoViewProblem } from './objective.ts';
export * from './pair-weights.ts';
export {
  type Spectrum,
  fromRange,
  leastVariance,
  spectrumOfRows,
  spectrumOfScatter,
  toRange,
} from './range.ts';
export { occaFast, rcomcca } from './rcomcca.ts';
export { denseScatter } from './scatter.ts';
export { SCF_SWEEPS, occaScf } from './scf/alternate.ts';
export { scfSolution } from './scf/scf.ts';
export { type Blocks, gramSchmidt, orthonormalise, polarFactor } from './stiefel.ts';
export {
  CentredDesign,
  type LinearFit,
  addToRows,
  linearScores,
  uncentred,
  weighRows,
} from './linear/design.ts';
export type { RidgeTargets } from './linear/held-out.ts';
export { probabilitiesOf } from './linear/links.ts';
export { logisticRegression } from './linear/logistic.ts';
export * from './linear/ridge.ts';
export * from './linear/stacking.ts';
export { estimatedAffinity } from './large/affinity.ts';
export { type ProductView, rankUpTo, solveByProducts } from './large/by-products.ts';
export { CONTRASTIVE_BATCH, contrastiveDescent } from './embedding/contrastive.ts';
export { discriminants } from './embedding/discriminants.ts';
export { inLabelRuns } from './embedding/label-runs.ts';
