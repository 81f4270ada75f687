// What someone who comes from scikit-learn types, and gets.
import {
  GridSearch,
  KFold,
  KNeighborsClassifier,
  MLkNN,
  OCCA,
  Pipeline,
  StandardScaler,
  accuracy,
  f1Score,
} from 'ortholearn';
import { expect, it } from 'vitest';
import { errorWith } from '../support/matrices.ts';

const estimator = new Pipeline([['knn', new MLkNN()]]);
const search = (options) => new GridSearch({ estimator, grid: {}, ...options });

it.each([
  ['n_neighbors', 'k', (options) => new KNeighborsClassifier(options)],
  ['n_components', 'nComponents', (options) => new OCCA(options)],
  ['alpha', 'ridge', (options) => new OCCA(options)],
  ['tol', 'tolerance', (options) => new OCCA(options)],
  ['with_std', 'withStd', (options) => new StandardScaler(options)],
  ['random_state', 'seed', (options) => new KFold(options)],
  ['n_jobs', 'workers', search],
  ['param_grid', 'grid', search],
  ['knn__n_neighbors', 'knn__k', (grid) => search({ grid })],
  ['n_neighbors', 'knn__k', (grid) => search({ grid })],
])('%s is answered with %s', (given, ours, build) => {
  expect(() => build({ [given]: [1] })).toThrow(
    errorWith('UNKNOWN_OPTION', new RegExp(`Did you mean '${ours}'`)),
  );
});

it('a name with no counterpart is answered with the options, not with a guess', () => {
  expect(() => new KNeighborsClassifier({ leaf_size: 30 } as never)).toThrow(
    errorWith('UNKNOWN_OPTION', /'leaf_size'\. It has 'k', 'metric', 'weights'\.$/),
  );
});

it("f1Score on two classes is their accuracy, and on one 0/1 column scikit-learn's binary F1", () => {
  // One true positive, one false positive and two false negatives: F1 = 2 / (2 + 1 + 2).
  const [truth, predicted] = [
    [1, 1, 1, 0, 0, 0],
    [1, 0, 0, 1, 0, 0],
  ];
  expect(f1Score(truth, predicted)).toBe(accuracy(truth, predicted));
  expect(
    f1Score(
      truth.map((value) => [value]),
      predicted.map((value) => [value]),
    ),
  ).toBe(0.4);
});
