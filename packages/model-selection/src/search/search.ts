import {
  ACCEPTS_ITEMS,
  type AnyData,
  type AnyInput,
  type DeclaredPrediction,
  Estimator,
  FITTED_COPY,
  type FitOptions,
  type FittedOn,
  type FittedOnEither,
  HAS_ASYNC_METHODS,
  IS_FITTED,
  type KeptLabels,
  type Label,
  type OptionSpec,
  type Output,
  type ParamsOf,
  type Prediction,
  SNAPSHOT,
  type Snapshot,
  type Step,
  type TargetInput,
  type Transformation,
  boolean,
  classesKnownTo,
  cloneStep,
  either,
  isBuiltIn,
  isPlainObject,
  isStep,
  fittedCopy,
  predictProbaWith,
  predictWith,
  predictedBy,
  show,
  text,
  transformWith,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { describeScorers } from '@ortholearn/metrics';
import type { Candidate, JobData } from '../execution/job.ts';
import { runJob } from '../execution/run-job.ts';
import { FIT_WITHIN, type SearchContext } from '../execution/task-runner.ts';
import type { CrossValidation } from '../splitters/cv.ts';
import {
  EVALUATION_OPTIONS,
  type EvaluationOptions,
  type Scoring,
  atTopLevel,
  errorFrom,
  jobOf,
  readJobData,
} from './evaluation.ts';
import type { ParamsFromGrid } from './grid.ts';
import { type SearchResult, readable, resultsOf } from './results.ts';

export interface SearchOptions<E = never> extends EvaluationOptions<E> {
  /**
   * Whether to fit the best candidate on all rows. A metric's name also makes that metric decide, not the first.
   * @default true
   */
  refit: boolean | string;
}

export const SEARCH_OPTIONS: OptionSpec<SearchOptions> = {
  ...EVALUATION_OPTIONS,
  refit: { ...either(boolean, { ...text, expected: "a metric's name" }), default: true },
};

/** How deep a step lies in a list of grids, or in a search's results. */
const STEP_DEPTH = 3;

/** A step in a grid counts by its settings alone, and a fit that it came with may hold other data's rows. */
function withoutFits(value: unknown, depth = 0): unknown {
  if (isStep(value))
    return isBuiltIn(value) && IS_FITTED in value && value[IS_FITTED] ? cloneStep(value) : value;
  if (depth === STEP_DEPTH || (!Array.isArray(value) && !isPlainObject(value))) return value;
  const entries = Object.entries(value).map(([key, part]) => [key, withoutFits(part, depth + 1)] as const);
  // A registered object is known by its identity.
  if (entries.every(([key, part]) => Object.is(part, (value as Record<string, unknown>)[key]))) return value;
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries);
}

interface State<E> {
  results: SearchResult[];
  bestIndex: number;
  bestEstimator: E | undefined;
}

/** The fitted search `S`, whose best estimator is an `E`. */
type WithBest<S, E> = { readonly bestEstimator: E } & S;

/** What to search on some data. */
export interface SearchSpace {
  estimator: Step;
  candidates: Candidate[];
  /** The folds to use when the options give none. */
  cv?: CrossValidation;
  scoring?: Scoring;
}

/** Scores candidates by cross-validation and keeps the best. The first of equal candidates wins. */
export abstract class Search<O extends SearchOptions, E extends Step, G = unknown> extends Estimator<
  O,
  State<E>,
  AnyData
