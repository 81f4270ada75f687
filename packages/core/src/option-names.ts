// What to tell someone who gave an option that does not exist.
import { closest, distance } from 'fastest-levenshtein';

/** Our names for scikit-learn's, where camel case alone does not give them. */
const OUR_NAMES = new Map([
  ['nNeighbors', 'k'],
  ['nNeighbours', 'k'],
  ['alpha', 'ridge'],
  ['tol', 'tolerance'],
  ['randomState', 'seed'],
  ['nJobs', 'workers'],
  ['paramGrid', 'grid'],
  ['paramDistributions', 'grid'],
  ['svdSolver', 'solver'],
  ['s', 'smoothing'],
]);

/** The known name that was most likely meant, if any is likely. Only the part after the last `__` is translated. */
export function intendedName(given: string, known: readonly string[]): string | undefined {
  if (known.length === 0) return undefined;
  const parts = given.slice(0, 200).split('__');
  const camel = (parts.pop() as string).replace(/_([a-z])/g, (_, letter: string) => letter.toUpperCase());
  const own = OUR_NAMES.get(camel) ?? camel;
  const translated = [...parts, own].join('__');
  const nearest = closest(translated, known);
  if (distance(translated, nearest) <= Math.max(1, Math.ceil(own.length / 3))) return nearest;
  // The parameter may be right, and its step wrong or left out.
  const namesakes = known.filter((name) => name.endsWith(`__${own}`));
  return namesakes.length > 0 ? closest(translated, namesakes) : undefined;
}
