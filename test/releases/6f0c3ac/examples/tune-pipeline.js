// Tunes scale → OCCA → ML-kNN, and scores it on rows that the search never saw.
// Give it a Mulan ARFF file, or it makes its own data.
import {
  GridSearch,
  MLkNN,
  OCCA,
  Pipeline,
  StandardScaler,
  averagePrecision,
  loadDataset,
  makeMultilabel,
  trainTestSplit,
} from 'ortholearn';

const { X, Y } = process.argv[2] ? await loadDataset(process.argv[2]) : makeMultilabel();
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y);

const search = new GridSearch({
  estimator: new Pipeline([
    ['scale', new StandardScaler()],
    ['occa', new OCCA()],
    ['knn', new MLkNN()],
  ]),
  grid: { occa__ridge: [0.1, 1], knn__k: [9, 15, 25] },
  scoring: ['averagePrecision', 'hammingLoss'],
});
await search.fit(XTrain, YTrain);

const plain = new MLkNN().fit(XTrain, YTrain);
console.log('Best:', search.bestParams);
console.log(
  'Average precision, ML-kNN alone:',
  averagePrecision(YTest, plain.predictProba(XTest)).toFixed(3),
);
console.log('Average precision, tuned:', averagePrecision(YTest, search.predictProba(XTest)).toFixed(3));
