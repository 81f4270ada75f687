import { G as Input, I as Workers, J as Output, K as Label, Q as Snapshot, U as Transformer, W as Data, X as TargetInput, Y as Target, Z as ViewsInput, et as SNAPSHOT, it as BackendChoice, ot as Matrix, rt as Step, ut as DenseMatrix } from "./index-Bi9M2lRY.cjs";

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
interface Convergence {
  converged: boolean;
  reason: StopReason;
  iterations: number;
  /** The Frobenius norm of the objective's gradient along the constraints. */
  gradientNorm: number;
  /** The objective after each iteration. */
  history: number[];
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
//#region packages/transformers/src/augmenter.d.ts
interface AugmenterOptions<T extends Step = Step> {
  transformer: T;
  /** Scales the embedding to the total training variance of the input; several views, to their mean. */
  balance: boolean;
}
/** The input's columns, then a transformer's embedding of them. */
declare class Augmenter<T extends Step = Step> extends Transformer<AugmenterOptions<T>, {
  factors: number[];
}> {
  constructor(options: {
    transformer: T;
    balance?: boolean;
  });
  /** The augmenter's own clone, fitted after `fit`. */
  get transformer(): T;
  protected learn(X: Data, Y: Target | undefined): {
    factors: number[];
  };
  protected isSound({
    factors
  }: {
    factors: number[];
  }): boolean;
  protected map(X: Data): Data;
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
  constructor(source: readonly Matrix[] | Moments);
  /** The centred cross-product of views i ≤ j, over their features. */
  product(i: number, j: number): DenseMatrix;
  /** The eigenvalues of a view's scatter matrix within its range, descending. Their count is its rank. */
  eigenvalues(view: number): Float64Array;
  affinity(i: number, j: number): number;
  /** The problem in range coordinates, with `ridges[view]` × trace / features added to each diagonal. */
  problem(ridges: readonly number[], edges: readonly Edge[]): Problem<Float64Array>;
  /** Weights over a view's features, from range coordinates. */
  toFeatures(view: number, coordinates: DenseMatrix): DenseMatrix;
  /** The running moments of these rows, if the fit formed them anyway. */
  moments(): Moments | undefined;
}
//#endregion
//#region packages/transformers/src/cca-family/options.d.ts
interface ProjectionOptions {
  /** By default the smallest rank among the views, at most 50. 'max' is as many as the data allows. */
  nComponents: number | 'max' | undefined;
}
interface RidgeOptions extends ProjectionOptions {
  /** Adds ridge × trace(A) / n to the diagonal of the features' n × n scatter matrix A. */
  ridge: number;
}
interface IterationOptions {
  /** The default depends on the solver. */
  maxIter: number | undefined;
  /** The default depends on the solver. */
  tolerance: number | undefined;
}
//#endregion
//#region packages/transformers/src/cca-family/projection.d.ts
/** The training views, their names, and the classes that a last view encodes one-hot. */
interface Batch {
  views: Matrix[];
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
declare abstract class Projection<O extends ProjectionOptions, R extends Projections> extends Transformer<O, ProjectionState<R>> {
  #private;
  /** Adds a batch of rows. The weights are those of one fit on all rows so far, and are solved when next used. */
  partialFit(X: Input, Y?: TargetInput): this;
  protected abstract batchOf(X: Data, Y: Target | undefined, previous?: ProjectionState<R>): Batch;
  protected abstract solve(statistics: Statistics, names: readonly string[]): R;
  protected learn(X: Data, Y: Target | undefined): ProjectionState<R>;
  protected stateOf(description: Omit<Batch, 'views'>, statistics: Statistics, solution: R): ProjectionState<R>;
  protected get solution(): R;
  protected isSound({
    names,
    means,
    solution,
    moments
  }: ProjectionState<R>, widths: readonly number[]): boolean;
  /** A copy, so that no change to it reaches the model. */
  protected weightsOf(view: number): DenseMatrix;
  protected project(view: number, matrix: Matrix): DenseMatrix;
  /** `nComponents`, checked against the views' ranks. */
  protected componentsWithin(statistics: Statistics, names: readonly string[]): number;
  protected warnOfFewSamples(statistics: Statistics, names: readonly string[], ridge: number): void;
  protected warnUnlessConverged({
    converged,
    reason,
    iterations,
    gradientNorm
  }: Convergence): void;
  [SNAPSHOT](): Snapshot;
}
//#endregion
//#region packages/transformers/src/cca-family/multi-view.d.ts
interface MultiViewOptions extends RidgeOptions {
  /** Scales each view's embedding to a total training variance of 1. */
  balance: boolean;
}
interface MultiViewSolution extends Projections {
  /** What each view's embedding is multiplied by. */
  factors: number[];
}
/** A projection of each of several views, chosen so that they correlate. */
declare abstract class MultiViewProjection<O extends MultiViewOptions, R extends MultiViewSolution = MultiViewSolution> extends Projection<O, R> {
  #private;
  /** Features × components for each view: a record, or a list if the views came as one. */
  get weights(): Record<string, DenseMatrix>;
  /** In the order in which `transform` concatenates them. Views in a list are named by position. */
  get viewNames(): string[];
  /** Embeds any of the views, each by itself, in their shared space. */
  transformViews<I extends ViewsInput>(views: I): Embedded<I>;
  protected map(X: Data): Data;
  protected batchOf(X: Data): Batch;
  /** The problem in range coordinates and the number of components, once both are checked. */
  protected pose(statistics: Statistics, names: readonly string[], edgesOf: () => Edge[]): [Problem<Float64Array>, number];
  /** The solution over the features, from weights in range coordinates. */
  protected conclude(statistics: Statistics, {
    pairs
  }: Problem, coordinates: Blocks, isOrthonormal: boolean): MultiViewSolution;
  protected isSound(state: ProjectionState<R>, widths: readonly number[]): boolean;
}
type Embedded<I> = { -readonly [K in keyof I]: Output<I> };
//#endregion
//#region packages/transformers/src/cca-family/multi-view-baselines.d.ts
/** Multiset CCA: the greatest sum of covariances between views, for a fixed sum of variances. */
declare class MCCA extends MultiViewProjection<MultiViewOptions> {
  constructor(options?: Partial<MultiViewOptions>);
  protected solve(statistics: Statistics, names: readonly string[]): MultiViewSolution;
}
/** OMCCA-SS: orthonormal weights for each view, found one component at a time. */
declare class GreedyOMCCA extends MultiViewProjection<MultiViewOptions> {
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
  /** Features × components. */
  get xWeights(): DenseMatrix;
  /** Target columns × components. Class labels count as one column each, in ascending order. */
  get yWeights(): DenseMatrix;
  /** tr(XᵀCY) / √(tr(XᵀAX) tr(YᵀBY)) at the weights X and Y, with the ridge in A. */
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
interface OCCAOptions extends RidgeOptions, IterationOptions {
  /** 'auto' is the fast one; 'scf' is the paper's algorithm as printed; the others are for comparison. */
  solver: 'auto' | PaperSolver;
}
interface OCCASolution extends TwoViewSolution {
  convergence: Convergence;
}
/** Orthogonal CCA: the orthonormal weights for X and for Y whose projections correlate most. */
declare class OCCA extends TwoViewProjection<OCCAOptions, OCCASolution> {
  #private;
  constructor(options?: Partial<OCCAOptions>);
  get convergence(): Convergence;
  protected solve(statistics: Statistics): OCCASolution;
}
//#endregion
//#region packages/transformers/src/cca-family/given-pair-weights.d.ts
/** A views × views table in the views' order, or pairs by name, as in `{ image: { text: 1 } }`. */
type PairWeights = readonly (readonly number[])[] | Readonly<Record<string, Readonly<Record<string, number>>>>;
//#endregion
//#region packages/transformers/src/cca-family/rcomcca.d.ts
interface RCOMCCAOptions extends MultiViewOptions, IterationOptions {
  weighting: Weighting;
  /** How many pairs 'top-p' keeps, or all if there are fewer. */
  p: number;
  /** Of the soft-max over the kept pairs; 0 weighs them alike. */
  bandwidth: number;
  /** Takes the place of `weighting`. */
  pairWeights: PairWeights | undefined;
  update: Update;
  /** 'auto' is the fast one; 'scf' is the paper's algorithm as printed. */
  solver: 'auto' | 'scf';
}
interface RCOMCCASolution extends MultiViewSolution {
  pairWeights: DenseMatrix;
  convergence: Convergence;
}
/** Range-constrained orthogonal multiset CCA: orthonormal weights for each view, whose projections correlate most. */
declare class RCOMCCA extends MultiViewProjection<RCOMCCAOptions, RCOMCCASolution> {
  #private;
  constructor(options?: Partial<RCOMCCAOptions>);
  /** Views × views, in the order of `viewNames`: symmetric, with the pairs' weights summing to 1. */
  get pairWeights(): DenseMatrix;
  /** Its objective is the weighted mean of the pairs' correlations. */
  get convergence(): Convergence;
  /** The same fit, with the views of each Jacobi cycle solved at once on worker threads. */
  fitAsync(X: ViewsInput, options?: {
    workers?: Workers;
  }): Promise<this>;
  protected solve(statistics: Statistics, names: readonly string[]): RCOMCCASolution;
}
/** A worker thread's side of `fitAsync`. */
declare function solveView([task, backend]: [Uint8Array, BackendChoice]): Promise<Uint8Array>;
//#endregion
//#region packages/transformers/src/cca-family/two-view-baselines.d.ts
interface CCAOptions extends RidgeOptions {
  /** Replaces the weights by an orthonormal basis of their span, by Gram–Schmidt. */
  orthonormal: boolean;
}
interface CCASolution extends TwoViewSolution {
  correlations: number[];
}
/** Classical CCA. Each component has a unit sum of squares over the training rows. */
declare class CCA extends TwoViewProjection<CCAOptions, CCASolution> {
  constructor(options?: Partial<CCAOptions>);
  /** The canonical correlations, descending. */
  get correlations(): number[];
  protected solve(statistics: Statistics): CCASolution;
}
/** LS-CCA: least squares from X to the whitened target. */
declare class LSCCA extends TwoViewProjection<RidgeOptions> {
  constructor(options?: Partial<RidgeOptions>);
  protected solve(statistics: Statistics): TwoViewSolution;
}
/** OCCA-SSY: orthonormal weights found one pair at a time. */
declare class GreedyOCCA extends TwoViewProjection<RidgeOptions> {
  constructor(options?: Partial<RidgeOptions>);
  protected solve(statistics: Statistics): TwoViewSolution;
}
//#endregion
//#region packages/transformers/src/concatenator.d.ts
interface ConcatenatorOptions {
  /** The views to keep, in this order. By default all. */
  views: readonly string[] | undefined;
  /** Scales each view to a total training variance of 1. */
  balance: boolean;
}
/** Sets views side by side as one matrix. */
declare class Concatenator extends Transformer<ConcatenatorOptions, {
  factors: number[];
}> {
  #private;
  constructor(options?: Partial<ConcatenatorOptions>);
  protected learn(X: Data): {
    factors: number[];
  };
  protected isSound({
    factors
  }: {
    factors: number[];
  }): boolean;
  protected map(X: Data): Data;
}
//#endregion
//#region packages/transformers/src/view-wise.d.ts
/** A number for each column; with views, those of each view. */
type ByColumn = number[] | number[][] | Record<string, number[]>;
/** A transformer that treats each view by itself, so views come out as views. */
declare abstract class ViewWise<O extends object, S> extends Transformer<O, S[], true> {
  /** For the types alone. */
  readonly keepsViews: true;
  protected abstract mapView(matrix: Matrix, state: S): Matrix;
  protected abstract isSoundView(state: S, width: number): boolean;
  protected isSound(states: S[], widths: readonly number[]): boolean;
  protected map(X: Data): Data;
  /** Fitted values in the form of the training input. */
  protected byColumn(pick: (state: S) => Float64Array): ByColumn;
}
//#endregion
//#region packages/transformers/src/normalizer.d.ts
interface NormalizerOptions {
  norm: 'l2' | 'l1' | 'max';
}
/** Scales each row, within each view, to norm 1. A row of zeros stays so. */
declare class Normalizer extends ViewWise<NormalizerOptions, null> {
  constructor(options?: Partial<NormalizerOptions>);
  protected learn(X: Data): null[];
  protected isSoundView(state: null): boolean;
  protected mapView(matrix: Matrix): Matrix;
}
//#endregion
//#region packages/transformers/src/pca.d.ts
interface PCASolution extends Projections {
  explainedVariance: number[];
  totalVariance: number;
}
/** Principal component analysis: the directions of greatest variance, found without a target. */
declare class PCA extends Projection<ProjectionOptions, PCASolution> {
  constructor(options?: Partial<ProjectionOptions>);
  /** Features × components. */
  get weights(): DenseMatrix;
  /** Each component's variance, with rows − 1 as the divisor. */
  get explainedVariance(): number[];
  get explainedVarianceRatio(): number[];
  protected batchOf(X: Data): Batch;
  protected solve(statistics: Statistics, names: readonly string[]): PCASolution;
  protected map(X: Data): Data;
}
//#endregion
//#region packages/transformers/src/simple-imputer.d.ts
interface SimpleImputerOptions {
  strategy: 'mean' | 'median' | 'most-frequent' | 'constant';
  /** For 'constant', and for a column that has no value in the training rows. */
  fillValue: number;
}
/** Fills missing values, given as NaN, with a statistic of each column's training rows. */
declare class SimpleImputer extends ViewWise<SimpleImputerOptions, Float64Array> {
  constructor(options?: Partial<SimpleImputerOptions>);
  get acceptsMissing(): boolean;
  /** What each column's gaps are filled with. */
  get statistics(): ByColumn;
  protected learn(X: Data): Float64Array[];
  protected isSoundView(fills: Float64Array, width: number): boolean;
  protected mapView(matrix: Matrix, fills: Float64Array): Matrix;
}
//#endregion
//#region packages/transformers/src/standard-scaler.d.ts
interface StandardScalerOptions {
  /** Centring makes a sparse matrix dense; without it, that stays sparse. */
  withMean: boolean;
  withStd: boolean;
}
interface ColumnMoments {
  rows: number;
  means: Float64Array;
  /** Σ (x − mean)². */
  squares: Float64Array;
}
/** Brings each column to mean 0 and variance 1. */
declare class StandardScaler extends ViewWise<StandardScalerOptions, ColumnMoments> {
  constructor(options?: Partial<StandardScalerOptions>);
  get mean(): ByColumn;
  /** The standard deviations, with the number of rows as the divisor; 1 for a constant column. */
  get scale(): ByColumn;
  /** Adds a batch of rows to those seen so far. */
  partialFit(X: Input, Y?: TargetInput): this;
  protected learn(X: Data): ColumnMoments[];
  protected isSoundView({
    rows,
    means,
    squares
  }: ColumnMoments, width: number): boolean;
  protected mapView(matrix: Matrix, moments: ColumnMoments): Matrix;
}
//#endregion
export { Augmenter as _, Concatenator as a, GreedyOCCA as c, RCOMCCAOptions as d, solveView as f, MCCA as g, GreedyOMCCA as h, Normalizer as i, LSCCA as l, OCCAOptions as m, SimpleImputer as n, CCA as o, OCCA as p, PCA as r, CCAOptions as s, StandardScaler as t, RCOMCCA as u, Convergence as v };