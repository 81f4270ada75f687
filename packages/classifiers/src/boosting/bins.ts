// Cuts each column into at most 255 ranges, and a bin for gaps. Rows list only the bins that are not their column's
// commonest, so one-hot and sparse columns cost as much as they have values.
import { columnInfoOf } from '@ortholearn/core';
import { type Matrix, SparseMatrix, transposeSparse } from '@ortholearn/linalg';

/** The columns that can be cut. Each has bin 0 for its gaps, and then a bin for each range. */
export interface Bins {
  rows: number;
  /** Where each column's bins start in a histogram, and where the last column's end. The first place is the total's. */
  firstBins: Int32Array;
  commonBins: Int32Array;
  /** A row's entries are the places of its bins in a histogram, in bytes. */
  rowStarts: Int32Array;
  entries: Int32Array;
  /** A code is a bin XOR its column's commonest. A column has one for every row, or else only for the rows in `holders`. */
  codeStarts: Int32Array;
  codes: Uint8Array;
  holderStarts: Int32Array;
  holders: Int32Array;
}

export interface BinnedColumn {
  /** Its place in X. */
  column: number;
  /** Bin i holds the values above `edges[i − 1]`, up to `edges[i]`. The first edge is −Infinity. */
  edges: Float64Array;
  commonBin: number;
  codes: Uint8Array;
  holders: Int32Array;
}

export const BIN_BYTES = 16;
export const MOST_RANGES = 255;
/** Edges are placed by at most this many of a column's values. */
const MOST_SAMPLED = 100_000;
/** Every node reads all the bins, so the columns of wide data share about this many. */
const MOST_BINS = 2 ** 17;
/** Whether a text has a term says much more than the term's weight. */
const TERM_RANGES = 3;
/** A column with values in fewer rows than this share lists them. */
const RARE = 1 / 16;

/** A column's values that are not 0, and their rows. */
type Stored = { rows: Int32Array; values: Float64Array };

function columnReader(X: Matrix): (column: number) => Stored {
  const byColumn = X instanceof SparseMatrix ? transposeSparse(X) : undefined;
  const [rows, values] = [new Int32Array(X.rows), new Float64Array(X.rows)];
  return (column) => {
    const [start, end] = byColumn ? byColumn.rowStarts.subarray(column, column + 2) : [0, X.rows];
    let count = 0;
    for (let at = start; at < end; at++) {
      rows[count] = byColumn ? byColumn.columnIndices[at] : at;
      values[count] = byColumn ? byColumn.nonZeros[at] : X.get(at, column);
      count += Number(values[count] !== 0);
    }
    return { rows: rows.subarray(0, count), values: values.subarray(0, count) };
  };
}

/** Each distinct value has its own range if there are enough. Otherwise the ranges hold about as many rows each. */
function edgesOf(stored: Float64Array, zeros: number, ranges: number): Float64Array {
  const sample = stored.slice(0, MOST_SAMPLED);
  // Steps of the golden ratio spread evenly, and keep in time with no pattern in the rows.
  for (let i = 0; stored.length > MOST_SAMPLED && i < MOST_SAMPLED; i++)
    sample[i] = stored[Math.floor(((i * 0.6180339887498949) % 1) * stored.length)];
  sample.sort();
  const [distinct, counts]: number[][] = [[], []];
  const add = (value: number, count: number): void => {
    if (value === distinct[distinct.length - 1]) counts[counts.length - 1] += count;
    else counts[distinct.push(value) - 1] = count;
  };
  let zerosLeft = zeros && (zeros * (sample.length || 1)) / (stored.length || 1);
  // Gaps are sorted last.
  for (let i = 0; i <= sample.length; i++) {
    if (zerosLeft > 0 && !(sample[i] < 0)) add(0, zerosLeft);
    if (!(sample[i] < 0)) zerosLeft = 0;
    if (Number.isFinite(sample[i])) add(sample[i], 1);
  }

  // A value that fills a range by itself must not use up the others' share.
  const total = counts.reduce((sum, count) => sum + count, 0);
  const isHeavy = (count: number): boolean => count * ranges > total;
  const light = counts.reduce((sum, count) => (isHeavy(count) ? sum : sum + count), 0);
  const size = light / Math.max(1, ranges - 2 * counts.filter(isHeavy).length);
  const edges = [-Infinity];
  for (let i = 1, filled = 0, full = 1; i < distinct.length && edges.length < ranges; i++) {
    if (!isHeavy(counts[i - 1])) filled += counts[i - 1];
    const isFull = filled >= full * size;
    if (!(isFull || distinct.length <= ranges || isHeavy(counts[i - 1]) || isHeavy(counts[i]))) continue;
    if (isFull) full++;
    const middle = distinct[i - 1] / 2 + distinct[i] / 2;
    edges.push(middle < distinct[i] ? middle : distinct[i - 1]);
  }
  return Float64Array.from(edges);
}

