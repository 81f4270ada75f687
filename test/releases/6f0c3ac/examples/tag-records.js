// Learns to tag rows from a database, with no file and no matrix in between.
import { MLkNN, OCCA, Pipeline, RecordEncoder, f1Score, trainTestSplit } from 'ortholearn';
import { makeTickets } from './support/tickets.js';

const { tickets, tags } = makeTickets(300);
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(tickets, tags, { stratify: true });

const tagger = new Pipeline([
  ['encode', new RecordEncoder({ text: ['body'] })],
  ['occa', new OCCA({ ridge: 1 })],
  ['knn', new MLkNN()],
]).fit(XTrain, YTrain);

console.log(tagger);
console.log('Micro-F1 on held-out rows:', f1Score(YTest, tagger.predict(XTest)).toFixed(3));
console.log(tagger.predict([{ body: 'You charged my card twice', plan: 'pro', seats: 12 }]));
