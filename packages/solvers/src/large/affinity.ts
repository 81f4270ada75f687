// The paper's ρ̂ for views too large to form their cross-product C. It needs the sum of C's singular values, tr √(CᵀC).
import {
  DenseMatrix,
  Random,
  addScaled,
  crossProduct,
  multiply,
  scale,
  scaleColumns,
  sum,
  symmetricEigen,
  symmetricPart,
} from '@ortholearn/linalg';
import { addColumns, columnDots } from '../linear/conjugate-gradients.ts';
import type { CentredDesign } from '../linear/design.ts';
import { orthonormalise } from '../stiefel.ts';

type Operator = (v: DenseMatrix) => DenseMatrix;

const [LEADING, POWER_STEPS, PROBES, LANCZOS_STEPS] = [32, 3, 16, 24];

const rootOf = (eigenvalue: number): number => Math.sqrt(Math.max(eigenvalue, 0));

const inverses = (lengths: Float64Array): Float64Array =>
  lengths.map((length) => (length > 0 ? 1 / length : 0));

/** vᵀ √A v for each column v, by Lanczos quadrature (Ubaru, Chen and Saad, 2017). */
function rootForms(apply: Operator, columns: DenseMatrix): number[] {
  const squares = columnDots(columns, columns, false);
  let previous = new DenseMatrix(columns.rows, columns.columns);
  let current = scaleColumns(columns, inverses(squares.map(Math.sqrt)));
  let links: Float64Array = new Float64Array(columns.columns);
  const tridiagonals = Array.from(squares, () => new DenseMatrix(LANCZOS_STEPS, LANCZOS_STEPS));
  const negated = (values: Float64Array): Float64Array => values.map((value) => -value);
  for (let step = 0; step < LANCZOS_STEPS; step++) {
    const next = addColumns(apply(current), negated(links), previous);
    const diagonal = columnDots(next, current, false);
    addColumns(next, negated(diagonal), current);
    tridiagonals.forEach((matrix, column) => {
      matrix.set(step, step, diagonal[column]);
      if (step > 0) matrix.set(step, step - 1, links[column]).set(step - 1, step, links[column]);
    });
    links = columnDots(next, next, false).map(Math.sqrt);
    [previous, current] = [current, scaleColumns(next, inverses(links))];
  }
  return tridiagonals.map((matrix, column) => {
    const { values, vectors } = symmetricEigen(matrix);
    return squares[column] * sum(values.map((value, i) => vectors.get(0, i) ** 2 * rootOf(value)));
  });
}

/**
 * An estimate over the narrower view. A few strong directions would make the probes noisy and the quadrature
 * slow to settle, so they are found first, and only the rest is sampled.
 */
export function estimatedAffinity(a: CentredDesign, b: CentredDesign): number {
  const [narrow, wide] = a.means.length <= b.means.length ? [a, b] : [b, a];
  const size = narrow.means.length;
  const apply: Operator = (v) =>
    scale(
      narrow.transposeTimes(wide.times(wide.transposeTimes(narrow.times(v)))),
      1 / narrow.total / wide.total,
    );

  const random = new Random(0);
  let leading = random.normalMatrix(size, Math.min(size, LEADING));
  for (let step = 0; step < POWER_STEPS; step++) leading = orthonormalise(apply(leading));
  const { values } = symmetricEigen(symmetricPart(crossProduct(leading, apply(leading))));
  const others: Operator = (v) => addScaled(v, -1, multiply(leading, crossProduct(leading, v)));
  const signs = new DenseMatrix(size, PROBES, random.normalMatrix(size, PROBES).data.map(Math.sign));
  const sampled = size > LEADING ? rootForms((v) => others(apply(v)), others(signs)) : [];
  return sum(values.map(rootOf)) + sum(sampled) / PROBES;
}
