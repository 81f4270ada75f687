import {
  type Constraint,
  type ParamsOf,
  type Predicted,
  type Step,
  either,
  isPlainObject,
  isStep,
  listOf,
  mapValues,
  predictedBy,
  record,
  show,
  stepAcceptsMissing,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type { Candidate } from '../execution/job.ts';
import { withCandidate } from '../execution/task-runner.ts';

/** The values to try for each parameter. A whole step is a parameter too. */
export type Grid<E> = { readonly [K in keyof ParamsOf<E>]?: readonly ParamsOf<E>[K][] };

/** Lets the compiler infer `G` from a grid, and asks nothing of that grid. */
export type Inferred<G> = [G] extends [never] ? G : unknown;

/** The keys that a grid is sure to have. For a union of grids, they are those that all have. */
type NamedIn<G> = keyof {
  [K in keyof G as string extends K ? never : undefined extends G[K] ? never : K]: unknown;
};

type Chosen<P, G> = {
  [K in NamedIn<G> & keyof P]: undefined[] extends G[K & keyof G] ? P[K] : Exclude<P[K], undefined>;
};

/** The parameters of `E` that every candidate has, from the grid or the list of grids `G`. */
export type ParamsFromGrid<E, G> = Chosen<ParamsOf<E>, G extends readonly (infer Each)[] ? Each : G>;

export type Axes = Readonly<Record<string, readonly unknown[]>>;

export const MAX_CANDIDATES = 1_000_000;
export const grids: Constraint = either(record, listOf(record));

/** One grid or several as a list, without keys that are set to `undefined`. */
export function listGrids(given: object): Record<string, unknown>[] {
  return [given]
    .flat()
    .map((grid: object) =>
      Object.fromEntries(Object.entries(grid).filter(([, values]) => values !== undefined)),
    );
}

export function sizeOf(axes: Axes): number {
  return Object.values(axes).reduce((size, values) => size * values.length, 1);
}

/** The grid's candidates in order, the last key changing fastest. */
function candidateAt(axes: Axes, index: number): Candidate {
  let stride = sizeOf(axes);
  return mapValues(axes, (values) => values[Math.floor(index / (stride /= values.length)) % values.length]);
}

/** A wrong key is a mistake in the program and is refused at once. A wrong value only fails its candidates. */
export function checkGrid(
  owner: string,
  estimator: Step,
  grid: Record<string, unknown>,
  range?: Constraint,
): void {
  for (const [key, values] of Object.entries(grid)) {
    if ((Array.isArray(values) && values.length > 0) || range?.accepts(values)) continue;
    const expected = `a list of one value or more${range ? `, or ${range.expected}` : ''}`;
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${owner}: the grid's ${show(key)} must be ${expected}, but got ${show(values)}.`,
    );
  }
  const first = mapValues(grid, (values) => (isPlainObject(values) ? values.min : (values as unknown[])[0]));
  try {
    withCandidate(estimator, first);
  } catch (error) {
    if (error instanceof OrtholearnError && error.code === 'UNKNOWN_OPTION') throw error;
  }
}

const stepsIn = (grid: object): Step[] =>
  listGrids(grid)
    .flatMap((each) => Object.values(each).flat())
    .filter(isStep);

/** What a search predicts. A final step that the grid puts in takes the place of the estimator's own. */
export const predictedByAny = (estimator: Step, grid: object): Predicted | undefined =>
  [...stepsIn(grid), estimator].map(predictedBy).find(Boolean);

/** Whether NaN may reach a search: if its estimator, or any step that the grid may put in, takes it. */
export function anyAcceptsMissing(estimator: Step, given: object): boolean {
  return [estimator, ...stepsIn(given)].some(stepAcceptsMissing);
}

export function candidatesOf(axes: Axes): Candidate[] {
  return Array.from({ length: sizeOf(axes) }, (_, index) => candidateAt(axes, index));
}
