// first.mjs
import { AutoClassifier, Pipeline, RecordEncoder } from 'ortholearn';

const examples = [
  [{ body: 'I was charged twice this month', plan: 'pro' }, ['billing']],
  [{ body: 'Please refund the last charge', plan: 'free' }, ['billing']],
  [{ body: 'Wrong invoice, we need a refund today', plan: 'pro' }, ['billing', 'urgent']],
  [{ body: 'I cannot log in', plan: 'free' }, ['login']],
  [{ body: 'The password reset link has expired', plan: 'pro' }, ['login']],
  [{ body: 'Nobody can log in, we need help today', plan: 'pro' }, ['login', 'urgent']],
];
const tagger = new Pipeline([
  ['encode', new RecordEncoder({ text: ['body'] })],
  ['auto', new AutoClassifier()],
]).fit(
  examples.map(([row]) => row),
  examples.map(([, tags]) => tags),
);

console.log(tagger.predict([{ body: 'You charged me twice', plan: 'free' }]));
console.log(tagger.predict([{ body: 'We cannot log in and need it today', plan: 'pro' }]));
