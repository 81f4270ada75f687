export { inlineExecutor } from './execution/inline-executor.ts';
export type { Executor } from './execution/job.ts';
export type { Progress, RunOptions } from './execution/run-job.ts';
export {
  type CrossValidateOptions,
  type CrossValidateResult,
  crossValidate,
} from './search/cross-validate.ts';
export type { Scoring, Summary } from './search/evaluation.ts';
export { GridSearch, type GridSearchOptions } from './search/grid-search.ts';
export type { Grid } from './search/grid.ts';
export { RandomSearch, type RandomSearchOptions, type Range } from './search/random-search.ts';
export type { SearchResult } from './search/results.ts';
export type { SearchOptions } from './search/search.ts';
export { GroupKFold, KFold, StratifiedKFold } from './splitters/k-folds.ts';
export { MultilabelStratifiedKFold } from './splitters/multilabel-stratified-k-fold.ts';
export { ShuffleSplit, type ShuffleSplitOptions, trainTestSplit } from './splitters/shuffle-split.ts';
export type { Fold, KFoldOptions, Splitter } from './splitters/splitter.ts';
export { plainParams, failureOf, TaskRunner, withCandidate } from './execution/task-runner.ts';
export { canScore } from './execution/scorable.ts';
export {
  type JobData,
  type Job,
  type Outcome,
  type Task,
  type TaskResult,
  type OpenJob,
  type FinishedWork,
  type Failure,
  type Plan,
} from './execution/job.ts';
export { type Axes, candidatesOf } from './search/grid.ts';
export { SEARCH_OPTIONS, Search, type SearchSpace } from './search/search.ts';
export { dataForWorkers, jobOnWorker, type WorkerData } from './execution/worker-data.ts';
export { type CrossValidation, crossValidation, foldsOf } from './splitters/cv.ts';