/** How many edges are below the value: none for a gap. */
function binOf(edges: Float64Array, value: number): number {
  let low = 0;
  for (let size = edges.length; size > 1; size -= size >> 1)
    low += (size >> 1) & -Number(edges[low + (size >> 1)] < value);
  return low + Number(edges[low] < value);
}

/** Gives nothing if no cut could leave `leastRows` on each side. */
function binColumn(
  { rows, values }: Stored,
  height: number,
  ranges: number,
  leastRows: number,
): Omit<BinnedColumn, 'column'> | undefined {
  if (values.length < leastRows) return undefined;
  const edges = edgesOf(values, height - values.length, ranges);
  const [bins, counts, zeroBin] = [
    new Uint8Array(values.length),
    new Int32Array(edges.length + 1),
    binOf(edges, 0),
  ];
  counts[zeroBin] = height - values.length;
  for (let i = 0; i < values.length; i++) counts[(bins[i] = binOf(edges, values[i]))]++;
  const commonBin = counts.indexOf(Math.max(...counts));
  if (height - counts[commonBin] < leastRows) return undefined;
  if (values.length < RARE * height)
    return { edges, commonBin, codes: bins.map((bin) => bin ^ commonBin), holders: rows.slice() };
  const codes = new Uint8Array(height).fill(zeroBin ^ commonBin);
  for (let i = 0; i < rows.length; i++) codes[rows[i]] = bins[i] ^ commonBin;
  return { edges, commonBin, codes, holders: new Int32Array() };
}

export function binColumns(X: Matrix, mostRanges: number, leastRows: number): BinnedColumn[] {
  const [read, kinds] = [columnReader(X), columnInfoOf(X)?.kinds];
  const stored = X instanceof SparseMatrix ? X.nonZeros : X.data;
  let filled = 0;
  for (let i = 0; i < stored.length; i++) filled += Number(stored[i] !== 0);
  const columns: BinnedColumn[] = [];
  for (let column = 0; column < X.columns; column++) {
    const values = read(column);
    const share = kinds?.[column] === 'term' ? 0 : Math.ceil((MOST_BINS * values.rows.length) / filled);
    const binned = binColumn(values, X.rows, Math.min(mostRanges, Math.max(TERM_RANGES, share)), leastRows);
    if (binned) columns.push({ column, ...binned });
  }
  return columns;
}

/** Puts the columns in a few long arrays, on the memory that `allocate` gives. */
export function packBins(
  columns: readonly BinnedColumn[],
  rows: number,
  allocate: (length: number) => Int32Array,
): Bins {
  const startsOf = (lengthOf: (column: BinnedColumn) => number, first = 0): Int32Array => {
    const starts = new Int32Array(columns.length + 1).fill(first);
    columns.forEach((column, j) => (starts[j + 1] = starts[j] + lengthOf(column)));
    return starts;
  };
  const firstBins = startsOf(({ edges }) => edges.length + 1, 1);
  const codeStarts = startsOf(({ codes }) => codes.length);
  const holderStarts = startsOf(({ holders }) => holders.length);
  const allCodes = new Uint8Array(allocate(Math.ceil(codeStarts[columns.length] / 4)).buffer);
  const allHolders = allocate(holderStarts[columns.length]);
  const rowStarts = allocate(rows + 1);
  columns.forEach(({ codes, holders }, j) => {
    allCodes.set(codes, codeStarts[j]);
    allHolders.set(holders, holderStarts[j]);
    for (let i = 0; i < codes.length; i++)
      rowStarts[(holders.length > 0 ? holders[i] : i) + 1] += Number(codes[i] > 0);
  });
  for (let row = 0; row < rows; row++) rowStarts[row + 1] += rowStarts[row];

  const [entries, next] = [allocate(rowStarts[rows]), rowStarts.slice()];
  columns.forEach(({ codes, holders, commonBin }, j) => {
    for (let i = 0; i < codes.length; i++)
      if (codes[i] > 0)
        entries[next[holders.length > 0 ? holders[i] : i]++] =
          BIN_BYTES * (firstBins[j] + (codes[i] ^ commonBin));
  });
  const commonBins = Int32Array.from(columns, ({ commonBin }) => commonBin);
  return {
    rows,
    firstBins,
    commonBins,
    rowStarts,
    entries,
    codeStarts,
    codes: allCodes,
    holderStarts,
    holders: allHolders,
  };
}
