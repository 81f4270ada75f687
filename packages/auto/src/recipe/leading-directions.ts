import { type DenseMatrix, type Matrix, type Random, qr } from '@ortholearn/linalg';
import { CentredDesign } from '@ortholearn/solvers';

const POWER_STEPS = 3;

/** An orthonormal basis (columns × count) near the span of the leading principal directions, by subspace iteration. */
export function leadingDirections(matrix: Matrix, count: number, random: Random): DenseMatrix {
  const design = new CentredDesign(matrix);
  let basis = random.normalMatrix(matrix.columns, count);
  for (let step = 0; step < POWER_STEPS; step++) basis = qr(design.transposeTimes(design.times(basis))).q;
  return basis;
}
