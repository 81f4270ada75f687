import {
  Augmenter,
  MLkNN,
  OCCA,
  Pipeline,
  StandardScaler,
  averagePrecision,
  makeMultilabel,
  trainTestSplit,
} from 'ortholearn';

const { X, Y } = makeMultilabel();
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y);

const model = new Pipeline([
  ['scale', new StandardScaler()],
  ['features', new Augmenter({ transformer: new OCCA({ ridge: 1 }) })],
  ['knn', new MLkNN({ k: 15 })],
]).fit(XTrain, YTrain);

console.log(averagePrecision(YTest, model.predictProba(XTest)));
console.log(model.steps.features.transformer.correlation);
