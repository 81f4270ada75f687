import { DenseMatrix, concatColumns, dot, frobeniusNorm, scaleRows } from '@ortholearn/linalg';
import { lobpcg } from '../scf/lobpcg.ts';
import { type Subproblem, denseEigenbasis, operatorOf, usableStart } from '../scf/scf.ts';
import { alignWith } from '../stiefel.ts';

/**
 * One step of Algorithm 2 for a diagonal A, descending, in O(n k²). E(G) is then diagonal plus rank 2k.
 * Away from G it is just A, so an eigenvalue that G misses lies near A's last coordinates: the search adds
 * those, which lets the step leave a stationary point that fails the paper's test for a global maximum.
 */
export function structuredScfStep(problem: Subproblem<Float64Array>): DenseMatrix {
  const { a, d } = problem;
  if (frobeniusNorm(d) === 0) return problem.g;
  const g = usableStart(problem);
  const { rows: n, columns: k } = g;
  if (n <= 6 * k) return alignWith(denseEigenbasis({ a, d, g }), d);

  const lastCoordinates = new DenseMatrix(n, k + 1);
  for (let j = 0; j <= k; j++) lastCoordinates.set(n - 1 - j, j, 1);
  const shift = dot(g, scaleRows(g, a)) / k;
  const preconditioner = a.map((value) => 1 / (value + shift));
  const hints = concatColumns([scaleRows(g, preconditioner), lastCoordinates]);
  return alignWith(lobpcg(operatorOf({ a, d, g }), g, { preconditioner, hints, maxIter: 1 }), d);
}
