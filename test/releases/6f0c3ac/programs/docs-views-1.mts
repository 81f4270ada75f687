import { KNeighborsClassifier, Pipeline, RCOMCCA, StandardScaler, makeViews } from 'ortholearn';

const { X, Y } = makeViews({ features: { image: 30, text: 20, sound: 10 } });
const model = new Pipeline([
  ['scale', new StandardScaler()],
  ['fuse', new RCOMCCA({ nComponents: 4, ridge: 10, balance: true })],
  ['knn', new KNeighborsClassifier()],
]).fit(X, Y);

console.log(model.predict(X).slice(0, 5));
console.log(model.transform(X).columns); // 4 from each view
const { text } = model.steps.fuse.transformViews({ text: model.steps.scale.transform(X).text });
console.log(text.columns); // one view alone, for retrieval across views
