// Inner products and distances between each of some rows (down) and each of a fixed set of points (across).
import { activeBackend, multiply } from './active-backend.ts';
import type { Backend } from './backend.ts';
import { DenseMatrix } from './dense-matrix.ts';
import { type Matrix, storedRow, toDense, toSparse } from './reshape.ts';
import { squaredRowLengths } from './row-norms.ts';
import { type ByteRows, asBytes, denseManhattan } from './simd/distances.ts';
import { multiplyFewRows } from './simd/few-rows.ts';
import { overTiles } from './simd/tiles.ts';
import { SparseMatrix } from './sparse-matrix.ts';
import { multiplySparse, transposeSparse } from './sparse-products.ts';

/** Up to this many rows, copying a large matrix to the backend costs more than a plain loop over it. */
const FEW_ROWS = 2;

/** A B or A Bᵀ. On simd a row's result does not depend on the size of its batch, to the last bit. */
function multiplyByRow(
  a: DenseMatrix,
  b: DenseMatrix,
  transposeB: boolean,
  product: Backend['multiply'],
): DenseMatrix {
  return a.rows <= FEW_ROWS ? multiplyFewRows(a, b, transposeB) : product(a, b, { transposeB });
}

/** A B, for a B that is large and kept, such as a model's weights. */
export function multiplyRows(a: Matrix, b: DenseMatrix): DenseMatrix {
  return a instanceof SparseMatrix ? multiplySparse(a, b) : multiplyByRow(a, b, false, multiply);
}

const absoluteSums = (matrix: Matrix): Float64Array =>
  Float64Array.from({ length: matrix.rows }, (_, row) =>
    storedRow(matrix, row).reduce((total, value) => total + Math.abs(value), 0),
  );

/** Overwrites each entry x with max(0, its row's term + its column's term − 2x). */
function subtractTwice(shared: DenseMatrix, ofRows: Float64Array, ofColumns: Float64Array): DenseMatrix {
  overTiles('toDistances', shared, { ofRows, ofColumns, target: shared.data });
  return shared;
}

/** Points that are compared with many batches of rows. What is derived from them is kept for the next batch. */
export class PointSet {
  readonly points: Matrix;
  #byColumn: SparseMatrix | undefined;
  #squaredLengths: Float64Array | undefined;
  #absoluteSums: Float64Array | undefined;
  #bytes: ByteRows | false | undefined;

  constructor(points: Matrix) {
    this.points = points;
  }

  products(rows: Matrix): DenseMatrix {
    const { points } = this;
    if (points instanceof SparseMatrix) return this.#sumOverSharedColumns(toSparse(rows), 'product');
    return multiplyByRow(toDense(rows), points, true, (a, b, options) =>
      activeBackend().multiplyData(a, b, options),
    );
  }

  /** From inner products, so a large common offset costs digits: centre the columns first. */
  squaredDistances(rows: Matrix): DenseMatrix {
    this.#squaredLengths ??= squaredRowLengths(this.points);
    return subtractTwice(this.products(rows), squaredRowLengths(rows), this.#squaredLengths);
  }

  manhattanDistances(rows: Matrix): DenseMatrix {
    const { points } = this;
    if (points instanceof DenseMatrix) {
      const ofPoints = (this.#bytes ??= asBytes(points) ?? false);
      const ofRows = ofPoints && asBytes(toDense(rows));
      return ofRows ? denseManhattan(ofRows, ofPoints) : denseManhattan(toDense(rows), points);
    }
    this.#absoluteSums ??= absoluteSums(points);
    const overlaps = this.#sumOverSharedColumns(toSparse(rows), 'overlap');
    return subtractTwice(overlaps, absoluteSums(rows), this.#absoluteSums);
  }

  /** The overlap of x and y is (|x| + |y| − |x − y|) / 2. Like their product, it is 0 unless both are stored. */
  #sumOverSharedColumns(rows: SparseMatrix, term: 'product' | 'overlap'): DenseMatrix {
    this.#byColumn ??= transposeSparse(this.points as SparseMatrix);
    const { rowStarts: starts, columnIndices: holders, nonZeros: values } = this.#byColumn;
    const result = new DenseMatrix(rows.rows, this.points.rows);
    for (let row = 0; row < rows.rows; row++) {
      const sums = storedRow(result, row);
      for (let entry = rows.rowStarts[row]; entry < rows.rowStarts[row + 1]; entry++) {
        const x = rows.nonZeros[entry];
        const end = starts[rows.columnIndices[entry] + 1];
        let at = starts[rows.columnIndices[entry]];
        if (term === 'product') for (; at < end; at++) sums[holders[at]] += x * values[at];
        else
          for (; at < end; at++)
            sums[holders[at]] += (Math.abs(x) + Math.abs(values[at]) - Math.abs(x - values[at])) / 2;
      }
    }
    return result;
  }
}
