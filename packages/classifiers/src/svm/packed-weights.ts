// A linear model's weights for a block of labels, in whichever form is the smaller. With many labels most weights
// are zero, since a term has none for a label unless one of its rows is within that label's margin.
import {
  type DenseMatrix,
  type Matrix,
  SparseMatrix,
  cachedFor,
  storedValues,
  sum,
} from '@ortholearn/linalg';

/** A label's place in its block, and the number of a column's weights, each fit in a byte. */
export const MOST_BLOCK_LABELS = 240;

export interface PackedWeights {
  /** One for each label of the block. */
  intercepts: Float32Array;
  /** The weights, column by column, as multiples of `unit`. */
  values: Float32Array | Int16Array;
  unit: number;
  /** How many weights each column has, and the label of each. It is absent where all are stored. */
  sparse: { counts: Uint8Array; labels: Uint8Array } | undefined;
}

/** Every weight of a block. A column's weights start `stride` after the last one's. */
export interface FullWeights {
  values: Float32Array;
  intercepts: Float32Array;
  columns: number;
  stride: number;
}

/** Of a float32's 31 bits of magnitude, this many low ones do not count when weights are ranked. */
const IGNORED_BITS = 17;
const MOST_STEPS = 2 ** 15 - 1;

/** The least magnitude that at most `most` weights reach, and how many do. Positive floats sort as their bits do. */
function cutoffFor({ buffer, byteOffset, length }: Float32Array, most: number) {
  const [bits, counts] = [
    new Int32Array(buffer, byteOffset, length),
    new Int32Array(2 ** (31 - IGNORED_BITS)),
  ];
  for (let at = 0; at < length; at++) if (bits[at] !== 0) counts[(bits[at] & 0x7fffffff) >> IGNORED_BITS]++;
  const magnitudeAt = (bin: number): number => new Float32Array(Int32Array.of(bin << IGNORED_BITS).buffer)[0];
  let [bin, kept] = [counts.length, 0];
  while (bin > 1 && kept + counts[bin - 1] <= most) kept += counts[--bin];
  return { cutoff: magnitudeAt(bin), kept, greatest: magnitudeAt(counts.findLastIndex(Boolean) + 1) };
}

/** With `most`, only that many of the greatest weights are kept, rounded to 16 bits. */
export function packWeights(
  { values: all, intercepts, columns, stride }: FullWeights,
  most: number | undefined,
): PackedWeights {
  const { cutoff, kept, greatest } = cutoffFor(all, most ?? Infinity);
  const [Values, unit] = most === undefined ? [Float32Array, 1] : [Int16Array, greatest / MOST_STEPS];
  const [cells, bytes] = [columns * intercepts.length, Values.BYTES_PER_ELEMENT];
  const sparse =
    columns + kept * (bytes + 1) < cells * bytes
      ? { counts: new Uint8Array(columns), labels: new Uint8Array(kept) }
      : undefined;
  const values = new Values(sparse ? kept : cells);
  for (let column = 0, at = 0; column < columns; column++) {
    for (let label = 0; label < intercepts.length; label++) {
      const weight = all[column * stride + label];
      const isKept = Math.abs(weight) >= cutoff;
      if (isKept) values[at] = most === undefined ? weight : Math.round(weight / unit);
      if (isKept && sparse) {
        sparse.labels[at] = label;
        sparse.counts[column]++;
      }
      if (isKept || !sparse) at++;
    }
  }
  return { intercepts, values, unit, sparse };
}

const startsOf = cachedFor((counts: Uint8Array) => {
  const starts = new Int32Array(counts.length + 1);
  counts.forEach((count, column) => (starts[column + 1] = starts[column] + count));
  return starts;
});

/** Writes X × weights + intercepts into the columns of `result` from `firstLabel` on. */
export function writeDecisions(
  { intercepts, values, unit, sparse }: PackedWeights,
  X: Matrix,
  result: DenseMatrix,
  firstLabel: number,
): void {
  const [entries, width] = [storedValues(X), intercepts.length];
  const stored = X instanceof SparseMatrix ? X : undefined;
  const starts = sparse && startsOf(sparse.counts);
  const labels = sparse?.labels;
  const sums = new Float64Array(width);
  for (let row = 0, entry = 0; row < X.rows; row++) {
    for (
      const first = entry, end = stored ? stored.rowStarts[row + 1] : first + X.columns;
      entry < end;
      entry++
    ) {
      const value = entries[entry];
      const column = stored ? stored.columnIndices[entry] : entry - first;
      if (starts && labels)
        for (let at = starts[column], last = starts[column + 1]; at < last; at++)
          sums[labels[at]] += value * values[at];
      else for (let label = 0; label < width; label++) sums[label] += value * values[column * width + label];
    }
    for (let label = 0; label < width; label++)
      result.data[row * result.columns + firstLabel + label] = unit * sums[label] + intercepts[label];
    sums.fill(0);
  }
}

export function areValidWeights(
  { intercepts, values, unit, sparse }: PackedWeights,
  columns: number,
): boolean {
  const isWhole = sparse
    ? sparse.counts.length === columns &&
      sum(sparse.counts) === values.length &&
      sparse.labels.length === values.length &&
      [sparse.counts, sparse.labels].every((array) => array instanceof Uint8Array) &&
      sparse.labels.every((label) => label < intercepts.length)
    : values.length === columns * intercepts.length;
  return isWhole && Number.isFinite(unit) && intercepts instanceof Float32Array;
}
