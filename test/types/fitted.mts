// What the compiler knows of a fitted model. Each expected error is a mistake that must not compile.
import {
  type DenseMatrix,
  type Grid,
  GridSearch,
  KNeighborsClassifier,
  type Label,
  MLkNN,
  type Matrix,
  OCCA,
  Pipeline,
  RandomSearch,
  RidgeClassifier,
  RidgeRegressor,
  type Step,
  type Target,
  averagePrecision,
} from 'ortholearn';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
/** The value's own type, which no declared type has helped to infer, is `T` and nothing wider. */
declare function typeOf<V>(value: V): { is<T>(..._: Same<V, T> extends true ? [] : [never]): void };
declare function expectType<T>(value: T): void;

declare const X: number[][];
declare const tags: string[][];
declare const classes: string[];
declare const flags: boolean[];
declare const matrix: number[][];
declare const target: Target;

const tagger = new Pipeline([
  ['occa', new OCCA()],
  ['knn', new MLkNN()],
]);
const either = new Pipeline([['inner', new Pipeline([['ridge', new RidgeClassifier()]])]]);
const search = new GridSearch({ estimator: tagger, grid: { knn__k: [3, 5], occa__nComponents: [2] } });
const ofEither = new RandomSearch({ estimator: new RidgeClassifier(), grid: { ridge: { min: 1, max: 9 } } });

// What fit returns predicts in the form of Y, and so does its best estimator.
const tagged = await search.fit(X, tags);
typeOf(tagged.predict(X)).is<string[][]>();
typeOf(await tagged.predictAsync(X)).is<string[][]>();
typeOf(tagged.bestEstimator.predict(X)).is<string[][]>();
typeOf(tagged.bestEstimator.steps.occa.correlation).is<number>();
typeOf((await search.fit(X, matrix)).bestEstimator.predict(X)).is<DenseMatrix>();
typeOf((await ofEither.fit(X, tags)).bestEstimator.predict(X)).is<string[][]>();
typeOf((await ofEither.fit(X, classes)).predict(X)).is<Label[]>();
typeOf((await ofEither.fit(X, classes)).bestEstimator.predict(X)).is<Label[]>();
typeOf((await ofEither.fit(X, flags)).bestEstimator.predict(X)).is<boolean[]>();
typeOf((await ofEither.fit(X, matrix)).predict(X)).is<DenseMatrix>();
typeOf((await ofEither.fit(X, target)).predict(X)).is<DenseMatrix | Label[]>();
typeOf(either.fit(X, classes).predict(X)).is<Label[]>();
typeOf((await either.fitAsync(X, classes)).predict(X)).is<Label[]>();
typeOf((await either.fitAsync(X, matrix)).predict(X)).is<DenseMatrix>();
// @ts-expect-error: tags are no matrix
expectType<DenseMatrix>(tagged.bestEstimator.predict(X));
// @ts-expect-error: a matrix is no list of tags
expectType<string[][]>(tagger.fit(X, matrix).predict(X));

// The variable itself gives the form that is declared for the result, if its classifier can give that.
await search.fit(X, tags);
expectType<string[][]>(search.predict(X));
expectType<string[][]>(await search.predictAsync(X));
expectType<string[][]>(search.bestEstimator.predict(X));
expectType<string[][]>(tagger.predict(X));
expectType<string[]>(ofEither.predict(X));
expectType<boolean[]>(either.predict(X));
// @ts-expect-error: MLkNN predicts no classes
expectType<string[]>(search.predict(X));
// @ts-expect-error: KNeighborsClassifier predicts no tags
expectType<string[][]>(new Pipeline([['knn', new KNeighborsClassifier()]]).predict(X));

// Programs that fit on a matrix need to declare nothing, and may go on assigning and overriding.
search.predict(X).getRow(0);
expectType<Matrix>(search.predict(X));
averagePrecision(matrix, tagger.predict(X));
export let refitted = tagger.fit(X, matrix);
refitted = tagger.clone();
export let searched = await search.fit(X, matrix);
searched = search.clone();
export class Logged extends Pipeline {
  override predict<I extends Parameters<Pipeline['predict']>[0]>(rows: I) {
    return super.predict(rows);
  }
}
expectType<GridSearch<typeof tagger>>(search);
expectType<GridSearch>(search);
export const bestOf = <E extends Step>(any: GridSearch<E>): E => any.bestEstimator;

// The best parameters have every key that all the grids name.
typeOf(search.bestParams.knn__k).is<number>();
typeOf(search.bestParams.occa__nComponents).is<number | 'max'>();
typeOf(search.bestParams.occa__ridge).is<number | undefined>();
typeOf(ofEither.bestParams.ridge).is<number | 'auto'>();
const { bestParams } = new GridSearch({
  estimator: tagger,
  grid: [
    { knn__k: [3], occa__ridge: [1], occa__maxIter: [9] },
    { knn__k: [5], occa__maxIter: [9, undefined] },
  ],
});
typeOf(bestParams.knn__k).is<number>();
typeOf(bestParams.occa__ridge).is<number | undefined>();
typeOf(bestParams.occa__maxIter).is<number | undefined>();
declare const grid: Grid<typeof tagger>;
typeOf(new GridSearch({ estimator: tagger, grid }).bestParams.knn__k).is<number | undefined>();

// A regressor predicts numbers in the form of Y.
declare const prices: number[];
const regressor = new Pipeline([
  ['occa', new OCCA()],
  ['ridge', new RidgeRegressor()],
]);
const ofRegressor = new GridSearch({ estimator: regressor, grid: { ridge__ridge: [1] }, scoring: 'r2Score' });
typeOf(new RidgeRegressor().fit(X, prices).predict(X)).is<number[]>();
typeOf(new RidgeRegressor().fit(X, matrix).predict(X)).is<DenseMatrix>();
typeOf(regressor.fit(X, prices).predict(X)).is<number[]>();
typeOf(regressor.fit(X, matrix).predict(X)).is<DenseMatrix>();
typeOf((await ofRegressor.fit(X, prices)).predict(X)).is<number[]>();
expectType<number[]>(regressor.predict(X));
