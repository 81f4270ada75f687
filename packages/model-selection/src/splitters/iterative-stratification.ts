import {
  type SparseMatrix,
  indexRange,
  storedColumns,
  storedCounts,
  transposeSparse,
} from '@ortholearn/linalg';
import { type Arrange } from './splitter.ts';

/**
 * The part that each row goes to, by the iterative stratification of Sechidis, Tsoumakas and Vlahavas (2011):
 * the rarest label's rows first, each to the part that lacks it most. A part gets `sizes[part]` rows, and
 * of each label a share in proportion to `shares[part]`.
 */
export function stratifyLabels(
  labels: SparseMatrix,
  sizes: readonly number[],
  shares: readonly number[],
  arrange: Arrange,
): Int32Array {
  const rowsWith = transposeSparse(labels);
  const unplaced = storedCounts(labels);
  const room = [...sizes];
  const held = room.map(() => new Int32Array(labels.columns));
  const partOf = new Int32Array(labels.rows).fill(-1);

  const place = (row: number, label: number | undefined): void => {
    // The half makes this the rounding to the nearest whole share.
    const fullness = (part: number): number =>
      label === undefined ? 0 : (held[part][label] + 0.5) / shares[part];
    const open = indexRange(0, room.length).filter((part) => room[part] > 0);
    const part = open.reduce((best, each) =>
      (fullness(each) - fullness(best) || room[best] / shares[best] - room[each] / shares[each]) < 0
        ? each
        : best,
    );
    partOf[row] = part;
    room[part]--;
    for (const own of storedColumns(labels, row)) {
      held[part][own]++;
      unplaced[own]--;
    }
  };
  const placeAll = (candidates: Iterable<number>, label?: number): void => {
    for (const row of arrange([...candidates].filter((each) => partOf[each] < 0))) place(row, label);
  };

  for (;;) {
    const rarest = unplaced.reduce(
      (best, count, label) => (count > 0 && (best < 0 || count < unplaced[best]) ? label : best),
      -1,
    );
    if (rarest < 0) break;
    placeAll(storedColumns(rowsWith, rarest), rarest);
  }
  placeAll(indexRange(0, labels.rows));
  return partOf;
}
