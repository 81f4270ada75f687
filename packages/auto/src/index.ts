export { AutoClassifier, type AutoClassifierOptions } from './auto-classifier.ts';
export { TUNING_GOALS } from './stacking/decision-rule.ts';
export { type HeldOutAnswers, heldOutAnswers } from './stacking/stacked-classifier.ts';
export { AutoSearch, type AutoSearchOptions } from './auto-search.ts';
export { builtInClasses, publicClasses } from './built-ins.ts';
export { modelFromBytes } from './model-from-bytes.ts';
export { neighbourVote } from './neighbour-vote.ts';
export { countRankableRows, metricFor, validationFor } from './validation.ts';
export { StackingClassifier, type StackingClassifierOptions } from './stacking/stacking-classifier.ts';
