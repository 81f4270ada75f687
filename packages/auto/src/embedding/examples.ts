// The rows that an embedding learns from, and what it is to do with them.
import { type Outputs, groupsToHoldOut, outputsOf, takeOutputRows } from '@ortholearn/classifiers';
import type { FitContext, Target } from '@ortholearn/core';
import {
  type Matrix,
  OrtholearnError,
  Random,
  columnRanges,
  indexRange,
  isMatrix,
  storedColumns,
  storedCounts,
  takeColumns,
  takeRows,
} from '@ortholearn/linalg';
import { inLabelRuns } from '@ortholearn/solvers';

export interface Examples extends Outputs {
  X: Matrix;
}

export interface Goal {
  width: number;
  seed: number;
  /** Whether new rows will bring labels of their own, as they do if the labels are ids. */
  isIds: boolean;
}

/** A label with fewer rows than this is an id, if there are at least so many labels. */
const [LEAST_ROWS_OF_CLASS, LEAST_IDS] = [8, 10];
/** A sample takes a label's rows in runs of up to this many, so that a rare label's rows still find each other. */
const SAMPLED_TOGETHER = 16;

export function readExamples(owner: string, X: Matrix, Y: Target, context: FitContext): Examples {
  // Ids are often whole numbers that seldom repeat, which a classifier would warn of as a quantity.
  const outputs = outputsOf(owner, !isMatrix(Y) && Y.every(Number.isInteger) ? Y.map(String) : Y, context);
  const counts = storedCounts(outputs.labels);
  if (!counts.some((count) => count > 1 && count < X.rows)) {
    const fault = counts.some((count) => count > 1) ? 'all rows share the same' : 'no two rows share one';
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${owner} needs a label that two or more rows share and others lack, but ${fault}. PCA needs no labels.`,
    );
  }
  if (columnRanges(X).every((range) => range === 0))
    throw new OrtholearnError(
      'RANK_TOO_LOW',
      `${owner} needs data that varies, but every column of X is constant.`,
    );
  // A tag that every row has would make every neighbour a right one, and leave nothing to tune on.
  const telling = indexRange(0, counts.length).filter((label) => counts[label] < X.rows);
  return { ...outputs, labels: takeColumns(outputs.labels, telling), X };
}

export const takeExamples = (examples: Examples, rows: readonly number[]): Examples => ({
  ...takeOutputRows(examples, rows),
  X: takeRows(examples.X, rows),
});

/** At most `count` of the rows, in a random order. */
export const sampleOf = ({ labels }: Outputs, count: number, seed: number): number[] =>
  inLabelRuns(labels, SAMPLED_TOGETHER, new Random(seed)).slice(0, count);

/** The rows without their later copies. A held-out row that found its own copy would flatter the score. */
export function distinctRows({ X, labels }: Examples): number[] {
  const originals = groupsToHoldOut(X, { labels });
  return indexRange(0, X.rows).filter((row) => !originals || originals[row] === row);
}

/** Ids are many, and a row has at most one. Most rows share theirs with few others, or only within their group. */
export function areIds({ labels, groups }: Outputs): boolean {
  const counts = storedCounts(labels);
  const groupOfLabel = new Map<number, number>();
  let staysInGroups = groups !== undefined;
  for (let row = 0; row < labels.rows; row++) {
    const own = storedColumns(labels, row);
    if (own.length > 1) return false;
    if (own.length === 0 || !groups) continue;
    staysInGroups &&= (groupOfLabel.get(own[0]) ?? groups[row]) === groups[row];
    groupOfLabel.set(own[0], groups[row]);
  }
  const ofFewRows = labels.columnIndices.filter((label) => counts[label] < LEAST_ROWS_OF_CLASS);
  const isMany = counts.filter((count) => count > 0).length >= LEAST_IDS;
  return isMany && (staysInGroups || 2 * ofFewRows.length > labels.columnIndices.length);
}
