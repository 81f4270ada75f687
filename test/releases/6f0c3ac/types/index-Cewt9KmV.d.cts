import { C as Work, D as FITTED_COPY, E as ACCEPTS_ITEMS, G as Output, I as Step, J as Target, K as SameForm, L as AnyData, M as SNAPSHOT, S as Estimator, T as Snapshot, U as Label, V as Input, X as ViewsInput, Y as TargetInput, Z as Reflectors, at as DenseMatrix, b as Learned, j as REVISION, o as Workers, tt as Matrix$1, y as AsyncTransformer, z as Data } from "./index-BpV7pG2D.cjs";
import { AbstractMatrix } from "ml-matrix";

//#region packages/solvers/src/scatter.d.ts
/** A scatter matrix, or just its diagonal in a basis where that is all there is. */
type Scatter = DenseMatrix | Float64Array;
//#endregion
//#region packages/solvers/src/stiefel.d.ts
/** A point or a direction on a product of manifolds: one matrix for each view. */
type Blocks = readonly DenseMatrix[];
//#endregion
//#region packages/solvers/src/objective.d.ts
interface Pair {
  i: number;
  j: number;
  weight: number;
  cross: DenseMatrix;
}
interface Problem<S extends Scatter = Scatter> {
  scatters: readonly S[];
  pairs: readonly Pair[];
}
/** Why an iteration ended. */
type StopReason = 'gradient' | 'objective' | 'precision' | 'max-iterations';
/** How an iterative solver ended. */
interface Convergence {
  /** Whether it reached a maximum, to within its tolerance. */
  converged: boolean;
  /** What stopped it: a small gradient, a small gain, the limit of float64, or `maxIter`. */
  reason: StopReason;
  /** How many steps it took. */
  iterations: number;
  /** The Frobenius norm of the objective's gradient along the constraints. */
  gradientNorm: number;
  /** The objective after each iteration. */
  history: number[];
}
interface Solution {
  weights: Blocks;
  value: number;
  convergence: Convergence;
}
interface Limits {
  maxIter?: number | undefined;
  tolerance?: number | undefined;
}
//#endregion
//#region packages/solvers/src/cycle.d.ts
type Update = 'gauss-seidel' | 'jacobi';
//#endregion
//#region packages/solvers/src/pair-weights.d.ts
type Weighting = 'top-p' | 'tree' | 'uniform';
interface Edge {
  i: number;
  j: number;
  weight: number;
}
//#endregion
//#region packages/solvers/src/range.d.ts
/** Positive eigenvalues, descending, and their eigenvectors as columns. */
interface Spectrum {
  values: Float64Array;
  vectors: DenseMatrix;
  /** If present, the eigenvectors are their Q times `vectors`. `fromRange` and `toRange` allow for that. */
  reflectors?: Reflectors;
  /** Where `vectors` are over the rows, the eigenvectors over the features, if they were found too. */
  featureVectors?: DenseMatrix;
}
//#endregion
//#region packages/solvers/src/linear/design.d.ts
/** Weights (features × outputs) and intercepts: the scores of X are X × weights + intercepts. */
interface LinearFit {
  weights: DenseMatrix;
  intercepts: Float64Array;
}
//#endregion
//#region packages/transformers/src/augmenter.d.ts
interface AugmenterOptions<T extends Step = Step> {
  /** The step whose embedding is added. */
  transformer: T;
  /**
   * Scales the embedding to the total training variance of the input, or every block to the mean of several
   * views'. Without it, an embedding is often too small to count.
   * @default true
   */
  balance: boolean;
}
/**
 * Keeps the features, and adds a transformer's embedding of them as further columns. That helps where there are
 * few labels, and so few components. The result is dense, and by default the two parts have the same total
 * variance.
 *
 * @example
 * const { X, Y } = makeMultilabel({ features: 40 });
 * new Augmenter({ transformer: new OCCA({ nComponents: 3 }) }).fitTransform(X, Y).columns; // 43
 */
declare class Augmenter<T extends Step = Step> extends AsyncTransformer<AugmenterOptions<T>, {
  factors: number[];
}, 'dense'> {
  #private;
  static readonly builtInName: string;
  constructor(options: Pick<AugmenterOptions<T>, 'transformer'> & Partial<AugmenterOptions<T>>);
  /** The augmenter's own clone, fitted after `fit`. */
  get transformer(): T;
  get [ACCEPTS_ITEMS](): boolean;
  protected learn(X: Data, Y: Target | undefined, isOutputWanted: boolean): Work<Learned<{
    factors: number[];
  }>>;
  protected map(X: Data): Work<Data>;
  protected isValidState({
    factors
  }: {
    factors: number[];
  }): boolean;
}
//#endregion
//#region packages/transformers/src/statistics/moments.d.ts
interface Moments {
  rows: number;
  means: Float64Array[];
  /** `products[j][i]` is view i's transpose times view j, for i ≤ j. */
  products: DenseMatrix[][];
  /** The machine epsilon of the least exact product. */
  epsilon: number;
  /** What each view was divided by for the products. Absent unless one has tiny values. */
  units?: number[];
}
//#endregion
//#region packages/transformers/src/statistics/statistics.d.ts
/**
 * All that the CCA family needs to know of some views, from their rows or from running moments. Each piece
 * is computed when first asked for and depends on no option, so in a search it serves every candidate.
 * A view with fewer rows than features is "wide", and is decomposed through its rows.
 */
