// Compiled against the installed package. Each expected error is a mistake that must not compile.
import {
  AutoClassifier,
  ColumnTransformer,
  type DenseMatrix,
  FeatureUnion,
  FunctionTransformer,
  GridSearch,
  KNeighborsClassifier,
  type Label,
  MLkNN,
  type Matrix,
  OCCA,
  Pipeline,
  StandardScaler,
  averagePrecision,
  crossValidate,
  defineClassifier,
  defineTransformer,
  f1Score,
  loadViews,
  trainTestSplit,
} from 'ortholearn';

interface Ticket {
  body: string;
  seats: number | null;
}

declare const tickets: Ticket[];
declare const tags: string[][];
declare function embed(texts: string[]): Promise<number[][]>;
declare function expectType<T>(value: T): void;

const Shift = defineTransformer({
  name: 'Shift',
  defaults: { share: 1 },
  fit: (X) => X.mean('column'),
  transform: (X, means, { share }) => X.subRowVector(means.map((mean) => share * mean)),
});
const Cutoff = defineClassifier({
  name: 'Cutoff',
  defaults: { column: 0 },
  fit: (X, _, { column }) => X.mean('column')[column],
  predict: (X, mean, { column }) => X.getColumn(column).map((value) => (value > mean ? 'high' : 'low')),
});

const fields = new ColumnTransformer([
  ['meaning', new FunctionTransformer({ transform: (texts) => embed(texts), rowWise: true }), 'body'],
  [
    'sizes',
    new FeatureUnion([
      ['scale', new StandardScaler()],
      ['shift', new Shift()],
    ]),
    ['seats'],
  ],
]);
const estimator = new Pipeline([
  ['fields', fields],
  ['occa', new OCCA()],
  ['knn', new MLkNN()],
]);
const search = new GridSearch({
  estimator,
  grid: {
    fields__sizes__shift__share: [0, 1],
    fields__sizes__balance: [true],
    fields__remainder: ['drop'],
    fields__meaning__rowWise: [true],
  },
  scoring: [
    (model, X, Y) => averagePrecision(Y, model.predictProba(X)) + model.steps.occa.correlation,
    async (model, X, Y) => f1Score(Y, await model.predictAsync(X)),
    {
      name: 'own',
      greaterIsBetter: true,
      score: (model, X, Y) => averagePrecision(Y, model.predictProba(X)),
    },
  ],
});
await crossValidate(new MLkNN(), [[1]], tags, { scoring: (model, X, Y) => f1Score(Y, model.predict(X)) });

expectType<string[][]>(await (await search.fit(tickets, tags)).predictAsync(tickets));
expectType<string[][]>(estimator.fit(tickets, tags).predict([{ body: 'a', seats: null }]));
expectType<string[]>(new MLkNN().fit([[true, null]], tags).classes);
expectType<boolean[]>(new KNeighborsClassifier().fit([[1]], [true]).predict([[1]]));
expectType<DenseMatrix>(await estimator.predictProbaAsync(tickets));
expectType<Label[]>(new Pipeline([['cutoff', new Cutoff()]]).predict([[1]]));
expectType<number[]>(estimator.steps.fields.steps.sizes.steps.shift.state);
expectType<Matrix>(new ColumnTransformer([['a', new OCCA(), [0]]], { output: 'views' }).transform([[1]]).a);
expectType<Ticket[]>(trainTestSplit(tickets, tags).XTest);
expectType<string[][]>(trainTestSplit(tickets, tags).YTest);
expectType<DenseMatrix>(new OCCA().transform({ dims: [1, 1], data: new Float32Array(1) }));

const { X: views } = await loadViews({ image: 'image.csv', text: 'text.csv' });
expectType<Matrix>(views.image);

/** A subclass may go on overriding `fit` with its one signature. */
export class Logged extends MLkNN {
  override fit(...parameters: Parameters<MLkNN['fit']>): this {
    return super.fit(...parameters);
  }
}

// @ts-expect-error: a wrong view
expectType<Matrix>(views.sound);
// @ts-expect-error: a wrong key within a union within columns
expectType<object>(new GridSearch({ estimator, grid: { fields__sizes__shift__shares: [1] } }));
// @ts-expect-error: a wrong type of a defined option
expectType<object>(new Shift({ share: '1' }));
// @ts-expect-error: a scorer that gives no number
expectType<object>(new GridSearch({ estimator, grid: {}, scoring: () => 'good' }));
// @ts-expect-error: records for a step that takes numbers
new OCCA().fit(tickets, tags);

// A classifier that takes labels or classes predicts what it was fitted on, alone and in a pipeline.
const either = new Pipeline([['auto', new AutoClassifier()]]);
export const ofClasses: (string | number)[] = either.fit([[0], [1]], ['a', 'b']).predict([[0]]);
export const ofMatrix: number[] = either
  .fit([[0], [1]], [[0], [1]])
  .predict([[0]])
  .getRow(0);
export const ofTags: string[][] = new AutoClassifier().fit([[0], [1]], [['a'], ['b']]).predict([[0]]);
