// Holds a step of one's own to the contract, and tunes it on two threads.
import { MLkNN, OCCA, Pipeline, RandomSearch, checkEstimator, makeMultilabel } from 'ortholearn';
import { Clipper } from './support/clipper.js';

checkEstimator(new Clipper());

const { X, Y } = makeMultilabel();
const search = new RandomSearch({
  estimator: new Pipeline([
    ['clip', new Clipper()],
    ['occa', new OCCA()],
    ['knn', new MLkNN()],
  ]),
  grid: {
    clip__deviations: { min: 0.5, max: 4 },
    occa__ridge: { min: 0.01, max: 10, log: true },
    knn__k: [10, 20],
  },
  workers: 2,
});
await search.fit(X, Y);
console.log('Best:', search.bestParams);
console.log('Average precision:', search.bestScore.toFixed(3));