declare class Statistics {
  #private;
  readonly rows: number;
  readonly means: readonly Float64Array[];
  /** What each view is divided by in all but `means`: 1, unless its values are too tiny to square. */
  readonly units: readonly number[];
  constructor(source: readonly Matrix$1[] | Moments, places?: readonly number[], known?: Map<string, unknown>);
  /** The same views in another order. What either computes, the other has too. */
  reordered(views: readonly number[]): Statistics;
  /** A view's rows in its unit. Running moments have none. */
  matrixOf(view: number): Matrix$1 | undefined;
  /** The centred cross-product of two views, over their features. */
  product(i: number, j: number): DenseMatrix;
  /** The first column that varies, but so much less than another that it counts as constant. */
  lostColumn(view: number): number | undefined;
  /** A row that swamps several of a view's columns. Running moments do not show one. */
  outlyingRow(view: number): number | undefined;
  /** The eigenvalues of a view's scatter matrix within its range, descending. Their count is its rank. */
  eigenvalues(view: number): Float64Array;
  affinity(i: number, j: number): number;
  /** The problem in range coordinates, with `ridges[view]` × trace / features added to each diagonal. */
  problem(ridges: readonly number[], edges: readonly Edge[]): Problem<Float64Array>;
  /** Weights that stay orthonormal, or else that give the same projection of the data as it came. */
  weightsOver(view: number, coordinates: DenseMatrix, isOrthonormal: boolean): DenseMatrix;
  /** Gives the running moments. A fit on long sparse data that never formed them keeps the rows for that. */
  laterMoments(): () => Moments | undefined;
  /** Notes that the fit goes by products with the data. */
  skipsMoments(): void;
  spectrum(view: number): Spectrum;
  /** The cross-product of two views in range coordinates. */
  rangeProduct(i: number, j: number): DenseMatrix;
}
//#endregion
//#region packages/transformers/src/cca-family/options.d.ts
interface ProjectionOptions {
  /**
   * How many features to find. By default it is the smallest rank among the views, at most 50, and 'max' lifts
   * that bound.
   */
  nComponents: number | 'max' | undefined;
}
interface RidgeOptions extends ProjectionOptions {
  /**
   * Guards against fitting noise: set it, to 1 for a start, unless rows far outnumber features. It adds ridge ×
   * trace(A) / n to the diagonal of each view's n × n scatter matrix A, but never to the target's.
   * @default 0
   */
  ridge: number;
}
interface IterationOptions {
  /** The most steps of the solver. By default 'auto' takes up to 2,000 from each start, and 'scf' 30. */
  maxIter: number | undefined;
  /**
   * How near the maximum the solver stops. By default 'auto' stops at a gradient norm of 1e-6; 1e-3 is far
   * quicker, and enough before a vote of neighbours.
   */
  tolerance: number | undefined;
}
//#endregion
//#region packages/transformers/src/statistics/large-views.d.ts
declare class LargeViews {
  #private;
  constructor(statistics: Statistics, isLarge: readonly boolean[]);
  /** Undefined where all views are to be decomposed. Only a view with a ridge, or one of labels, is `suitable`. */
  static of(statistics: Statistics, suitable: readonly boolean[], nComponents: ProjectionOptions['nComponents']): LargeViews | undefined;
  /** Each view's rank. A large view's is counted only as far as `nComponents` could need. */
  ranks(nComponents: ProjectionOptions['nComponents']): number[];
  affinity(i: number, j: number): number;
  /** The weights are over the features. */
  solve(ridges: readonly number[], edges: readonly Edge[], k: number, limits: Limits): Solution;
  /** The rows' projections in each view. */
  project(weights: Blocks): Blocks;
  /** The sum of squares of each view's projection. */
  squaresOf(weights: Blocks): number[];
}
//#endregion
//#region packages/transformers/src/cca-family/projection.d.ts
/** The training views, their names, and the classes that a last view encodes one-hot. */
interface Batch {
  views: Matrix$1[];
  names: string[];
  classes?: Label[] | undefined;
}
interface Projections {
  weights: Blocks;
}
interface ProjectionState<R> extends Omit<Batch, 'views'> {
  means: readonly Float64Array[];
  /** Absent from `partialFit` until first needed, so that a stream of batches is solved once. */
  solution?: R;
  /** What `partialFit` has summed. */
  moments?: Moments;
}
/** What the CCA family and PCA share: each view is centred and multiplied by its weights. */
declare abstract class Projection<O extends ProjectionOptions, R extends Projections> extends Estimator<O, ProjectionState<R>> {
  #private;
  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput): this;
  /**
   * Centres rows by the training means and multiplies them by the weights, which gives rows × components.
   * Several views' embeddings stand side by side.
   */
  transform<I extends Input>(X: I): Output<I>;
  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput): Output<I>;
  /** Adds a batch of rows. The weights are those of one fit on all rows so far, and are solved when next used. */
  partialFit(X: Input, Y?: TargetInput): this;
  protected abstract map(X: Data): Data;
  protected abstract batchOf(X: Data, Y: Target | undefined, previous?: ProjectionState<R>): Batch;
  protected abstract solve(statistics: Statistics, names: readonly string[]): R;
  protected stateOf(description: Omit<Batch, 'views'>, statistics: Statistics, solution: R): ProjectionState<R>;
  protected get solution(): R;
  protected isValidState({
    names,
    means,
    solution,
    moments
  }: ProjectionState<R>, widths: readonly number[]): boolean;
  /** A copy, so that no change to it reaches the model. */
  protected weightsOf(view: number): DenseMatrix;
  protected project(view: number, matrix: Matrix$1): DenseMatrix;
  /** `nComponents`, checked against the views' ranks. */
  protected componentsWithin(statistics: Statistics, names: readonly string[], large?: LargeViews): number;
  protected warnOfFewSamples(statistics: Statistics, names: readonly string[], ridge: number): void;
  protected warnUnlessConverged({
    converged,
    reason,
    iterations,
    gradientNorm
  }: Convergence): void;
  [FITTED_COPY](onExposure: () => void): this;
  [SNAPSHOT](): Snapshot;
}
//#endregion
//#region packages/transformers/src/cca-family/multi-view.d.ts
interface MultiViewOptions extends RidgeOptions {
  /**
   * Scales each view's embedding to a total training variance of 1, so that all count alike in a distance.
   * @default false
   */
  balance: boolean;
}
interface MultiViewSolution extends Projections {
  /** What each view's embedding is multiplied by. */
  factors: number[];
}
/** A problem in range coordinates, with the views in the order in which they are solved. */
interface PosedProblem {
  problem: Problem<Float64Array>;
  k: number;
  statistics: Statistics;
  names: readonly string[];
  /** Each view's place among the views as they were given. */
  places: readonly number[];
}
/** A projection of each of several views, chosen so that they correlate. */
declare abstract class MultiViewProjection<O extends MultiViewOptions, R extends MultiViewSolution = MultiViewSolution> extends Projection<O, R> {
  #private;
  /**
   * Each view's weights, as features × components: a record, or a list if the views came as one. The weights of
   * named views do not depend on their order.
   */
  get weights(): Record<string, DenseMatrix>;
  /**
   * The views, in the order in which `transform` sets them side by side. Views in a list are named by position.
   */
  get viewNames(): string[];
  /** Embeds any of the views, each by itself, in their shared space. */
  transformViews<I extends ViewsInput>(views: I): Embedded<I>;
  /** At revision 0 named views were solved in the order given. A step before this one may be what makes the views. */
  [REVISION](X: AnyData): number;
  protected takesViewsOfOneRow(isBatch: boolean): boolean;
  protected map(X: Data): Data;
  protected batchOf(X: Data): Batch;
  /** `edgesOf` is given the views in the order in which they are solved. */
  protected pose(given: Statistics, givenNames: readonly string[], edgesOf: (statistics: Statistics, places: readonly number[]) => Edge[]): PosedProblem;
  /** The solution over the features, with the views in the order given, from weights in range coordinates. */
  protected conclude(posed: PosedProblem, coordinates: Blocks, isOrthonormal: boolean): MultiViewSolution;
  /** `squares` are the sums of squares of the views' projections. */
  protected inGivenOrder({
    statistics,
    places
  }: Pick<PosedProblem, 'statistics' | 'places'>, edges: readonly Edge[], weights: Blocks, squares: readonly number[], isOrthonormal: boolean): MultiViewSolution;
  protected isValidState(state: ProjectionState<R>, widths: readonly number[]): boolean;
}
type Embedded<I> = { -readonly [K in keyof I]: Output<I> };
//#endregion
//#region packages/transformers/src/cca-family/multi-view-baselines.d.ts
/**
 * Multiset CCA: the greatest sum of covariances between views, for a fixed sum of variances. Two views give CCA.
 * It takes views as `RCOMCCA` does, and gives each view's components side by side.
 *
 * @example
 * const { X } = makeViews({ features: { image: 30, text: 20 } });
 * new MCCA({ nComponents: 4, ridge: 1 }).fitTransform(X).columns; // 8
 */
