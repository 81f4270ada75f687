export { KNeighborsClassifier } from './k-neighbors-classifier.ts';
export { MljsClassifier, type MljsClassifierOptions } from './mljs-classifier.ts';
export { MLkNN, type MLkNNOptions } from './mlknn.ts';
export type { NeighbourOptions } from './neighbour-classifier.ts';
export { NeighbourIndex, findNeighbours } from './neighbours/neighbour-index.ts';
export { toMljs } from './to-mljs.ts';
export { NearestNeighbors, type NearestNeighborsOptions } from './nearest-neighbors.ts';
export { TfjsClassifier, type TfjsClassifierOptions } from './tfjs/tfjs-classifier.ts';
export { dealFolds } from './deal-folds.ts';
export { LabelCounter } from './label-counts.ts';
export * from './linear/calibration.ts';
export { originalsAmong } from './linear/copies.ts';
export { descend, remembered } from './linear/descend.ts';
export * from './linear/held-out-cells.ts';
export { LogisticRegression, type LogisticRegressionOptions } from './linear/logistic-regression.ts';
export { RidgeClassifier, type RidgeClassifierOptions } from './linear/ridge-classifier.ts';
export * from './linear/ridge-sizes.ts';
export * from './linear/scoring-classifier.ts';
export * from './member.ts';
export { ExtraTreesClassifier, type ExtraTreesClassifierOptions } from './trees/extra-trees-classifier.ts';
export { type Forest, forestScores, isValidForest } from './trees/forest.ts';
export * from './outputs.ts';
export { runBoosters } from './boosting/booster.ts';
export {
  GradientBoostingClassifier,
  type GradientBoostingClassifierOptions,
} from './boosting/gradient-boosting-classifier.ts';
export { LinearSVC, type LinearSVCOptions } from './svm/linear-svc.ts';
export * from './svm/packed-weights.ts';
