import { MLkNN, makeMultilabel, plotLabelResults, scoresByLabel, trainTestSplit } from 'ortholearn';

const { X, Y, labelNames } = makeMultilabel();
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y);
const predicted = new MLkNN().fit(XTrain, YTrain).predict(XTest);
const svg = plotLabelResults(scoresByLabel(YTest, predicted), { labelNames });
console.log(svg.length); // a string, to write to a file or put in a page
