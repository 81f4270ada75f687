import './built-ins.ts';

export { RedisExecutor, type RedisExecutorOptions } from './cluster/redis-executor.ts';
export { startWorker } from './cluster/redis-worker.ts';
export { VERSION } from './cluster/protocol.ts';
export type { Executor } from './execution/job.ts';
export type { Progress, RunOptions } from './execution/run-job.ts';
export { importModules, refit, runTask } from './execution/thread-side.ts';
export {
  type CrossValidateOptions,
  type CrossValidateResult,
  crossValidate,
} from './search/cross-validate.ts';
export type { Scoring, Summary } from './search/evaluation.ts';
export { GridSearch, type GridSearchOptions } from './search/grid-search.ts';
export type { Grid } from './search/grid.ts';
export { RandomSearch, type RandomSearchOptions, type Range } from './search/random-search.ts';
export type { SearchOptions, SearchResult } from './search/search.ts';
export { GroupKFold, KFold, StratifiedKFold } from './splitters/k-folds.ts';
export { MultilabelStratifiedKFold } from './splitters/multilabel-stratified-k-fold.ts';
export { ShuffleSplit, type ShuffleSplitOptions, trainTestSplit } from './splitters/shuffle-split.ts';
export type { Fold, KFoldOptions, Splitter } from './splitters/splitter.ts';
export { AutoSearch, type AutoSearchOptions } from './search/auto-search.ts';
export { plainParams } from './execution/task-runner.ts';
export { canScore } from './execution/scorable.ts';