declare class MCCA extends MultiViewProjection<MultiViewOptions> {
  static readonly builtInName: string;
  constructor(options?: Partial<MultiViewOptions>);
  protected solve(statistics: Statistics, names: readonly string[]): MultiViewSolution;
}
/**
 * The paper's baseline OMCCA-SS: orthonormal weights for each view, found one component at a time. It takes
 * views as `RCOMCCA` does, and gives each view's components side by side.
 *
 * @example
 * const { X } = makeViews({ features: { image: 30, text: 20 } });
 * new GreedyOMCCA({ nComponents: 4, ridge: 1 }).fitTransform(X).columns; // 8
 */
declare class GreedyOMCCA extends MultiViewProjection<MultiViewOptions> {
  static readonly builtInName: string;
  constructor(options?: Partial<MultiViewOptions>);
  protected solve(statistics: Statistics, names: readonly string[]): MultiViewSolution;
}
//#endregion
//#region packages/transformers/src/cca-family/two-view.d.ts
interface TwoViewSolution extends Projections {
  correlation: number;
}
/** A projection of the features X that is chosen to correlate with one of the target Y. */
declare abstract class TwoViewProjection<O extends RidgeOptions, R extends TwoViewSolution = TwoViewSolution> extends Projection<O, R> {
  #private;
  /**
   * The weights of X, as features × components. The strongest component comes first, and each one's largest
   * weight is positive.
   */
  get xWeights(): DenseMatrix;
  /** The weights of Y, as its columns × components. Classes count as one column each, in ascending order. */
  get yWeights(): DenseMatrix;
  /** OCCA's objective at the weights X and Y: tr(XᵀCY) / √(tr(XᵀAX) tr(YᵀBY)), with the ridge in A. */
  get correlation(): number;
  /** Embeds targets in the space that `transform` maps features to. */
  transformY<I extends TargetInput>(Y: I): Output<I>;
  protected map(X: Data): Data;
  protected batchOf(X: Data, Y: Target | undefined, previous?: ProjectionState<R>): Batch;
  /** Solves in range coordinates, and gives weights over the features. */
  protected solveInRange<T extends Projections>(statistics: Statistics, isOrthonormal: boolean, solve: (problem: Problem<Float64Array>, k: number) => T): T & TwoViewSolution;
}
//#endregion
//#region packages/transformers/src/cca-family/occa.d.ts
type PaperSolver = 'scf' | 'stiefel' | 'stiefel-trust' | 'stiefel-trust-product';
/** The options of `OCCA`. */
interface OCCAOptions extends RidgeOptions, IterationOptions {
  /**
   * 'auto' is the fast solver, and 'scf' is the paper's algorithm as printed. The others are for comparison.
   * @default 'auto'
   */
  solver: 'auto' | PaperSolver;
}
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
declare class OCCA extends TwoViewProjection<OCCAOptions, OCCASolution> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<OCCAOptions>);
  /** How the solver ended, with its objective after each step. */
  get convergence(): Convergence;
  protected solve(statistics: Statistics): OCCASolution;
}
//#endregion
//#region packages/transformers/src/cca-family/given-pair-weights.d.ts
/** A views × views table in the views' order, or pairs by name, as in `{ image: { text: 1 } }`. */
type PairWeights = readonly (readonly number[])[] | Readonly<Record<string, Readonly<Record<string, number>>>>;
//#endregion
//#region packages/transformers/src/cca-family/rcomcca.d.ts
/** The options of `RCOMCCA`. */
interface RCOMCCAOptions extends MultiViewOptions, IterationOptions {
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
declare class RCOMCCA extends MultiViewProjection<RCOMCCAOptions, RCOMCCASolution> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<RCOMCCAOptions>);
  /**
   * How much each pair of views counted, as a symmetric matrix in the order of `viewNames`. The pairs sum to 1.
   */
  get pairWeights(): DenseMatrix;
  /** How the solver ended. Its objective is the weighted mean of the pairs' correlations. */
  get convergence(): Convergence;
  /** The same fit, with the views of each Jacobi cycle solved at once on worker threads. */
  fitAsync(X: ViewsInput, options?: {
    workers?: Workers;
  }): Promise<this>;
  protected solve(statistics: Statistics, names: readonly string[]): RCOMCCASolution;
}
//#endregion
//#region packages/transformers/src/cca-family/two-view-baselines.d.ts
/** The options of `CCA`. */
interface CCAOptions extends RidgeOptions {
  /**
   * Replaces the weights by an orthonormal basis of their span, by Gram–Schmidt.
   * @default false
   */
  orthonormal: boolean;
}
interface CCASolution extends TwoViewSolution {
  correlations: number[];
}
/**
 * Classical canonical correlation analysis: pairs of directions in X and Y that correlate most, each
 * uncorrelated with the others. Each component has a sum of squares of 1 over the training rows. It takes X and
 * Y as `OCCA` does, and gives rows × components.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * new CCA({ nComponents: 2, ridge: 0.1 }).fitTransform(X, Y).columns; // 2
 */
