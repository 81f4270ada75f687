import { DenseMatrix, copyMatrix, sum } from '@ortholearn/linalg';

/** A positive definite system for a matrix of unknowns. */
export interface LinearSystem {
  apply(direction: DenseMatrix): DenseMatrix;
  /** The preconditioner: about the operator's diagonal, in the shape of the unknowns. */
  diagonal: DenseMatrix;
  /** Whether the columns are one problem. Otherwise each is its own, and they only share the products. */
  isCoupled: boolean;
}

/** Each column's figure or, if the columns are one problem, their total in every place. */
export const byProblem = (values: Float64Array, isCoupled: boolean): Float64Array =>
  isCoupled ? values.fill(sum(values)) : values;

export function columnDots(a: DenseMatrix, b: DenseMatrix, isCoupled: boolean): Float64Array {
  const dots = new Float64Array(a.columns);
  const [left, right] = [a.data, b.data];
  for (let at = 0; at < left.length;)
    for (let j = 0; j < dots.length; j++, at++) dots[j] += left[at] * right[at];
  return byProblem(dots, isCoupled);
}

/** Overwrites A with A + B × diag(factors). */
export function addColumns(a: DenseMatrix, factors: Float64Array, { data: other }: DenseMatrix): DenseMatrix {
  const { data } = a;
  for (let at = 0; at < data.length;)
    for (let j = 0; j < factors.length; j++, at++) data[at] += factors[j] * other[at];
  return a;
}

export function dividedBy(
  { rows, columns, data }: DenseMatrix,
  { data: divisors }: DenseMatrix,
): DenseMatrix {
  const quotients = new DenseMatrix(rows, columns);
  for (let at = 0; at < data.length; at++) quotients.data[at] = data[at] / divisors[at];
  return quotients;
}

/** Solves until each problem's residual has shrunk by the factor `tolerance`, or for `maxIter` steps. */
export function conjugateGradients(
  system: LinearSystem,
  rightSide: DenseMatrix,
  tolerance: number,
  maxIter: number,
): { solution: DenseMatrix; converged: boolean } {
  const { diagonal, isCoupled } = system;
  const solution = new DenseMatrix(rightSide.rows, rightSide.columns);
  const residual = copyMatrix(rightSide);
  let direction = dividedBy(residual, diagonal);
  let sizes = columnDots(residual, direction, isCoupled);
  const goals = sizes.map((size) => size * tolerance ** 2);
  const isOpen = (size: number, j: number): boolean => size > goals[j];
  for (let step = 0; step < maxIter && sizes.some(isOpen); step++) {
    const image = system.apply(direction);
    const lengths = columnDots(direction, image, isCoupled).map((curvature, j) =>
      curvature > 0 && isOpen(sizes[j], j) ? sizes[j] / curvature : 0,
    );
    addColumns(solution, lengths, direction);
    addColumns(
      residual,
      lengths.map((length) => -length),
      image,
    );
    const scaled = dividedBy(residual, diagonal);
    const next = columnDots(residual, scaled, isCoupled);
    direction = addColumns(
      scaled,
      next.map((size, j) => (lengths[j] > 0 ? size / sizes[j] : 0)),
      direction,
    );
    sizes = next;
  }
  return { solution, converged: !sizes.some(isOpen) };
}
