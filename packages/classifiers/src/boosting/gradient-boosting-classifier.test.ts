import { SNAPSHOT } from '@ortholearn/core';
import { DenseMatrix, Random, SparseMatrix, takeRows, toSparse } from '@ortholearn/linalg';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectClose, matrixFrom } from '../../../../test/support/matrices.ts';
import { boostingReferences } from '../../../../test/support/references.ts';
import { FIT_HELD_OUT, MEMBER_SCORES } from '../member.ts';
import { outputsOf } from '../outputs.ts';
import { isValidBoosting } from './boosted-trees.ts';
import { GradientBoostingClassifier } from './gradient-boosting-classifier.ts';

const { targets, weights, cases } = boostingReferences;
const X = boostingReferences.X.map((row) => row.map((value) => value ?? NaN));
const treesOf = (model) => model[SNAPSHOT]().fitted.state.model;
const sigmoid = (x) => 1 / (1 + Math.exp(-x));
const range = (length, first = 0) => Array.from({ length }, (_, i) => first + i);
const second = (model, rows) => model.predictProba(rows).getColumn(1);
const logLoss = (probabilities, Y) =>
  Y.reduce((total, y, row) => total - Math.log(probabilities.get(row, y)), 0) / Y.length;
const STUMP = { nTrees: 1, learningRate: 1, maxLeaves: 2, minRowsPerLeaf: 1 };

/** Columns of every kind: measurements, few values, mostly one value, rare values, and gaps. */
function mixedRows(random, rows) {
  const kinds = [
    () => random.normal(),
    () => random.integer(4) - 1,
    () => (random.integer(5) ? 7 : random.integer(3)),
    () => (random.integer(25) ? 0 : random.normal()),
    () => (random.integer(4) ? random.normal() : NaN),
    () => (random.integer(30) ? 0 : NaN),
  ];
  return matrixFrom(rows, kinds.length, (_, column) => kinds[column]());
}

describe('with a number of trees', () => {
  it.each(cases)("gives scikit-learn's probabilities for $target classes (weighted: $isWeighted)", (each) => {
    const model = new GradientBoostingClassifier(each.options);
    model.fit(X, targets[each.target], each.isWeighted ? { sampleWeight: weights } : {});
    expectClose(model.predictProba(X.slice(0, 60)), each.probabilities, 1e-4);
  });

  // From p = 1/4, a row has the gradient p − y and the hessian 3/16. A leaf takes −Σ gradients / (Σ hessians + ridge).
  it("takes Newton's step on each side of a stump, and cuts halfway between two values", () => {
    const model = new GradientBoostingClassifier({ ...STUMP, ridge: 2 }).fit(
      [[1], [2], [3], [7]],
      [0, 0, 0, 1],
    );
    const [below, above] = [-0.75 / (9 / 16 + 2), 0.75 / (3 / 16 + 2)].map((step) =>
      sigmoid(Math.log(1 / 3) + step),
    );
    expectClose([second(model, [[-9], [5], [5.001]])], [[below, below, above]], 1e-6);
  });

  it.each([
    ['the low values', [0, 0, 1, 1, 1, 0, 0], [0, 1, 0]],
    ['the high values', [0, 0, 1, 1, 1, 1, 1], [0, 1, 1]],
    ['no values', [0, 0, 0, 0, 0, 1, 1], [0, 0, 1]],
  ])('learns that gaps go with %s', (_, Y, expected) => {
    const rows = [[1], [2], [3], [4], [5], [NaN], [NaN]];
    const model = new GradientBoostingClassifier({ ...STUMP, ridge: 0 }).fit(rows, Y);
    expect(model.predict([[-1e300], [1e300], [NaN]])).toEqual(expected);
  });

  it('sends a gap to the side with more rows if it was trained on none', () => {
    const fit = (Y) => new GradientBoostingClassifier({ ...STUMP, ridge: 0 }).fit([[1], [2], [3]], Y);
    expect([fit(['a', 'a', 'b']), fit(['a', 'b', 'b'])].map((model) => model.predict([[NaN]])[0])).toEqual([
      'a',
      'b',
    ]);
  });

  it('tells apart neighbouring numbers of any size', () => {
    const rows = [-1.7e308, -1e308, 0, 5e-324, 1, 1 + 2 ** -52, 1e308, 1.7e308].map((value) => [value]);
    const Y = range(8).map((row) => row % 2);
    expect(new GradientBoostingClassifier({ nTrees: 30 }).fit(rows, Y).predict(rows)).toEqual(Y);
  });

  it('gives a row the same bits alone as among others', () => {
    const model = new GradientBoostingClassifier({ nTrees: 10 }).fit(X, targets.three);
    const rows = X.slice(0, 67);
    expect(rows.map((row) => model.predictProba([row]).getRow(0))).toEqual(
      model.predictProba(rows).to2DArray(),
    );
  });

  it('fits each label as it would fit that label alone', () => {
    const columns = [targets.two, targets.three.map((y) => Number(y === 1))];
    const fit = (Y) => new GradientBoostingClassifier({ nTrees: 10 }).fit(X, Y);
    const together = fit(X.map((_, row) => columns.map((Y) => Y[row]))).predictProba(X);
    expectClose(
      together.transpose(),
      columns.map((Y) => second(fit(Y), X)),
      1e-6,
    );
  });
});

