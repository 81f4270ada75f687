// How a long synchronous fit says how far it is, to whoever is listening.
import { currentScope } from './scope.ts';

export function reportShare(share: number): void {
  currentScope().onShare?.(share);
}
