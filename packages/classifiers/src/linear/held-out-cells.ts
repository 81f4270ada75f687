// The row–label pairs on which held-out scores are judged. With many labels nearly all pairs are plain
// negatives, so a weighted sample of those tells as much.
import type { DenseMatrix } from '@ortholearn/linalg';
import type { Cells } from '@ortholearn/solvers';
import type { Outputs } from '../outputs.ts';

export interface HeldOutCells extends Cells {
  /** Where each cell lies in a matrix of rows × outputs. */
  places: Int32Array;
}

/** Its multiples fall evenly in [0, 1), whatever the number of labels. */
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

export function valuesAt({ places }: HeldOutCells, { data }: DenseMatrix): Float64Array {
  const values = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) values[i] = data[places[i]];
  return values;
}

/** Whole rows. A class of one row, or of one group, is left out: held out, its rows cannot be right. */
function classCells(
  { labels, weights, groups }: Outputs,
  { rows, columns }: DenseMatrix,
  budget: number,
): HeldOutCells {
  const [firstGroups, isSpread] = [new Int32Array(columns).fill(-1), new Uint8Array(columns)];
  labels.columnIndices.forEach((label, row) => {
    if (weights?.[row] === 0) return;
    const group = groups?.[row] ?? row;
    if (firstGroups[label] < 0) firstGroups[label] = group;
    else if (firstGroups[label] !== group) isSpread[label] = 1;
  });
  const usable = Array.from({ length: rows }, (_, row) => row).filter(
    (row) => isSpread[labels.columnIndices[row]] && weights?.[row] !== 0,
  );
  const step = Math.ceil((usable.length * columns) / (12 * budget));
  const kept = usable.filter((_, i) => ((i * GOLDEN_RATIO) % 1) * step < 1);
  const [places, truth] = [new Int32Array(kept.length * columns), new Float64Array(kept.length * columns)];
  const counts = new Float64Array(places.length);
  kept.forEach((row, i) => {
    counts.fill(step * (weights?.[row] ?? 1), i * columns, (i + 1) * columns);
    for (let j = 0; j < columns; j++) places[i * columns + j] = row * columns + j;
    truth[i * columns + labels.columnIndices[row]] = 1;
  });
  return { places, truth, counts, classCount: columns };
}

/** About `budget` each of the true pairs, the false ones that score high, and the rest. */
function labelCells(
  { labels, weights }: Outputs,
  { rows, columns, data }: DenseMatrix,
  budget: number,
): HeldOutCells {
  const positives = labels.rowStarts[rows];
  const contenders = Math.min(data.length, Math.max(budget, 4 * positives));
  const probe = Float64Array.from(
    { length: Math.min(data.length, 20_000) },
    (_, i) => data[Math.floor(((i * GOLDEN_RATIO) % 1) * data.length)],
  ).sort();
  const cutoff = probe[Math.floor((1 - contenders / data.length) * (probe.length - 1))];
  const [ofTrue, ofHigh, ofLow] = [positives, contenders, data.length - contenders].map((size) =>
    Math.max(1, size / budget),
  );

  const [places, truth, counts]: number[][] = [[], [], []];
  for (let row = 0, at = 0, next = 0; row < rows; row++) {
    for (let label = 0; label < columns; label++, at++) {
      const isTrue = next < labels.rowStarts[row + 1] && labels.columnIndices[next] === label;
      if (isTrue) next++;
      const count = isTrue ? ofTrue : data[at] > cutoff ? ofHigh : ofLow;
      const draw = at * GOLDEN_RATIO;
      if ((draw - Math.floor(draw)) * count >= 1) continue;
      places.push(at);
      truth.push(Number(isTrue));
      counts.push(count * (weights?.[row] ?? 1));
    }
  }
  return {
    places: new Int32Array(places),
    truth: new Float64Array(truth),
    counts: new Float64Array(counts),
    classCount: undefined,
  };
}

/** `scores` are those of the first rows of the outputs. A cell counts by its row's weight. */
export function heldOutCells(outputs: Outputs, scores: DenseMatrix, budget = 30_000): HeldOutCells {
  return (outputs.isClasses ? classCells : labelCells)(outputs, scores, budget);
}
