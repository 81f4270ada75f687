// Algorithm 2: maximise η(G) = tr²(GᵀD) / tr(GᵀAG) over n × k matrices G with orthonormal columns.
//
//   ξ(G) = tr(GᵀAG) / tr(GᵀD)      E(G) = A − ξ(G) (D Gᵀ + G Dᵀ)
//
// A global maximiser spans the eigenspace of the k smallest eigenvalues of its own E(G).
import {
  DenseMatrix,
  addScaled,
  crossProduct,
  dot,
  frobeniusNorm,
  multiply,
  symmetricEigen,
  symmetricPart,
} from '@ortholearn/linalg';
import { type StopReason, convergenceOf, stopReason } from '../convergence.ts';
import type { Limits, Solution } from '../objective.ts';
import { type Scatter, applyScatter, denseScatter, diagonalOf, oneNorm } from '../scatter.ts';
import { alignWith, polarFactor, toTangent } from '../stiefel.ts';
import { lobpcg } from './lobpcg.ts';

/** The constants of the paper's section 6.1. */
const MAX_STEPS = 30;
const TOLERANCE = 1e-5;
const LARGEST_DENSE = 500;
const LOBPCG_STEPS = 20;

export interface Subproblem<S extends Scatter = Scatter> {
  a: S;
  d: DenseMatrix;
  g: DenseMatrix;
}

export function xiOf({ a, d, g }: Subproblem): number {
  return dot(g, applyScatter(a, g)) / dot(g, d);
}

/** Applies E(G) without forming it. */
export function operatorOf(problem: Subproblem): (v: DenseMatrix) => DenseMatrix {
  const { a, d, g } = problem;
  const xi = xiOf(problem);
  return (v) => {
    const coupled = addScaled(multiply(d, crossProduct(g, v)), 1, multiply(g, crossProduct(d, v)));
    return addScaled(applyScatter(a, v), -xi, coupled);
  };
}

export function denseEigenbasis(problem: Subproblem): DenseMatrix {
  const { a, d, g } = problem;
  if (g.columns === g.rows) return g;
  const coupling = symmetricPart(multiply(d, g, { transposeB: true }));
  const e = addScaled(a instanceof DenseMatrix ? a : denseScatter(a), -2 * xiOf(problem), coupling);
  return symmetricEigen(e, g.columns).vectors;
}

function eigenbasis(problem: Subproblem): DenseMatrix {
  const { a, g } = problem;
  // LOBPCG's search space of 3k columns saves nothing unless n is well above that.
  if (g.rows <= LARGEST_DENSE || g.rows < 5 * g.columns) return denseEigenbasis(problem);
  const diagonal = diagonalOf(a);
  const floor = Number.EPSILON * oneNorm(diagonal);
  const preconditioner = diagonal.map((value) => 1 / Math.max(value, floor));
  return lobpcg(operatorOf(problem), g, { preconditioner, maxIter: LOBPCG_STEPS });
}

/** Where tr(GᵀD) is zero, ξ is infinite. The nearest orthonormal matrix to D then serves as the start. */
export function usableStart({ d, g }: Subproblem): DenseMatrix {
  return Math.abs(dot(g, d)) > 1e-12 * frobeniusNorm(d) ? g : polarFactor(d);
}

/** Gives the last G, η after each step, and why it stopped. */
export function scf(
  problem: Subproblem,
  tolerance = TOLERANCE,
  maxSteps = MAX_STEPS,
): { g: DenseMatrix; history: number[]; reason: StopReason } {
  const { a, d } = problem;
  const history: number[] = [];
  if (frobeniusNorm(d) === 0) return { g: problem.g, history, reason: 'gradient' };

  const size = oneNorm(a) + oneNorm(d);
  let g = usableStart(problem);
  let eta = dot(g, d) / xiOf({ a, d, g });
  for (;;) {
    g = alignWith(eigenbasis({ a, d, g }), d);

    const ag = applyScatter(a, g);
    const xi = dot(g, ag) / dot(g, d);
    const previous = eta;
    history.push((eta = dot(g, d) / xi));
    const gradientNorm = (2 / xi ** 2) * oneNorm(toTangent(g, addScaled(ag, -xi, d)));
    const isLevel = gradientNorm <= tolerance * xi ** 2 * size;
    const hasStalled = Math.abs(eta - previous) <= tolerance ** 1.5 * eta;
    const reason = stopReason({ isLevel, hasStalled }, history, maxSteps);
    if (reason) return { g, history, reason };
  }
}

/** The same, reported as the other solvers report, with η as the value. */
export function scfSolution(problem: Subproblem, { maxIter, tolerance }: Limits): Solution {
  const { a, d } = problem;
  const { g, history, reason } = scf(problem, tolerance, maxIter);
  // ∇η = 2 (D − AG / ξ) / ξ. It is written with 1 / ξ, which stays finite where D is zero.
  const inverseXi = 1 / xiOf({ a, d, g });
  const gradientNorm =
    2 * Math.abs(inverseXi) * frobeniusNorm(toTangent(g, addScaled(d, -inverseXi, applyScatter(a, g))));
  return {
    weights: [g],
    value: dot(g, d) * inverseXi,
    convergence: convergenceOf(reason, history, gradientNorm),
  };
}
