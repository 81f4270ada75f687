import { SparseMatrix, fromRows, sliceColumns, toSparse, totalVariance } from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../../../test/support/matrices.ts';
import { references } from '../../../test/support/references.ts';
import {
  Augmenter,
  Concatenator,
  Normalizer,
  OCCA,
  RCOMCCA,
  SimpleImputer,
  StandardScaler,
} from './index.ts';

const { x, y } = references;

describe('StandardScaler', () => {
  it('agrees with scikit-learn: at once, in batches, and within views', () => {
    expectClose(new StandardScaler().fitTransform(x), references.scaled);
    expectClose(
      new StandardScaler().fit(x.slice(0, 1)).partialFit(x.slice(1, 9)).partialFit(x.slice(9)).transform(x),
      references.scaled,
    );
    expectClose(new StandardScaler().fit({ x, y }).transform({ y, x }).x, references.scaled);
  });

  it('leaves a constant column at zero, and loses nothing to a large offset', () => {
    const scaler = new StandardScaler()
      .partialFit([
        [0.1, 1e9 + 1],
        [0.1, 1e9 + 3],
      ])
      .partialFit([
        [0.1, 1e9 + 3],
        [0.1, 1e9 + 1],
      ]);
    expect(scaler.mean).toEqual([0.1, 1e9 + 2]);
    expect(scaler.scale).toEqual([1, 1]);
  });

  it('keeps a sparse matrix sparse without centring', () => {
    const scaled = new StandardScaler({ withMean: false }).fitTransform(
      toSparse(
        fromRows([
          [0, 6],
          [4, 0],
        ]),
      ),
    );
    expect(scaled).toBeInstanceOf(SparseMatrix);
    expectClose(scaled, [0, 2, 2, 0]);
  });
});

it.each(['l1', 'l2', 'max'] as const)(
  'Normalizer agrees with scikit-learn on the %s norm, at any magnitude',
  (norm) => {
    expectClose(new Normalizer({ norm }).fitTransform(x.slice(0, 3)), references.normalised[norm]);
    expectClose(
      new Normalizer({ norm }).fitTransform([
        [0, 0],
        [1e300, 0],
        [0, -1e-300],
      ]),
      [0, 0, 1, 0, 0, -1],
    );
  },
);

describe('SimpleImputer', () => {
  const gaps = fromRows(references.gaps.map((row) => row.map((value) => value ?? NaN)));

  it.each(['mean', 'median', 'most-frequent'] as const)("agrees with scikit-learn's %s", (strategy) => {
    for (const input of [gaps, toSparse(gaps)]) {
      expectClose(
        new SimpleImputer({ strategy }).fit(input).transform([[NaN, NaN, NaN]]),
        references.fills[strategy],
      );
    }
  });

  it('keeps a column that has no values, and refuses infinity', () => {
    expectClose(
      new SimpleImputer({ fillValue: 7 }).fitTransform([
        [NaN, 1],
        [NaN, NaN],
      ]),
      [7, 1, 7, 1],
    );
    expect(() => new SimpleImputer().fit([[Infinity]])).toThrow(errorWith('NOT_FINITE'));
  });
});

describe('Augmenter', () => {
  it("gives the input's columns, then the embedding at the same total variance", () => {
    const transformer = new OCCA({ nComponents: 2 });
    const [plain, balanced] = [false, true].map((balance) =>
      new Augmenter({ transformer, balance }).fitTransform(x, y),
    );
    expect(() => transformer.xWeights).toThrow(errorWith('NOT_FITTED'));
    expectClose(sliceColumns(plain, 6, 8), transformer.fitTransform(x, y), 0);
    expectClose(sliceColumns(balanced, 0, 6), x, 0);
    expect(totalVariance(sliceColumns(balanced, 6, 8))).toBeCloseTo(totalVariance(fromRows(x)), 9);
  });

  it('counts each view as a block', () => {
    const augmented = new Augmenter({ transformer: new RCOMCCA({ nComponents: 1 }) }).fitTransform({ x, y });
    const variances = [
      [0, 6],
      [6, 10],
      [10, 12],
    ].map(([start, end]) => totalVariance(sliceColumns(augmented, start, end)));
    expectClose(
      variances,
      Array(3).fill((totalVariance(fromRows(x)) + totalVariance(fromRows(y))) / 2),
      1e-9,
    );
  });
});

it('Concatenator selects, orders and balances views', () => {
  const views = { a: [[0], [4]], b: [[1], [3]], c: [[5], [5]] };
  expectClose(new Concatenator({ views: ['b', 'a'] }).fitTransform(views), [1, 0, 3, 4]);
  expectClose(new Concatenator({ balance: true }).fitTransform(views), [0, 1, 5, 2, 3, 5]);
  expect(() => new Concatenator({ views: ['d'] }).fit(views)).toThrow(errorWith('SHAPE_MISMATCH', /'d'/));
});

it.each(['mean', 'median', 'most-frequent'] as const)(
  "SimpleImputer's %s counts the zeros that a sparse matrix leaves out",
  (strategy) => {
    const cell = fc.constantFrom(0, 0, 0, -2, -1, 1, 3, NaN);
    const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 1, maxLength: 9 });
    fc.assert(
      fc.property(rows, (given) => {
        const dense = fromRows(given);
        const [expected, found] = [dense, toSparse(dense)].map(
          (X) => new SimpleImputer({ strategy }).fit(X).statistics,
        );
        expect(found).toEqual(expected.map((value) => expect.closeTo(value, 12)));
      }),
      { seed: 1 },
    );
  },
);
