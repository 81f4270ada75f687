import { CCA, GridSearch, MLkNN, OCCA, Pipeline, makeMultilabel } from 'ortholearn';

const { X, Y } = makeMultilabel();
const search = new GridSearch({
  estimator: new Pipeline([
    ['features', new OCCA()],
    ['knn', new MLkNN()],
  ]),
  grid: [{ features__ridge: [0, 1], knn__k: [9, 25] }, { features: [new CCA(), 'passthrough'] }],
});
await search.fit(X, Y);
console.table(search.results, ['params', 'score', 'rank']);
