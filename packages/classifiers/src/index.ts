export { KNeighborsClassifier } from './k-neighbors-classifier.ts';
export { MljsClassifier, type MljsClassifierOptions } from './mljs-classifier.ts';
export { MLkNN, type MLkNNOptions } from './mlknn.ts';
export type { NeighbourOptions } from './neighbour-classifier.ts';
export { NeighbourIndex } from './neighbours/neighbour-index.ts';
export { toMljs } from './to-mljs.ts';
export { NearestNeighbors, type NearestNeighborsOptions } from './nearest-neighbors.ts';
export { TfjsClassifier, type TfjsClassifierOptions } from './tfjs/tfjs-classifier.ts';
