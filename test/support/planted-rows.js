// Rows that can be recognised in a file. Every column holds the same values in an order of its own, so that
// centring or scaling the columns changes all of a row's values alike.

export const [CAFE, DECOMPOSED] = ['caf\u00e9', 'cafe\u0301'];

/** Plain arithmetic, so that it never changes: saved fixtures were fitted on it. */
function withColumnsOf(values, columns, seed) {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647);
  const shuffled = () =>
    values
      .map((value) => ({ value, key: next() }))
      .sort((a, b) => a.key - b.key)
      .map(({ value }) => value);
  const byColumn = Array.from({ length: columns }, shuffled);
  return values.map((_, row) => byColumn.map((column) => column[row]));
}

const valueAt = (i) => 1 + Math.sqrt(i + 2) + i / 7;

export const denseRows = (rows, columns, seed = 1) =>
  withColumnsOf(
    Array.from({ length: rows }, (_, i) => valueAt(i)),
    columns,
    seed,
  );

/** Each column has four values that are not 0. */
export const sparseRows = (rows, columns, seed = 1) =>
  withColumnsOf(
    Array.from({ length: rows }, (_, i) => (i < 4 ? valueAt(i) : 0)),
    columns,
    seed,
  );
