// Numbers that only count the rows. Rows are often sorted by class or by time, so a counter seems to tell the
// class, and tells nothing of new rows.
import type { Column } from '../table/column.ts';
import type { Table } from '../table/table.ts';

/** With fewer rows, counts may run on by chance. */
const LEAST_IN_ORDER = 10;
/** So many whole numbers all differ, within a range twice as wide, less than once in 5,000 times. */
const LEAST_IN_ANY_ORDER = 30;
/** A count may start again where files were joined. Shorter runs may be the hours of a day, or a patient's visits. */
const [MOST_RUNS, LEAST_MEAN_RUN] = [10, 50];

/** Whether whole numbers all differ, and fill half of their range or more. */
function fillTheirRange(values: Float64Array): boolean {
  const lowest = values.reduce((least, value) => Math.min(least, value));
  const isSeen = new Uint8Array(2 * values.length);
  return values.every((value) => isSeen[value - lowest]++ === 0);
}

/** Whether the values go by even steps, or would go by ones if the rows were sorted and none had been deleted. */
export function countsRows(values: Float64Array): boolean {
  const rows = values.length;
  if (rows < LEAST_IN_ORDER || !values.every(Number.isInteger)) return false;
  const breaksOf = (step: number): number =>
    values.reduce((count, value, row) => count + Number(row > 0 && value - values[row - 1] !== step), 0);
  if (values[1] !== values[0] && breaksOf(values[1] - values[0]) === 0) return true;
  if (breaksOf(1) + 1 <= Math.min(MOST_RUNS, rows / LEAST_MEAN_RUN)) return true;
  return rows >= LEAST_IN_ANY_ORDER && fillTheirRange(values);
}

/** A sparse format leaves out the cell that holds 0. */
export function isRowCounter({ rows }: Table, column: Column): boolean {
  if (column.use.isText || column.hasText || column.length < rows - 1) return false;
  const { values } = column.numbers(() => NaN);
  return countsRows(values.length === rows ? values : Float64Array.from(column.cells(rows) as number[]));
}
