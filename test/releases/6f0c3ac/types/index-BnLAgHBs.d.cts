import { I as Step, n as SaveOptions, t as LoadedModel } from "./index-BpV7pG2D.cjs";
import { C as OpenJob, b as Executor, x as Job } from "./index-YFBE2uvW.cjs";
//#region packages/node/src/cluster/redis-executor.d.ts
/** The options of `RedisExecutor`. */
interface RedisExecutorOptions {
  /** The server, as `redis://[user:password@]host[:port][/database]`, or with `rediss://` for TLS. */
  url: string;
  /** Options for Node's `tls.connect`, such as `ca`. */
  tls?: object | undefined;
  /**
   * Searches and workers meet only under the same name.
   * @default 'default'
   */
  queue?: string;
  /**
   * Seconds for which a running search waits for Redis, or for a worker, to come back. It warns after 3, and at
   * its start waits only 3.
   * @default 30
   */
  timeout?: number;
}
/**
 * Runs a search's tasks on the machines that run `ortholearn worker`, through a Redis server. It needs the
 * packages bullmq and ioredis.
 *
 * @example
 * import { RedisExecutor } from 'ortholearn/cluster';
 *
 * const search = new AutoSearch({ executor: new RedisExecutor({ url: 'redis://localhost:6379' }) });
 */
declare class RedisExecutor implements Executor {
  #private;
  constructor(options: RedisExecutorOptions);
  /** Connects, and sends a job. A search calls this itself. */
  open(job: Job, signal: AbortSignal): Promise<OpenJob>;
}
//#endregion
//#region packages/node/src/files/model-file.d.ts
/**
 * Writes any estimator to a file, fitted or not. The file is replaced whole or not at all, and opens in every
 * later release.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * await saveModel(new MLkNN().fit(X, Y), 'knn.model');
 */
declare function saveModel(model: Step, path: string | URL, options?: Partial<SaveOptions>): Promise<void>;
/**
 * Reads a model that `saveModel` or `ortholearn fit` wrote. It runs no code from the file, so register your own
 * steps first. Name the model's type to reach its own methods.
 *
 * @example
 * await saveModel(new PCA().fit([[1], [2], [3]]), 'pca.model');
 * const pca = await loadModel<PCA>('pca.model');
 * pca.explainedVariance; // [1]
 */
declare function loadModel<M extends Step = LoadedModel>(path: string | URL): Promise<M>;
//#endregion
export { RedisExecutorOptions as i, saveModel as n, RedisExecutor as r, loadModel as t };