// Products of a row or two with a large matrix, for which copying that matrix to the kernel costs more than
// the arithmetic. They add in the kernel's order, so a row gets the same bits alone as in a batch.
import { DenseMatrix } from '../dense-matrix.ts';

/** The kernel sums this many terms before it adds them to the result: DEPTH in gemm.ts. */
const RUN = 256;

/** Sets `sums` to the terms of the row times B, from `start` up to `end`. */
type RunSum = (row: Float64Array, b: DenseMatrix, start: number, end: number, sums: Float64Array) => void;

const overRows: RunSum = (row, { columns, data }, start, end, sums) => {
  sums.fill(0);
  for (let p = start, at = start * columns; p < end; p++) {
    const x = row[p];
    for (let j = 0; j < columns; j++) sums[j] += x * data[at++];
  }
};

/** Four rows of B at a time, so that each addition need not wait for the last. */
const overColumns: RunSum = (row, { rows, columns, data }, start, end, sums) => {
  for (let j = 0; j < rows; j += 4) {
    const first = j * columns;
    const second = Math.min(j + 1, rows - 1) * columns;
    const third = Math.min(j + 2, rows - 1) * columns;
    const fourth = Math.min(j + 3, rows - 1) * columns;
    let s0 = 0,
      s1 = 0,
      s2 = 0,
      s3 = 0;
    for (let p = start; p < end; p++) {
      const x = row[p];
      s0 += x * data[first + p];
      s1 += x * data[second + p];
      s2 += x * data[third + p];
      s3 += x * data[fourth + p];
    }
    sums[j] = s0;
    if (j + 1 < rows) sums[j + 1] = s1;
    if (j + 2 < rows) sums[j + 2] = s2;
    if (j + 3 < rows) sums[j + 3] = s3;
  }
};

/** A B or A Bᵀ. */
export function multiplyFewRows(a: DenseMatrix, b: DenseMatrix, transposeB: boolean): DenseMatrix {
  const width = transposeB ? b.rows : b.columns;
  const result = new DenseMatrix(a.rows, width);
  const ofRun = new Float64Array(width);
  for (let i = 0; i < a.rows; i++) {
    const row = a.data.subarray(i * a.columns, (i + 1) * a.columns);
    for (let start = 0; start < row.length; start += RUN) {
      (transposeB ? overColumns : overRows)(row, b, start, Math.min(row.length, start + RUN), ofRun);
      for (let j = 0; j < width; j++) result.data[i * width + j] += ofRun[j];
    }
  }
  return result;
}
