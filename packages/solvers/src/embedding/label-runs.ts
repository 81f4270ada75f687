import { type Random, type SparseMatrix, indexRange, storedColumns } from '@ortholearn/linalg';

/**
 * All rows in a random order, in which those of one label come in runs of up to `length`. So any stretch of it holds
 * rows that match, even where each label has only two. A row with several labels goes by one of them.
 */
export function inLabelRuns(labels: SparseMatrix, length: number, random: Random): number[] {
  const runs: number[][] = [];
  const openRuns = new Map<number, number[]>();
  for (const row of random.shuffle(indexRange(0, labels.rows))) {
    const own = storedColumns(labels, row);
    const label = own.length > 0 ? own[random.integer(own.length)] : -1;
    const run = openRuns.get(label);
    if (run && run.length < length) run.push(row);
    else openRuns.set(label, runs[runs.push([row]) - 1]);
  }
  return random.shuffle(runs).flat();
}
