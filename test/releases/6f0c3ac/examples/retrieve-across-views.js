// Finds the bottom half of a digit from its top half. RCOMCCA learns a space that the two views share,
// and NearestNeighbors searches it. Images and their captions would be matched in the same way.
import { NearestNeighbors, RCOMCCA, trainTestSplit } from 'ortholearn';
import { loadDigits } from './support/digits.js';

const { images, labels } = loadDigits(200);
const halves = {
  top: images.map((pixels) => pixels.slice(0, 392)),
  bottom: images.map((pixels) => pixels.slice(392)),
};
const { XTrain, XTest } = trainTestSplit(halves, labels, { stratify: true });

// A light ridge ties the views closely, which is what retrieval needs. `balance` puts them on one scale.
const shared = new RCOMCCA({ nComponents: 20, ridge: 1, balance: true }).fit(XTrain);
const { top, bottom } = shared.transformViews(XTest);

const { indices } = new NearestNeighbors({ k: 10, metric: 'cosine' }).fit(bottom).kneighbors(top);
console.log(`Searching ${indices.length} held-out rows`);
for (const k of [1, 5, 10]) {
  const found = indices.filter((nearest, row) => nearest.slice(0, k).includes(row));
  console.log(`Recall@${k}:`, (found.length / indices.length).toFixed(3));
}
