import { MLkNN, OCCA, Pipeline, loadModel, makeMultilabel, saveModel } from 'ortholearn';

const { X, Y } = makeMultilabel();
const model = new Pipeline([
  ['occa', new OCCA()],
  ['knn', new MLkNN()],
]).fit(X, Y);
await saveModel(model, 'model.safetensors');

const loaded = await loadModel<typeof model>('model.safetensors');
console.log(loaded.steps.occa.correlation === model.steps.occa.correlation);
