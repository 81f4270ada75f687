// The rows that a stack learns from: in random order, without copies, and with folds for those that are held out.
import {
  type Outputs,
  type Training,
  copiesAmong,
  dealFolds,
  heldOutRowsFor,
  joinGroups,
  partsFor,
  takeOutputRows,
} from '@ortholearn/classifiers';
import {
  type AnyData,
  type Copies,
  ItemList,
  type Label,
  type Target,
  matricesOf,
  takeDataRows,
} from '@ortholearn/core';
import { OrtholearnError, Random, indexRange, sum } from '@ortholearn/linalg';
import { type CrossValidation, foldsOf } from '@ortholearn/model-selection';

type Given = Outputs & { classes: Label[] | undefined };

interface RowSettings {
  seed: number;
  /** Folds that the user gave. */
  cv?: Exclude<CrossValidation, number> | undefined;
  /** A row that is equal to another in X and Y may count once, or stay on its side as a near copy does. */
  copies: 'drop' | 'group';
  /** Spares the search for copies. */
  known: Copies | undefined;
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

export const firstRowsOf = <T extends Outputs>(outputs: T, rows: number): T =>
  takeOutputRows(outputs, indexRange(0, rows));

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

/** With `most` folds if all the rows can be held out, and fewer if only the first. */
export function inFolds(given: Given, most: number, seed: number): Training {
  const { rows, columns } = given.labels;
  const heldOutRows = heldOutRowsOf(rows, columns);
  const parts = partsFor(given, heldOutRows, most);
  return { ...given, heldOutRows, folds: dealFolds(given, { parts, heldOutRows, seed }) };
}

/** At each original, the mean over it and its copies. */
function meansOverCopies(values: Float64Array, originals: Int32Array): Float64Array {
  const [means, counts] = [new Float64Array(values.length), new Int32Array(values.length)];
  originals.forEach(
    (original, row) => (means[original] += (values[row] - means[original]) / ++counts[original]),
  );
  return means;
}

/** `places` has, for each given row, its place among the training rows or its copy's. */
export function shuffleRows(
  owner: string,
  X: AnyData,
  given: Given,
  { seed, cv, copies, known }: RowSettings,
): { X: AnyData; shuffled: Given; places: Int32Array } {
  const { exact, near } =
    cv || X instanceof ItemList ? { exact: [], near: [] } : (known ?? copiesAmong(matricesOf(X), given));
  const originals = Int32Array.from(indexRange(0, given.labels.rows));
  for (const rows of copies === 'drop' ? exact : []) for (const row of rows) originals[row] = rows[0];
  const groups = cv
    ? groupsOfFolds(owner, cv, X, given)
    : joinGroups(given, copies === 'drop' && !given.groups ? near : [...exact, ...near]);

  const order = new Random(seed).shuffled(originals.filter((original, row) => original === row));
  const weights = given.weights && meansOverCopies(given.weights, originals);
  const positions = new Int32Array(originals.length);
  order.forEach((row, position) => (positions[row] = position));
  const [data, outputs] = [takeDataRows(X, order), takeOutputRows({ ...given, groups, weights }, order)];
  if (outputs.groups?.every((group) => group === 0))
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `${owner} needs two or more groups, so that one can be held out.`,
    );
  return {
    X: data,
    shuffled: outputs,
    places: originals.map((original) => positions[original]),
  };
}
