// What the generators share: observed columns are noisy mixtures of a few hidden factors.
import { type DenseMatrix, type Random, multiply, requireMemory } from '@ortholearn/linalg';

/** Adds normal noise in place. */
export function addNoise(matrix: DenseMatrix, deviation: number, random: Random): DenseMatrix {
  const { data } = matrix;
  if (deviation > 0) for (let i = 0; i < data.length; i++) data[i] += deviation * random.normal();
  return matrix;
}

/** Random combinations of the columns of `factors`, with an expected variance of 1 for unit factors. */
export function mix(factors: DenseMatrix, columns: number, random: Random): DenseMatrix {
  const loadings = random.normalMatrix(factors.columns, columns);
  loadings.mul(1 / Math.sqrt(factors.columns));
  return multiply(factors, loadings);
}

export function requireCells(owner: string, rows: number, columns: number): void {
  // A mixture and its nuisance part are held at once.
  requireMemory(2 * 8 * rows * columns, `${owner} with ${rows} rows and ${columns} columns`);
}
