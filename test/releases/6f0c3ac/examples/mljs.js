// mljs both ways: ml-knn as a step of a search, and a pipeline under ml-cross-validation.
import crossValidation from 'ml-cross-validation';
import KNN from 'ml-knn';
import {
  GridSearch,
  KNeighborsClassifier,
  MljsClassifier,
  OCCA,
  Pipeline,
  makeViews,
  toMljs,
} from 'ortholearn';

const { X: views, Y } = makeViews({ rows: 120, features: { only: 20 } });
const rows = views.only.to2DArray();

const search = new GridSearch({
  estimator: new Pipeline([
    ['occa', new OCCA({ ridge: 1 })],
    ['knn', new MljsClassifier({ classifier: KNN })],
  ]),
  grid: { knn__options__k: [1, 5, 9] },
});
await search.fit(rows, Y);
console.log('Accuracy with ml-knn as a step:', search.bestScore.toFixed(3));

const Classifier = toMljs(
  new Pipeline([
    ['occa', new OCCA({ ridge: 1 })],
    ['knn', new KNeighborsClassifier()],
  ]),
);
console.log(
  'Accuracy by leaveOneOut:',
  crossValidation.leaveOneOut(Classifier, rows, Y, { knn__k: 5 }).getAccuracy().toFixed(3),
);
