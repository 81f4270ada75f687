export { VERSION } from './cluster/protocol.ts';
export { RedisExecutor, type RedisExecutorOptions } from './cluster/redis-executor.ts';
export { startWorker } from './cluster/redis-worker.ts';
export { loadModel, saveModel } from './files/model-file.ts';
export * from './files/paths.ts';
export * from './files/whole-file.ts';
export { importModules, refit, runTask } from './threads/thread-side.ts';
export { FoldQueues } from './threads/thread-executor.ts';
export { help } from './threads/helpers.ts';
