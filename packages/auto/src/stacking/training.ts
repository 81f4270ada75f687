// The rows that a stack learns from: in random order, without copies, and with folds for those that are held out.
import {
  type HeldOutFold,
  type Outputs,
  type Training,
  heldOutRowsFor,
  originalsAmong,
  takeOutputRows,
} from '@ortholearn/classifiers';
import { type AnyData, ItemList, type Label, type Target, matricesOf, takeDataRows } from '@ortholearn/core';
import { OrtholearnError, Random, sum } from '@ortholearn/linalg';
import { type CrossValidation, foldsOf } from '@ortholearn/model-selection';

type Given = Outputs & { classes: Label[] | undefined };

export interface RowSettings {
  seed: number;
  cv: CrossValidation;
  /** A row that is equal to another in X and Y may count once, or stay on the same side as the other. */
  copies: 'drop' | 'group';
}

/** All the rows, as far as memory can hold every member's scores of them at once. */
export const heldOutRowsOf = (rows: number, outputs: number): number =>
  heldOutRowsFor(rows, outputs, Infinity);

/** Y in the form that any classifier takes. */
export const targetOf = ({ labels, classes }: Given): Target =>
  classes ? Array.from(labels.columnIndices, (column) => classes[column]) : labels;

/** Only the weights' ratios should count, against penalties that were chosen for rows of weight 1. */
export function withMeanWeightOne<T extends Outputs>(outputs: T): T {
  const { weights } = outputs;
  const mean = weights ? sum(weights) / weights.length : 1;
  return { ...outputs, weights: weights?.map((weight) => weight / mean) };
}

/** Folds that the user gave become groups, so that the members' own shortcuts leave out the same rows. */
function groupsOfFolds(owner: string, cv: CrossValidation, X: AnyData, given: Given): Int32Array {
  const [{ rows }, { groups }, Y] = [given.labels, given, targetOf(given)];
  const foldOf = new Int32Array(rows).fill(-1);
  const folds = foldsOf(cv, X, { rows, Y, groups: groups && Array.from(groups) });
  folds.forEach(({ test }, fold) => test.forEach((row) => (foldOf[row] = fold)));
  const tested = folds.reduce((total, { test }) => total + test.length, 0);
  if (
    tested === rows &&
    !foldOf.includes(-1) &&
    folds.every(({ train, test }) => train.length + test.length === rows)
  )
    return foldOf;
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${owner}: cv must test each row once, and train on all the others, as KFold does.`,
  );
}

/** Enough folds that each fit keeps as many rows as it would if all were held out. */
function heldOutFolds(
  X: AnyData,
  { labels, classes, groups }: Given,
  heldOutRows: number,
  most: number,
): HeldOutFold[] {
  const all = Array.from({ length: labels.rows }, (_, row) => row);
  const heldOut = all.slice(0, heldOutRows);
  const own = groups && heldOut.map((row) => groups[row]);
  const count = Math.min(
    own ? new Set(own).size : heldOutRows,
    Math.ceil((most * heldOutRows) / labels.rows),
  );
  const Y = classes && heldOut.map((row) => labels.columnIndices[row]);
  const tests =
    count > 1
      ? foldsOf(count, takeDataRows(X, heldOut), { rows: heldOutRows, Y, groups: own })
      : [{ test: heldOut }];
  return tests.map(({ test }) => {
    const unitOf = (row: number): number => groups?.[row] ?? row;
    const tested = new Set(Array.from(test, unitOf));
    return { train: all.filter((row) => !tested.has(unitOf(row))), test: Array.from(test) };
  });
}

/** `places` has, for each given row, its place among the training rows or its copy's. */
export function trainingOf(
  owner: string,
  X: AnyData,
  given: Given,
  { seed, cv, copies }: RowSettings,
): { X: AnyData; training: Training; places: Int32Array } {
  const { columns } = given.labels;
  const originals = originalsAmong(X instanceof ItemList ? [] : matricesOf(X), given.labels);
  const hasCopies = originals.some((original, row) => original !== row);
  const ofCopies = copies === 'group' && hasCopies ? originals : undefined;
  const groups = typeof cv === 'number' ? (given.groups ?? ofCopies) : groupsOfFolds(owner, cv, X, given);

  const sourceOf = (row: number): number => (copies === 'drop' ? originals[row] : row);
  const order = new Random(seed).shuffled([...originals.keys()].filter((row) => sourceOf(row) === row));
  const positions = new Map(order.map((row, position) => [row, position]));
  const [data, outputs] = [takeDataRows(X, order), takeOutputRows({ ...given, groups }, order)];
  if (outputs.groups?.every((group) => group === 0))
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `${owner} needs two or more groups, so that one can be held out.`,
    );
  const heldOutRows = heldOutRowsOf(order.length, columns);
  const folds = heldOutFolds(data, outputs, heldOutRows, typeof cv === 'number' ? cv : new Set(groups).size);
  return {
    X: data,
    training: { ...outputs, heldOutRows, folds },
    places: originals.map((_, row) => positions.get(sourceOf(row)) as number),
  };
}
