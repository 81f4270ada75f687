// A time means nothing beside another unless both sides got the same answer, so these end the run if not.

/** Two numbers, or two lists of them, may differ by `tolerance` in each place. */
export function checkClose(what, ours, theirs, tolerance = 0) {
  const [a, b] = [ours, theirs].map((value) => (typeof value === 'number' ? [value] : value));
  if (a.length !== b.length) throw new Error(`${what}: ${a.length} values against ${b.length}.`);
  const at = a.findIndex((value, i) => !(Math.abs(value - b[i]) <= tolerance));
  if (at >= 0)
    throw new Error(`${what}: ${a[at]} against ${b[at]} at index ${at}, more than ${tolerance} apart.`);
}

/** For a maximiser, which may beat its peer but must not lose by more than the solvers' tolerance. */
export function checkNoLower(what, ours, theirs) {
  if (!(ours >= theirs - 1e-6)) throw new Error(`${what}: ${ours} is below ${theirs}.`);
}