> {
  protected abstract spaceFor(data: JobData): SearchSpace;

  /**
   * A result for each candidate, in the grid's order. A candidate that fails on any fold has an `error` and no
   * rank.
   */
  get results(): SearchResult<Partial<ParamsOf<E>>>[] {
    return this.state.results.map(readable) as SearchResult<Partial<ParamsOf<E>>>[];
  }

  /** The values that the best candidate took from the grid. The first of equal candidates wins. */
  get bestParams(): Partial<ParamsOf<E>> & ParamsFromGrid<E, G> {
    return { ...this.state.results[this.state.bestIndex].params } as never;
  }

  /** The best candidate's mean score. It chose that candidate, so it is a little optimistic. */
  get bestScore(): number {
    return this.state.results[this.state.bestIndex].score as number;
  }

  /** The best candidate, fitted on all rows. */
  get bestEstimator(): E {
    const { bestEstimator } = this.state;
    if (bestEstimator) return bestEstimator;
    throw new OrtholearnError(
      'NOT_FITTED',
      `${this.title} was run with refit: false, so it has bestParams but no fitted estimator.`,
    );
  }

  /** The classes or the tags, in the order of `predictProba`'s columns. */
  get classes(): Label[] | undefined {
    return this.fitted?.tags?.slice() ?? classesKnownTo(this.bestEstimator) ?? this.schemaTags;
  }

  /** It hands `sampleWeight` to its candidates. One that cannot use it fails. */
  override get takesWeights(): boolean {
    return true;
  }

  override get takesGroups(): boolean {
    return true;
  }

  get [HAS_ASYNC_METHODS](): true {
    return true;
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return true;
  }

  /**
   * Scores every candidate, and fits the best on all rows. It waits for asynchronous steps. Each fit gets its
   * rows' `sampleWeight` and `groups`, and the scores are not weighted. Y may be left out if every scorer is your
   * own. If all candidates fail, it throws the first cause.
   */
  fit<T extends KeptLabels>(
    X: AnyInput,
    Y: T,
    options?: FitOptions,
  ): Promise<WithBest<FittedOn<this, T>, FittedOn<E, T>>>;
  fit<T extends TargetInput>(
    X: AnyInput,
    Y: T,
    options?: FitOptions,
  ): Promise<WithBest<FittedOnEither<this, E, T>, FittedOnEither<E, E, T>>>;
  fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): Promise<this>;
  async fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): Promise<this> {
    const data = readJobData(X, Y, options, this.acceptsMissing);
    await atTopLevel(X, (context) => this[FIT_WITHIN](data, context));
    return this;
  }

  /** Gives classes, tag lists, a 0/1 matrix or a regressor's numbers, as Y was. */
  predict<I extends AnyInput, R = unknown>(X: I): DeclaredPrediction<E, I, R>;
  predict<I extends AnyInput>(X: I): Prediction<E, I>;
  predict(X: AnyInput): unknown {
    return this.apply('predict', X, (data) => predictWith(this.bestEstimator, data));
  }

  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput, R = unknown>(X: I): Promise<DeclaredPrediction<E, I, R>>;
  predictAsync<I extends AnyInput>(X: I): Promise<Prediction<E, I>>;
  predictAsync(X: AnyInput): Promise<unknown> {
    return this.applyAsync('predict', X, (data) => predictWith(this.bestEstimator, data));
  }

  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => predictProbaWith(this.bestEstimator, data)) as never;
  }

  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>> {
    return this.applyAsync('predictProba', X, (data) => predictProbaWith(this.bestEstimator, data)) as never;
  }

  /** Gives the best estimator's features of new rows. */
  transform<I extends AnyInput>(X: I): Transformation<E, I> {
    return this.apply('transform', X, (data) => transformWith(this.bestEstimator, data)) as never;
  }

  /** `transform`, waiting for any step that is asynchronous. */
  transformAsync<I extends AnyInput>(X: I): Promise<Transformation<E, I>> {
    return this.applyAsync('transform', X, (data) => transformWith(this.bestEstimator, data)) as never;
  }

  protected override isValidState({ results, bestIndex, bestEstimator }: State<E>): boolean {
    return results[bestIndex].rank === 1 && (bestEstimator === undefined || isStep(bestEstimator));
  }

  override [SNAPSHOT](): Snapshot {
    const { options, ...rest } = super[SNAPSHOT]();
    const fitted = this.fitted && {
      ...this.fitted,
      state: { ...this.state, results: withoutFits(this.state.results) },
    };
    return {
      ...rest,
      options: 'grid' in options ? { ...options, grid: withoutFits(options.grid) } : options,
      fitted,
    };
  }

  override [FITTED_COPY](onSharedStep: () => void): this {
    const copy = super[FITTED_COPY](onSharedStep);
    const bestEstimator = this.fitted?.state.bestEstimator;
    if (bestEstimator)
      copy.fitted = {
        ...this.fitted,
        shape: this.shape,
        state: { ...this.state, bestEstimator: fittedCopy(bestEstimator, onSharedStep) },
      };
    return copy;
  }

  async [FIT_WITHIN](data: JobData, context: SearchContext): Promise<void> {
    const { options } = this;
    const { estimator, candidates, ...defaults } = this.spaceFor(data);
    const job = jobOf(
      { estimator, candidates, predicted: predictedBy(this) },
      data,
      { cv: options.cv ?? defaults.cv, scoring: options.scoring ?? defaults.scoring },
      context,
    );
    const scorers = describeScorers(job.plan.scoring);
    const deciding =
      typeof options.refit === 'string' ? scorers.find(({ name }) => name === options.refit) : scorers[0];
    if (!deciding) {
      throw new OrtholearnError(
        'INVALID_OPTION',
        `${this.title}: refit must be one of the scoring's names, ${show(scorers.map(({ name }) => name))}, but got ${show(options.refit)}.`,
      );
    }

    const state = await runJob(job, options, context, async ({ outcomes, refit }) => {
      const results = resultsOf(job, outcomes, deciding);
      const failures = results.flatMap(({ error }) => error ?? []);
      if (failures.length === results.length)
        throw errorFrom(
          failures[0],
          `${results.length > 1 ? `All ${results.length} candidates` : 'The one candidate'} failed.`,
        );
      if (failures.length > 0) {
        const message = `${failures.length} of ${results.length} candidates failed, and have their errors in the results. The first: ${failures[0].message}`;
        context.warnings.push({ code: 'ORTHOLEARN_CANDIDATE_FAILED', message });
      }
      const bestIndex = results.findIndex(({ rank }) => rank === 1);
      return {
        results,
        bestIndex,
        bestEstimator: options.refit === false ? undefined : ((await refit(bestIndex)) as E),
      };
    });
    this.keepFit(data.X, data.Y, state);
  }
}
