import { GridSearch, KNeighborsClassifier, Pipeline, StandardScaler, makeViews } from 'ortholearn';

const { X, Y } = makeViews();
const search = await new GridSearch({
  estimator: new Pipeline([
    ['scale', new StandardScaler()],
    ['knn', new KNeighborsClassifier()],
  ]),
  grid: { knn__k: [1, 5, 15] },
}).fit(X.view1, Y);
console.log(search.bestParams);
