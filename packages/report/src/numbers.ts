// Numbers as text, the same in every locale.

export function formatNumber(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
}

/** Unlike `Math.min(...values)`, this takes a list of any length. */
export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

/** "93%", or "0.4%" and "99.6%" where a whole number would round to all or nothing. */
export function formatPercent(share: number): string {
  const isNearEnd = (share > 0 && share < 0.01) || (share > 0.99 && share < 1);
  return `${(100 * share).toFixed(isNearEnd ? 1 : 0)}%`;
}

/** Sorts text with the numbers in it by their value, so that "2" comes before "10". */
export const compareNames = (a: string, b: string): number => a.localeCompare(b, 'en', { numeric: true });