declare class CCA extends TwoViewProjection<CCAOptions, CCASolution> {
  static readonly builtInName: string;
  constructor(options?: Partial<CCAOptions>);
  /** The canonical correlations, descending. */
  get correlations(): number[];
  protected solve(statistics: Statistics): CCASolution;
}
/**
 * Least-squares CCA, a baseline of the paper: the regression of the whitened target on X. It takes X and Y as
 * `OCCA` does, and gives rows × components.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * new LSCCA({ nComponents: 2, ridge: 0.1 }).fitTransform(X, Y).columns; // 2
 */
declare class LSCCA extends TwoViewProjection<RidgeOptions> {
  static readonly builtInName: string;
  constructor(options?: Partial<RidgeOptions>);
  protected solve(statistics: Statistics): TwoViewSolution;
}
/**
 * The paper's baseline OCCA-SSY: orthonormal weights that are found one pair at a time. It takes X and Y as
 * `OCCA` does, and gives rows × components.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * new GreedyOCCA({ nComponents: 2, ridge: 0.1 }).fitTransform(X, Y).columns; // 2
 */
declare class GreedyOCCA extends TwoViewProjection<RidgeOptions> {
  static readonly builtInName: string;
  constructor(options?: Partial<RidgeOptions>);
  protected solve(statistics: Statistics): TwoViewSolution;
}
//#endregion
//#region packages/transformers/src/concatenator.d.ts
interface ConcatenatorOptions {
  /** The views to keep, in this order. By default all. */
  views: readonly string[] | undefined;
  /**
   * Scales each view to a total training variance of 1.
   * @default false
   */
  balance: boolean;
}
/**
 * Sets views side by side as one dense matrix. By default it keeps all of them, at their own scales.
 *
 * @example
 * new Concatenator().fitTransform({ size: [[1], [2]], colour: [[5, 6], [7, 8]] }).getRow(0); // [1, 5, 6]
 */
