// One of every exported estimator, with data that suits it.
import KNN from 'ml-knn';
import * as ortholearn from 'ortholearn';
import { softmaxHead } from './tfjs-head.js';

const { Augmenter, KFold, MLkNN, OCCA, Pipeline, SimpleImputer, StandardScaler } = ortholearn;
ortholearn.register(KNN, { name: 'ml-knn' });

const squares = (X) => X.to2DArray().map((row) => row.map((value) => value * value));
ortholearn.register(squares);

const nested = new Pipeline([
  [
    'prepare',
    new Pipeline([
      ['impute', new SimpleImputer()],
      ['scale', new StandardScaler()],
    ]),
  ],
  ['features', new Augmenter({ transformer: new OCCA({ ridge: 1 }) })],
  ['knn', new MLkNN({ k: 3 })],
]);
const OPTIONS = {
  Augmenter: { transformer: new OCCA() },
  ColumnTransformer: [
    ['scale', new StandardScaler(), [0, 2]],
    ['occa', new OCCA(), [1, 3, 4, 5]],
  ],
  FeatureUnion: [
    ['scale', new StandardScaler()],
    ['occa', new OCCA()],
  ],
  FunctionTransformer: { transform: squares, rowWise: true },
  GridSearch: {
    estimator: nested,
    grid: { knn__k: [3, 99], features__transformer: [new ortholearn.CCA()] },
    cv: new KFold({ nSplits: 2 }),
  },
  MljsClassifier: { classifier: KNN, options: { k: 3 } },
  Pipeline: Object.entries(nested.steps),
  RandomSearch: { estimator: new MLkNN(), grid: { k: { min: 1, max: 5, integer: true } }, nIter: 2, cv: 2 },
  StackingClassifier: [
    ['ridge', new ortholearn.RidgeClassifier()],
    ['logistic', new ortholearn.LogisticRegression()],
  ],
  TfjsClassifier: { build: softmaxHead, epochs: 3, batchSize: 8 },
  RecordEncoder: { text: /^kind$/ },
  TfidfVectorizer: { ngramRange: [1, 2] },
};

const wordOf = (value) => ['red', 'Grün', 'हिन्दी', '東京都', '👍🏽', 'ไม่ดี', 'round'][Math.floor(value)];
/** For those that take strings or records, how a row of numbers becomes one. */
const ITEMS = {
  RecordEncoder: ([a, b, c, d, e]) => ({
    a: a < 1 ? null : a,
    b: [b, c],
    colour: wordOf(d),
    kind: wordOf(e),
  }),
  TfidfVectorizer: (row) => row.slice(0, 3).map(wordOf).join(' '),
};

export const ESTIMATORS = Object.entries(ortholearn)
  .filter(([, value]) => typeof value.prototype?.fit === 'function')
  .map(([name, Estimator]) => ({
    name,
    make: () => new Estimator(OPTIONS[name]),
    isSearch: name.endsWith('Search'),
    fitsAsynchronously: name === 'TfjsClassifier',
    takesViews: /MCCA|Concatenator/.test(name),
    takesClasses: name.endsWith('Classifier'),
    itemOf: ITEMS[name],
  }));

/** Plain arithmetic, so that it never changes: the saved fixtures were fitted on it. */
export function dataFor({ takesViews, takesClasses, itemOf = (row) => row }) {
  const rows = Array.from({ length: 24 }, (_, i) =>
    Array.from({ length: 6 }, (__, j) => (((i + 2) ** 2 * (j + 3) ** 2 + 7 * i * j) % 101) / 16),
  );
  const labels = rows.map((row) => [0, 1, 2].map((j) => Number(row[j] > row[j + 3])));
  return {
    X: takesViews
      ? { left: rows.map((row) => row.slice(0, 3)), right: rows.map((row) => row.slice(3)) }
      : rows.map(itemOf),
    Y: takesClasses ? labels.map(([first]) => (first ? 'yes' : 'no')) : labels,
  };
}

/** Scores if the model gives any, or else labels, features or neighbours, as plain lists. */
export function outputOf(model, X) {
  if ('kneighbors' in model) return Object.values(model.kneighbors(X)).flat();
  const result = model[['predictProba', 'predict', 'transform'].find((method) => method in model)](X);
  return result.to2DArray?.() ?? result;
}

/** The search that the saved checkpoint belongs to. */
export function checkpointedSearch(options) {
  return new ortholearn.GridSearch({
    estimator: nested,
    grid: { knn__k: [3, 5] },
    cv: new KFold({ nSplits: 2 }),
    ...options,
  });
}
