import {
  type Label,
  type Target,
  classesOf,
  namesIn,
  oneHot,
  readTarget,
  readTargetAsSpelt,
  requireLabelSets,
  tagsOf,
  withOneSpelling,
} from '@ortholearn/core';
import { OrtholearnError, type SparseMatrix, isMatrix } from '@ortholearn/linalg';
import { alignPredictedTags } from './tags.ts';

function describe(target: Target): string {
  return isMatrix(target)
    ? `a ${target.rows} × ${target.columns} matrix`
    : `a list of ${target.length} ${typeof target[0]}s`;
}

export function checkAlike(metric: string, truth: Target, other: Target, name: string): void {
  if (describe(truth) === describe(other)) return;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${metric} needs Y and ${name} of one form, but Y is ${describe(truth)} and ${name} is ${describe(other)}.`,
  );
}

/** What each label and each row got right, for 0/1 matrices or for class labels, which count as one label a row. */
export interface Agreement {
  /** Y and the predictions, with their names spelt alike. */
  targets: readonly Target[];
  /** The classes of both lists, ascending. Matrices have none. */
  classes: Label[];
  /** The classes or the tags that `byLabel` counts. A 0/1 matrix has none. */
  names: readonly Label[] | undefined;
  byLabel: Counts;
  byRow: Counts;
}

export interface Counts {
  actual: Int32Array;
  predicted: Int32Array;
  both: Int32Array;
}

function countsFor(length: number): Counts {
  return { actual: new Int32Array(length), predicted: new Int32Array(length), both: new Int32Array(length) };
}

function tally(actual: SparseMatrix, predicted: SparseMatrix): Pick<Agreement, 'byLabel' | 'byRow'> {
  const [byLabel, byRow] = [countsFor(actual.columns), countsFor(actual.rows)];
  const lastRowWith = new Int32Array(actual.columns).fill(-1);
  for (let row = 0; row < actual.rows; row++) {
    for (let at = actual.rowStarts[row]; at < actual.rowStarts[row + 1]; at++) {
      lastRowWith[actual.columnIndices[at]] = row;
      byLabel.actual[actual.columnIndices[at]]++;
      byRow.actual[row]++;
    }
    for (let at = predicted.rowStarts[row]; at < predicted.rowStarts[row + 1]; at++) {
      const label = predicted.columnIndices[at];
      const hit = Number(lastRowWith[label] === row);
      byLabel.predicted[label]++;
      byRow.predicted[row]++;
      byLabel.both[label] += hit;
      byRow.both[row] += hit;
    }
  }
  return { byLabel, byRow };
}

export function agreementOf(metric: string, Y: unknown, predicted: unknown): Agreement {
  const [truth, answers] = [readTarget(Y), readTargetAsSpelt(predicted, 'predicted')];
  const known = namesIn(truth);
  const targets = alignPredictedTags(truth, known ? withOneSpelling(answers, known) : answers);
  checkAlike(metric, targets[0], targets[1], 'predicted');
  const classes = classesOf(targets.flatMap((target) => (isMatrix(target) ? [] : target)));
  const [actual, guessed] = targets.map((target, i) =>
    requireLabelSets(metric, isMatrix(target) ? target : oneHot(target, classes), ['Y', 'predicted'][i]),
  );
  const names = classes.length > 0 ? classes : (tagsOf(targets[0]) ?? tagsOf(targets[1]));
  return { targets, classes, names, ...tally(actual, guessed) };
}
