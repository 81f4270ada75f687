// Expected values come from the mljs packages themselves, called as their own READMEs show.
import { readFileSync } from 'node:fs';
import { Random } from '@ortholearn/linalg';
import { DecisionTreeClassifier } from 'ml-cart';
import KNN from 'ml-knn';
import { Matrix } from 'ml-matrix';
import SVM from 'ml-svm';
import {
  GridSearch,
  MljsClassifier,
  Pipeline,
  StandardScaler,
  loadModel,
  register,
  saveModel,
} from 'ortholearn';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { CLASSIFIERS, sampleRows } from '../support/mljs.js';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const NAMES = ['ant', 'bee', 'cat'];
const named = (indices) => indices.map((index) => NAMES[index]);
const { X: fresh } = sampleRows(40, 3, 1);
const [two, three] = [sampleRows(30, 2), sampleRows(30, 3)];

function seeded() {
  const random = new Random(1);
  return () => random.uniform();
}

afterEach(() => void vi.restoreAllMocks());

function trained(model, X, y) {
  model.train(X, y);
  return model;
}

function bySvm(options, X, y, rows) {
  const against = (label) =>
    trained(
      new SVM(options),
      X,
      y.map((each) => (each === label ? 1 : -1)),
    );
  if (!y.includes(2))
    return against(1)
      .predict(rows)
      .map((sign) => (sign > 0 ? 1 : 0));
  const models = [0, 1, 2].map(against);
  return rows.map((row) => {
    const margins = models.map((model) => model.margin([row])[0]);
    return margins.indexOf(Math.max(...margins));
  });
}

function directly(name, { classifier: Class, options }, X, y, rows) {
  if (Class === KNN) return new KNN(X, y, options).predict(rows);
  if (Class === SVM) return bySvm(options, X, y, rows);
  if (name !== 'logistic') return trained(new Class(options), X, y).predict(rows);
  return trained(new Class(options), new Matrix(X), Matrix.columnVector(y)).predict(new Matrix(rows));
}

/** The class and its options, with chance started afresh: ml-fnn uses Math.random, and ml-svm an option. */
function repeatable(name) {
  vi.spyOn(Math, 'random').mockImplementation(seeded());
  const { classifier, options } = CLASSIFIERS[name];
  return { classifier, options: classifier === SVM ? { ...options, random: seeded() } : options };
}

async function reloaded(model) {
  await saveModel(model, scratch('model'));
  return loadModel(scratch('model'));
}

describe.each(Object.keys(CLASSIFIERS))('%s', (name) => {
  it.each([2, 3])('predicts what its package does, for %i classes with names', (classes) => {
    const { X, y } = sampleRows(30, classes);
    const expected = directly(name, repeatable(name), X, y, fresh);
    expect(new Set(expected).size).toBe(classes);
    expect(new MljsClassifier(repeatable(name)).fit(X, named(y)).predict(fresh)).toEqual(named(expected));
  });

  it.each([2, 3])('predicts the same after saving and loading twice, for %i classes', async (classes) => {
    const { X, y } = sampleRows(30, classes);
    const model = new MljsClassifier(CLASSIFIERS[name]).fit(X, named(y));
    expect((await reloaded(await reloaded(model))).predict(fresh)).toEqual(model.predict(fresh));
  });
});

it('searches all the packages in a pipeline, on threads as inline', async () => {
  const searchOn = (workers) =>
    new GridSearch({
      estimator: new Pipeline([
        ['scale', new StandardScaler({ withMean: false })],
        ['last', new MljsClassifier({ classifier: KNN })],
      ]),
      grid: Object.values(CLASSIFIERS).map(({ classifier, options = {} }) => ({
        last__classifier: [classifier],
        last__options: [options],
      })),
      cv: 3,
      workers,
    }).fit(three.X, named(three.y));
  const scoresOf = ({ results }) =>
    Object.fromEntries(results.map(({ score }, i) => [Object.keys(CLASSIFIERS)[i], score]));
  const [inline, threaded] = [scoresOf(await searchOn(1)), scoresOf(await searchOn(2))];
  // Chance is a third. Two of the packages draw random numbers, so their scores vary.
  for (const score of [...Object.values(inline), ...Object.values(threaded)])
    expect(score).toBeGreaterThan(0.4);
  expect({ ...threaded, network: 0, svm: 0 }).toEqual({ ...inline, network: 0, svm: 0 });
});

it.each(['knnWithDistance', 'logistic'])('brings %s back from a refit on a thread', async (name) => {
  const estimator = new MljsClassifier(CLASSIFIERS[name]);
  const search = await new GridSearch({ estimator, grid: {}, cv: 2, workers: 2 }).fit(three.X, three.y);
  expect(search.predict(fresh)).toEqual(directly(name, CLASSIFIERS[name], three.X, three.y, fresh));
});

it('gives GaussianNB a batch of one more row than columns, which it refuses by itself', () => {
  const { gaussianBayes } = CLASSIFIERS;
  expect(new MljsClassifier(gaussianBayes).fit(three.X, three.y).predict(fresh.slice(0, 4))).toEqual(
    directly('gaussianBayes', gaussianBayes, three.X, three.y, fresh).slice(0, 4),
  );
});

