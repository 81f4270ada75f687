// AutoClassifier on as few rows as take the paths of whole data sets.
import { LinearSVC, RidgeClassifier } from '@ortholearn/classifiers';
import { Pipeline, modelToBytes } from '@ortholearn/core';
import { Random, rowRange } from '@ortholearn/linalg';
import { accuracy } from '@ortholearn/metrics';
import { RecordEncoder } from '@ortholearn/tables';
import { describe, expect, it } from 'vitest';
import { expectClose } from '../../../../test/support/matrices.ts';
import { AutoClassifier, modelFromBytes } from '../index.ts';

const weightsOf = (model) => Object.fromEntries(model.members.map(({ name, weight }) => [name, weight]));

/** Each topic has ten words of its own, which a text uses a fifth of the time. */
function tickets(rows, topics, seed) {
  const [spelling, random] = [new Random(0), new Random(seed)];
  const letter = () => 'abcdefghijklmnop'[spelling.integer(16)];
  const words = Array.from({ length: 600 }, () => Array.from({ length: 5 }, letter).join(''));
  const y = Array.from({ length: rows }, () => random.integer(topics));
  const wordOf = (topic) =>
    words[random.uniform() < 0.2 ? 10 * topic + random.integer(10) : random.integer(600)];
  return {
    records: y.map((topic) => ({ body: Array.from({ length: 8 }, () => wordOf(topic)).join(' ') })),
    y,
  };
}

const onTexts = (last) =>
  new Pipeline([
    ['encode', new RecordEncoder({ text: ['body'] })],
    ['last', last],
  ]);

describe('on thousands of texts', () => {
  const [train, test] = [tickets(2600, 6, 1), tickets(1500, 6, 2)];
  const fit = (last) => onTexts(last).fit(train.records, train.y);
  const accuracyOf = (model) => accuracy(test.y, model.predict(test.records));
  const models = new Map();
  const fitted = (compact = false) =>
    models.get(compact) ?? models.set(compact, fit(new AutoClassifier({ compact }))).get(compact);

  it('an SVM leads, the stack is level with it or above, and its held-out score foretells that on new rows', () => {
    const { last } = fitted().steps;
    expect(Object.keys(weightsOf(last))).toEqual(['svm', 'bayes', 'score-vote', 'occa']);
    expect(accuracyOf(fitted())).toBeGreaterThan(accuracyOf(fit(new LinearSVC({ C: 'auto' }))) - 0.005);
    const heldOut = train.y.map((_, row) => last.heldOut.maxRowIndex(row)[1]);
    // The two accuracies differ by a standard error of 0.013.
    expectClose([accuracy(train.y, heldOut)], [accuracyOf(fitted())], 0.04);
  });

  it.each([false, true])(
    'with compact %s, a saved copy and a row alone give the same answers',
    async (compact) => {
      const [model, some] = [fitted(compact), test.records.slice(0, 20)];
      const copy = await modelFromBytes(modelToBytes(model));
      expect(copy.predictProba(some)).toEqual(model.predictProba(some));
      expect(copy.transform(some)).toEqual(model.transform(some));
      expectClose(model.predictProba([some[7]]), model.predictProba(some).getRow(7), 0);
    },
  );

  it('compact has no vote, and loses under 0.01', () => {
    expect(Object.keys(weightsOf(fitted(true).steps.last))).toEqual(['svm', 'bayes', 'occa']);
    expect(accuracyOf(fitted(true))).toBeGreaterThan(accuracyOf(fitted()) - 0.01);
  });

  it('transform gives an OCCA embedding that parts the classes, also with that member excluded', () => {
    const without = fit(new AutoClassifier({ exclude: ['occa'] }));
    const [known, asked] = [train, test].map(({ records }) => fitted().transform(records));
    expect(known.columns).toBe(5);
    expect(without.transform(test.records)).toEqual(asked);
    const onEmbedding = new RidgeClassifier().fit(known, train.y).predict(asked);
    expect(accuracy(test.y, onEmbedding)).toBeGreaterThan(accuracyOf(fitted()) - 0.05);
  });

  it('boosted trees find a band in a column beside the text, which no linear model can', () => {
    const [mixedTrain, mixedTest] = [train, test].map(({ records, y }, seed) => {
      const random = new Random(seed);
      const rows = records.map((record) => ({ ...record, amount: random.normal() }));
      return {
        rows,
        y: rows.map(({ amount }, row) => (Math.abs(amount) < 0.7 ? 'band' : `topic ${y[row] % 2}`)),
      };
    });
    const model = onTexts(new AutoClassifier()).fit(mixedTrain.rows, mixedTrain.y);
    const predicted = model.predict(mixedTest.rows);
    const isBand = (classes) => classes.map((each) => each === 'band');
    expect(accuracy(isBand(mixedTest.y), isBand(predicted))).toBeGreaterThan(0.98);
    // Without the text, a quarter of all rows would be wrong.
    expect(accuracy(mixedTest.y, predicted)).toBeGreaterThan(0.85);
  });
});

describe('on a long table', () => {
  const X = new Random(0).normalMatrix(7000, 6);
  const [train, test] = [rowRange(X, 0, 5000), rowRange(X, 5000, 7000)];
  const fitTo = (rule, options = {}) => {
    const model = new AutoClassifier(options).fit(train, train.to2DArray().map(rule));
    return { model, score: accuracy(test.to2DArray().map(rule), model.predict(test)) };
  };
  const steps = ([a, b, c]) => (Math.floor(2 * a) % 2 === 0) === (b > 0 || c > 1);
  const saddle = ([a, b, c, d, e, f]) => (a + b + c) * (d - e + f) > 0.3;

  it('boosted trees learn steps, and the kernels fail their trial and are not kept', () => {
    const { model, score } = fitTo(steps);
    expect(score).toBeGreaterThan(0.95);
    expect(weightsOf(model)).toMatchObject({ linear: 0, laplacian: 0, occa: 0 });
    expect(weightsOf(model).boosting).toBeGreaterThan(0.5);
    expect(model.transform(test).rows).toBe(2000);
  });

  it('a kernel passes its trial where the boundary is smooth and oblique, and gains on the trees alone', () => {
    const [whole, compact] = [fitTo(saddle), fitTo(saddle, { compact: true })];
    expect(Object.keys(weightsOf(compact.model)).sort()).toEqual(['boosting', 'linear']);
    expect(whole.score).toBeGreaterThan(compact.score + 0.01);
  });
});
