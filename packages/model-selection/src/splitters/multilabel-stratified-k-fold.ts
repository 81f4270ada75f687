import { requireLabelSets } from '@ortholearn/core';
import { storedCounts, transposeSparse } from '@ortholearn/linalg';
import { dealtSizes } from './k-folds.ts';
import { Partitioner, type Samples, rowNumbers } from './splitter.ts';

/**
 * Folds of KFold's sizes that keep the share of each label, by the iterative stratification of Sechidis,
 * Tsoumakas and Vlahavas (2011): the rarest label's rows first, each to the fold that lacks it most.
 */
export class MultilabelStratifiedKFold extends Partitioner {
  static readonly builtInName: string = 'MultilabelStratifiedKFold';

  protected override assign({ rows, Y }: Samples, arrange: <T>(items: T[]) => T[]): Int32Array {
    const labels = requireLabelSets(this.title, Y);
    const rowsWith = transposeSparse(labels);
    const unplaced = storedCounts(labels);
    const room = dealtSizes(rows, this.options.nSplits);
    const held = room.map(() => new Int32Array(labels.columns));
    const foldOf = new Int32Array(rows).fill(-1);

    const place = (row: number, label: number | undefined): void => {
      const heldIn = (fold: number): number => (label === undefined ? 0 : held[fold][label]);
      const open = rowNumbers(room.length).filter((fold) => room[fold] > 0);
      const fold = open.reduce((best, each) =>
        (heldIn(each) - heldIn(best) || room[best] - room[each]) < 0 ? each : best,
      );
      foldOf[row] = fold;
      room[fold]--;
      for (const own of labels.columnIndices.subarray(labels.rowStarts[row], labels.rowStarts[row + 1])) {
        held[fold][own]++;
        unplaced[own]--;
      }
    };
    const placeAll = (candidates: Iterable<number>, label?: number): void => {
      for (const row of arrange([...candidates].filter((each) => foldOf[each] < 0))) place(row, label);
    };

    for (;;) {
      const rarest = unplaced.reduce(
        (best, count, label) => (count > 0 && (best < 0 || count < unplaced[best]) ? label : best),
        -1,
      );
      if (rarest < 0) break;
      placeAll(
        rowsWith.columnIndices.subarray(rowsWith.rowStarts[rarest], rowsWith.rowStarts[rarest + 1]),
        rarest,
      );
    }
    placeAll(rowNumbers(rows));
    return foldOf;
  }
}
