// OCCA-SSY and OMCCA-SS: one component at a time, each the best (multiset) CCA direction that is orthogonal
// to the earlier ones. Their authors' eigenproblem is not symmetric and can lack real solutions. Here x ⟂ x_t
// is read as a constraint in whitened coordinates and projected out, which leaves a symmetric problem.
import { Random, addOuterProduct, fromRows, innerProduct, transpose } from '@ortholearn/linalg';
import type { Pair, Problem } from '../objective.ts';
import { type Blocks, gramSchmidt } from '../stiefel.ts';
import { normalised, removeSpan } from '../vectors.ts';
import { leadingEigenvector } from './lanczos.ts';
import { stackOffsets, whiten } from './whiten.ts';

/** Adds C v to `left` and Cᵀ u to `right`, in one pass over C. */
function addBothProducts(
  { cross }: Pair,
  u: Float64Array,
  v: Float64Array,
  left: Float64Array,
  right: Float64Array,
): void {
  const { rows, columns, data } = cross;
  for (let row = 0, at = 0; row < rows; row++) {
    const factor = u[row];
    let total = 0;
    for (let column = 0; column < columns; column++, at++) {
      total += data[at] * v[column];
      right[column] += data[at] * factor;
    }
    left[row] += total;
  }
}

/** C ← (I − u uᵀ) C (I − v vᵀ). */
function projectOut(pair: Pair, u: Float64Array, v: Float64Array): void {
  const [cv, ctu] = [new Float64Array(u.length), new Float64Array(v.length)];
  addBothProducts(pair, u, v, cv, ctu);
  const both = innerProduct(u, cv);
  const acrossU = cv.map((value, i) => value - both * u[i]);
  addOuterProduct(pair.cross, -1, acrossU, v);
  addOuterProduct(pair.cross, -1, u, ctu);
}

/** `vector` made a unit vector orthogonal to `basis`; if none of it is left, the leading direction that is free. */
function freeDirection(vector: Float64Array, basis: readonly Float64Array[]): Float64Array {
  let direction = vector.slice();
  for (let i = 0; removeSpan(direction, basis) < 1e-8; i++)
    direction = new Float64Array(vector.length).fill(1, i, i + 1);
  return normalised(direction);
}

export function greedyOrthogonal(problem: Problem<Float64Array>, k: number): Blocks {
  const { whiteners, pairs } = whiten(problem);
  const offsets = stackOffsets(whiteners);
  const partOf = (stacked: Float64Array, s: number): Float64Array =>
    stacked.subarray(offsets[s], offsets[s + 1]);
  const apply = (stacked: Float64Array): Float64Array => {
    const image = new Float64Array(stacked.length);
    for (const pair of pairs) {
      const { i, j } = pair;
      addBothProducts(pair, partOf(stacked, i), partOf(stacked, j), partOf(image, i), partOf(image, j));
    }
    return image;
  };

  const random = new Random(0);
  const weights = whiteners.map((): Float64Array[] => []);
  const constraints = whiteners.map((): Float64Array[] => []);
  for (let component = 0; component < k; component++) {
    const leading = leadingEigenvector(apply, random.normalMatrix(1, offsets[whiteners.length]).data);
    whiteners.forEach((whitener, s) => {
      const unwhitened = (vector: Float64Array): Float64Array =>
        normalised(vector.map((value, i) => value * whitener[i]));
      const x = freeDirection(unwhitened(freeDirection(partOf(leading, s), constraints[s])), weights[s]);
      weights[s].push(x);
      constraints[s].push(freeDirection(unwhitened(x), constraints[s]));
    });
    for (const pair of pairs)
      projectOut(pair, constraints[pair.i][component], constraints[pair.j][component]);
  }
  return weights.map((vectors) => gramSchmidt(transpose(fromRows(vectors))));
}
