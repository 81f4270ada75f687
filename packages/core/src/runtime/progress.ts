// How a long synchronous fit says how far it is, to whoever is listening.
import { Ambient } from './ambient.ts';

/** Takes the share of some work that is done, from 0 to 1. */
export type ShareListener = (share: number) => void;

export const shareListener = new Ambient<ShareListener>();

export function reportShare(share: number): void {
  shareListener.value?.(share);
}

/** Runs one stage of a fit. The stage's own reports, from 0 to 1, count as the shares from `start` to `end`. */
export function inStage<T>(start: number, end: number, stage: () => T): T {
  const outer = shareListener.value;
  const result = shareListener.with(outer && ((share) => outer(start + share * (end - start))), stage);
  outer?.(end);
  return result;
}
