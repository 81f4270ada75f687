import { AutoClassifier, Pipeline, RecordEncoder, f1Score, trainTestSplit, writeReport } from 'ortholearn';

// Your rows and their tags go here.
const problems = { billing: 'I was charged twice', login: 'I cannot log in', bug: 'The export crashes' };
const examples = Object.entries(problems).flatMap(([topic, text]) =>
  [2, 5, 9, 12, 20, 150, 300, 400].map((seats) => ({
    ticket: { body: text, seats },
    tags: seats > 100 ? [topic, 'large account'] : [topic],
  })),
);
const { XTrain, XTest, YTrain, YTest } = trainTestSplit(
  examples.map(({ ticket }) => ticket),
  examples.map(({ tags }) => tags),
);

const tagger = new Pipeline([
  ['encode', new RecordEncoder({ text: ['body'] })],
  ['auto', new AutoClassifier()],
]).fit(XTrain, YTrain);

console.log(tagger.predict([{ body: 'Charged twice again', seats: 3 }]));
console.log('F1 on held-out rows:', f1Score(YTest, tagger.predict(XTest)));
await writeReport('report.html', { model: tagger, X: XTest, Y: YTest });
