import {
  COLUMN_SCALING,
  type ColumnScaling,
  type Data,
  type FitOptions,
  type Input,
  type OptionSpec,
  type TargetInput,
  boolean,
  isVector,
  matricesOf,
  warn,
} from '@ortholearn/core';
import {
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  cachedFor,
  columnMeans,
  columnRanges,
  columnVaries,
  commonUnit,
  mapStored,
  reciprocals,
  scaleColumns,
  squaredDeviations,
  subtractFromRows,
  toDense,
  unitOfRange,
} from '@ortholearn/linalg';
import { mergeMeans } from './statistics/moments.ts';
import { outlyingRow, warnOfOutlyingRow } from './statistics/outlying-row.ts';
import { type ByColumn, ViewWise } from './view-wise.ts';

/** The options of `StandardScaler`. */
export interface StandardScalerOptions {
  /**
   * Takes each column's mean off. That makes a sparse matrix dense; without it, one stays sparse.
   * @default true
   */
  withMean: boolean;
  /**
   * Divides each column by its standard deviation.
   * @default true
   */
  withStd: boolean;
}

const OPTIONS: OptionSpec<StandardScalerOptions> = {
  withMean: { ...boolean, default: true },
  withStd: { ...boolean, default: true },
};

interface ColumnMoments {
  rows: number;
  means: Float64Array;
  /** Σ ((x − mean) / unit)². */
  squares: Float64Array;
  /** Absent unless a column's values are too tiny to square. */
  units?: Float64Array;
}

/** A sum of squares above this shows that a column needs no unit. */
const SAFE_SQUARES = 1e-100;

/** The unit of each column, for a batch together with the rows before it, or nothing if all are 1. */
function unitsFor(
  before: ColumnMoments | undefined,
  matrix: Matrix,
  squares: Float64Array,
): Float64Array | undefined {
  if (squares.every((value) => value > SAFE_SQUARES)) return undefined;
  const units = columnRanges(matrix, before?.means).map((range, j) =>
    commonUnit(before?.squares[j] ? (before.units?.[j] ?? 1) : undefined, unitOfRange(range)),
  );
  return units.every((unit) => unit === 1) ? undefined : units;
}

function addRows(before: ColumnMoments | undefined, matrix: Matrix): ColumnMoments {
  const means = columnMeans(matrix);
  let squares = squaredDeviations(matrix, means);
  const overflowing = squares.findIndex((value) => !Number.isFinite(value));
  if (overflowing >= 0)
    throw new OrtholearnError(
      'NUMERICAL_FAILURE',
      `The variance of column ${overflowing} is too large for float64.`,
    );
  warnOfOutlyingRow('StandardScaler', 'X', outlyingRow(matrix, squares));
  const units = unitsFor(before, matrix, squares);
  if (units) {
    const scaled = mapStored(matrix, (value, _, column) => value / units[column]);
    squares = squaredDeviations(scaled, columnMeans(scaled));
  }
  if (before === undefined) return { rows: matrix.rows, means, squares, ...(units && { units }) };

  const { shift, weight, ...merged } = mergeMeans(before.rows, before.means, matrix.rows, means);
  const mergedSquares = squares.map((value, j) => {
    const unit = units?.[j] ?? 1;
    const conversion = Math.min(1, (before.units?.[j] ?? 1) / unit);
    return value + before.squares[j] * conversion ** 2 + weight * (shift[j] / unit) ** 2;
  });
  return { ...merged, squares: mergedSquares, ...(units && { units }) };
}

/** A column that does not vary is left at its scale. */
function deviationsOf({ rows, means, squares, units }: ColumnMoments): Float64Array {
  return squares.map((value, j) => {
    const deviation = Math.sqrt(value / rows) * (units?.[j] ?? 1);
    return columnVaries(deviation, means[j]) ? deviation : 1;
  });
}

const inverseDeviationsOf = cachedFor((moments: ColumnMoments) => reciprocals(deviationsOf(moments)));
const onesFor = cachedFor(({ means }: ColumnMoments) => means.map(() => 1));

/**
 * Brings each column to mean 0 and variance 1, so that no unit of measurement counts for more than another. The
 * shape is kept, and views give views.
 *
 * @example
 * new StandardScaler().fitTransform([[10], [30]]).getColumn(0); // [-1, 1]
 */
export class StandardScaler extends ViewWise<StandardScalerOptions, ColumnMoments> {
  static readonly builtInName: string = 'StandardScaler';

  constructor(options?: Partial<StandardScalerOptions>) {
    super(OPTIONS, options);
  }

  /** The training mean of each column, or those of each view. */
  get mean(): ByColumn {
    return this.byColumn(({ means }) => means);
  }

  /** The standard deviations, with the number of rows as the divisor; 1 for a constant column. */
  get scale(): ByColumn {
    return this.byColumn(deviationsOf);
  }

  /** Adds a batch of rows to those seen so far. */
  partialFit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.trainOnBatch(
      X,
      Y,
      (data, _target, _context, previous) =>
        matricesOf(data).map((matrix, view) => addRows(previous?.[view], matrix)),
      options,
    );
  }

  get [COLUMN_SCALING](): ColumnScaling {
    return {
      means: this.state.flatMap(({ means }) =>
        Array.from(means, (mean) => (this.options.withMean ? mean : 0)),
      ),
      factors: this.state.flatMap((moments) => Array.from(this.#factorsOf(moments))),
    };
  }

  protected override takesViewsOfOneRow(isBatch: boolean): boolean {
    if (!isBatch) return false;
    warn(
      'ORTHOLEARN_AMBIGUOUS_INPUT',
      `${this.title}: the first batch is a list of matrices of one row, and is read as the views of one sample. If they are rows, flatten the list; if they are views, name them.`,
    );
    return true;
  }

  protected override learn(X: Data): ColumnMoments[] {
    return matricesOf(X).map((matrix) => addRows(undefined, matrix));
  }

  protected override isValidViewState(
    { rows, means, squares, units }: ColumnMoments,
    width: number,
  ): boolean {
    return (
      rows > 0 && isVector(means, width) && isVector(squares, width) && (!units || isVector(units, width))
    );
  }

  protected override mapView(matrix: Matrix, moments: ColumnMoments): Matrix {
    const factors = this.#factorsOf(moments);
    if (this.options.withMean) return scaleColumns(subtractFromRows(toDense(matrix), moments.means), factors);
    return matrix instanceof SparseMatrix
      ? mapStored(matrix, (value, _, column) => value * factors[column])
      : scaleColumns(matrix, factors);
  }

  #factorsOf(moments: ColumnMoments): Float64Array {
    return (this.options.withStd ? inverseDeviationsOf : onesFor)(moments);
  }
}
