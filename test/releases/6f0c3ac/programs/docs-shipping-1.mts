import { MLkNN, Pipeline, TfidfVectorizer, loadModel, saveModel } from 'ortholearn';

const tagger = new Pipeline([
  ['words', new TfidfVectorizer()],
  ['knn', new MLkNN({ k: 1, rule: 'vote' })],
]).fit(['charged twice', 'cannot log in'], [['billing'], ['login']]);
await saveModel(tagger, 'tagger.model');

const loaded = await loadModel('tagger.model');
console.log(loaded.predict(['I cannot log in']));
