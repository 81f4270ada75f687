import { columnInfoOf } from '@ortholearn/core';
import {
  type Matrix,
  SparseMatrix,
  countBelow,
  forEachSortedColumn,
  storedValues,
  takeRows,
  transpose,
  transposeSparse,
} from '@ortholearn/linalg';
import { forEachNonZero } from './equal-rows.ts';

/** Of more values than this, a sample of the rows tells how common each is. */
const MOST_SORTED_VALUES = 1e6;

/**
 * For each of `rows`, how many of the `distinct` rows would be equal to it if the columns were independent. With
 * `partners`, it is how many would be as near as its partner in every column but the dates. Gaps and a column's usual value count
 * as certain.
 */
export function expectedByChance(
  views: readonly Matrix[],
  distinct: readonly number[],
  rows: readonly number[],
  partners?: readonly number[],
): Float64Array {
  const expected = new Float64Array(rows.length).fill(distinct.length);
  for (const matrix of rows.length > 0 ? views : []) {
    const taken = takeRows(matrix, rows);
    const byColumn = taken instanceof SparseMatrix ? transposeSparse(taken) : transpose(taken);
    const stride = Math.ceil(storedValues(matrix).length / MOST_SORTED_VALUES);
    const sample = distinct.filter((_, i) => i % (stride || 1) === 0);
    const dates = new Set(partners && columnInfoOf(matrix)?.dateColumns);
    forEachSortedColumn(takeRows(matrix, sample), (sorted, column) =>
      forEachNonZero(byColumn, column, (i, value) => {
        // A little over the difference, so that rounding cannot leave out the partner's own value.
        const reach = 1.001 * Math.abs((partners ? matrix.get(partners[i], column) : value) - value);
        const count = countBelow(sorted, value + reach, true) - countBelow(sorted, value - reach);
        const share = count / sorted.length || 1 / distinct.length;
        if (share <= 0.5 && !Number.isNaN(reach) && !dates.has(column)) expected[i] *= share;
      }),
    );
  }
  return expected;
}