declare class Concatenator extends Estimator<ConcatenatorOptions, {
  factors: number[];
}> {
  #private;
  static readonly builtInName: string;
  constructor(options?: Partial<ConcatenatorOptions>);
  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput): this;
  /** Gives the features of new rows, which must have the form and the columns of the training rows. */
  transform<I extends Input>(X: I): Output<I>;
  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput): Output<I>;
  protected takesViewsOfOneRow(): boolean;
  protected isValidState({
    factors
  }: {
    factors: number[];
  }): boolean;
}
//#endregion
//#region packages/transformers/src/view-wise.d.ts
/** A number for each column; with views, those of each view. */
type ByColumn = number[] | number[][] | Record<string, number[]>;
/** A transformer that treats each view by itself, so views come out as views. */
declare abstract class ViewWise<O extends object, S> extends Estimator<O, S[]> {
  /** Tells the compiler that views come out as views. It does not exist at run time. */
  readonly keepsViews: true;
  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput): this;
  /** Gives the features of new rows, which must have the form and the columns of the training rows. */
  transform<I extends Input>(X: I): SameForm<I>;
  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput): SameForm<I>;
  protected abstract learn(X: Data): S[];
  protected abstract mapView(matrix: Matrix$1, state: S): Matrix$1;
  protected abstract isValidViewState(state: S, width: number): boolean;
  protected isValidState(states: S[], widths: readonly number[]): boolean;
  protected map(X: Data): Data;
  /** Fitted values in the form of the training input. */
  protected byColumn(pick: (state: S) => Float64Array): ByColumn;
}
//#endregion
//#region packages/transformers/src/normalizer.d.ts
interface NormalizerOptions {
  /**
   * The length to bring to 1: the Euclidean one, the sum of the magnitudes, or the greatest magnitude.
   * @default 'l2'
   */
  norm: 'l2' | 'l1' | 'max';
}
/**
 * Scales each row to length 1, by default the Euclidean one. A row of zeros stays so. The shape is kept: sparse
 * data stays sparse, and views give views.
 *
 * @example
 * new Normalizer().fitTransform([[3, 4]]).getRow(0); // [0.6, 0.8]
 */
declare class Normalizer extends ViewWise<NormalizerOptions, null> {
  static readonly builtInName: string;
  constructor(options?: Partial<NormalizerOptions>);
  /** Either reading gives the same numbers, so the input keeps its form. */
  protected takesViewsOfOneRow(): boolean;
  protected learn(X: Data): null[];
  protected isValidViewState(state: null): boolean;
  protected mapView(matrix: Matrix$1): Matrix$1;
}
//#endregion
//#region packages/transformers/src/pca.d.ts
interface PCASolution extends Projections {
  explainedVariance: number[];
  totalVariance: number;
  /** What the data was divided by for the variances. Absent unless its values are tiny. */
  unit?: number;
}
/**
 * Principal component analysis: the directions of greatest variance, found without a target. X is rows ×
 * features, dense or sparse, and the result is rows × components, by default at most 50.
 *
 * @example
 * const pca = new PCA({ nComponents: 1 }).fit([[1, 1], [2, 2], [3, 3]]);
 * pca.explainedVariance; // [2]
 */
declare class PCA extends Projection<ProjectionOptions, PCASolution> {
  static readonly builtInName: string;
  constructor(options?: Partial<ProjectionOptions>);
  /** The directions, as features × components. */
  get weights(): DenseMatrix;
  /** Each component's variance, with rows − 1 as the divisor. */
  get explainedVariance(): number[];
  /** Each component's share of the total variance. */
  get explainedVarianceRatio(): number[];
  protected batchOf(X: Data): Batch;
  protected solve(statistics: Statistics, names: readonly string[]): PCASolution;
  protected map(X: Data): Data;
}
//#endregion
//#region packages/transformers/src/simple-imputer.d.ts
interface SimpleImputerOptions {
  /**
   * What fills a gap. Among equally frequent values, the smallest is taken.
   * @default 'mean'
   */
  strategy: 'mean' | 'median' | 'most-frequent' | 'constant';
  /**
   * The value for 'constant', and for a column that has no value in the training rows.
   * @default 0
   */
  fillValue: number;
}
/**
 * Fills missing values, given as NaN or null, from each column's training rows: by default with their mean. The
 * shape is kept, sparse data stays sparse, and views give views.
 *
 * @example
 * new SimpleImputer().fitTransform([[1], [null], [3]]).getColumn(0); // [1, 2, 3]
 */
