import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../../../../test/support/matrices.ts';
import { Shifter } from '../../../../test/support/steps.js';
import { Pipeline, checkEstimator } from '../index.ts';

const X = [
  [1, 10],
  [3, 30],
];
const nested = () =>
  new Pipeline([
    ['a', new Shifter({ factor: 2 })],
    ['inner', new Pipeline([['b', new Shifter({ factor: 3 })]])],
  ]);

describe('Pipeline', () => {
  it('fits clones, in order, on any form of matrix', () => {
    const step = new Shifter();
    expect(new Pipeline([['a', step]]).fit(X).steps.a.getState()).toEqual([2, 20]);
    expect(step.getState()).toBeUndefined();
    for (const input of [X, new Matrix(X), X.map((row) => Float32Array.from(row))])
      expectClose(nested().fitTransform(input), [-6, -60, 6, 60]);
  });

  it('gets and sets nested parameters and whole steps', () => {
    const pipeline = nested().setParams({ inner__b__factor: 5, a: 'passthrough' });
    expect(pipeline.clone().getParams()).toMatchObject({ a: 'passthrough', inner__b__factor: 5 });
    expectClose(pipeline.fitTransform(X), [-5, -50, 5, 50]);
  });

  it('sets nothing if one parameter is wrong, and names the nearest', () => {
    const pipeline = nested();
    expect(() => pipeline.setParams({ a__factor: 9, inner__b__facter: 1 } as never)).toThrow(
      errorWith('UNKNOWN_OPTION', /Did you mean 'inner__b__factor'/),
    );
    expect(() => pipeline.setParams({ a__factor: 9, inner__b: 4 } as never)).toThrow(
      errorWith('INVALID_OPTION', /step 'inner'/),
    );
    expect(pipeline.getParams().a__factor).toBe(2);
  });

  it('keeps its fit when a later one fails', () => {
    const pipeline = nested().fit(X);
    expect(() => pipeline.fit([[1, NaN]])).toThrow(errorWith('NOT_FINITE'));
    expectClose(pipeline.transform(X), [-6, -60, 6, 60]);
  });

  it.each([
    [[], /list of \[name, step\]/],
    [[['a__b', new Shifter()]], /'a__b'/],
    [[['1', new Shifter()]], /not numbers/],
    [
      [
        ['a', new Shifter()],
        ['a', new Shifter()],
      ],
      /'a' stands twice/,
    ],
    [[['a', Shifter]], /must be an estimator/],
  ])('refuses the steps %#', (steps, message) => {
    expect(() => new Pipeline(steps as never)).toThrow(errorWith('INVALID_OPTION', message));
  });

  it.each([
    [[[1, 2], [3]], undefined, 'SHAPE_MISMATCH', /row 1 has 1 values, but row 0 has 2/],
    [
      [
        [1, 2],
        [3, NaN],
      ],
      undefined,
      'NOT_FINITE',
      /NaN at row 1, column 1/,
    ],
    [[[1, '2']], undefined, 'INVALID_INPUT', /'2' at row 0, column 1/],
    [[[1, undefined]], undefined, 'INVALID_INPUT', /undefined at row 0, column 1/],
    [[[1, null]], undefined, 'NOT_FINITE', /NaN at row 0, column 1.*SimpleImputer/],
    [[1, 2], undefined, 'INVALID_INPUT', /single sample/],
    [[], undefined, 'INVALID_INPUT', /0 × 0/],
    [{ image: X, text: [[1], [Infinity]] }, undefined, 'NOT_FINITE', /view 'text'.*row 1/],
    [X, [1, 2, 3], 'SHAPE_MISMATCH', /X has 2 and Y has 3/],
    [X, ['a', 1], 'INVALID_LABELS', /row 1 has 1/],
  ])('names the cause and the place of bad input %#', (input, target, code, message) => {
    expect(() => nested().fit(input as never, target)).toThrow(errorWith(code, message));
  });

  it('lets no step drop a row or give NaN', () => {
    const giving = (result) =>
      new Pipeline([
        [
          'odd',
          new (class extends Shifter {
            override transform = () => result;
          })(),
        ],
      ]);
    expect(() => giving([[1]]).fitTransform(X)).toThrow(
      errorWith('CONTRACT_VIOLATION', /step 'odd'.*2 rows/),
    );
    expect(() => giving([[1], [NaN]]).fitTransform(X)).toThrow(errorWith('NOT_FINITE', /row 1/));
  });
});

describe('checkEstimator', () => {
  it("passes a user's step that keeps the contract", () => {
    expect(() => checkEstimator(new Shifter({ factor: 2 }))).not.toThrow();
  });

  it.each([
    [
      /fit returns the estimator/,
      class extends Shifter {
        override fit(data) {
          super.fit(data);
          return undefined as never;
        }
      },
    ],
    [
      /nothing changes its input/,
      class extends Shifter {
        override fit(data) {
          return super.fit(data.mul(2));
        }
      },
    ],
    [
      /clone keeps the parameters/,
      class extends Shifter {
        override clone() {
          return super.clone().setParams({ factor: 1 });
        }
      },
    ],
    [
      /does not depend on the other rows/,
      class extends Shifter {
        override transform(data) {
          this.fit(data);
          return super.transform(data);
        }
      },
    ],
    [
      /whatever was fitted before/,
      class extends Shifter {
        override fit(data) {
          return this.getState() ? this : super.fit(data);
        }
      },
    ],
    [
      /holds nothing of the fit/,
      class extends Shifter {
        override clone() {
          const clone = super.clone();
          clone.setState(this.getState());
          return clone;
        }
      },
    ],
    [
      /no NaN/,
      class extends Shifter {
        override transform(data) {
          return super.transform(data).map(() => [NaN]);
        }
      },
    ],
  ])('finds that a step breaks %s', (rule, Faulty) => {
    expect(() => checkEstimator(new Faulty({ factor: 2 }))).toThrow(errorWith('CONTRACT_VIOLATION', rule));
  });
});
