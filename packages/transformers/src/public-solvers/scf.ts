import { type OptionSpec, checkOptions } from '@ortholearn/core';
import { type DenseMatrix, OrtholearnError, identity } from '@ortholearn/linalg';
import { type Convergence, scfSolution, spectrumOfScatter } from '@ortholearn/solvers';
import { ITERATION_OPTIONS } from '../cca-family/options.ts';
import { type SolverMatrix, readScatter, readSized } from './read-matrices.ts';
import { orthonormalStart } from './starts.ts';

interface ScfOptions {
  /** Where to begin: n × k, replaced by the nearest orthonormal matrix. By default the identity's first columns. */
  start: SolverMatrix | undefined;
  /**
   * The most steps that it takes.
   * @default 30
   */
  maxIter: number | undefined;
  /**
   * Stops at this scaled gradient, or at a relative change in η of its power 1.5, as in the paper.
   * @default 1e-5
   */
  tolerance: number | undefined;
}

interface ScfResult {
  /** G: n × k, with orthonormal columns. */
  weights: DenseMatrix;
  /** η at the weights. */
  objective: number;
  convergence: Convergence;
}

const OPTIONS: OptionSpec<ScfOptions> = {
  start: { expected: 'a matrix', accepts: (value) => typeof value === 'object' },
  ...ITERATION_OPTIONS,
};

/**
 * The paper's self-consistent field iteration: maximises η(G) = tr²(GᵀD) / tr(GᵀAG) over G with orthonormal
 * columns. By default it starts from the identity's first columns, and takes up to 30 steps to a tolerance of
 * 1e-5. It gives G as `weights`, η as `objective`, and `convergence`.
 *
 * @param A n × n, symmetric and positive semidefinite, with a rank above n − k.
 * @param D n × k, with k ≤ n.
 * @example
 * import { scf } from 'ortholearn/solvers';
 *
 * const { weights, objective } = scf([[2, 0], [0, 1]], [[1], [1]], { start: [[0], [1]] }); // objective ≈ 1.5
 */
export function scf(A: SolverMatrix, D: SolverMatrix, options?: Partial<ScfOptions>): ScfResult {
  const { start, ...limits } = checkOptions('scf', OPTIONS, options);
  const a = readScatter(A, 'A');
  const d = readSized(D, 'D', { rows: a.rows, reason: 'as A has' });
  const { rows, columns } = d;
  if (columns > rows)
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `D must have no more columns than rows, but is ${rows} × ${columns}.`,
    );
  const rank = spectrumOfScatter(a, Number.EPSILON).values.length;
  if (rank <= rows - columns)
    throw new OrtholearnError(
      'RANK_TOO_LOW',
      `A must have a rank above ${rows - columns}, or tr(GᵀAG) can be 0, but has rank ${rank}. Add a ridge to its diagonal.`,
    );
  const g =
    start === undefined
      ? identity(rows, columns)
      : orthonormalStart(readSized(start, 'start', { rows, columns, reason: 'as D is' }), 'start');
  const { weights, value, convergence } = scfSolution({ a, d, g }, limits);
  return { weights: weights[0], objective: value, convergence };
}
