// When an iterative solver stops, and how it reports that.

/** Why an iteration ended. */
export type StopReason = 'gradient' | 'objective' | 'precision' | 'max-iterations';

/** How an iterative solver ended. */
export interface Convergence {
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

/** Why a solver should stop now, if it should. Each measures its gradient and its gain as its algorithm says. */
export function stopReason(
  { isLevel = false, hasStalled = false }: { isLevel?: boolean; hasStalled?: boolean },
  history: readonly number[],
  maxIter: number,
): StopReason | undefined {
  if (isLevel) return 'gradient';
  if (hasStalled) return 'objective';
  return history.length >= maxIter ? 'max-iterations' : undefined;
}

export function convergenceOf(
  reason: StopReason,
  history: number[],
  gradientNorm: number,
  converged = reason !== 'max-iterations',
): Convergence {
  return { converged, reason, iterations: history.length, gradientNorm, history };
}
