import { ColumnTransformer, FeatureUnion, StandardScaler, TfidfVectorizer } from 'ortholearn';

const text = new FeatureUnion([
  ['words', new TfidfVectorizer()],
  ['spelling', new TfidfVectorizer({ analyzer: 'char', ngramRange: [2, 3] })],
]);
const features = new ColumnTransformer([
  ['text', text, 'body'],
  ['sizes', new StandardScaler(), ['seats', 'age']],
]).setParams({ text__words__sublinear: true });

const rows = [
  { body: 'I was charged twice', seats: 12, age: 3 },
  { body: 'I cannot log in', seats: 1, age: 8 },
];
console.log(features.fitTransform(rows).columns, features.steps.text.steps.words.vocabulary);
