// A search predicts without its scorer, so a scoring function that was written in place does not stop it from being saved.
import { OrtholearnError } from '@ortholearn/linalg';
import { show } from '../platform.ts';
import { registrationOf } from './registry.ts';

/** What a saved search keeps of a scoring function that is not registered. */
export class UnsavedScorer {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }
}

/** A search's `scoring` option, with only the name of each function that is not registered. */
export function withoutUnregistered(scoring: unknown): unknown {
  if (Array.isArray(scoring)) return scoring.map(withoutUnregistered);
  return typeof scoring === 'function' && !registrationOf(scoring)
    ? new UnsavedScorer(scoring.name)
    : scoring;
}

/** Takes the scorer's place, and its name, in a search that is loaded. */
export function standInFor(name: string): () => never {
  const refuse = (): never => {
    throw new OrtholearnError(
      'UNKNOWN_STEP',
      `The scorer ${show(name)} was not registered, so it was not saved with the search. Give it again with setParams({ scoring }).`,
    );
  };
  return Object.defineProperty(refuse, 'name', { value: name });
}
