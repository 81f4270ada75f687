import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  joinColumns,
  mapStored,
  scale,
  toDense,
} from '@ortholearn/linalg';
import { withColumnInfo } from '../input/columns.ts';
import { joinedColumnInfo } from '../input/kept-columns.ts';

/** Factors that give each block the total deviation `target`. A block that does not vary is left as it is. */
export function balancingFactors(deviations: readonly number[], target = 1): number[] {
  return deviations.map((deviation) => (deviation > 0 && target > 0 ? target / deviation : 1));
}

/** The blocks side by side, each times its factor. The result is sparse if any block is, unless `isDense`. */
export function joinScaled(blocks: readonly Matrix[], factors: readonly number[], isDense = false): Matrix {
  if (blocks.length !== factors.length)
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `The steps gave ${factors.length} matrices when fitted, but now ${blocks.length}.`,
    );
  const scaled = (block: Matrix, factor: number): Matrix =>
    block instanceof DenseMatrix ? scale(block, factor) : mapStored(block, (value) => value * factor);
  const parts = isDense ? blocks.map(toDense) : blocks;
  const joined = joinColumns(parts.map((part, i) => (factors[i] === 1 ? part : scaled(part, factors[i]))));
  return withColumnInfo(joined, joinedColumnInfo(blocks));
}
