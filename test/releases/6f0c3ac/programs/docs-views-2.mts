import { GridSearch, KNeighborsClassifier, Pipeline, RCOMCCA, StandardScaler, makeViews } from 'ortholearn';

const { X, Y } = makeViews({ features: { image: 30, text: 20, sound: 10 }, noise: 4 });
const search = new GridSearch({
  estimator: new Pipeline([
    ['scale', new StandardScaler()],
    ['fuse', new RCOMCCA({ nComponents: 4, ridge: 10, balance: true })],
    ['knn', new KNeighborsClassifier()],
  ]),
  grid: { fuse__weighting: ['uniform', 'tree'], knn__k: [1, 5, 15], knn__weights: ['uniform', 'distance'] },
  cv: 3,
});
await search.fit(X, Y);

console.table(search.results, ['params', 'metrics', 'rank']);
console.log(search.bestParams, search.predict(X).slice(0, 5));
