import {
  RowResults,
  type ShareListener,
  type Step,
  type Target,
  type Warning,
  type Work,
  WorkCache,
  bytesOf,
  classNameOf,
  cloneStep,
  fitStep,
  isStep,
  fittedCopy,
  messageOf,
  nextTurn,
  runLater,
  serialise,
  show,
  takeContextRows,
  takeDataRows,
  takeTargetRows,
} from '@ortholearn/core';
import { type Backend, OrtholearnError, indexRange, loadBackend, withBackend } from '@ortholearn/linalg';
import { describeScorers, scoreByMetric, scoreByUser } from '@ortholearn/metrics';
import { answersOf } from './answers.ts';
import type { Candidate, Failure, Job, JobData, Outcome, Task, TaskResult } from './job.ts';
import { canScore } from './scorable.ts';

/** Shared work may take this much, or this many times the fold's own data if that is more. */
const CACHE_BYTES = 2 ** 29;
const CACHE_FOLDS = 6;
/** About the part of a candidate's time that goes to its fit, and not to its scores. */
const SHARE_OF_FIT = 0.85;

/** How a search is fitted within another: on the outer one's backend, under its signal, into its warnings. */
export const FIT_WITHIN: unique symbol = Symbol('fitWithin');

export interface SearchContext {
  backend: Job['plan']['backend'];
  signal: AbortSignal | undefined;
  warnings: Warning[];
  rowResults: RowResults;
  /** Hears how far the search, or the fit, is. */
  onShare?: ShareListener | undefined;
  /** Gets the candidates' answers on the test rows, if it wants those of the plan. */
  keeper?: {
    wants(plan: Job['plan']): boolean;
    take(candidate: number, fold: number, bytes: Uint8Array): void;
  };
}

interface NestedSearch extends Step {
  [FIT_WITHIN](data: JobData, context: SearchContext): Promise<void>;
  readonly bestParams: Candidate;
}

interface FoldData {
  fold: number;
  train: JobData;
  test: JobData;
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
    isStep(value) ? classNameOf(value) : typeof value === 'function' ? value.name : value;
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

  async run(task: Task, signal?: AbortSignal, onShare?: ShareListener): Promise<TaskResult> {
    const result: TaskResult = { outcomes: [], warnings: [] };
    for (const [i, candidate] of task.candidates.entries()) {
      // Lets timers, signals and requests through between fits.
      await nextTurn();
      signal?.throwIfAborted();
      const data = this.#foldData(task.fold);
      data.cache.ledger.startTurn();
      const began = performance.now();
      const report = (share: number): void => onShare?.((i + share) / task.candidates.length);
      const onFitShare = onShare && ((share: number) => report(SHARE_OF_FIT * share));
      const context = this.#contextOf(signal, result.warnings, onFitShare);
      const keep = task.keepsAnswers
        ? (bytes: Uint8Array) => void ((result.answers ??= [])[i] = bytes)
        : undefined;
      const outcome = await this.#attempt(candidate, data, context, keep).catch((error: unknown) => {
        signal?.throwIfAborted();
        return { scores: [], error: failureOf(error) };
      });
      const seconds = (performance.now() - began) / 1000;
      result.outcomes.push({ ...outcome, seconds, sparedSeconds: data.cache.ledger.sparedSeconds });
      report(1);
    }
    return result;
  }

  /** Fits a candidate on all rows. */
  async refit(
    candidate: number,
    signal: AbortSignal | undefined,
    warnings: Warning[],
    onShare?: ShareListener,
  ): Promise<Step> {
    this.#current = undefined;
    return this.#fit(candidate, this.#job.data, this.#contextOf(signal, warnings, onShare), undefined);
  }

  #contextOf(signal: AbortSignal | undefined, warnings: Warning[], onShare?: ShareListener): SearchContext {
    return { backend: this.#job.plan.backend, signal, warnings, rowResults: this.#job.rowResults, onShare };
  }

  /** Does work on the search's backend, under its signal, with its warnings and its shared results. */
  #perform<T>(
    { signal, warnings, rowResults, onShare }: SearchContext,
    cache: WorkCache | undefined,
    work: Work<T>,
  ): Promise<T> {
    return withBackend(this.#backend, () => runLater(work, { signal, warnings, rowResults, onShare, cache }));
  }

  async #fit(
    candidate: number,
    data: JobData,
    context: SearchContext,
    cache: WorkCache | undefined,
  ): Promise<Step> {
    const { estimator, candidates } = this.#job.plan;
    const configured = withCandidate(estimator, candidates[candidate]);
    if (!(FIT_WITHIN in configured))
      return this.#perform(context, cache, fitStep(configured, data.X, data.Y, data));
    await (configured as NestedSearch)[FIT_WITHIN](data, context);
    return configured;
  }

  async #attempt(
    candidate: number,
    { train, test, cache, isScorable }: FoldData,
    context: SearchContext,
    keep: ((answers: Uint8Array) => void) | undefined,
  ): Promise<Omit<Outcome, 'seconds'>> {
    const { scoring } = this.#job.plan;
    let model = await this.#fit(candidate, train, context, cache);
    const chosen = FIT_WITHIN in model && { bestParams: plainParams((model as NestedSearch).bestParams) };
    const scores = scoring.map(() => NaN);
    for (const [i, given] of scoring.entries()) {
      if (typeof given !== 'string' || !isScorable[i]) continue;
      const scored = scoreByMetric(given, model, test.X, test.Y as Target, train);
      scores[i] = await this.#perform(context, cache, scored);
    }
    // A model that only transforms has no answers, and has not failed for that.
    const answers =
      keep && (await this.#perform(context, cache, answersOf(model, test.X)).catch(() => undefined));
    if (answers) keep(serialise(answers, 'model').bytes);

    // Users' scorers come last, each with a model of its own, since they may change it.
    let mayHaveChanged = false;
    const onSharedStep = (): void => {
      cache.clear();
      mayHaveChanged = true;
    };
    for (const [i, given] of scoring.entries()) {
      if (typeof given === 'string') continue;
      if (mayHaveChanged)
        [model, mayHaveChanged] = [await this.#fit(candidate, train, context, cache), false];
      const scored = scoreByUser(given, fittedCopy(model, onSharedStep), test.X, test.Y);
      scores[i] = finiteScore(
        describeScorers(scoring)[i].name,
        await this.#perform(context, undefined, scored),
      );
    }
    return { scores, ...chosen };
  }

  #foldData(fold: number): FoldData {
    if (this.#current?.fold === fold) return this.#current;
    this.#current = undefined;
    const { X, Y, ...context } = this.#job.data;
    const { folds, scoring } = this.#job.plan;
    const [train, test] = [folds[fold].train, folds[fold].test].map((numbers) => {
      const rows = Array.from(numbers);
      return {
        X: takeDataRows(X, rows),
        Y: Y && takeTargetRows(Y, rows),
        ...takeContextRows(context, rows),
        isFold: true,
      };
    });
    const cache = new WorkCache(Math.max(CACHE_BYTES, CACHE_FOLDS * bytesOf([train, test])));
    const isScorable = scoring.map((metric) =>
      canScore(metric, test.Y, indexRange(0, folds[fold].test.length)),
    );
    return (this.#current = { fold, train, test, cache, isScorable });
  }
}
