// The options that several of the family share.
import { either, integer, nonNegative, oneOf, positive } from '@ortholearn/core';

export interface ProjectionOptions {
  /** By default the smallest rank among the views, at most 50. 'max' is as many as the data allows. */
  nComponents: number | 'max' | undefined;
}

export interface RidgeOptions extends ProjectionOptions {
  /** Adds ridge × trace(A) / n to the diagonal of the features' n × n scatter matrix A. */
  ridge: number;
}

export interface IterationOptions {
  /** The default depends on the solver. */
  maxIter: number | undefined;
  /** The default depends on the solver. */
  tolerance: number | undefined;
}

export const PROJECTION_OPTIONS = { nComponents: either(integer(1), oneOf('max')) };
export const RIDGE_OPTIONS = { ...PROJECTION_OPTIONS, ridge: { ...nonNegative, default: 0 } };
export const ITERATION_OPTIONS = { maxIter: integer(1), tolerance: positive };

export const DEFAULT_MAX_COMPONENTS = 50;