declare class SimpleImputer extends ViewWise<SimpleImputerOptions, Float64Array> {
  static readonly builtInName: string;
  constructor(options?: Partial<SimpleImputerOptions>);
  get acceptsMissing(): boolean;
  /** What each column's gaps are filled with. */
  get statistics(): ByColumn;
  protected learn(X: Data): Float64Array[];
  protected isValidViewState(fills: Float64Array, width: number): boolean;
  protected mapView(matrix: Matrix$1, fills: Float64Array): Matrix$1;
}
//#endregion
//#region packages/transformers/src/standard-scaler.d.ts
interface StandardScalerOptions {
  /**
   * Takes each column's mean off. That makes a sparse matrix dense; without it, one stays sparse.
   * @default true
   */
  withMean: boolean;
  /**
   * Divides each column by its standard deviation.
   * @default true
   */
  withStd: boolean;
}
interface ColumnMoments {
  rows: number;
  means: Float64Array;
  /** Σ ((x − mean) / unit)². */
  squares: Float64Array;
  /** Absent unless a column's values are too tiny to square. */
  units?: Float64Array;
}
/**
 * Brings each column to mean 0 and variance 1, so that no unit of measurement counts for more than another. The
 * shape is kept, and views give views.
 *
 * @example
 * new StandardScaler().fitTransform([[10], [30]]).getColumn(0); // [-1, 1]
 */
declare class StandardScaler extends ViewWise<StandardScalerOptions, ColumnMoments> {
  static readonly builtInName: string;
  constructor(options?: Partial<StandardScalerOptions>);
  /** The training mean of each column, or those of each view. */
  get mean(): ByColumn;
  /** The standard deviations, with the number of rows as the divisor; 1 for a constant column. */
  get scale(): ByColumn;
  /** Adds a batch of rows to those seen so far. */
  partialFit(X: Input, Y?: TargetInput): this;
  protected takesViewsOfOneRow(isBatch: boolean): boolean;
  protected learn(X: Data): ColumnMoments[];
  protected isValidViewState({
    rows,
    means,
    squares,
    units
  }: ColumnMoments, width: number): boolean;
  protected mapView(matrix: Matrix$1, moments: ColumnMoments): Matrix$1;
}
//#endregion
//#region packages/transformers/src/public-solvers/read-matrices.d.ts
/** A list of rows, or an ml-matrix. */
type SolverMatrix = readonly (readonly number[])[] | AbstractMatrix;
//#endregion
//#region packages/transformers/src/public-solvers/occa.d.ts
interface OccaOptions extends OCCAOptions {
  /** The one point to begin at: [X, Y], n × k and m × k, each replaced by the nearest orthonormal matrix. */
  start: readonly SolverMatrix[] | undefined;
}
interface OccaResult {
  /** X: n × k, with orthonormal columns. */
  xWeights: DenseMatrix;
  /** Y: m × k, with orthonormal columns. */
  yWeights: DenseMatrix;
  /** The correlation at the weights, with the ridge in A. */
  objective: number;
  convergence: Convergence;
}
/**
 * Orthogonal CCA on scatter matrices: maximises tr(XᵀCY) / √(tr(XᵀAX) tr(YᵀBY)) over X and Y with orthonormal
 * columns. Options, defaults and results are those of `OCCA`: no ridge, the solver 'auto', and as many
 * components as the smaller rank, up to 50. A `start` sets the number of components, and is then the only start
 * tried. It gives `xWeights`, `yWeights`, `objective` and `convergence`.
 *
 * @param A The first view's scatter matrix, n × n. `ridge` is added to this one alone.
 * @param B The second view's, m × m.
 * @param C Their cross-product, n × m.
 * @example
 * import { occa } from 'ortholearn/solvers';
 *
 * const { xWeights, yWeights, objective } = occa([[2, 0], [0, 1]], [[6]], [[1], [1]]); // objective ≈ 0.5
 */
declare function occa$1(A: SolverMatrix, B: SolverMatrix, C: SolverMatrix, options?: Partial<OccaOptions>): OccaResult;
//#endregion
//#region packages/transformers/src/public-solvers/rcomcca.d.ts
interface RcomccaOptions extends Omit<RCOMCCAOptions, 'balance' | 'pairWeights'> {
  /** A views × views table that takes the place of `weighting`. */
  pairWeights: readonly (readonly number[])[] | undefined;
  /** The one point to begin at: features × k for each view, replaced by the nearest orthonormal matrix in its range. */
  start: readonly SolverMatrix[] | undefined;
}
interface RcomccaResult {
  /** Features × k for each view, with orthonormal columns. */
  weights: DenseMatrix[];
  /** Views × views: symmetric, with the pairs' weights summing to 1. */
  pairWeights: DenseMatrix;
  /** The weighted mean of the pairs' correlations, with the ridge in each scatter matrix. */
  objective: number;
  convergence: Convergence;
}
type ScatterTable = readonly (readonly (SolverMatrix | null)[])[];
/**
 * Range-constrained orthogonal multiset CCA on scatter matrices: maximises the weighted mean of the pairs'
 * correlations over orthonormal weights for each view. Options, defaults and results are those of `RCOMCCA` on a
 * list of views: no ridge, the 3 strongest pairs, the solver 'auto', and as many components as the smallest
 * rank, up to 50. A `start` sets the number of components, and is then the only start tried. It gives `weights`
 * for each view, `pairWeights`, `objective` and `convergence`.
 *
 * @param scatters Views × views: `scatters[i][j]` is centred view i's transpose times centred view j.
 *   Those below the diagonal may be null.
 * @example
 * import { rcomcca } from 'ortholearn/solvers';
 *
 * const [A, B, C] = [[[2, 0], [0, 1]], [[6]], [[1], [1]]];
 * const { weights, objective } = rcomcca([[A, C], [null, B]]); // objective ≈ 0.5
 */
