// Expected values are plain loops, which the tiles must match to the last bit.
import { describe, expect, it } from 'vitest';
import { matrixFrom, randomMatrix } from '../../../test/support/matrices.ts';
import * as linalg from './index.ts';

// Odd sizes, several tiles of whole rows, and rows longer than a tile.
describe.each([
  [1, 1],
  [3, 5],
  [9001, 1],
  [301, 47],
  [3, 8195],
])('on a %i × %i matrix', (rows, columns) => {
  const [a, b] = [randomMatrix(rows, columns), randomMatrix(rows, columns, 1)];
  const [ofRows, ofColumns] = [randomMatrix(1, rows, 2).data, randomMatrix(1, columns, 3).data];
  const entries = (entryAt) => matrixFrom(rows, columns, entryAt).data;

  it('scales, adds and subtracts as a loop does', () => {
    expect(linalg.scale(a, 0.3).data).toEqual(entries((i, j) => 0.3 * a.get(i, j)));
    expect(linalg.addScaled(a, 0.3, b).data).toEqual(entries((i, j) => a.get(i, j) + 0.3 * b.get(i, j)));
    expect(linalg.blendInto(linalg.copyMatrix(a), -7, 0.3, b).data).toEqual(
      entries((i, j) => -7 * a.get(i, j) + 0.3 * b.get(i, j)),
    );
    expect(linalg.scaleRows(a, ofRows).data).toEqual(entries((i, j) => ofRows[i] * a.get(i, j)));
    expect(linalg.scaleColumns(a, [...ofColumns]).data).toEqual(
      entries((i, j) => ofColumns[j] * a.get(i, j)),
    );
    expect(linalg.subtractFromRows(a, ofColumns).data).toEqual(entries((i, j) => a.get(i, j) - ofColumns[j]));
  });

  it('sums squared deviations and products as a loop does', () => {
    expect(linalg.squaredDeviations(a, ofColumns)).toEqual(
      ofColumns.map((centre, j) => a.getColumn(j).reduce((sum, x) => sum + (x - centre) * (x - centre), 0)),
    );
    expect(linalg.dot(a, b)).toBeCloseTo(
      a.data.reduce((sum, x, at) => sum + x * b.data[at], 0),
      10,
    );
    expect(linalg.dot(a, a)).toBeCloseTo(
      a.data.reduce((sum, x) => sum + x * x, 0),
      8,
    );
  });

  it('finds the largest magnitude, or a NaN, wherever it is', () => {
    const last = a.data.length - 1;
    for (const at of [0, 1, 2, 3, 4095, 4096, last - 1, last].filter((each) => each >= 0 && each <= last)) {
      for (const value of [-99, -Infinity, NaN])
        expect(linalg.largestMagnitude(a.data.with(at, value))).toBe(Math.abs(value));
    }
  });
});
