// The sizes at which ridge regression changes its method, so that its time and memory stay bounded.

/** The largest matrix that is factorised: 128 MB, and some 40 billion operations. */
export const MAX_FACTOR_ORDER = 4000;
/** The most numbers in one matrix with a column for each label or class. */
export const MAX_SCORE_CELLS = 10_000_000;
const MAX_HELD_OUT_ROWS = 8000;
const LEAST_LANDMARKS = 500;

/** All the rows, or where a kernel between all costs more than one to landmarks, a fixed number. */
export function landmarksFor(rows: number, outputs: number): number {
  const most = Math.min(MAX_FACTOR_ORDER, Math.max(LEAST_LANDMARKS, Math.floor(MAX_SCORE_CELLS / outputs)));
  return rows <= most ? rows : Math.ceil(0.75 * most);
}

/** Enough rows to tune and calibrate on. */
export function heldOutRowsFor(rows: number, outputs: number, most = MAX_HELD_OUT_ROWS): number {
  return Math.min(rows, most, Math.max(LEAST_LANDMARKS, Math.floor((0.7 * MAX_SCORE_CELLS) / outputs)));
}
