import { NearestNeighbors, OCCA, makeMultilabel, trainTestSplit } from 'ortholearn';

// Your embeddings go here: a list of rows, a tensor, or what transformers.js gives.
const { X, Y } = makeMultilabel({ features: 200 });
const { XTrain, XTest, YTrain } = trainTestSplit(X, Y);

const occa = new OCCA({ nComponents: 5, ridge: 1 }).fit(XTrain, YTrain);
const index = new NearestNeighbors({ k: 3, metric: 'cosine' }).fit(occa.transform(XTrain));

console.log(
  'The training rows most like the first new one:',
  index.kneighbors(occa.transform(XTest)).indices[0],
);
