import {
  type ByteRows,
  type DenseMatrix,
  type Matrix,
  PointSet,
  denseManhattan,
  joinColumns,
  mapStored,
} from '@ortholearn/linalg';
import { type Block, asGiven, asRanks, asScaled, columnsOf } from './blocks.ts';

export const COMPARISONS = ['products', 'scaled', 'given', 'ranks'] as const;
/** How two rows are compared within a block. Terms have no ranks, and are compared as 'scaled' there. */
export type Comparison = (typeof COMPARISONS)[number];

/** Some rows, block by block, in the forms that members ask for. Each form is computed once. */
export class BlockRows {
  readonly blocks: readonly Block[];
  readonly matrices: readonly Matrix[];
  readonly #points: Record<'scaled' | 'given', PointSet[]> = { scaled: [], given: [] };
  readonly #ranks: ByteRows[] = [];

  constructor(blocks: readonly Block[], matrices: readonly Matrix[]) {
    this.blocks = blocks;
    this.matrices = matrices;
  }

  static of(blocks: readonly Block[], views: readonly Matrix[]): BlockRows {
    return new BlockRows(
      blocks,
      blocks.map((block) => columnsOf(block, views)),
    );
  }

  /** The scaled blocks side by side, so that their inner products count by these weights. */
  joined(weights: readonly number[]): Matrix {
    if (this.blocks.length === 1) return this.#inForm('scaled', 0).points;
    const factors = weights.map((weight) => Math.sqrt(weight / (Math.max(...weights) || 1)));
    return joinColumns(
      factors.map((factor, i) => mapStored(this.#inForm('scaled', i).points, (value) => value * factor)),
    );
  }

  /** What trees split: measurements with their outliers cut off, and terms as they are. */
  forTrees(): Matrix {
    const parts = this.blocks.map(
      ({ kind }, i) => this.#inForm(kind === 'terms' ? 'given' : 'scaled', i).points,
    );
    return parts.length === 1 ? parts[0] : joinColumns(parts);
  }

  /** These rows × the other rows: inner products, squared distances, or the L1 distances of ranks. */
  compare(comparison: Comparison, block: number, others: BlockRows): DenseMatrix {
    if (comparison === 'ranks' && this.blocks[block].kind === 'measurements')
      return denseManhattan(this.#ranksOf(block), others.#ranksOf(block));
    const form = comparison === 'given' ? 'given' : 'scaled';
    const [{ points: rows }, points] = [this.#inForm(form, block), others.#inForm(form, block)];
    return comparison === 'products' ? points.products(rows) : points.squaredDistances(rows);
  }

  #inForm(form: 'scaled' | 'given', i: number): PointSet {
    return (this.#points[form][i] ??= new PointSet(
      (form === 'scaled' ? asScaled : asGiven)(this.blocks[i], this.matrices[i]),
    ));
  }

  #ranksOf(i: number): ByteRows {
    return (this.#ranks[i] ??= asRanks(
      this.blocks[i] as Parameters<typeof asRanks>[0],
      this.matrices[i] as DenseMatrix,
    ));
  }
}
