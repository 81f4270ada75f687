// The expected values are those of the same labels as a 0/1 matrix, or are worked out by hand.
import {
  GridSearch,
  KNeighborsClassifier,
  MLkNN,
  MultilabelStratifiedKFold,
  OCCA,
  PCA,
  Pipeline,
  SimpleImputer,
  accuracy,
  averagePrecision,
  coverage,
  crossValidate,
  f1Score,
  hammingLoss,
  modelFromBytes,
  modelToBytes,
  trainTestSplit,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../support/matrices.ts';
import { scratchFolder } from '../support/scratch.ts';
import { embedNow, labels, tags, tickets } from '../support/tickets.js';

const scratch = scratchFolder();
const X = embedNow(tickets.map(({ body }) => body));
const TAGS = ['billing', 'login', 'urgent'];
const pipeline = new Pipeline([
  ['occa', new OCCA({ ridge: 1 })],
  ['knn', new MLkNN({ k: 3 })],
]);

describe('tag lists', () => {
  it('are predicted as they were given, and name the columns of the scores, after loading too', async () => {
    const fitted = pipeline.clone().fit(
      X,
      tags.map((own) => [...own, ...own].reverse()),
    );
    for (const model of [fitted, await modelFromBytes(modelToBytes(fitted))]) {
      expect([model.classes, model.predict(X)]).toEqual([TAGS, tags]);
      expect(model.predictProba(X)).toEqual(pipeline.clone().fit(X, labels).predictProba(X));
    }
    expect(fitted.predict([X[0]])).toEqual([[]]);
    expectClose(fitted.steps.occa.transformY([['login']]), fitted.steps.occa.transformY([[0, 1, 0]]));
  });

  it('have one vocabulary in a search, although a fold lacks a tag', async () => {
    const [rare, rareLabels] = [
      tags.with(3, ['a-rare-one', ...tags[3]]),
      labels.map((row, i) => [Number(i === 3), ...row]),
    ];
    const scoring = ['averagePrecision', 'hammingLoss', 'f1Macro'] as const;
    const cv = new MultilabelStratifiedKFold({ nSplits: 3 });
    const search = (Y) =>
      new GridSearch({ estimator: new MLkNN(), grid: { k: [3, 9] }, scoring, cv }).fit(X, Y);
    const [byTags, byMatrix] = [await search(rare), await search(rareLabels)];
    expect(byTags.results.map(({ metrics }) => metrics)).toEqual(
      byMatrix.results.map(({ metrics }) => metrics),
    );
    expect([byTags.classes, byTags.bestEstimator.predict([X[5]])]).toEqual([
      ['a-rare-one', ...TAGS],
      [tags[5]],
    ]);
  });

  it('reach a scorer as lists, with which the metrics give what their names give', async () => {
    const precision = (model, data, Y) => averagePrecision(Y, model.predictProba(data));
    const loss = (model, data, Y) => (Array.isArray(Y[0]) ? hammingLoss(Y, model.predict(data)) : NaN);
    const scoring = ['averagePrecision', precision, 'hammingLoss', loss] as const;
    const { metrics } = await crossValidate(pipeline, X, tags.with(3, ['a-rare-one']), { scoring });
    expect([metrics.precision, metrics.loss]).toEqual([metrics.averagePrecision, metrics.hammingLoss]);
  });

  it("count in a checkpoint's key by their names", async () => {
    const resumed: number[] = [];
    for (const Y of [tags, tags, tags.map((own) => own.map((tag) => `${tag}!`))]) {
      const onProgress = (progress) => progress.completed === 2 && resumed.push(progress.resumed);
      await crossValidate(pipeline, X, Y, { cv: 2, checkpoint: scratch('tags'), onProgress });
    }
    expect(resumed).toEqual([0, 2, 0]);
  });

  it('are split with their records', () => {
    const { XTest, YTest, test } = trainTestSplit(tickets, tags, { stratify: true });
    expect([XTest, YTest]).toEqual([test.map((row) => tickets[row]), test.map((row) => tags[row])]);
  });

  it.each([
    [[['a'], 'b'], /row 1 is 'b'/],
    [[['a'], null], /row 1 is null.*\[\]/],
    [[['a'], ['b', 2]], /row 1 is \[ 'b', 2 \]/],
  ])('are refused with the place of a fault: %j', (Y, message) => {
    expect(() => new MLkNN({ k: 1 }).fit([[1], [2]], Y as never)).toThrow(
      errorWith('INVALID_LABELS', message),
    );
  });
});

describe('the metrics on tag lists', () => {
  const [truth, predicted] = [
    [['a', 'b'], ['c'], []],
    [['a'], ['d'], []],
  ];

  it('count over the tags of both sides', () => {
    // Of 3 × 4 cells, b and c are missed and d is wrong; a is the one hit.
    expect([hammingLoss(truth, predicted), f1Score(truth, predicted), accuracy(truth, predicted)]).toEqual([
      3 / 12,
      2 / 5,
      1 / 3,
    ]);
    expect(f1Score(truth, [[], [], []])).toBe(0);
  });

  it('rank by the classes that they are given, with an unknown tag last', () => {
    const scores = [
      [0.9, 0.1],
      [0.2, 0.8],
    ];
    expect(averagePrecision([['z'], ['y']], scores, { classes: ['z', 'y'] })).toBe(1);
    expect(coverage([['new'], ['y']], scores, { classes: ['z', 'y'] })).toBe((2 + 0) / 2);
    expect(() => averagePrecision([['y'], ['y']], scores)).toThrow(
      errorWith('SHAPE_MISMATCH', /classes: model.classes/),
    );
  });

  it("know the tags of a model's own scores, although the test rows have others", () => {
    const scores = pipeline.clone().fit(X, tags).predictProba([X[1], X[4]]);
    expect(averagePrecision([['billing'], ['urgent']], scores)).toBe(1);
  });
});

describe('other forms of numbers', () => {
  it('booleans are 0 and 1, and a list of them is predicted as it was given', () => {
    const flags = labels.map((row) => row.map(Boolean));
    expect(new MLkNN().fit(flags, flags).predictProba(flags)).toEqual(
      new MLkNN().fit(labels, labels).predictProba(labels),
    );
    const isUrgent = flags.map((row) => row[2]);
    const model = new KNeighborsClassifier().fit(X, isUrgent);
    expect([model.classes, model.predict(X), accuracy(isUrgent, model.predict(X))]).toEqual([
      [false, true],
      isUrgent,
      1,
    ]);
  });

  it('null is a missing value', () => {
    expect(new SimpleImputer().fitTransform([[1], [null], [3]]).getColumn(0)).toEqual([1, 2, 3]);
  });

  it('{ dims, data } is a matrix, a view or a row', () => {
    class Embedding {
      #values;
      constructor(rows) {
        this.#values = rows;
      }
      get dims() {
        return [this.#values.length, 3];
      }
      get data() {
        return Float64Array.from(this.#values.flat());
      }
    }
    const expected = new PCA().fitTransform(X);
    for (const input of [
      new Embedding(X),
      { dims: [48, 3], data: X.flat() },
      X.map((row) => new Embedding([row])),
    ])
      expect(new PCA().fitTransform(input)).toEqual(expected);
    expect(new SimpleImputer().fitTransform({ text: new Embedding(X) }).text.to2DArray()).toEqual(X);
    expect(() => new PCA().fit({ dims: [2, 2, 2], data: new Float32Array(8) })).toThrow(
      errorWith('INVALID_INPUT', /pooling/),
    );
  });
});
