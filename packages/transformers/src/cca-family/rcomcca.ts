import {
  type Data,
  type FitOptions,
  type OptionSpec,
  type ThreadPool,
  type ViewsInput,
  type Work,
  type Workers,
  awaited,
  checkOptions,
  deserialise,
  integer,
  nonNegative,
  oneOf,
  openThreadPool,
  serialise,
  threadCount,
  warnOfNoThreads,
  workers,
} from '@ortholearn/core';
import {
  type BackendChoice,
  type DenseMatrix,
  backendChoice,
  copyMatrix,
  loadBackend,
  withBackend,
} from '@ortholearn/linalg';
import {
  type Convergence,
  type Edge,
  type Steps,
  type Update,
  type ViewTask,
  type Weighting,
  rcomcca,
  runInline,
  solveViewTask,
  tableOfEdges,
  weighPairs,
} from '@ortholearn/solvers';
import { LargeViews } from '../statistics/large-views.ts';
import { Statistics } from '../statistics/statistics.ts';
import { type PairWeights, edgesOfGiven, pairWeights } from './given-pair-weights.ts';
import {
  MULTI_VIEW_OPTIONS,
  type MultiViewOptions,
  MultiViewProjection,
  type MultiViewSolution,
  solvingOrder,
  viewsInMessages,
} from './multi-view.ts';
import { ITERATION_OPTIONS, type IterationOptions } from './options.ts';
import type { ProjectionState } from './projection.ts';

/** The options of `RCOMCCA`. */
export interface RCOMCCAOptions extends MultiViewOptions, IterationOptions {
  /**
   * Which pairs of views count: the `p` that are most alike, a spanning tree of the most alike, or all.
   * @default 'top-p'
   */
  weighting: Weighting;
  /**
   * How many pairs 'top-p' keeps, or all if there are fewer.
   * @default 3
   */
  p: number;
  /**
   * The kept pairs are weighed by a soft-max of how alike they are, with this factor. 0 weighs them equally.
   * @default 20
   */
  bandwidth: number;
  /**
   * Weights of your own, in place of `weighting`: a views × views table, or `{ image: { text: 2, sound: 1 } }`.
   */
  pairWeights: PairWeights | undefined;
  /**
   * Whether the views are updated in turn, or with 'jacobi' all at once, which `fitAsync` can do on threads.
   * @default 'gauss-seidel'
   */
  update: Update;
  /**
   * 'auto' is the fast solver, and 'scf' is the paper's algorithm as printed.
   * @default 'auto'
   */
  solver: 'auto' | 'scf';
}

/** The options that the public solver takes too. */
export const RCOMCCA_SOLVER_OPTIONS: OptionSpec<Omit<RCOMCCAOptions, keyof MultiViewOptions>> = {
  weighting: { ...oneOf('top-p', 'tree', 'uniform'), default: 'top-p' },
  p: { ...integer(1), default: 3 },
  bandwidth: { ...nonNegative, default: 20 },
  pairWeights,
  update: { ...oneOf('gauss-seidel', 'jacobi'), default: 'gauss-seidel' },
  solver: { ...oneOf('auto', 'scf'), default: 'auto' },
  ...ITERATION_OPTIONS,
};

const OPTIONS: OptionSpec<RCOMCCAOptions> = { ...MULTI_VIEW_OPTIONS, ...RCOMCCA_SOLVER_OPTIONS };

const ASYNC_OPTIONS: OptionSpec<{ workers: Workers }> = { workers: { ...workers, default: 'all' } };

interface RCOMCCASolution extends MultiViewSolution {
  pairWeights: DenseMatrix;
  convergence: Convergence;
}

/**
 * Fuses views, which are several sets of features for the same rows. It finds a few orthonormal directions in
 * each view that agree most with the other views', and needs no labels. The name is short for range-constrained
 * orthogonal multiset CCA.
 *
 * X is a record or a list of matrices with equal rows. `transform` gives rows × (views × components). The
 * defaults are the paper's; give it `ridge: 10, balance: true`, or a view can shrink to directions that hold
 * almost no variance. A view with no partner keeps its leading principal directions.
 *
 * @example
 * const { X } = makeViews({ features: { image: 30, text: 20, sound: 10 } });
 * const fusion = new RCOMCCA({ nComponents: 4, ridge: 10, balance: true }).fit(X);
 * fusion.transform(X).columns; // 12
 * fusion.transformViews({ text: X.text }).text.columns; // 4
 */
