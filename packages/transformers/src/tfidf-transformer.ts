import { type Constraint, type Data, type OptionSpec, isVector, listOf, matricesOf } from '@ortholearn/core';
import {
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  blockOf,
  centreColumns,
  centredCopy,
  columnMeans,
  columnRange,
  columnVaries,
  inverseFrequency,
  joinBlocks,
  mapStored,
  scaleColumns,
  squaredDeviations,
  storedCounts,
  storedRow,
  tfIdf,
  toDense,
  toNonZeros,
  toSparse,
  transpose,
} from '@ortholearn/linalg';
import { ViewWise } from './view-wise.ts';

/** The options of `TfidfTransformer`. */
export interface TfidfTransformerOptions {
  /**
   * The columns that hold terms, as `[view, start, end]` for each vocabulary, all counted from 0.
   * By default each view is one vocabulary.
   */
  ranges: readonly (readonly [view: number, start: number, end: number])[] | undefined;
}

/** Some neighbouring columns. Terms are multiplied by `factors`; other columns have `means` taken off first. */
interface Span {
  start: number;
  factors: Float64Array;
  means: Float64Array | undefined;
}

const range: Constraint = {
  expected: '[view, start, end] with whole numbers, and start below end',
  accepts: (value) =>
    Array.isArray(value) &&
    value.length === 3 &&
    value.every((each) => Number.isInteger(each) && each >= 0) &&
    value[1] < value[2],
};
const OPTIONS: OptionSpec<TfidfTransformerOptions> = { ranges: listOf(range) };

/** A term that no training row has counts for nothing, as if the vocabulary had been learnt from those rows. */
function termFactors(counts: Int32Array, rows: number): Float64Array {
  return Float64Array.from(counts, (count) => (count > 0 ? inverseFrequency(count, rows) : 0));
}

/** Together, the measurements get the spread of one vocabulary. Indicators have it already, and stay sparse. */
function measurementScales(matrix: Matrix): Pick<Span, 'factors' | 'means'> {
  const byColumn = transpose(toDense(matrix));
  const means = columnMeans(matrix);
  const isIndicator = Array.from(means, (_, j) =>
    storedRow(byColumn, j).every((value) => value === 0 || value === 1),
  );
  const measurements = isIndicator.filter((each) => !each).length;
  const factors = squaredDeviations(matrix, means).map((squares, j) => {
    if (isIndicator[j]) return 1;
    const deviation = Math.sqrt(squares / matrix.rows);
    return columnVaries(deviation, means[j]) ? 1 / deviation / Math.sqrt(measurements) : 0;
  });
  return { factors, means: means.map((mean, j) => (isIndicator[j] ? 0 : mean)) };
}

/**
 * Weighs the frequencies of terms by how rare they are in the training rows, and gives each row length 1 within
 * each vocabulary. The other columns are standardised and scaled to match, so that neither kind drowns the other.
 * An n × m matrix gives an n × m matrix, and views give views.
 *
 * @example
 * const counts = [[2, 0, 1], [0, 1, 1]];
 * new TfidfTransformer().fitTransform(counts);
 */
export class TfidfTransformer extends ViewWise<TfidfTransformerOptions, Span[]> {
  static readonly builtInName: string = 'TfidfTransformer';

  constructor(options?: Partial<TfidfTransformerOptions>) {
    super(OPTIONS, options);
  }

  protected override learn(X: Data): Span[][] {
    const matrices = matricesOf(X);
    const { ranges = matrices.map(({ columns }, view) => [view, 0, columns] as const) } = this.options;
    const sorted = ranges.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
    const misfit = sorted.find(
      ([view, start, end], i) =>
        !(end <= matrices[view]?.columns) || (sorted[i - 1]?.[0] === view && start < sorted[i - 1][2]),
    );
    if (misfit)
      throw new OrtholearnError(
        'INVALID_OPTION',
        `${this.title}: the range [${misfit.join(', ')}] overlaps another or lies outside X.`,
      );
    return matrices.map((matrix, view) => {
      const own = sorted.filter((each) => each[0] === view);
      const bounds = [...new Set([0, ...own.flatMap(([, start, end]) => [start, end]), matrix.columns])];
      const counts = own.length > 0 ? storedCounts(toNonZeros(matrix)) : new Int32Array(0);
      return bounds.slice(0, -1).map((start, i) =>
        own.some((each) => each[1] === start)
          ? {
              start,
              factors: termFactors(counts.subarray(start, bounds[i + 1]), matrix.rows),
              means: undefined,
            }
          : { start, ...measurementScales(columnRange(matrix, start, bounds[i + 1])) },
      );
    });
  }

  protected override isValidViewState(spans: Span[], width: number): boolean {
    const ends = [...spans.slice(1).map(({ start }) => start), width];
    return (
      spans[0].start === 0 &&
      spans.every(({ start, factors, means = factors }, i) =>
        [factors, means].every((each) => isVector(each, ends[i] - start)),
      )
    );
  }

  protected override mapView(matrix: Matrix, spans: Span[]): Matrix {
    const [{ means: firstMeans, factors: firstFactors }] = spans;
    // A view with no terms comes out dense.
    if (spans.length === 1 && firstMeans)
      return scaleColumns(centredCopy({ matrix, means: firstMeans }), firstFactors);
    const sparse = toSparse(matrix);
    const blocks = spans.map(({ start, factors, means }) => {
      const end = start + factors.length;
      if (!means)
        return tfIdf(
          blockOf(sparse, start, end, (value, term) => value * factors[term] !== 0),
          factors,
        );
      const centred = centreColumns(joinBlocks(matrix.rows, [blockOf(sparse, start, end)]), means);
      return blockOf(toNonZeros(mapStored(centred, (value, _, j) => value * factors[j])));
    });
    const joined = toNonZeros(joinBlocks(matrix.rows, blocks));
    return matrix instanceof SparseMatrix ? joined : toDense(joined);
  }
}