it('names the row for which GaussianNB finds no class', () => {
  const model = new MljsClassifier(CLASSIFIERS.gaussianBayes).fit(three.X, three.y);
  expect(() => model.predict([fresh[0], [1e3, 1e3, 1e3]])).toThrow(
    errorWith('CONTRACT_VIOLATION', /-1 for row 1.*outlier/),
  );
});

it('refuses options for a class that takes none', () => {
  const model = new MljsClassifier({ ...CLASSIFIERS.multinomialBayes, options: { alpha: 1 } });
  expect(() => model.fit(two.X, two.y)).toThrow(errorWith('INVALID_OPTION', /alpha.*leave them out/));
});

it.each(['linear', 'rbf'])('refuses a %s SVM that a constant column has left blank', (kernel) => {
  const X = two.X.map((row) => [...row, 7]);
  const model = new MljsClassifier({ classifier: SVM, options: { kernel, tol: 0.01 } });
  expect(() => model.fit(X, two.y)).toThrow(errorWith('NUMERICAL_FAILURE', /constant.*whitening: false/));
  expect(new Set(model.setParams({ options__whitening: false }).fit(X, two.y).predict(X)).size).toBe(2);
});

it('refuses one class for an SVM', () => {
  expect(() => new MljsClassifier({ classifier: SVM }).fit([[1], [2]], ['a', 'a'])).toThrow(
    errorWith('INVALID_LABELS', /two classes.*has 1/),
  );
});

describe("a class of one's own", () => {
  /** Answers 1 where the nearest row's label is above 0, and otherwise `low`, whatever it was taught. */
  const binary = (low) =>
    class Binary {
      knn;
      train(X, y) {
        this.knn = new KNN(X, y, { k: 1 });
      }
      predict(X) {
        return this.knn.predict(X).map((label) => (label > 0 ? 1 : low));
      }
    };

  it.each([0, -1])('that answers only %i or 1 takes two classes, and is refused three', (low) => {
    const model = new MljsClassifier({ classifier: binary(low) });
    expect(model.fit(two.X, named(two.y)).predict(two.X)).toEqual(named(two.y));
    expect(() => model.fit(three.X, three.y)).toThrow(errorWith('INVALID_LABELS', /two classes.*has 3/));
  });

  it('is not taken for binary because its options leave a class unpredicted', () => {
    const stump = { classifier: DecisionTreeClassifier, options: { maxDepth: 0 } };
    const expected = directly('tree', stump, three.X, three.y, three.X);
    expect(expected).not.toContain(2);
    expect(new MljsClassifier(stump).fit(three.X, three.y).predict(three.X)).toEqual(expected);
  });

  it('is refused if it gives too few predictions', () => {
    class Terse {
      predict = () => [0];
    }
    expect(() => new MljsClassifier({ classifier: Terse }).fit(two.X, two.y).predict(fresh)).toThrow(
      errorWith('CONTRACT_VIOLATION', /each of the 40 rows, but gave 1/),
    );
  });

  class Unreadable extends KNN {
    static load() {
      throw new Error('unknown model');
    }
  }
  class Forgetful extends KNN {
    static load(json) {
      return KNN.load({ ...json, isEuclidean: true });
    }
  }

  it.each([
    [Unreadable, /Unreadable: it does not load back.*unknown model/],
    [Forgetful, /Forgetful: .*does not predict as before/],
  ])('is refused at saving if it would not come back the same (%#)', async (classifier, message) => {
    register(classifier);
    const options = { ...CLASSIFIERS.knnWithDistance.options, k: 1 };
    const model = new MljsClassifier({ classifier, options }).fit(three.X, three.y);
    await expect(saveModel(model, scratch('refused'))).rejects.toThrow(errorWith('NOT_SUPPORTED', message));
  });

  it('is saved although it predicts by chance', async () => {
    class Coin {
      static load = () => new Coin();
      predict = (X) => X.map(() => Math.round(Math.random()));
    }
    register(Coin);
    const model = new MljsClassifier({ classifier: Coin }).fit(two.X, two.y);
    expect((await reloaded(model)).classes).toEqual([0, 1]);
  });
});

describe('a file from release 0.1.0', () => {
  const fixture = (name) => `${import.meta.dirname}/../fixtures/models/mljs/${name}`;
  const predictions = JSON.parse(readFileSync(fixture('predictions.json'), 'utf8'));

  it.each(Object.keys(predictions))('of %s predicts as it did then', async (name) => {
    const model = await loadModel<MljsClassifier>(fixture(`${name}.safetensors`));
    expect(model.predict(fresh).join('')).toBe(predictions[name]);
  });

  it('of an SVM, which was trained on the wrong labels, loads and asks to be fitted again', async () => {
    const model = await loadModel<MljsClassifier>(fixture('svm.safetensors'));
    expect(() => model.predict(fresh)).toThrow(errorWith('CONTRACT_VIOLATION', /Fit it again/));
  });
});