export class RCOMCCA extends MultiViewProjection<RCOMCCAOptions, RCOMCCASolution> {
  static readonly builtInName: string = 'RCOMCCA';

  constructor(options?: Partial<RCOMCCAOptions>) {
    super(OPTIONS, options);
  }

  /**
   * How much each pair of views counted, as a symmetric matrix in the order of `viewNames`. The pairs sum to 1.
   */
  get pairWeights(): DenseMatrix {
    return copyMatrix(this.solution.pairWeights);
  }

  /** How the solver ended. Its objective is the weighted mean of the pairs' correlations. */
  get convergence(): Convergence {
    return structuredClone(this.solution.convergence);
  }

  /** The same fit, with the views of each Jacobi cycle solved at once on worker threads. */
  async fitAsync(X: ViewsInput, options?: { workers?: Workers }, fitOptions?: FitOptions): Promise<this> {
    const threads = threadCount(checkOptions('fitAsync', ASYNC_OPTIONS, options).workers);
    if (threads === 1 || this.options.update !== 'jacobi') return this.fit(X, undefined, fitOptions);
    return this.trainAsync(X, undefined, (data) => this.#learnOnThreads(data, threads), fitOptions);
  }

  *#learnOnThreads(X: Data, threads: number): Work<ProjectionState<RCOMCCASolution>> {
    const { views, names } = this.batchOf(X);
    const statistics = new Statistics(views);
    const steps = this.#steps(statistics, names);
    const backend = backendChoice(false) === 'blas' ? 'blas' : 'simd';
    let next = steps.next();
    const pool = yield* awaited(openThreadPool(Math.min(threads, views.length)), 'Starting threads');
    if (!pool) warnOfNoThreads();
    const solveOnThread = async (on: ThreadPool, task: ViewTask): Promise<DenseMatrix> =>
      deserialise(await on.run('solveView', [serialise(task, 'thread').bytes, backend])) as DenseMatrix;
    try {
      while (!next.done) {
        const tasks = next.value;
        const solved = pool
          ? Promise.all(tasks.map((task) => solveOnThread(pool, task)))
          : tasks.map(solveViewTask);
        next = steps.next(yield* awaited(solved, 'A thread'));
      }
    } finally {
      yield* awaited(pool?.close(), 'Stopping threads');
    }
    return this.stateOf({ names }, statistics, next.value);
  }

  protected override solve(statistics: Statistics, names: readonly string[]): RCOMCCASolution {
    return runInline(this.#steps(statistics, names));
  }

  *#steps(given: Statistics, names: readonly string[]): Steps<RCOMCCASolution> {
    const { options } = this;
    const places = solvingOrder(names);
    const edgesBy = (views: Statistics | LargeViews): Edge[] =>
      options.pairWeights
        ? edgesOfGiven(options.pairWeights, names, places)
        : weighPairs(names.length, (i, j) => views.affinity(i, j), options);

    const statistics = given.reordered(places);
    const suitable = names.map(() => options.ridge > 0 && options.solver === 'auto');
    const large = LargeViews.of(statistics, suitable, options.nComponents);
    if (large) {
      const k = this.componentsWithin(statistics, viewsInMessages(names, places), large);
      const [ridges, edges] = [names.map(() => options.ridge), edgesBy(large)];
      const { weights, convergence } = large.solve(ridges, edges, k, options);
      this.warnUnlessConverged(convergence);
      const squares = large.squaresOf(weights);
      const solution = this.inGivenOrder({ statistics, places }, edges, weights, squares, true);
      return { ...solution, pairWeights: tableOfEdges(edges, places), convergence };
    }
    const posed = this.pose(given, names, edgesBy);
    const { weights, convergence } = yield* rcomcca(posed.problem, posed.k, options);
    this.warnUnlessConverged(convergence);
    const table = tableOfEdges(posed.problem.pairs, places);
    return { ...this.conclude(posed, weights, true), pairWeights: table, convergence };
  }
}

/** A worker thread's side of `fitAsync`. */
export async function solveView([task, backend]: [Uint8Array, BackendChoice]): Promise<Uint8Array> {
  return withBackend(
    await loadBackend(backend),
    () => serialise(solveViewTask(deserialise(task) as ViewTask), 'thread').bytes,
  );
}
