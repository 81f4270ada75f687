/** A step must lower the loss by this share, so that a plateau is not walked to its end. */
const LEAST_GAIN = 1e-3;

/**
 * Walks from `start` to a neighbour in `values` for as long as the loss falls, trying later values first.
 * `leastGainUpwards` may be 0 where the start can lie on a plateau that later values leave.
 */
export function descend(
  values: readonly number[],
  start: number,
  lossAt: (value: number) => number,
  leastGainUpwards = LEAST_GAIN,
): number {
  const first = values.indexOf(start);
  let [best, least] = [first, lossAt(start)];
  for (const [step, leastGain] of [
    [1, leastGainUpwards],
    [-1, LEAST_GAIN],
  ]) {
    for (let next = best + step; next in values; next += step) {
      const loss = lossAt(values[next]);
      // A start that cannot be fitted has an infinite loss, and is walked away from.
      if (least < Infinity && !(loss < least * (1 - leastGain))) break;
      [best, least] = [next, loss];
    }
    if (best !== first) break;
  }
  return values[best];
}

/** A walk asks for some points twice. */
export function remembered<A extends number[], R>(compute: (...values: A) => R): (...values: A) => R {
  const known = new Map<string, R>();
  return (...values) => {
    if (!known.has(values.join())) known.set(values.join(), compute(...values));
    return known.get(values.join()) as R;
  };
}
