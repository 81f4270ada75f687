// A fill value such as 3.4e38 in several columns of one row makes those columns equal to within rounding,
// once they are centred or multiplied. No later care brings the other rows' values back.
import { warn } from '@ortholearn/core';
import { DenseMatrix, type Matrix } from '@ortholearn/linalg';

const SAMPLE_ROWS = 15;
/** A column that deviates by so many times its usual spread keeps under four digits of that in its squares. */
const MOST_DEVIATION = 1e6;

/** The range between the quartiles of a sample of the column. */
function usualSpread(matrix: DenseMatrix, column: number, sample: Float64Array): number {
  for (let i = 0; i < sample.length; i++)
    sample[i] = matrix.get(Math.floor((i * matrix.rows) / sample.length), column);
  const quarter = sample.length >> 2;
  return sample.sort()[sample.length - 1 - quarter] - sample[quarter];
}

/** A row that dwarfs the others in two columns or more. `squares` are the columns' sums of squared deviations. */
export function outlyingRow(matrix: Matrix, squares: Float64Array): number | undefined {
  if (!(matrix instanceof DenseMatrix)) return undefined;
  const sample = new Float64Array(Math.min(SAMPLE_ROWS, matrix.rows));
  const suspects = new Set<number>();
  for (let column = 0; column < matrix.columns; column++) {
    const spread = usualSpread(matrix, column, sample);
    if (spread === 0 || Math.sqrt(squares[column] / matrix.rows) <= MOST_DEVIATION * spread) continue;
    const row = matrix
      .getColumn(column)
      .reduce((worst, value, i, all) => (Math.abs(value) > Math.abs(all[worst]) ? i : worst), 0);
    if (suspects.has(row)) return row;
    suspects.add(row);
  }
  return undefined;
}

export function warnOfOutlyingRow(owner: string, name: string, row: number | undefined): void {
  if (row === undefined) return;
  warn(
    'ORTHOLEARN_BADLY_SCALED',
    `${owner}: row ${row} of ${name} is so much larger than the others, in several columns, that their values are lost in rounding. If it holds fill values, make those NaN for a SimpleImputer, or leave the row out.`,
  );
}
