// A fitted transformer as plain numbers, which any language can apply.
import { DenseMatrix, OrtholearnError, fromRows, identity, multiply, scaleRows } from '@ortholearn/linalg';
import { show } from './platform.ts';
import { withContext } from './runtime/context.ts';
import { type Step, classNameOf, isBuiltIn } from './step.ts';
import { COLUMN_SCALING } from './symbols.ts';
import { hasMethod } from './values.ts';

/** A transformer as plain numbers, fit for JSON: `transform` gives x · weights + offset for a row x. */
export interface LinearMap {
  /** A row for each feature, with a number for each component. */
  weights: number[][];
  /** A number for each component. */
  offset: number[];
}

/** Takes x to (x − means) × factors, column by column. As a matrix it would grow with the square of the width. */
export interface ColumnScaling {
  means: ArrayLike<number>;
  factors: ArrayLike<number>;
}

type LinearStep = Step & { toLinearMap(): LinearMap };

const rowTimes = (row: ArrayLike<number>, weights: DenseMatrix): number[] =>
  multiply(new DenseMatrix(1, row.length, Float64Array.from(row)), weights).getRow(0);

/** The map that takes x to (x − means) · weights + shift. */
export function linearMapOf(
  weights: DenseMatrix,
  means: ArrayLike<number>,
  shift?: ArrayLike<number>,
): LinearMap {
  return {
    weights: weights.to2DArray(),
    offset: rowTimes(means, weights).map((value, j) => (shift?.[j] ?? 0) - value),
  };
}

/** The map of a step and then `next`. */
function mapThrough(name: string, step: Step, next: LinearMap | undefined): LinearMap {
  if (isBuiltIn(step) && COLUMN_SCALING in step) {
    const { means, factors } = step[COLUMN_SCALING] as ColumnScaling;
    const weights = next ? fromRows(next.weights) : identity(factors.length);
    return linearMapOf(scaleRows(weights, factors), means, next?.offset);
  }
  if (!hasMethod(step, 'toLinearMap')) {
    throw new OrtholearnError(
      'NOT_SUPPORTED',
      `toLinearMap needs every step to be a StandardScaler or to have a toLinearMap method, but ${show(name)} is a ${classNameOf(step)}. Apply that step yourself, and take the maps of the others from steps.`,
    );
  }
  const own = withContext(`step ${show(name)}`, () => (step as LinearStep).toLinearMap());
  if (!next) return own;
  const weights = fromRows(next.weights);
  return {
    weights: multiply(fromRows(own.weights), weights).to2DArray(),
    offset: rowTimes(own.offset, weights).map((value, j) => value + next.offset[j]),
  };
}

/** One map for fitted steps in a row. It is built from the last, so that no product is wider than the result. */
export function linearMapOfSteps(steps: readonly [string, Step][]): LinearMap {
  let map: LinearMap | undefined;
  for (const [name, step] of steps.toReversed()) map = mapThrough(name, step, map);
  if (map) return map;
  throw new OrtholearnError('NOT_SUPPORTED', 'A pipeline with no transformer has no linear map.');
}
