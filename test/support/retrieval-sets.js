// The intents embeddings as retrieval is measured on them, for the tests and the benchmarks.
import { DenseMatrix, retrievalPrecision } from 'ortholearn';
import { loadIntents } from './public-data.js';

const taken = ({ X, Y }, rows) => ({ X: rows.map((row) => X[row]), Y: rows.map((row) => Y[row]) });
const rowsWhere = ({ Y }, keeps) => [...Y.keys()].filter((row) => keeps(Y[row]));

/** A set's `use` vectors, less the training rows' mean. The test rows look among the training rows. */
export async function knownLabels(name) {
  const { X, Y, fold } = await loadIntents(name, ['use']);
  const means = X.selection(fold.train, [...Array(X.columns).keys()]).mean('column');
  const all = {
    X: X.to2DArray().map((row) => row.map((value, j) => value - means[j])),
    Y: Y instanceof DenseMatrix ? Y.to2DArray() : Y,
  };
  const train = taken(all, fold.train);
  return { train, items: train, queries: taken(all, fold.test) };
}

/**
 * Half of the classes give training rows, as pairs with an id each. The other half give the queries and the items.
 * Each draw takes another half: by the last bit of a class's number, by the bit before it, and so on.
 */
export function unseenClasses({ train, queries }, draw) {
  const classes = [...new Set(train.Y)].sort((a, b) => (a < b ? -1 : 1));
  const seen = classes.filter((_, i) => (i >> draw) % 2 === 1);
  const paired = seen.flatMap((name) => {
    const rows = rowsWhere(train, (label) => label === name);
    return rows.slice(rows.length % 2);
  });
  const unseenOf = (part) =>
    taken(
      part,
      rowsWhere(part, (label) => !seen.includes(label)),
    );
  return {
    train: { X: taken(train, paired).X, Y: paired.map((_, i) => `pair ${i >> 1}`) },
    items: unseenOf(train),
    queries: unseenOf(queries),
  };
}

export const precisionOf = ({ queries, items }, embed = (rows) => rows) =>
  retrievalPrecision(embed(queries.X), queries.Y, embed(items.X), items.Y);
