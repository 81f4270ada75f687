// What StackingClassifier and AutoClassifier share. Expected values are derived from how the data was drawn.
import {
  ExtraTreesClassifier,
  KNeighborsClassifier,
  LogisticRegression,
  MLkNN,
  RidgeClassifier,
} from '@ortholearn/classifiers';
import {
  ColumnTransformer,
  FunctionTransformer,
  Pipeline,
  defineClassifier,
  modelToBytes,
} from '@ortholearn/core';
import { Random, rowRange } from '@ortholearn/linalg';
import { accuracy, logLoss } from '@ortholearn/metrics';
import { KFold, ShuffleSplit } from '@ortholearn/model-selection';
import { RecordEncoder } from '@ortholearn/tables';
import { OCCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../../../../test/support/matrices.ts';
import { AutoClassifier, StackingClassifier, modelFromBytes } from '../index.ts';

const times = (length, make) => Array.from({ length }, (_, i) => make(i));
const inTurn = (...steps) => new Pipeline(steps.map((step, i) => [`step${i}`, step] as const));
const onColumn = (column) =>
  inTurn(new ColumnTransformer([['one', 'passthrough', [column]]]), new LogisticRegression());
const resultOf = (model, name) => model.members.find((member) => member.name === name);
const likeliest = (probabilities) => times(probabilities.rows, (row) => probabilities.maxRowIndex(row)[1]);

/** The class is 1 with the chance whose logit is twice the sum of the first two columns. */
function noisyClasses(rows, seed) {
  const random = new Random(seed);
  const X = random.normalMatrix(rows, 3).to2DArray();
  const chances = X.map(([a, b]) => 1 / (1 + Math.exp(-2 * (a + b))));
  return { X, chances, Y: chances.map((chance) => Number(random.uniform() < chance)) };
}
const [train, test] = [noisyClasses(300, 1), noisyClasses(1500, 2)];

const stackOf = (options = {}) =>
  new StackingClassifier(
    [
      ['ridge', inTurn(new StandardScaler(), new RidgeClassifier({ kernel: 'rbf' }))],
      ['trees', new ExtraTreesClassifier({ nTrees: 20 })],
      ['logistic', new LogisticRegression()],
    ],
    options,
  );

const autoOf = (options = {}) => new AutoClassifier(options);

describe('StackingClassifier', () => {
  it('joins two members that each see half, nearly as well as the true chances, and gives one that sees noise under half their weight', () => {
    const stack = new StackingClassifier([
      ['a', onColumn(0)],
      ['b', onColumn(1)],
      ['noise', onColumn(2)],
    ]).fit(train.X, train.Y);
    const best = logLoss(
      test.Y,
      test.chances.map((chance) => [1 - chance, chance]),
    );
    expect(logLoss(test.Y, stack.predictProba(test.X))).toBeLessThan(best + 0.03);
    expect(stack.members.reduce((total, { weight }) => total + weight, 0)).toBeCloseTo(1, 12);
    expect(resultOf(stack, 'noise').weight).toBeLessThan(
      Math.min(...['a', 'b'].map((name) => resultOf(stack, name).weight)) / 2,
    );
  });

  it("takes its members' parameters by name, and shows itself as it was built", () => {
    const stack = new StackingClassifier([['trees', new ExtraTreesClassifier()]], { cv: 3 }).setParams({
      trees__nTrees: 7,
    });
    expect(stack.clone().getParams()).toMatchObject({ trees__nTrees: 7, cv: 3 });
    expect(String(stack)).toBe(
      "StackingClassifier([['trees', ExtraTreesClassifier({ nTrees: 7 })]], { cv: 3 })",
    );
  });

  it('takes no shortcut after a step that has seen Y', () => {
    const random = new Random(0);
    const [X, Y] = [random.normalMatrix(100, 80), times(100, () => random.integer(2))];
    const stack = new StackingClassifier([
      ['leaky', inTurn(new OCCA({ ridge: 0.01 }), new RidgeClassifier())],
    ]).fit(X, Y);
    expect(resultOf(stack, 'leaky').score).toBeLessThan(0.65);
  });

  it("holds out the folds of a splitter in the members' shortcuts too", () => {
    const cv = new KFold({ nSplits: 3 });
    const ridge = new RidgeClassifier({ ridge: 200 });
    const byRefits = [...cv.split(train.X)].flatMap(({ train: rows, test: others }) =>
      ridge
        .fit(
          rows.map((row) => train.X[row]),
          rows.map((row) => train.Y[row]),
        )
        .predict(others.map((row) => train.X[row])),
    );
    const stack = new StackingClassifier([['ridge', ridge]], { cv }).fit(train.X, train.Y);
    expect(resultOf(stack, 'ridge').score).toBe(accuracy(train.Y, byRefits));
    expect(() => stackOf({ cv: new ShuffleSplit() }).fit(train.X, train.Y)).toThrow(
      errorWith('INVALID_OPTION', /test each row once/),
    );
  });

  it('takes records, gaps and tags where its members do, and predicts alike from a saved copy', async () => {
    const tags = train.Y.map((label) => (label ? ['high'] : ['low', 'other']));
    const records = train.X.map(([a, b], row) => ({ a, b: row % 9 ? b : null }));
    const stack = new StackingClassifier([
      ['knn', inTurn(new RecordEncoder(), new MLkNN())],
      ['ridge', inTurn(new RecordEncoder(), new RidgeClassifier())],
    ]).fit(records, tags);
    expect(stack.predict([{ a: 2, b: 2 }])).toEqual([['high']]);
    expect((await modelFromBytes(modelToBytes(stack))).predictProba(records)).toEqual(
      stack.predictProba(records),
    );
    const withGaps = records.map(({ a, b }) => [a, b]);
    const filling = new StackingClassifier([['ridge', inTurn(new SimpleImputer(), new RidgeClassifier())]]);
    expect(filling.fit(withGaps, train.Y).predict([[-3, null]])).toEqual([0]);
  });

  it('gives a class that some folds lack its own column', () => {
    const Y = train.Y.map((label) => (label ? 'z' : 'm')).with(0, 'a');
    const stack = new StackingClassifier([['knn', new KNeighborsClassifier({ k: 15 })]]).fit(train.X, Y);
    expect(stack.classes).toEqual(['a', 'm', 'z']);
    expect(resultOf(stack, 'knn').score).toBeGreaterThan(0.75);
  });

  it('waits for an asynchronous member in fitAsync and predictAsync', async () => {
    const later = new FunctionTransformer({ transform: (X) => Promise.resolve(X) });
    const [plain, waiting] = [[], [later]].map(
      (first) => new StackingClassifier([['one', inTurn(...first, new LogisticRegression())]]),
    );
    expect(() => waiting.fit(train.X, train.Y)).toThrow(errorWith('CONTRACT_VIOLATION', /fitAsync/));
    await waiting.fitAsync(train.X, train.Y);
    expect(await waiting.predictProbaAsync(test.X)).toEqual(plain.fit(train.X, train.Y).predictProba(test.X));
  });

  it('refuses a member that is no classifier, and names one that cannot take weights', () => {
    expect(() => new StackingClassifier([['scale', new StandardScaler()]])).toThrow(
      errorWith('INVALID_OPTION', /'scale' has neither/),
    );
    const stack = new StackingClassifier([['knn', new KNeighborsClassifier()]]);
    expect(() => stack.fit(train.X, train.Y, { sampleWeight: train.chances })).toThrow(
      errorWith('NOT_SUPPORTED', /'knn'.*sampleWeight/),
    );
  });
});

describe.each([
  ['StackingClassifier', stackOf],
  ['AutoClassifier', autoOf],
])('%s', (_, make) => {
  const model = make().fit(train.X, train.Y);

  it('has held-out probabilities in the given order that score as new rows do, and does not save them', async () => {
    expect(model.heldOut.rows).toBe(300);
    expectClose(
      [accuracy(train.Y, likeliest(model.heldOut))],
      [accuracy(test.Y, model.predict(test.X))],
      0.05,
    );
    expect((await modelFromBytes<typeof model>(modelToBytes(model))).heldOut).toBeUndefined();
  });

  it.each(['groups', 'copies'])('is not flattered by %s whose classes are random', (kind) => {
    const random = new Random(3);
    const [centres, classes] = [random.normalMatrix(80, 6).to2DArray(), times(80, () => random.integer(2))];
    const groups = times(240, (row) => row % 80);
    const X = groups.map((group) =>
      centres[group].map((value) => value + (kind === 'groups' ? 0.01 * random.normal() : 0)),
    );
    const Y = groups.map((group) => classes[group]);
    const { heldOut, members } = make().fit(X, Y, kind === 'groups' ? { groups } : {});
    // Chance is 0.5, with a deviation of 0.056 over 80 groups. A member that saw a row's group scores nearly 1.
    for (const score of [accuracy(Y, likeliest(heldOut)), ...members.map((member) => member.score)])
      expect(score).toBeLessThan(0.72);
  });

  it('gives a class of weight 5 about five times the odds that it has unweighted', () => {
    const weighted = make().fit(train.X, train.Y, { sampleWeight: train.Y.map((label) => (label ? 5 : 1)) });
    const expected = model
      .predictProba(test.X)
      .getColumn(1)
      .map((chance) => (5 * chance) / (1 + 4 * chance));
    const mean = expected.reduce((total, chance) => total + chance) / expected.length;
    expectClose([weighted.predictProba(test.X).mean('column')[1]], [mean], 0.03);
  });

  it('leaves out the rows of weight 0, whose held-out probabilities are NaN', () => {
    const [X, Y] = [
      [[9, 9, 9], ...train.X],
      [7, ...train.Y],
    ];
    const weighted = make().fit(X, Y, { sampleWeight: Y.map((label) => Number(label !== 7)) });
    expect([weighted.classes, weighted.heldOut.getRow(0)]).toEqual([
      [0, 1],
      [NaN, NaN],
    ]);
    expectClose(rowRange(weighted.heldOut, 1, 301), model.heldOut, 1e-6);
  });

  it('takes a threshold before or after the fit, for labels and for two classes, and saves it', async () => {
    const labels = train.Y.map((label, row) => [label, Number(train.X[row][2] > 0)]);
    const tagger = make({ threshold: 0.9 }).fit(train.X, labels);
    const above = (threshold) => tagger.predictProba(test.X).data.map((value) => Number(value >= threshold));
    expectClose(tagger.predict(test.X), above(0.9), 0);
    tagger.threshold = 0.2;
    expectClose((await modelFromBytes<typeof tagger>(modelToBytes(tagger))).predict(test.X), above(0.2), 0);
    expect(tagger.setParams({ threshold: 'auto' }).threshold).toBeGreaterThan(0.25);

    const wary = make().fit(train.X, train.Y).setParams({ threshold: 0.1 });
    expect(wary.predict(test.X)).toEqual(
      model
        .predictProba(test.X)
        .getColumn(1)
        .map((value) => Number(value >= 0.1)),
    );
    expect(() => make({ threshold: 0.5 }).fit(train.X, train.Y.with(0, 2))).toThrow(
      errorWith('INVALID_OPTION', /3 classes/),
    );
  });
});

describe("AutoClassifier's include", () => {
  const isEven = (value) => Number(Math.round(value) % 2 === 0);
  const Parity = defineClassifier({
    name: 'Parity',
    fit: () => null,
    predict: (X) => X.getColumn(0).map(isEven),
  });

  it("takes a user's classifier in one line, and turns to it where it knows more", () => {
    const [X, other] = [1, 2].map((seed) => new Random(seed).normalMatrix(120, 2).mul(1e4));
    const model = new AutoClassifier({ include: [['parity', new Parity()]] }).fit(
      X,
      X.getColumn(0).map(isEven),
    );
    expect(resultOf(model, 'parity').score).toBe(1);
    expect(model.predict(other)).toEqual(other.getColumn(0).map(isEven));
  });

  it('takes the place of the member of its name', () => {
    const X = new Random(1).normalMatrix(120, 2).mul(1e4);
    const model = new AutoClassifier({ include: [['occa', new Parity()]] }).fit(
      X,
      X.getColumn(0).map(isEven),
    );
    expect(model.members.filter(({ name }) => name === 'occa')).toMatchObject([{ score: 1 }]);
    expect(model.transform(X).rows).toBe(120);
  });

  it.each([
    [[new Parity()], /pairs/],
    [[['scale', new StandardScaler()]], /'scale' has neither/],
  ])('refuses %s', (include, message) => {
    expect(() => new AutoClassifier({ include } as never)).toThrow(errorWith('INVALID_OPTION', message));
  });
});
