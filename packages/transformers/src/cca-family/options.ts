// The options that several of the family share.
import { either, integer, nonNegative, oneOf, positive } from '@ortholearn/core';

/** The options of `PCA`. */
export interface ProjectionOptions {
  /**
   * How many features to find. By default it is the smallest rank among the views, at most 50, and 'max' lifts
   * that bound.
   */
  nComponents: number | 'max' | undefined;
}

/** The options of `LSCCA` and `GreedyOCCA`. */
export interface RidgeProjectionOptions extends ProjectionOptions {
  /**
   * Guards against fitting noise: set it, to 1 for a start, unless rows far outnumber features. It adds ridge ×
   * trace(A) / n to the diagonal of each view's n × n scatter matrix A, but never to the target's.
   * @default 0
   */
  ridge: number;
}

export interface IterationOptions {
  /** The most steps of the solver. By default 'auto' takes up to 2,000 from each start, and 'scf' 30. */
  maxIter: number | undefined;
  /**
   * How near the maximum the solver stops. By default 'auto' stops at a gradient norm of 1e-6; 1e-3 is far
   * quicker, and enough before a vote of neighbours.
   */
  tolerance: number | undefined;
}

export const PROJECTION_OPTIONS = { nComponents: either(integer(1), oneOf('max')) };
export const RIDGE_OPTIONS = { ...PROJECTION_OPTIONS, ridge: { ...nonNegative, default: 0 } };
export const ITERATION_OPTIONS = { maxIter: integer(1), tolerance: positive };

export const DEFAULT_MAX_COMPONENTS = 50;