declare function rcomcca(scatters: ScatterTable, options?: Partial<RcomccaOptions>): RcomccaResult;
//#endregion
//#region packages/transformers/src/public-solvers/scf.d.ts
interface ScfOptions {
  /** Where to begin: n × k, replaced by the nearest orthonormal matrix. By default the identity's first columns. */
  start: SolverMatrix | undefined;
  /**
   * The most steps that it takes.
   * @default 30
   */
  maxIter: number | undefined;
  /**
   * Stops at this scaled gradient, or at a relative change in η of its power 1.5, as in the paper.
   * @default 1e-5
   */
  tolerance: number | undefined;
}
interface ScfResult {
  /** G: n × k, with orthonormal columns. */
  weights: DenseMatrix;
  /** η at the weights. */
  objective: number;
  convergence: Convergence;
}
/**
 * The paper's self-consistent field iteration: maximises η(G) = tr²(GᵀD) / tr(GᵀAG) over G with orthonormal
 * columns. By default it starts from the identity's first columns, and takes up to 30 steps to a tolerance of
 * 1e-5. It gives G as `weights`, η as `objective`, and `convergence`.
 *
 * @param A n × n, symmetric and positive semidefinite, with a rank above n − k.
 * @param D n × k, with k ≤ n.
 * @example
 * import { scf } from 'ortholearn/solvers';
 *
 * const { weights, objective } = scf([[2, 0], [0, 1]], [[1], [1]], { start: [[0], [1]] }); // objective ≈ 1.5
 */
declare function scf(A: SolverMatrix, D: SolverMatrix, options?: Partial<ScfOptions>): ScfResult;
//#endregion
//#region packages/transformers/src/kernels/kernel.d.ts
type KernelName = 'rbf' | 'laplacian' | 'linear';
interface KernelOptions {
  /**
   * 'rbf' decays with the squared Euclidean distance and 'laplacian' with the L1 distance. 'linear' is the inner product.
   * @default 'rbf'
   */
  kernel: KernelName;
  /**
   * The kernel is exp(−gamma × distance / the mean distance between training rows), so one value suits data of
   * any scale. That mean is over all pairs, each row with itself included.
   * @default 1
   */
  gamma: number;
  /**
   * How many training rows, drawn at random, new rows are compared with. With no more rows than this, the kernel
   * is exact. The class says how many it takes by default.
   */
  landmarks: number | undefined;
  /**
   * Seeds the drawing of the landmarks.
   * @default 0
   */
  seed: number;
}
interface Kernel {
  name: KernelName;
  /** Rows are divided by this power of two, so that their squares neither overflow nor vanish. */
  unit: number;
  /** Then this is taken off, so that a large offset costs no digits. It is 0 where that would fill a sparse column. */
  centre: Float64Array;
  /** gamma over the mean distance. */
  rate: number;
  /** Divided and centred already. */
  landmarks: Matrix$1;
}
//#endregion
//#region packages/transformers/src/kernels/nystroem.d.ts
/** The options of `Nystroem`. */
type NystroemOptions = KernelOptions;
interface KernelMap {
  kernel: Kernel;
  /** Landmarks × features: the kernel's eigenvectors over the roots of their eigenvalues, largest first. */
  whitener: DenseMatrix;
}
/**
 * Features whose inner products are a kernel's values, exactly among the landmarks and nearly elsewhere. So a
 * linear step after it becomes a kernel one. Views come out as views, each with a kernel of its own.
 *
 * It gives a column for each landmark, or fewer where the kernel has lower rank. By default the kernel is 'rbf',
 * with gamma 1 and up to 1,000 landmarks.
 *
 * @example
 * const kernelFusion = new Pipeline([
 *   ['kernel', new Nystroem({ landmarks: 300 })],
 *   ['fuse', new RCOMCCA({ ridge: 1, nComponents: 10 })],
 * ]);
 */
