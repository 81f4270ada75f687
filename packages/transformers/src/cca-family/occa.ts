import { type OptionSpec, oneOf, warn, warnIfSlow } from '@ortholearn/core';
import {
  OrtholearnError,
  crossProduct,
  isExtremeSpread,
  multiply,
  requireMemory,
  svd,
  trace,
} from '@ortholearn/linalg';
import {
  type Convergence,
  SCF_SWEEPS,
  denseScatter,
  occaFast,
  occaScf,
  occaSteepest,
  occaTrust,
  occaTrustProduct,
  twoViewProblem,
} from '@ortholearn/solvers';
import { LargeViews } from '../statistics/large-views.ts';
import type { Statistics } from '../statistics/statistics.ts';
import {
  ITERATION_OPTIONS,
  type IterationOptions,
  RIDGE_OPTIONS,
  type RidgeProjectionOptions,
} from './options.ts';
import { withPositiveSigns } from './signs.ts';
import { ONE_PAIR, TwoViewProjection, type TwoViewSolution } from './two-view.ts';

/** These work on all the features, from the paper's start, and not just in the range of the data. */
export const PAPER_SOLVERS = {
  scf: occaScf,
  stiefel: occaSteepest,
  'stiefel-trust': occaTrust,
  'stiefel-trust-product': occaTrustProduct,
};
type PaperSolver = 'scf' | 'stiefel' | 'stiefel-trust' | 'stiefel-trust-product';

/** About how many times 'scf' multiplies each scatter matrix by the weights in one sweep. */
const SCF_PRODUCTS = 500;

/** The options of `OCCA`. */
export interface OCCAOptions extends RidgeProjectionOptions, IterationOptions {
  /**
   * 'auto' is the fast solver, and 'scf' is the paper's algorithm as printed. The others are for comparison.
   * @default 'auto'
   */
  solver: 'auto' | PaperSolver;
}

export const OCCA_OPTIONS: OptionSpec<OCCAOptions> = {
  ...RIDGE_OPTIONS,
  solver: { ...oneOf('auto', ...Object.keys(PAPER_SOLVERS)), default: 'auto' },
  ...ITERATION_OPTIONS,
};

interface OCCASolution extends TwoViewSolution {
  convergence: Convergence;
}

/**
 * Orthogonal canonical correlation analysis: a few orthonormal directions in the features that follow the target
 * most closely. Rows that lie near each other along them tend to share labels, so use it before a neighbour
 * classifier, or to shrink embeddings.
 *
 * X is rows × features, dense or sparse. Y is classes, tag lists, or a matrix of labels or quantities. By
 * default there is no ridge, and as many components as X and Y both have room for, up to 50.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 600, features: 40, labels: 6 });
 * const occa = new OCCA({ nComponents: 3, ridge: 1 }).fit(X, Y);
 * occa.transform(X).columns; // 3
 */
export class OCCA extends TwoViewProjection<OCCAOptions, OCCASolution> {
  static readonly builtInName: string = 'OCCA';

  constructor(options?: Partial<OCCAOptions>) {
    super(OCCA_OPTIONS, options);
  }

  /** How the solver ended, with its objective after each step. */
  get convergence(): Convergence {
    return structuredClone(this.solution.convergence);
  }

  protected override solve(statistics: Statistics): OCCASolution {
    const { solver } = this.options;
    const solution =
      solver === 'auto' ? this.#solveFast(statistics) : this.#solveAsPrinted(statistics, solver);
    this.warnUnlessConverged(solution.convergence);
    return solution;
  }

  #solveByProducts(statistics: Statistics, large: LargeViews): OCCASolution {
    const k = this.componentsWithin(statistics, ['X', 'Y'], large);
    const { weights, value, convergence } = large.solve([this.options.ridge, 0], ONE_PAIR, k, this.options);
    const [ofX, ofY] = large.project(weights);
    const { u, v } = svd(crossProduct(ofX, ofY));
    return {
      weights: withPositiveSigns([multiply(weights[0], u), multiply(weights[1], v)]),
      correlation: value,
      convergence,
    };
  }

  #solveFast(statistics: Statistics): OCCASolution {
    const large = LargeViews.of(statistics, [this.options.ridge > 0, true], this.options.nComponents);
    if (large) return this.#solveByProducts(statistics, large);
    return this.solveInRange(statistics, true, (problem, k) => occaFast(problem, k, this.options));
  }

  #solveAsPrinted(statistics: Statistics, solver: PaperSolver): OCCASolution {
    const { ridge } = this.options;
    const [n, m] = statistics.means.map(({ length }) => length);
    const nComponents = this.options.nComponents === 'max' ? Math.min(n, m) : this.options.nComponents;
    if (nComponents !== undefined && nComponents > Math.min(n, m)) {
      throw new OrtholearnError(
        'RANK_TOO_LOW',
        `OCCA: nComponents must be at most ${Math.min(n, m)}, the columns of ${n < m ? 'X' : 'Y'}, but is ${nComponents}.`,
      );
    }
    const job = `The '${solver}' solver on ${n} and ${m} columns`;
    requireMemory(64 * (n * n + m * m), job);
    const [a, b] = [statistics.product(0, 0), statistics.product(1, 1)];
    // Finding the ranks takes decompositions, which these solvers need only for the default or for an error.
    const k =
      nComponents !== undefined && trace(a) > 0 && trace(b) > 0
        ? nComponents
        : this.componentsWithin(statistics, ['X', 'Y']);
    this.warnOfFewSamples(statistics, ['X'], ridge);
    if (solver === 'scf')
      warnIfSlow(
        SCF_PRODUCTS * (this.options.maxIter ?? SCF_SWEEPS) * 2 * k * (n * n + m * m),
        job,
        "The default solver, 'auto', is far quicker.",
      );

    if ([a, b].some((scatter) => isExtremeSpread(Float64Array.from(scatter.diag())))) {
      warn(
        'ORTHOLEARN_BADLY_SCALED',
        `OCCA: the columns' scales differ by over 1e8, at which the '${solver}' solver may stop far from the maximum.`,
        "Put a StandardScaler first, or use solver: 'auto'.",
      );
    }
    const problem = twoViewProblem(denseScatter(a, (ridge * trace(a)) / n), b, statistics.product(0, 1));
    const { weights, value, convergence } = PAPER_SOLVERS[solver](problem, k, this.options);
    return { weights: withPositiveSigns(weights), correlation: value, convergence };
  }
}
