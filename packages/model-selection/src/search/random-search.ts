import {
  type AnyData,
  type Constraint,
  type OptionSpec,
  PRECOMPUTE,
  PREDICTS,
  type Predicted,
  type ParamsOf,
  type Step,
  type Work,
  integer,
  isPlainObject,
  mapValues,
  precomputeBranches,
  seed,
  settingsKey,
  step,
} from '@ortholearn/core';
import { Random } from '@ortholearn/linalg';
import type { Candidate } from '../execution/job.ts';
import {
  type Inferred,
  MAX_CANDIDATES,
  anyAcceptsMissing,
  checkGrid,
  grids,
  listGrids,
  predictedByAny,
} from './grid.ts';
import { SEARCH_OPTIONS, Search, type SearchOptions, type SearchSpace } from './search.ts';

/** Numbers from `min` to `max`: uniform, or with `log` uniform in the logarithm. */
export interface Range {
  min: number;
  max: number;
  log?: boolean;
  integer?: boolean;
}

export type RandomGrid<E> = {
  readonly [K in keyof ParamsOf<E>]?:
    readonly ParamsOf<E>[K][] | (number extends ParamsOf<E>[K] ? Range : never);
};

interface Sampling {
  /**
   * How many distinct candidates to try, or all if there are fewer.
   * @default 10
   */
  nIter: number;
  /**
   * Seeds the drawing of the candidates.
   * @default 0
   */
  seed: number;
}

interface Options<E extends Step> extends SearchOptions, Sampling {
  estimator: E;
  grid: object;
}

/** The options of `RandomSearch`. */
export interface RandomSearchOptions<E extends Step, G = unknown> extends Partial<
  SearchOptions<NoInfer<E>> & Sampling
> {
  /** The estimator or pipeline to tune. It is cloned, and never fitted itself. */
  estimator: E;
  /**
   * A list, or a range `{ min, max, log, integer }`, for each parameter. With a list of grids, each candidate
   * comes from one of them at random.
   */
  grid: NoInfer<RandomGrid<E> | readonly RandomGrid<E>[]> & Inferred<G>;
}

const OPTIONS: OptionSpec<Options<Step>> = {
  estimator: { ...step, required: true },
  grid: { ...grids, required: true },
  nIter: { ...integer(1, MAX_CANDIDATES), default: 10 },
  seed: { ...seed, default: 0 },
  ...SEARCH_OPTIONS,
};

const range: Constraint = {
  expected: 'a range { min, max, log?, integer? } with min ≤ max, above 0 if log, and whole if integer',
  accepts(value) {
    if (!isPlainObject(value)) return false;
    const { min, max, log = false, integer: isWhole = false, ...others } = value as unknown as Range;
    const isBound = isWhole ? Number.isInteger : Number.isFinite;
    return (
      Object.keys(others).length === 0 &&
      [log, isWhole].every((flag) => typeof flag === 'boolean') &&
      isBound(min) &&
      isBound(max) &&
      min <= max &&
      (!log || min > 0)
    );
  },
};

function draw(source: readonly unknown[] | Range, random: Random): unknown {
  if (!('min' in source)) return source[random.integer(source.length)];
  const { min, max, log, integer: isWhole } = source;
  const end = isWhole ? max + 1 : max;
  const value = log ? min * (end / min) ** random.uniform() : min + (end - min) * random.uniform();
  return Math.min(max, isWhole ? Math.floor(value) : value);
}

/** So many draws for each candidate wanted meet every one of a small grid's, in all likelihood. */
const DRAWS_EACH = 200;

/**
 * Like `GridSearch`, but it tries only a seeded sample of the given lists and ranges, by default 10 candidates.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 200 });
 * const search = new RandomSearch({ estimator: new MLkNN(), grid: { k: { min: 3, max: 50, log: true, integer: true } }, nIter: 4 });
 * (await search.fit(X, Y)).results.length; // 4
 */
export class RandomSearch<E extends Step = Step, G = unknown> extends Search<Options<E>, E, G> {
  static readonly builtInName: string = 'RandomSearch';

  constructor(options: RandomSearchOptions<E, G>) {
    super(OPTIONS as OptionSpec<Options<E>>, options);
    this.checkTogether(this.options);
  }

  override get acceptsMissing(): boolean {
    return anyAcceptsMissing(this.options.estimator, this.options.grid);
  }

  get [PREDICTS](): Predicted | undefined {
    return predictedByAny(this.options.estimator, this.options.grid);
  }

  protected override checkTogether({ estimator, grid }: Options<E>): void {
    for (const each of listGrids(grid)) checkGrid(this.title, estimator, each, range);
  }

  [PRECOMPUTE](X: AnyData): Work<undefined> {
    return precomputeBranches([{ name: 'estimator', step: this.options.estimator, input: X }]);
  }

  protected override spaceFor(): SearchSpace {
    const { estimator, grid, nIter } = this.options;
    const sources = listGrids(grid) as Record<string, readonly unknown[] | Range>[];
    const random = new Random(this.options.seed);
    const drawn = new Map<string, Candidate>();
    for (let draws = 0; drawn.size < nIter && draws < DRAWS_EACH * (drawn.size + 1); draws++) {
      const candidate = mapValues(sources[random.integer(sources.length)], (source) => draw(source, random));
      drawn.set(settingsKey(candidate), candidate);
    }
    return { estimator, candidates: [...drawn.values()] };
  }
}
