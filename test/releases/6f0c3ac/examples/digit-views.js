// Describes digit images in three ways, fuses those views, and searches over the components and the weighting.
import { GridSearch, KNeighborsClassifier, Pipeline, RCOMCCA, accuracy, trainTestSplit } from 'ortholearn';
import { loadDigits } from './support/digits.js';

/** Sums `valueAt` over the pixels, into the bin that `binOf` gives each. */
function binned(image, bins, binOf, valueAt = (at) => image[at]) {
  const sums = new Float64Array(bins);
  image.forEach((_, at) => (sums[binOf(Math.floor(at / 28), at % 28)] += valueAt(at)));
  return sums;
}
const cell = (row, column) => 7 * (row >> 2) + (column >> 2);

const { images, labels } = loadDigits(100);
const views = {
  ink: images.map((image) => binned(image, 49, cell)),
  uprights: images.map((image) =>
    binned(image, 49, cell, (at) => Math.abs(image[at] - (image[at + 1] ?? 0))),
  ),
  levels: images.map((image) => binned(image, 49, cell, (at) => Math.abs(image[at] - (image[at + 28] ?? 0)))),
};
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(views, labels, { stratify: true });

const search = new GridSearch({
  estimator: new Pipeline([
    ['fuse', new RCOMCCA({ ridge: 10, balance: true, p: 1, tolerance: 1e-3 })],
    ['knn', new KNeighborsClassifier()],
  ]),
  grid: { fuse__nComponents: [5, 10, 20], fuse__weighting: ['top-p', 'tree', 'uniform'] },
  cv: 3,
});
await search.fit(XTrain, YTrain);

console.table(search.results.map(({ params, score }) => ({ ...params, accuracy: Number(score.toFixed(3)) })));
console.log('Accuracy on held-out rows:', accuracy(YTest, search.predict(XTest)).toFixed(3));
