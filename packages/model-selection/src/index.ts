export { inlineExecutor } from './execution/inline-executor.ts';
export type * from './execution/job.ts';
export type { Progress, RunOptions } from './execution/run-job.ts';
export {
  type CrossValidateOptions,
  type CrossValidateResult,
  crossValidate,
} from './search/cross-validate.ts';
export type { Scoring, Summary } from './search/evaluation.ts';
export { type Answers, answersOf } from './execution/answers.ts';
export { type FoldAnswers, fitKeepingAnswers, validateKeepingAnswers } from './search/kept-answers.ts';
export { GridSearch, type GridSearchOptions } from './search/grid-search.ts';
export { type Axes, type Grid, candidatesOf } from './search/grid.ts';
export { RandomSearch, type RandomSearchOptions, type Range } from './search/random-search.ts';
export type { SearchResult } from './search/results.ts';
export { SEARCH_OPTIONS, Search, type SearchOptions, type SearchSpace } from './search/search.ts';
export { GroupKFold, KFold, StratifiedKFold } from './splitters/k-folds.ts';
export { MultilabelStratifiedKFold } from './splitters/multilabel-stratified-k-fold.ts';
export { ShuffleSplit, type ShuffleSplitOptions } from './splitters/shuffle-split.ts';
export { cutBetweenGroups } from './splitters/sizes.ts';
export { trainTestSplit } from './splitters/train-test-split.ts';
export type { Fold, KFoldOptions, Splitter } from './splitters/splitter.ts';
export { plainParams, failureOf, TaskRunner, withCandidate } from './execution/task-runner.ts';
export { canScore } from './execution/scorable.ts';
export { dataForWorkers, jobOnWorker, type WorkerData } from './execution/worker-data.ts';
export { type CrossValidation, crossValidation, foldsOf } from './splitters/cv.ts';
