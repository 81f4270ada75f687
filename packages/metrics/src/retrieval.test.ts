import { FunctionTransformer, Pipeline } from '@ortholearn/core';
import { RidgeClassifier } from '@ortholearn/classifiers';
import { fromRows, indexRange, takeRows, toSparse } from '@ortholearn/linalg';
import { GridSearch, crossValidate } from '@ortholearn/model-selection';
import { makeMultilabel, makeViews } from '@ortholearn/tables';
import { OCCA, RCOMCCA, StandardScaler } from '@ortholearn/transformers';
import { describe, expect, it } from 'vitest';
import { errorWith } from '../../../test/support/matrices.ts';
import { retrievalReferences } from '../../../test/support/references.ts';
import { warningsOf } from '../../../test/support/scratch.ts';
import { retrievalPrecision, retrievalRecall } from './index.ts';

const { queries, items, classes, labels, cases } = retrievalReferences;
const asTags = (rows) => rows.map((row) => ['a', 'b', 'c', 'd'].filter((_, j) => row[j]));
const sparse = (rows) => toSparse(fromRows(rows));

describe('retrievalPrecision', () => {
  it.each(cases)('agrees with scikit-learn on classes, matrices and tags, for $options', (expected) => {
    const precision = ([ofQueries, ofItems], form = (rows) => rows) =>
      retrievalPrecision(form(queries), ofQueries, form(items), ofItems, expected.options);
    expect(precision(classes)).toBeCloseTo(expected.ofClasses, 13);
    expect(precision(classes, sparse)).toBeCloseTo(expected.ofClasses, 13);
    for (const given of [labels, labels.map(sparse), labels.map(asTags)])
      expect(precision(given)).toBeCloseTo(expected.ofLabels, 13);
  });

  it('matches tags by name, leaves out a query with none, and counts one that no item has as 0', () => {
    const ones = [[1], [1], [1]];
    expect(retrievalPrecision(ones, [['z'], [], ['new']], ones, [['a'], ['z'], []], { k: 3 })).toBe(1 / 6);
  });

  it('names what is wrong with its input', () => {
    const [ofQueries, ofItems] = classes;
    const faults = [
      [[queries, ofItems, items, ofItems], 'SHAPE_MISMATCH', /queries and queryLabels.* 12 and 30/],
      [[queries, ofQueries, items, ofQueries], 'SHAPE_MISMATCH', /items and itemLabels/],
      [[[[1]], [0], items, ofItems], 'SHAPE_MISMATCH', /columns/],
      [[queries, ofQueries.map(String), items, ofItems], 'SHAPE_MISMATCH', /strings .* numbers/],
      [[queries, labels[0], items, asTags(labels[1])], 'SHAPE_MISMATCH', /4 columns .* tag lists/],
      [[queries, queries.map(() => []), items, asTags(labels[1])], 'INVALID_LABELS', /none has one/],
      [[queries, ofQueries, items, ofItems, { k: 31 }], 'TOO_FEW_SAMPLES', /at most 30/],
    ];
    for (const [given, code, message] of faults)
      expect(() => Reflect.apply(retrievalPrecision, undefined, given)).toThrow(errorWith(code, message));
  });
});

describe('retrievalRecall', () => {
  it.each(cases)('agrees with scikit-learn for $options', ({ options, recall }) => {
    expect(retrievalRecall(queries, items, options)).toBeCloseTo(recall, 13);
  });

  it('refuses a query that has no item', () => {
    expect(() => retrievalRecall(items, queries)).toThrow(errorWith('SHAPE_MISMATCH', /30 rows .* 12/));
  });
});

describe("the scorer 'retrievalPrecision'", () => {
  const scoring = 'retrievalPrecision';
  const fold = { train: indexRange(0, 90), test: indexRange(90, 120) };
  const { X, Y } = makeMultilabel({ rows: 120, features: 12, labels: 5 });

  it("looks for a fold's test rows among its training rows", async () => {
    const pipeline = new Pipeline([
      ['scale', new StandardScaler()],
      ['later', new FunctionTransformer({ transform: async (rows) => rows })],
      ['occa', new OCCA({ nComponents: 2 })],
    ]);
    const { metrics } = await crossValidate(pipeline, X, Y, { scoring, cv: [fold] });
    const [XTrain, YTrain, XTest, YTest] = [fold.train, fold.test].flatMap((rows) =>
      [X, Y].map((matrix) => takeRows(matrix, rows)),
    );
    await pipeline.fitAsync(XTrain, YTrain);
    const [asked, stored] = [await pipeline.transformAsync(XTest), await pipeline.transformAsync(XTrain)];
    expect(metrics[scoring].mean).toBe(retrievalPrecision(asked, YTest, stored, YTrain));
  });

  it('tunes a fusion of views', async () => {
    const { X: views, Y: kinds } = makeViews({ rows: 120 });
    const grid = { nComponents: [1, 3] };
    const search = await new GridSearch({ estimator: new RCOMCCA(), grid, scoring, cv: 2 }).fit(views, kinds);
    expect(search.bestParams).toEqual({ nComponents: 3 });
  });

  it('refuses folds that test no row with a label', async () => {
    const tags = indexRange(0, 120).map((row) => (row < 90 ? [`tag ${row % 3}`] : []));
    await expect(crossValidate(new OCCA(), X, tags, { scoring, cv: [fold] })).rejects.toThrow(
      errorWith('INVALID_LABELS', /a row with a label/),
    );
  });

  it('warns if the groups keep every label on one side of a fold', async () => {
    const ids = indexRange(0, 120).map((row) => `id ${row >> 1}`);
    const estimator = new OCCA({ nComponents: 2 });
    const search = new GridSearch({ estimator, grid: { ridge: [0.1, 1] }, scoring, cv: 2 });
    expect(await warningsOf(() => search.fit(X, ids, { groups: ids }))).toEqual(['ORTHOLEARN_NO_MATCHES']);
    expect(await warningsOf(() => search.fit(X, ids))).not.toContain('ORTHOLEARN_NO_MATCHES');
  });

  it('refuses a model that gives no vectors', async () => {
    await expect(crossValidate(new RidgeClassifier(), X, Y, { scoring })).rejects.toThrow(
      errorWith('NOT_SUPPORTED', /no transform/),
    );
  });
});
