// Whatever a user's step or scorer changes, a search must give what fitting each candidate alone gives.
import { MLkNN } from '@ortholearn/classifiers';
import { FeatureUnion, Pipeline } from '@ortholearn/core';
import { DenseMatrix, takeRows } from '@ortholearn/linalg';
import { averagePrecision, hammingLoss } from '@ortholearn/metrics';
import { OCCA, PCA, StandardScaler } from '@ortholearn/transformers';
import { expect, it } from 'vitest';
import { errorWith, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { Shifter } from '../../../../test/support/steps.js';
import { GridSearch, KFold, crossValidate } from '../index.ts';

const X = randomMatrix(60, 7);
const Y = matrixFrom(60, 3, (i, j) => Number(X.get(i, j) + X.get(i, j + 1) > 0));
const cv = new KFold({ nSplits: 2 });
const grid = { knn__k: [3, 5, 9] };

const pipelineWith = (first) =>
  new Pipeline([
    ['first', first],
    ['occa', new OCCA({ ridge: 1 })],
    ['knn', new MLkNN()],
  ]);

/** The oracle shares nothing: each score has a fit of its own, on rows of its own. */
function scoresAlone(estimator, score) {
  return grid.knn__k.map((k) =>
    Array.from(cv.split(X), ({ train, test }) => {
      const model = estimator.clone().setParams({ knn__k: k }).fit(takeRows(X, train), takeRows(Y, train));
      return score(model, takeRows(X, test), takeRows(Y, test));
    }),
  );
}

const precision = (model, data, truth) => averagePrecision(truth, model.predictProba(data));
const loss = (model, data, truth) => hammingLoss(truth, model.predict(data));

/** Each is a scorer's body, with a change between two questions. */
const CHANGES = {
  'the threshold': (model) => model.setParams({ knn__threshold: 0.9 }),
  'the test rows': (_, data) => data.mulColumn(0, -1),
  'the test labels': (_, __, truth) => truth.setColumn(0, truth.getColumn(1)),
  'a result': (model, data) => model.transform(data).mul(0),
  'the fit of one of our steps': (model, data, truth) => model.steps.occa.partialFit(data, truth),
  "the fit of a user's step": (model, data) => model.steps.first.fit(data.clone().add(5)),
  'the whole fit': (model, data, truth) =>
    model.setParams({ first__factor: 9, occa__ridge: 0 }).fit(data, truth),
};

it.each(Object.entries(CHANGES))(
  'a scorer that changes %s misleads neither itself nor another',
  async (_, change) => {
    const score = (model, data, truth) => {
      const before = loss(model, data, truth);
      change(model, data, truth);
      return before + 1000 * loss(model, data, truth);
    };
    const estimator = pipelineWith(new Shifter());
    const scoring = [
      { name: 'changing', greaterIsBetter: true, score },
      'hammingLoss',
      { name: 'reading', greaterIsBetter: true, score: precision },
    ] as const;
    const { results } = await new GridSearch({ estimator, grid, cv, scoring, refit: false }).fit(X, Y);
    for (const [name, alone] of Object.entries({ changing: score, hammingLoss: loss, reading: precision }))
      expect(
        results.map(({ metrics }) => metrics[name].scores),
        name,
      ).toEqual(scoresAlone(estimator, alone));
  },
);

it("a scorer's sweep of the threshold gets new predictions each time, and costs no shared fit", async () => {
  const counts: number[][] = [];
  const score = (model, data) =>
    counts.push(
      [0.1, 0.5, 0.9].map((threshold) => model.setParams({ knn__threshold: threshold }).predict(data).sum()),
    );
  Shifter.fits = 0;
  const scoring = { name: 'sweep', greaterIsBetter: true, score };
  await new GridSearch({ estimator: pipelineWith(new Shifter()), grid, cv, scoring, refit: false }).fit(X, Y);
  expect(counts.map(([low, even, high]) => low > even && even > high)).toEqual(Array(6).fill(true));
  expect(Shifter.fits).toBe(2);
});

it("a scorer's change to a nested search's winner does not reach the next scorer", async () => {
  const search = new GridSearch({ estimator: pipelineWith(new StandardScaler()), grid, cv });
  const score = (model) => model.bestEstimator.setParams({ knn__threshold: 1 }) && 0;
  const [after, alone] = await Promise.all(
    [[{ name: 'changing', greaterIsBetter: true, score }], []].map((first) =>
      crossValidate(search, X, Y, { cv, scoring: [...first, 'hammingLoss'] }),
    ),
  );
  expect(after.metrics.hammingLoss).toEqual(alone.metrics.hammingLoss);
});

class Stateless extends Shifter {
  override fit() {
    return this;
  }
}

const STEPS = {
  'changes its input in place': class extends Stateless {
    override transform(data) {
      return data.mulColumn(0, 9);
    }
  },
  'gives every result in one buffer': class extends Stateless {
    buffer = new DenseMatrix(30, 7);
    override transform(data) {
      this.buffer.data.set(data.data);
      return this.buffer as never;
    }
  },
  'refits one of our estimators on a matrix that it changes': class extends Stateless {
    pca = new PCA({ nComponents: 3 });
    override fit(data?) {
      const scratch = new DenseMatrix(data.rows, data.columns, data.data.slice());
      this.pca.fit(scratch).fit(scratch.mulColumn(1, 9));
      return this;
    }
    override transform(data) {
      return this.pca.transform(data) as never;
    }
  },
};

it.each(Object.entries(STEPS))('a step that %s gets the scores that it gets alone', async (_, Step) => {
  const estimator = pipelineWith(new Step());
  const { results } = await new GridSearch({ estimator, grid, cv, refit: false }).fit(X, Y);
  expect(results.map(({ metrics }) => metrics.averagePrecision.scores)).toEqual(
    scoresAlone(estimator, precision),
  );
});

it.each(Object.entries(STEPS))(
  'a step that %s gives a union the same features in a search as outside one',
  async (_, Step) => {
    const inner = new Pipeline([
      ['scale', new StandardScaler()],
      ['own', new Step()],
    ]);
    const estimator = pipelineWith(
      new FeatureUnion([
        ['first', new Step()],
        ['inner', inner],
        ['second', new Step()],
        ['plain', 'passthrough'],
      ]),
    );
    const { results } = await new GridSearch({ estimator, grid, cv, refit: false }).fit(X, Y);
    expect(results.map(({ metrics }) => metrics.averagePrecision.scores)).toEqual(
      scoresAlone(estimator, precision),
    );
  },
);

it('a change to the estimator of a search discards its results', async () => {
  const search = await new GridSearch({ estimator: new MLkNN(), grid: { k: [3] }, cv }).fit(X, Y);
  expect(() => search.setParams({ estimator__threshold: 0.9 }).predict(X)).toThrow(errorWith('NOT_FITTED'));
});

it("a scorer is given a user's step itself, alone or in a pipeline", async () => {
  const fits = new WeakSet();
  class Noted extends Shifter {
    override fit(data) {
      fits.add(this);
      return super.fit(data);
    }
  }
  const alone = await crossValidate(new Noted(), X, Y, { cv, scoring: (model) => Number(fits.has(model)) });
  const within = await crossValidate(pipelineWith(new Noted()), X, Y, {
    cv,
    scoring: (model) => Number(fits.has(model.steps.first)),
  });
  expect([alone.metrics.score.mean, within.metrics.score.mean]).toEqual([1, 1]);
});