describe("with nTrees: 'auto'", () => {
  it('gives the same model for dense and sparse rows, for any scale of the weights, and for one seed only', () => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 2, max: 4 }), (seed, classes) => {
        const random = new Random(seed);
        const rows = mixedRows(random, 150);
        const Y = range(150).map((row) => (rows.get(row, 1) + 1 + Number(rows.get(row, 0) > 1)) % classes);
        const sampleWeight = range(150).map(() => 1 + random.integer(3));
        const fit = (data, factor, own) =>
          new GradientBoostingClassifier({ seed: own })
            .fit(data, Y, { sampleWeight: sampleWeight.map((weight) => weight * factor) })
            .predictProba(data);
        const expected = fit(rows, 1, seed);
        expect(fit(toSparse(rows), 2 ** -40, seed)).toEqual(expected);
        expect(fit(rows, 1, seed + 1)).not.toEqual(expected);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  // The labels are drawn from known probabilities, whose own loss no model can beat but by chance.
  it('comes near the loss of the true probabilities', () => {
    const random = new Random(1);
    const rows = random.normalMatrix(6000, 5);
    const chances = rows.to2DArray().map(([a, b, c]) => sigmoid(2 * Math.sign(a * b) + c));
    const Y = chances.map((chance) => Number(random.uniform() < chance));
    const model = new GradientBoostingClassifier().fit(takeRows(rows, range(4000)), Y.slice(0, 4000));
    const truth = matrixFrom(2000, 2, (row, y) => Math.abs(1 - y - chances[4000 + row]));
    const loss = logLoss(model.predictProba(takeRows(rows, range(2000, 4000))), Y.slice(4000));
    expect(loss).toBeLessThan(logLoss(truth, Y.slice(4000)) + 0.04);
  });

  it('holds groups out whole, and so stops early where only the group tells the class', () => {
    const random = new Random(2);
    const [places, groups] = [random.normalMatrix(100, 3), range(1000).map((row) => row % 100)];
    // A group's rows differ in the last column, since exact copies would be held out together anyway.
    const rows = groups.map((group) => [...places.getRow(group), random.integer(1000)]);
    const Y = groups.map((group) => group % 2);
    const lossWith = (options) =>
      logLoss(new GradientBoostingClassifier().fit(rows, Y, options).predictProba(rows), Y);
    expect(lossWith({})).toBeLessThan(0.1);
    expect(lossWith({ groups })).toBeGreaterThan(Math.LN2 / 2);
  });

  it('finds the one column that matters among a million sparse ones', () => {
    const Y = range(400).map((row) => row % 2);
    const rows = new SparseMatrix(400, 1e6, {
      rowStarts: Int32Array.from(range(401), (row) => 2 * row),
      columnIndices: Int32Array.from(Y.flatMap((y, row) => [1000 * row, y ? 999_999 : 500_000 + row])),
      nonZeros: new Float64Array(800).fill(1),
    });
    expect(new GradientBoostingClassifier().fit(rows, Y).predict(rows)).toEqual(Y);
  });

  it('gives finite probabilities that sum to 1 for a few rows of any classes', () => {
    const row = fc.tuple(fc.constantFrom(0, 1, -2, NaN), fc.nat(3));
    fc.assert(
      fc.property(fc.array(row, { minLength: 2, maxLength: 12 }), fc.constantFrom(0, 1), (pairs, ridge) => {
        const rows = pairs.map(([value]) => [value, 3]);
        const model = new GradientBoostingClassifier({ ridge }).fit(
          rows,
          pairs.map(([, y]) => `class ${y}`),
        );
        for (const each of model.predictProba(rows).to2DArray())
          expect(each.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('says so if nothing can be held out', () => {
    expect(() => new GradientBoostingClassifier().fit([[1]], ['a'])).toThrow(/two or more rows.*nTrees/);
    expect(() => new GradientBoostingClassifier().fit([[1], [2]], ['a', 'b'], { groups: [7, 7] })).toThrow(
      /two or more groups/,
    );
    expect(new GradientBoostingClassifier({ nTrees: 3 }).fit([[1]], ['a']).predict([[2]])).toEqual(['a']);
  });
});

describe('as a member of a stack', () => {
  function fitOnFolds(options, rows, Y, tests) {
    const folds = tests.map((test) => ({
      test,
      train: range(rows.rows).filter((row) => !test.includes(row)),
    }));
    const training = { ...outputsOf('test', Y, {}), folds, heldOutRows: tests.flat().length };
    const model = new GradientBoostingClassifier(options);
    return { model, heldOut: model[FIT_HELD_OUT](rows, training)[0]() };
  }

  // Training sorts rows by their bins, and prediction by the thresholds.
  it('scores the rows of a single fold as the model then does', () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.integer({ min: 2, max: 4 }),
        fc.constantFrom('auto', 5),
        (seed, classes, nTrees) => {
          const random = new Random(seed);
          const rows = mixedRows(random, 601);
          const Y = rows.to2DArray().map((row) => row.filter((value) => !(value <= 0)).length % classes);
          const { model, heldOut } = fitOnFolds({ nTrees, minRowsPerLeaf: 2, seed }, rows, Y, [range(70)]);
          expectClose(heldOut, model[MEMBER_SCORES](takeRows(rows, range(70)))[0](), 1e-5);
        },
      ),
      { seed: 1, numRuns: 10 },
    );
  });

  it("scores each fold by a fit without it, and averages the fits' log odds", () => {
    const rows = new DenseMatrix(
      400,
      3,
      Float64Array.from(X.flatMap((row) => [Math.sign(row[1]), row[3], row[4]])),
    );
    const [options, tests] = [{ nTrees: 8, minRowsPerLeaf: 5 }, [range(50, 50), range(50)]];
    const { model, heldOut } = fitOnFolds(options, rows, targets.two, tests);
    const [late, early] = tests.map((test) => {
      const train = range(400).filter((row) => !test.includes(row));
      return second(
        new GradientBoostingClassifier(options).fit(
          takeRows(rows, train),
          train.map((row) => targets.two[row]),
        ),
        rows,
      );
    });
    const logit = (p) => Math.log(p / (1 - p));
    expectClose([heldOut.getColumn(1)], [[...early.slice(0, 50), ...late.slice(50, 100)]], 1e-5);
    expectClose(
      [second(model, rows)],
      [early.map((p, row) => sigmoid((logit(p) + logit(late[row])) / 2))],
      1e-5,
    );
  });
});

it.each([
  ['a child that is its own parent', ({ children }) => (children[0] = 0)],
  ['a leaf that is not there', ({ children }) => (children[0] = -100)],
  ['a column that is not there', ({ columns }) => (columns[0] = 5)],
  ['a cut that is not there', ({ cuts }) => (cuts[0] = 255)],
  ['a wrong number of leaves', ({ leafCounts }) => leafCounts[1]++],
])('stored trees with %s are not valid', (_, damage) => {
  const trees = treesOf(new GradientBoostingClassifier({ nTrees: 2 }).fit(X, targets.two));
  expect(isValidBoosting(trees, 5, 1)).toBe(true);
  damage(trees);
  expect(isValidBoosting(trees, 5, 1)).toBe(false);
});

// On pure noise the best answer is a half. Trees that learn the rows by heart stray from it by about 0.3.
it('holds a row out together with its copy, and so stops early on noise', () => {
  const random = new Random(1);
  const rows = random.normalMatrix(200, 4).to2DArray();
  rows.forEach((row, i) => (row[3] = i % 4 === 0 ? NaN : row[3]));
  const classes = rows.map(() => random.integer(2));
  const model = new GradientBoostingClassifier().fit([...rows, ...rows], [...classes, ...classes]);
  const shares = model.predictProba(random.normalMatrix(200, 4)).getColumn(1);
  expect(shares.reduce((total, share) => total + Math.abs(share - 0.5), 0) / 200).toBeLessThan(0.1);
});
