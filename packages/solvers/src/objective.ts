// The objective of OCCA and of its multi-view form, of which OCCA is the case of one pair:
//
//   f = Σ ρ_ij tr(X_iᵀ C_ij X_j) / √(α_i α_j),   α_i = tr(X_iᵀ A_i X_i),   X_iᵀ X_i = I
//
// A_i is view i's scatter matrix, C_ij the cross-product of two views, and ρ_ij the weight of their pair.
import {
  DenseMatrix,
  blendInto,
  copyMatrix,
  crossProduct,
  dot,
  multiply,
  scaleColumns,
  scaleRows,
  svd,
} from '@ortholearn/linalg';
import { type Convergence, type StopReason, convergenceOf } from './convergence.ts';
import { type Scatter, applyScatter } from './scatter.ts';
import { type Blocks, normOfBlocks, toTangent } from './stiefel.ts';

export interface Pair {
  i: number;
  j: number;
  weight: number;
  cross: DenseMatrix;
}

export interface Problem<S extends Scatter = Scatter> {
  scatters: readonly S[];
  pairs: readonly Pair[];
}

export function twoViewProblem<S extends Scatter>(a: S, b: S, cross: DenseMatrix): Problem<S> {
  return { scatters: [a, b], pairs: [{ i: 0, j: 1, weight: 1, cross }] };
}

/** The pairs once each view's coordinates are multiplied by its `factors`. */
export const rescaledPairs = (pairs: readonly Pair[], factors: readonly Float64Array[]): Pair[] =>
  pairs.map((pair) => ({
    ...pair,
    cross: scaleColumns(scaleRows(pair.cross, factors[pair.i]), factors[pair.j]),
  }));

export interface Solution {
  weights: Blocks;
  value: number;
  convergence: Convergence;
}

export interface Limits {
  maxIter?: number | undefined;
  tolerance?: number | undefined;
}

export interface SolverOptions extends Limits {
  /** Orthonormal weights for each view, in the problem's coordinates, in place of the solver's own starts. */
  start?: Blocks | undefined;
  /** It is one round of a longer solve, so the point where it stops is no result in itself. */
  isRound?: boolean;
}

/** 1/√α, or 0 for a projection that holds no variance and so correlates with nothing. */
export function inverseSpread(alpha: number): number {
  return alpha > 0 ? 1 / Math.sqrt(alpha) : 0;
}

/** Σ_j ρ_sj factor_j C_sj X_j over the partners j of view s. */
export function partnerSum(
  { pairs }: Problem,
  s: number,
  blocks: Blocks,
  factorOf: (view: number) => number,
): DenseMatrix {
  let total: DenseMatrix | undefined;
  for (const { i, j, weight, cross } of pairs) {
    if (i !== s && j !== s) continue;
    const term = i === s ? multiply(cross, blocks[j]) : crossProduct(cross, blocks[i]);
    total = blendInto(term, weight * factorOf(i === s ? j : i), total ? 1 : 0, total ?? term);
  }
  return total ?? new DenseMatrix(blocks[s].rows, blocks[s].columns);
}

/** The paper's D_s: with the other views held, f is tr(X_sᵀ D_s) / √α_s plus a constant. */
export function pullOn(problem: Problem, s: number, weights: Blocks): DenseMatrix {
  return partnerSum(problem, s, weights, (j) =>
    inverseSpread(dot(weights[j], applyScatter(problem.scatters[j], weights[j]))),
  );
}

/** The terms of f that involve one view. */
export interface ViewTerms {
  ax: DenseMatrix;
  alpha: number;
  pull: DenseMatrix;
  /** The part of f from this view's pairs. */
  share: number;
  /** ∂f/∂X, without regard to the constraint. */
  derivative: DenseMatrix;
}

export function viewTerms(x: DenseMatrix, ax: DenseMatrix, pull: DenseMatrix): ViewTerms {
  const alpha = dot(x, ax);
  const inverse = inverseSpread(alpha);
  const share = dot(x, pull) * inverse;
  return {
    ax,
    alpha,
    pull,
    share,
    derivative: blendInto(copyMatrix(pull), inverse, -share * inverse ** 2, ax),
  };
}

export interface Point {
  weights: Blocks;
  value: number;
  terms: readonly ViewTerms[];
  /** Xᵀ ∂f/∂X for each view, whose symmetric part is the constraint's multiplier. */
  overlaps: Blocks;
  gradient: Blocks;
}

export function evaluate(problem: Problem, weights: Blocks): Point {
  const products = weights.map((x, s) => applyScatter(problem.scatters[s], x));
  const alphas = weights.map((x, s) => dot(x, products[s]));
  const pulls = weights.map((_, s) => partnerSum(problem, s, weights, (j) => inverseSpread(alphas[j])));
  const terms = weights.map((x, s) => viewTerms(x, products[s], pulls[s]));
  const overlaps = weights.map((x, s) => crossProduct(x, terms[s].derivative));
  return {
    weights,
    value: terms.reduce((total, { share }) => total + share, 0) / 2,
    terms,
    overlaps,
    gradient: weights.map((x, s) => toTangent(x, terms[s].derivative, overlaps[s])),
  };
}

export function solutionAt(
  point: Point,
  history: number[],
  reason: StopReason,
  converged?: boolean,
): Solution {
  const { weights, value, gradient } = point;
  return { weights, value, convergence: convergenceOf(reason, history, normOfBlocks(gradient), converged) };
}

/** Line 4 of Algorithm 1: rotates two views' weights so that XᵀCY is diagonal, descending and not negative. */
export function alignPair(cross: DenseMatrix, [x, y]: Blocks): Blocks {
  const { u, v } = svd(crossProduct(x, multiply(cross, y)));
  return [multiply(x, u), multiply(y, v)];
}
