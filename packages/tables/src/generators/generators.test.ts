import { concatColumns, svd } from '@ortholearn/linalg';
import { Matrix, correlation, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { makeMultilabel, makeTwoViews, makeViews } from '../index.ts';

/** How much of the later half of Y's variance a least-squares fit on the first half explains. */
function heldOutR2(X, Y) {
  const [x, y] = [X, Y].map((matrix) => new Matrix(matrix.to2DArray()).center('column'));
  const half = (m, i) => m.subMatrix((i * m.rows) / 2, ((i + 1) * m.rows) / 2 - 1, 0, m.columns - 1);
  const predicted = half(x, 1).mmul(solve(half(x, 0), half(y, 0)));
  return 1 - (predicted.sub(half(y, 1)).norm() / half(y, 1).norm()) ** 2;
}

it.each([makeMultilabel, makeTwoViews, makeViews])('%o depends on its seed alone', (make) => {
  expect(make({ rows: 20, seed: 1 })).toEqual(make({ rows: 20, seed: 1 }));
  expect(make({ rows: 20, seed: 1 }).X).not.toEqual(make({ rows: 20, seed: 2 }).X);
  expect(() => make({ row: 20 })).toThrow("Did you mean 'rows'?");
  expect(() => make({ rows: 1e13 })).toThrow(/needs about .* of memory/);
});

describe('makeMultilabel', () => {
  it('makes correlated labels that can be learnt', () => {
    const { X, Y, featureNames, labelNames } = makeMultilabel();
    expect([X.rows, X.columns, featureNames.length, labelNames.length]).toEqual([600, 40, 40, 6]);
    expect(heldOutR2(X, Y)).toBeGreaterThan(0.25);
    expect(correlation(new Matrix(Y.to2DArray())).sub(Matrix.eye(6)).abs().max()).toBeGreaterThan(0.3);
  });

  it.each([2, 7, 50])('puts every label on some of %i rows and not on all', (rows) => {
    for (const count of makeMultilabel({ rows, features: 1, labels: 30 }).Y.sum('column')) {
      expect(count).toBeGreaterThan(0);
      expect(count).toBeLessThan(rows);
    }
  });
});

it('makeTwoViews gives both views the same ⌈n/2⌉ + ⌈2n/5⌉ factors', () => {
  const { X, Y } = makeTwoViews({ rows: 200, xFeatures: 20, yFeatures: 15 });
  const { values } = svd(concatColumns([X, Y]));
  expect(values.filter((value) => value > 0.01)).toHaveLength(18);
  expect(values.at(-1)).toBeGreaterThan(1e-3);
});

it('makeViews gives named views that each tell the classes apart', () => {
  const { X, Y } = makeViews({ rows: 300, features: { image: 20, text: 15 }, classes: 3 });
  const indicators = new Matrix(Y.map((label) => [0, 1, 2].map((each) => Number(each === label))));
  expect(indicators.sum('column')).toEqual([100, 100, 100]);
  expect(heldOutR2(X.image, indicators)).toBeGreaterThan(0.2);
  expect(heldOutR2(X.text, indicators)).toBeGreaterThan(0.2);
  expect(Object.keys(makeViews({ features: [2, 3] }).X)).toEqual(['view1', 'view2']);
});
