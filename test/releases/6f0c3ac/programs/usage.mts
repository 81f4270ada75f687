// Compiled against the installed package. Each expected error is a mistake that must not compile.
import type { Tensor2D } from '@tensorflow/tfjs-core';
import { Matrix } from 'ml-matrix';
import {
  Augmenter,
  CCA,
  type DenseMatrix,
  GridSearch,
  KFold,
  KNeighborsClassifier,
  type Label,
  MLkNN,
  OCCA,
  Pipeline,
  RCOMCCA,
  RandomSearch,
  StandardScaler,
  averagePrecision,
  crossValidate,
  loadDataset,
  trainTestSplit,
} from 'ortholearn';
import { RedisExecutor } from 'ortholearn/cluster';

declare const tensor: Tensor2D;
declare function expectType<T>(value: T): void;

const { X, Y } = await loadDataset('emotions.arff');
const estimator = new Pipeline([
  ['scale', new StandardScaler()],
  ['features', new Augmenter({ transformer: new OCCA({ ridge: 1 }) })],
  ['last', new Pipeline([['knn', new MLkNN()]])],
]);
const search = new GridSearch({
  estimator,
  grid: [
    { features__transformer__ridge: [0.3, 1], last__knn__metric: ['cosine'] },
    { features: [new CCA(), 'passthrough'] },
  ],
  scoring: [
    'averagePrecision',
    { name: 'own', greaterIsBetter: true, score: (model) => model.steps.features.transformer.correlation },
  ],
  cv: new KFold({ nSplits: 5, shuffle: true, seed: 0 }),
  executor: new RedisExecutor({ url: 'redis://localhost' }),
});
await crossValidate(await search.fit(X, Y), X, Y, { scoring: 'coverage' });

expectType<number | undefined>(search.bestParams.last__knn__k);
expectType<number>(averagePrecision(Y, search.bestEstimator.predictProba(new Matrix(2, 2))));
expectType<Tensor2D>(search.predict(tensor));
expectType<DenseMatrix>(estimator.predict([[1]]));
expectType<Tensor2D>(new RCOMCCA().fitTransform({ a: tensor, b: tensor }));
expectType<Tensor2D>(new RCOMCCA().transformViews({ a: tensor }).a);
expectType<DenseMatrix>(new Pipeline([['scale', new StandardScaler()]]).transform({ a: [[1]] }).a);
expectType<Label[]>(new Pipeline([['knn', new KNeighborsClassifier()]]).predict(tensor));
expectType<string[]>(trainTestSplit(tensor, ['a']).YTest);
expectType<Tensor2D>(trainTestSplit(tensor, tensor).YTest);
expectType<Pipeline>(estimator);
expectType<object>(
  new RandomSearch({ estimator, grid: { last__knn__k: { min: 1, max: 9, integer: true } } }),
);

// @ts-expect-error: a wrong key
expectType<object>(new GridSearch({ estimator, grid: { last__knn__kk: [1] } }));
// @ts-expect-error: a wrong key beside a right one, in a list of grids
expectType<object>(new GridSearch({ estimator, grid: [{ last__knn__k: [1], features__ridge: [1] }] }));
// @ts-expect-error: a wrong value
expectType<object>(new GridSearch({ estimator, grid: { last__knn__metric: ['manhattan'] } }));
// @ts-expect-error: a range of strings
expectType<object>(new RandomSearch({ estimator, grid: { last__knn__metric: { min: 0, max: 1 } } }));
// @ts-expect-error: a wrong metric
expectType<object>(new GridSearch({ estimator, grid: {}, scoring: 'precision' }));
// @ts-expect-error: a wrong type of parameter
estimator.setParams({ features__transformer__ridge: '1' });
// @ts-expect-error: a wrong step
expectType<object>(estimator.steps.occa);
// @ts-expect-error: rows in give no tensor out
expectType<Tensor2D>(estimator.predict([[1]]));
