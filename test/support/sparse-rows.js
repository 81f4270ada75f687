import { SparseMatrix } from 'ortholearn';

/** Rows as the built package's sparse matrix. */
export function sparseOf(rows) {
  const kept = rows.map((row) => [...row.keys()].filter((column) => row[column] !== 0));
  return new SparseMatrix(rows.length, rows[0].length, {
    rowStarts: Int32Array.from({ length: rows.length + 1 }, (_, row) => kept.slice(0, row).flat().length),
    columnIndices: Int32Array.from(kept.flat()),
    nonZeros: Float64Array.from(rows.flat().filter((value) => value !== 0)),
  });
}
