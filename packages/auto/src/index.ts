export { AutoClassifier, type AutoClassifierOptions } from './auto-classifier.ts';
export { TUNING_GOALS } from './classifier/decision-rule.ts';
export { AutoSearch, type AutoSearchOptions } from './auto-search.ts';
export { builtInClasses } from './built-ins.ts';
export { modelFromBytes } from './model-from-bytes.ts';
export { neighbourVote } from './neighbour-vote.ts';
export { ONE_FOLD_ROWS, countRankableRows, validationFor } from './validation.ts';
export { MOST_TERM_DENSITY } from './classifier/blocks.ts';
