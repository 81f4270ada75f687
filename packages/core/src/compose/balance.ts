import { DenseMatrix, type Matrix, OrtholearnError, joinColumns, mapStored, scale } from '@ortholearn/linalg';

/** Factors that give each block the total deviation `target`. A block that does not vary is left as it is. */
export function balancingFactors(deviations: readonly number[], target = 1): number[] {
  return deviations.map((deviation) => (deviation > 0 && target > 0 ? target / deviation : 1));
}

/** The blocks side by side, each times its factor. The result is sparse if any block is. */
export function joinScaled(blocks: readonly Matrix[], factors: readonly number[]): Matrix {
  if (blocks.length !== factors.length)
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `The steps gave ${factors.length} matrices when fitted, but now ${blocks.length}.`,
    );
  const scaled = (block: Matrix, factor: number): Matrix =>
    block instanceof DenseMatrix ? scale(block, factor) : mapStored(block, (value) => value * factor);
  return joinColumns(blocks.map((block, i) => (factors[i] === 1 ? block : scaled(block, factors[i]))));
}
