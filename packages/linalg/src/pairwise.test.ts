import { expect, it } from 'vitest';
import { expectClose, matrixFrom, product, randomMatrix } from '../../../test/support/matrices.ts';
import {
  DenseMatrix,
  PointSet,
  Random,
  decay,
  denseManhattan,
  forEachSortedColumn,
  multiplyRows,
  multiplySparse,
  rowRange,
  toSparse,
} from './index.ts';

const withZeros = (matrix) =>
  matrixFrom(matrix.rows, matrix.columns, (i, j) => matrix.get(i, j) * ((i + j) % 3));

function summed(a, b, term) {
  return matrixFrom(a.rows, b.rows, (i, j) => {
    let total = 0;
    for (let p = 0; p < a.columns; p++) total += term(a.data[i * a.columns + p], b.data[j * a.columns + p]);
    return total;
  });
}

it.each([
  [1, 1, 1],
  [2, 7, 3],
  [9, 5, 34],
  [270, 259, 5],
])(
  'products and distances of %i rows and %i points in %i columns are those of a plain loop',
  (m, n, width) => {
    const [rows, points] = [withZeros(randomMatrix(m, width, 1)), withZeros(randomMatrix(n, width, 2))];
    for (const set of [new PointSet(points), new PointSet(toSparse(points))]) {
      for (const given of [rows, toSparse(rows)]) {
        expectClose(
          set.products(given),
          summed(rows, points, (x, y) => x * y),
          1e-11,
        );
        expectClose(
          set.squaredDistances(given),
          summed(rows, points, (x, y) => (x - y) ** 2),
          1e-11,
        );
        expectClose(
          set.manhattanDistances(given),
          summed(rows, points, (x, y) => Math.abs(x - y)),
          1e-11,
        );
      }
    }
    const weights = randomMatrix(width, n, 3);
    expectClose(multiplyRows(rows, weights), product(rows, weights), 1e-11);
  },
);

it.each([1, 33, 5000])('distances between rows of %i bytes are exact, at the extremes too', (columns) => {
  const random = new Random(columns);
  const bytes = (rows, first) => ({
    rows,
    columns,
    data: Uint8Array.from({ length: rows * columns }, (_, at) =>
      at < columns ? first : random.integer(256),
    ),
  });
  const [a, b] = [bytes(3, 0), bytes(61, 255)];
  expectClose(
    denseManhattan(a, b),
    summed(a, b, (x, y) => Math.abs(x - y)),
    0,
  );
});

it('decay is Math.exp to the last digits, and 0 for what is very far', () => {
  const values = Float64Array.from({ length: 40_001 }, (_, i) => i / 260);
  const { data } = decay(new DenseMatrix(1, values.length, values), 0.5);
  expectClose(
    data.map((value, i) => value / Math.exp(-0.5 * values[i]) - 1),
    values.map(() => 0),
    1e-15,
  );
  expect([...decay(new DenseMatrix(1, 4, Float64Array.of(0, 81, 1e300, Infinity)), 1).data]).toEqual([
    1, 0, 0, 0,
  ]);
});

it('a sparse product is the plain sum to the last bit, in the kernel and outside it', () => {
  const a = withZeros(randomMatrix(60, 50));
  for (const columns of [1, 23]) {
    const [right, left] = [randomMatrix(50, columns, 1), randomMatrix(60, columns, 2)];
    expectClose(multiplySparse(toSparse(a), right), product(a, right), 0);
    expectClose(multiplySparse(toSparse(a), left, true), product(a.transpose(), left), 0);
  }
});

it("sorted columns hold a sparse column's zeros in their place", () => {
  const matrix = withZeros(randomMatrix(11, 4));
  const expected = [0, 1, 2, 3].map((j) => matrix.getColumn(j).sort((x, y) => x - y));
  for (const form of [matrix, toSparse(matrix)]) {
    const columns = [];
    forEachSortedColumn(form, (values) => columns.push([...values]));
    expectClose(columns, expected, 0);
  }
});

it.each([5, 300, 1400])('a row of %i columns gets the same bits alone as in a batch', (width) => {
  const [rows, points, weights] = [
    randomMatrix(5, width, 1),
    new PointSet(randomMatrix(7, width, 2)),
    randomMatrix(width, 3, 3),
  ];
  const one = rowRange(rows, 3, 4);
  expect(points.products(one).getRow(0)).toEqual(points.products(rows).getRow(3));
  expect(multiplyRows(one, weights).getRow(0)).toEqual(multiplyRows(rows, weights).getRow(3));
});
