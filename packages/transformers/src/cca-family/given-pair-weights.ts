import { type Constraint, isPlainObject, listNames, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Edge, allPairs, summingToOne } from '@ortholearn/solvers';

/** A views × views table in the views' order, or pairs by name, as in `{ image: { text: 1 } }`. */
export type PairWeights =
  readonly (readonly number[])[] | Readonly<Record<string, Readonly<Record<string, number>>>>;

const isTable = (value: unknown): value is object => Array.isArray(value) || isPlainObject(value);

export const pairWeights: Constraint = {
  expected: 'a table of numbers of at least 0, as rows or as in { image: { text: 1 } }',
  accepts: (value) =>
    isTable(value) &&
    Object.values(value).every(
      (row) => isTable(row) && Object.values(row).every((weight) => Number.isFinite(weight) && weight >= 0),
    ),
};

/** A pair may be given in either order, or in both alike. The diagonal is not read. The edges count views as `places` orders them. */
export function edgesOfGiven(
  given: PairWeights,
  names: readonly string[],
  places: readonly number[],
): Edge[] {
  const refuse = (fault: string): never => {
    throw new OrtholearnError('INVALID_OPTION', `RCOMCCA: pairWeights ${fault}.`);
  };
  const count = names.length;
  if (
    Array.isArray(given) &&
    (given.length !== count || given.some((row: object) => Object.keys(row).length !== count))
  ) {
    refuse(`must be ${count} × ${count}, for the views ${listNames(names)}`);
  }
  const indexOf = (key: string): number => {
    const index = Array.isArray(given) ? Number(key) : names.indexOf(key);
    return index >= 0 ? index : refuse(`names ${show(key)}, but the views are ${listNames(names)}`);
  };
  const table = names.map(() => names.map(() => 0));
  for (const [from, row] of Object.entries<object>(given)) {
    for (const [to, weight] of Object.entries(row)) table[indexOf(from)][indexOf(to)] = weight as number;
  }
  const edges = allPairs(count).map(({ i, j }) => {
    const [from, to] = [places[i], places[j]];
    const [forth, back] = [table[from][to], table[to][from]];
    if (forth > 0 && back > 0 && forth !== back)
      refuse(
        `must be symmetric, but has ${forth} and ${back} for ${show(names[from])} and ${show(names[to])}`,
      );
    return { i, j, weight: Math.max(forth, back) };
  });
  return edges.some(({ weight }) => weight > 0)
    ? summingToOne(edges)
    : refuse('must give some pair of views a weight above 0');
}
