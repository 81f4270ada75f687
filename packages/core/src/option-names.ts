// What to tell someone who gave a name that does not exist.
import { OrtholearnError } from '@ortholearn/linalg';
import { closest, distance } from 'fastest-levenshtein';
import { show } from './platform.ts';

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
function intendedName(given: string, known: readonly string[]): string | undefined {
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

/** " Did you mean 'x'?", or nothing if no known name is like it. */
export function suggest(name: string, known: readonly string[]): string {
  if (known.length === 0) return '';
  const nearest = closest(name.slice(0, 200), known);
  const [given, meant] = [name.slice(0, 200), nearest].map((each) => each.toLowerCase());
  const isAlike =
    meant.includes(given) ||
    given.includes(meant) ||
    distance(given, meant) <= Math.ceil(Math.max(given.length, meant.length) / 2);
  return isAlike ? ` Did you mean ${show(nearest)}?` : '';
}

export function unknownOption(owner: string, name: string, known: readonly string[]): OrtholearnError {
  const intended = intendedName(name, known);
  const ofSameStep = known.filter((each) => each.startsWith(name.slice(0, name.lastIndexOf('__') + 1)));
  const listed = (ofSameStep.length > 0 ? ofSameStep : known).map(show).join(', ');
  const hint = intended === undefined ? listed && ` It has ${listed}.` : ` Did you mean ${show(intended)}?`;
  return new OrtholearnError('UNKNOWN_OPTION', `${owner} has no option ${show(name)}.${hint}`);
}
