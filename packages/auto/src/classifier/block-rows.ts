import {
  type ByteRows,
  type DenseMatrix,
  type Matrix,
  PointSet,
  denseManhattan,
  joinColumns,
  mapStored,
  rowRange,
  takeRows,
} from '@ortholearn/linalg';
import { type Block, asGiven, asRanks, asScaled, columnsOf, widthOf } from './blocks.ts';

/** How two rows are compared within a block. Terms have no ranks, and are compared as 'scaled' there. */
export type Comparison = 'products' | 'scaled' | 'given' | 'ranks';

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

  get count(): number {
    return this.matrices[0].rows;
  }

  range(start: number, end: number): BlockRows {
    if (end - start === this.count) return this;
    return new BlockRows(
      this.blocks,
      this.matrices.map((matrix) => rowRange(matrix, start, end)),
    );
  }

  take(rows: ArrayLike<number>): BlockRows {
    return new BlockRows(
      this.blocks,
      this.matrices.map((matrix) => takeRows(matrix, rows)),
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

  /** Where the measurements stand among the columns of `forTrees`. */
  get measuredColumns(): number[] {
    return this.blocks
      .flatMap((block) => Array<boolean>(widthOf(block)).fill(block.kind === 'measurements'))
      .flatMap((is, j) => (is ? j : []));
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
