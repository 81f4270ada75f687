import { type DenseMatrix, type Matrix, concatColumns, scale, toDense } from '@ortholearn/linalg';

/** Factors that give each block the total deviation `target`. A block that does not vary is left as it is. */
export function balancingFactors(deviations: readonly number[], target = 1): number[] {
  return deviations.map((deviation) => (deviation > 0 && target > 0 ? target / deviation : 1));
}

export function concatScaled(blocks: readonly Matrix[], factors: readonly number[]): DenseMatrix {
  return concatColumns(
    blocks.map((block, i) => (factors[i] === 1 ? toDense(block) : scale(toDense(block), factors[i]))),
  );
}
