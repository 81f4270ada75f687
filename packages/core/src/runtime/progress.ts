// How a long synchronous fit says how far it is, to whoever is listening.
import { currentScope, withScope } from './scope.ts';

export function reportShare(share: number): void {
  currentScope().onShare?.(share);
}

/** Runs one stage of a fit. The stage's own reports, from 0 to 1, count as the shares from `start` to `end`. */
export function inStage<T>(start: number, end: number, stage: () => T): T {
  const outer = currentScope().onShare;
  const result = withScope({ onShare: outer && ((share) => outer(start + share * (end - start))) }, stage);
  outer?.(end);
  return result;
}