declare class Nystroem extends ViewWise<NystroemOptions, KernelMap> {
  static readonly builtInName: string;
  constructor(options?: Partial<NystroemOptions>);
  protected learn(X: Data): KernelMap[];
  protected isValidViewState({
    kernel,
    whitener
  }: KernelMap, width: number): boolean;
  protected mapView(matrix: Matrix$1, map: KernelMap): Matrix$1;
}
//#endregion
//#region packages/transformers/src/kernels/kernel-occa.d.ts
/** The options of `KernelOCCA`. */
interface KernelOCCAOptions extends KernelOptions, OCCAOptions {
  /**
   * The ridge of the OCCA on the kernel's features.
   * @default 1
   */
  ridge: number;
}
interface State {
  /** Absent for the linear kernel, whose features are the columns themselves. */
  features: Nystroem | undefined;
  occa: OCCA;
}
/**
 * OCCA in a kernel's feature space, so the embedding can follow curved structure. It is `Nystroem` and then
 * `OCCA`, and takes the options of both. `ridge` is 1 by default, since kernel features can fit any target. It
 * takes one matrix and up to 1,000 landmarks by default. With the linear kernel it is plain `OCCA`. It has no
 * `partialFit`.
 *
 * @example
 * const occa = new KernelOCCA({ nComponents: 1 }).fit([[-2], [-1], [0], [1], [2]], ['out', 'in', 'in', 'in', 'out']);
 * const embedding = occa.transform([[0.5], [3]]); // 2 rows × 1 component
 */
declare class KernelOCCA extends Estimator<KernelOCCAOptions, State> {
  #private;
  static readonly builtInName: string;
  constructor(given?: Partial<KernelOCCAOptions>);
  /** The weights of the kernel's features, as features × components, with orthonormal columns. */
  get xWeights(): DenseMatrix;
  /** The weights of Y, as its columns × components. Classes count as one column each, in ascending order. */
  get yWeights(): DenseMatrix;
  /** OCCA's objective on the kernel features, with the ridge. */
  get correlation(): number;
  /** How the solver ended, with its objective after each step. */
  get convergence(): Convergence;
  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput): this;
  /** Gives the features of new rows, which must have the form and the columns of the training rows. */
  transform<I extends Input>(X: I): Output<I>;
  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput): Output<I>;
  /** Embeds targets in the space that `transform` maps features to. */
  transformY<I extends TargetInput>(Y: I): Output<I>;
  protected isValidState({
    features,
    occa
  }: State): boolean;
}
//#endregion
//#region packages/transformers/src/quantile-transformer.d.ts
/** The options of `QuantileTransformer`. */
interface QuantileTransformerOptions {
  /**
   * How many quantiles of each column are kept, at most one for each row. Ranks between them are interpolated.
   * @default 256
   */
  nQuantiles: number;
}
/**
 * Maps each value to its rank, from 0 to 1, among its column's training values. Skewed columns and outliers then
 * count like any other. A sparse matrix stays sparse if no training value was negative. The shape is kept, and
 * views give views.
 *
 * @example
 * new QuantileTransformer().fitTransform([[1], [10], [1000]]).getColumn(0); // [0, 0.5, 1]
 */
declare class QuantileTransformer extends ViewWise<QuantileTransformerOptions, DenseMatrix> {
  static readonly builtInName: string;
  constructor(options?: Partial<QuantileTransformerOptions>);
  protected learn(X: Data): DenseMatrix[];
  protected isValidViewState(quantiles: DenseMatrix, width: number): boolean;
  protected mapView(matrix: Matrix$1, quantiles: DenseMatrix): Matrix$1;
}
//#endregion
//#region packages/transformers/src/tfidf-transformer.d.ts
/** The options of `TfidfTransformer`. */
interface TfidfTransformerOptions {
  /**
   * The columns that hold terms, as `[view, start, end]` for each vocabulary, all counted from 0.
   * By default each view is one vocabulary.
   */
  ranges: readonly (readonly [view: number, start: number, end: number])[] | undefined;
}
/** Some neighbouring columns. Terms are multiplied by `factors`; other columns have `means` taken off first. */
interface Span {
  start: number;
  factors: Float64Array;
  means: Float64Array | undefined;
}
/**
 * Weighs the frequencies of terms by how rare they are in the training rows, and gives each row length 1 within
 * each vocabulary. The other columns are standardised and scaled to match, so that neither kind drowns the other.
 * An n × m matrix gives an n × m matrix, and views give views.
 *
 * @example
 * const counts = [[2, 0, 1], [0, 1, 1]];
 * new TfidfTransformer().fitTransform(counts);
 */
declare class TfidfTransformer extends ViewWise<TfidfTransformerOptions, Span[]> {
  static readonly builtInName: string;
  constructor(options?: Partial<TfidfTransformerOptions>);
  protected learn(X: Data): Span[][];
  protected isValidViewState(spans: Span[], width: number): boolean;
  protected mapView(matrix: Matrix$1, spans: Span[]): Matrix$1;
}
//#endregion
export { LinearFit as A, RCOMCCA as C, GreedyOMCCA as D, OCCAOptions as E, MCCA as O, LSCCA as S, OCCA as T, Normalizer as _, KernelOCCA as a, CCAOptions as b, NystroemOptions as c, scf as d, rcomcca as f, PCA as g, SimpleImputer as h, QuantileTransformerOptions as i, Convergence as j, Augmenter as k, Kernel as l, StandardScaler as m, TfidfTransformerOptions as n, KernelOCCAOptions as o, occa$1 as p, QuantileTransformer as r, Nystroem as s, TfidfTransformer as t, KernelOptions as u, Concatenator as v, RCOMCCAOptions as w, GreedyOCCA as x, CCA as y };