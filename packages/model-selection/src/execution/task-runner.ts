import {
  type Data,
  type Label,
  type Step,
  type Target,
  type Warning,
  WorkCache,
  bytesOf,
  cloneStep,
  collectWarnings,
  copyData,
  copyTarget,
  fitStep,
  isStep,
  lendModel,
  messageOf,
  nextTurn,
  show,
  takeDataRows,
  takeTargetRows,
  withWorkCache,
} from '@ortholearn/core';
import { type Backend, OrtholearnError, loadBackend, withBackend } from '@ortholearn/linalg';
import { scorerOf } from '@ortholearn/metrics';
import { rowNumbers } from '../splitters/splitter.ts';
import type { Candidate, Failure, Job, JobData, Outcome, Task, TaskResult } from './job.ts';
import { canScore } from './scorable.ts';

/** Shared work may take this much, or this many times the fold's own data if that is more. */
const CACHE_BYTES = 2 ** 29;
const CACHE_FOLDS = 6;

/** How a search is fitted within another: on the outer one's backend, under its signal, into its warnings. */
export const FIT_WITHIN: unique symbol = Symbol('fitWithin');

export interface SearchContext {
  backend: Job['plan']['backend'];
  signal: AbortSignal | undefined;
  warnings: Warning[];
}

interface NestedSearch extends Step {
  [FIT_WITHIN](data: JobData, context: SearchContext): Promise<void>;
  readonly bestParams: Candidate;
}

interface FoldData {
  fold: number;
  train: JobData;
  test: { X: Data; Y: Target };
  cache: WorkCache;
  /** For each scorer, whether it has a value on the test rows. */
  isScorable: boolean[];
}

export function failureOf(error: unknown): Failure {
  return {
    name: error instanceof Error ? error.name : 'Error',
    code: error instanceof OrtholearnError ? error.code : undefined,
    message: messageOf(error),
  };
}

export function withCandidate(estimator: Step, candidate: Candidate): Step {
  const configured = cloneStep(estimator);
  configured.setParams(candidate as never);
  return configured;
}

/** Parameters as JSON holds them, with steps and functions by name. */
export function plainParams(params: object): Record<string, unknown> {
  const named = (_: string, value: unknown): unknown =>
    isStep(value) ? value.constructor.name : typeof value === 'function' ? value.name : value;
  return JSON.parse(JSON.stringify(params, named)) as Record<string, unknown>;
}

function finiteScore(name: string, score: number): number {
  if (Number.isFinite(score)) return score + 0; // Turns −0 into 0, as a trip through JSON would.
  throw new OrtholearnError(
    'NOT_FINITE',
    `The scorer ${show(name)} must give a finite number, but gave ${show(score)}.`,
  );
}

/** Runs a job's tasks in this thread. It keeps the last fold's rows and shared work for the next task. */
export class TaskRunner {
  readonly #job: Job;
  readonly #backend: Backend;
  #current: FoldData | undefined;

  private constructor(job: Job, backend: Backend) {
    this.#job = job;
    this.#backend = backend;
  }

  static async open(job: Job): Promise<TaskRunner> {
    return new TaskRunner(job, await loadBackend(job.plan.backend));
  }

  async run(task: Task, signal?: AbortSignal): Promise<TaskResult> {
    const result: TaskResult = { outcomes: [], warnings: [] };
    for (const candidate of task.candidates) {
      // Lets timers, signals and requests through between fits.
      await nextTurn();
      signal?.throwIfAborted();
      const began = performance.now();
      const outcome = await this.#attempt(candidate, this.#foldData(task.fold), {
        backend: this.#job.plan.backend,
        signal,
        warnings: result.warnings,
      }).catch((error: unknown) => {
        signal?.throwIfAborted();
        return { scores: [], error: failureOf(error) };
      });
      result.outcomes.push({ ...outcome, seconds: (performance.now() - began) / 1000 });
    }
    return result;
  }

  /** Fits a candidate on all rows. */
  async refit(candidate: number, signal: AbortSignal | undefined, warnings: Warning[]): Promise<Step> {
    this.#current = undefined;
    const context = { backend: this.#job.plan.backend, signal, warnings };
    return this.#fit(candidate, this.#job.data, context, (work) =>
      collectWarnings(context.warnings, () => withBackend(this.#backend, work)),
    );
  }

  async #fit(
    candidate: number,
    data: JobData,
    context: SearchContext,
    inScope: <T>(work: () => T) => T,
  ): Promise<Step> {
    const { estimator, candidates } = this.#job.plan;
    const configured = withCandidate(estimator, candidates[candidate]);
    if (!(FIT_WITHIN in configured)) return inScope(() => fitStep(configured, data.X, data.Y));
    await (configured as NestedSearch)[FIT_WITHIN](data, context);
    return configured;
  }

  async #attempt(
    candidate: number,
    { train, test, cache, isScorable }: FoldData,
    context: SearchContext,
  ): Promise<Omit<Outcome, 'seconds'>> {
    const scopeOf =
      (shared: WorkCache | undefined) =>
      <T>(work: () => T): T =>
        collectWarnings(context.warnings, () =>
          withBackend(this.#backend, () => withWorkCache(shared, work)),
        );
    const fit = (): Promise<Step> => this.#fit(candidate, train, context, scopeOf(cache));
    let model = await fit();
    let isChanged = false;
    const onChange = (): void => {
      cache.clear();
      isChanged = true;
    };

    const scores: Outcome['scores'] = [];
    for (const [i, given] of this.#job.plan.scoring.entries()) {
      if (!isScorable[i]) {
        scores.push(null);
        continue;
      }
      if (isChanged) [model, isChanged] = [await fit(), false];
      const scorer = scorerOf(given);
      // A user's scorer may change the model or the rows, so it gets its own, and no shared answers.
      const score =
        typeof given === 'string'
          ? scopeOf(cache)(() => scorer.score(model, test.X, test.Y))
          : scopeOf(undefined)(() =>
              scorer.score(lendModel(model, onChange), copyData(test.X), copyTarget(test.Y)),
            );
      scores.push(finiteScore(scorer.name, score));
    }
    return FIT_WITHIN in model
      ? { scores, bestParams: plainParams((model as NestedSearch).bestParams) }
      : { scores };
  }

  #foldData(fold: number): FoldData {
    if (this.#current?.fold === fold) return this.#current;
    this.#current = undefined;
    const { X, Y, groups } = this.#job.data;
    const { folds, scoring } = this.#job.plan;
    const [train, test] = [folds[fold].train, folds[fold].test].map((numbers) => {
      const rows = Array.from(numbers);
      return {
        X: takeDataRows(X, rows),
        Y: takeTargetRows(Y, rows),
        groups: groups && (takeTargetRows(groups, rows) as Label[]),
      };
    });
    const cache = new WorkCache(Math.max(CACHE_BYTES, CACHE_FOLDS * bytesOf([train, test])));
    const isScorable = scoring.map((metric) => canScore(metric, test.Y, rowNumbers(folds[fold].test.length)));
    return (this.#current = { fold, train, test, cache, isScorable });
  }
}
