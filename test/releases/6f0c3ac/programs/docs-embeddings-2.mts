import { FunctionTransformer, GridSearch, KNeighborsClassifier, Pipeline } from 'ortholearn';

// Your embedding model goes here. In plain JavaScript, leave out ": string[]".
const embed = async (texts: string[]) => texts.map((text) => [text.length, text.split(' ').length]);

const search = new GridSearch({
  estimator: new Pipeline([
    ['embed', new FunctionTransformer({ transform: embed, rowWise: true })],
    ['knn', new KNeighborsClassifier()],
  ]),
  grid: { knn__k: [1, 2] },
  cv: 2,
});
await search.fit(
  ['hi', 'ok', 'tell me all about it', 'what does this one cost'],
  ['short', 'short', 'long', 'long'],
);
console.log(await search.predictAsync(['thanks a lot for your help']));
