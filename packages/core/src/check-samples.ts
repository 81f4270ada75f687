// The data on which checkEstimator tries an estimator.
import { OrtholearnError, Random, sliceColumns } from '@ortholearn/linalg';
import { type AnyData, readAnyData, rowCount, takeDataRows } from './input/data.ts';
import { ItemList } from './input/items.ts';
import { readTargetFor, takeTargetRows } from './input/target.ts';
import type { Target } from './input/types.ts';

export const ROWS = 90;
const [COLUMNS, LABELS] = [24, 8];

export interface Sample {
  X: AnyData;
  Y: Target;
}

/** One of each kind of data that an estimator may be made for. */
export function samples(seed: number): Sample[] {
  const random = new Random(seed);
  const matrix = random.normalMatrix(ROWS, COLUMNS);
  const labels = sliceColumns(matrix, 0, LABELS);
  labels.data.forEach((value, i) => (labels.data[i] = Number(value + random.normal() > 0)));
  const classes = Array.from({ length: ROWS }, (_, row) => labels.get(row, 0) + 2 * labels.get(row, 1));
  const views = {
    a: sliceColumns(matrix, 0, 7),
    b: sliceColumns(matrix, 7, 15),
    c: sliceColumns(matrix, 15, COLUMNS),
  };
  const words = ['red', 'green', 'blue', 'small', 'large', 'round'];
  const rows = matrix.to2DArray();
  const texts = rows.map((row) => words.filter((_, j) => row[j] > -0.5).join(' ') || words[0]);
  const records = rows.map(([a, b, c], row) => ({ a, b, c, kind: words[row % 3] }));
  return [matrix, views, new ItemList(texts), new ItemList(records)].flatMap<Sample>((X) =>
    [labels, classes].map((Y) => ({ X, Y })),
  );
}

/** Rows of one's own for `checkEstimator`, in any form that `fit` takes. */
export interface OwnData {
  X: unknown;
  Y: unknown;
}

const FEWEST_OWN_ROWS = 20;

/** The even rows and the odd rows, so that data sorted by class has every class in both. */
export function halvesOf(data: OwnData): [Sample, Sample] {
  const X = readAnyData(data.X, { acceptsMissing: true });
  const Y = readTargetFor(rowCount(X), data.Y);
  if (Y === undefined || rowCount(X) < FEWEST_OWN_ROWS)
    throw new OrtholearnError(
      'INVALID_INPUT',
      `checkEstimator's data must be { X, Y }, with at least ${FEWEST_OWN_ROWS} rows.`,
    );
  const half = (first: number): Sample => {
    const rows = Array.from({ length: Math.floor(rowCount(X) / 2) }, (_, i) => first + 2 * i);
    return { X: takeDataRows(X, rows), Y: takeTargetRows(Y, rows) };
  };
  return [half(0), half(1)];
}
