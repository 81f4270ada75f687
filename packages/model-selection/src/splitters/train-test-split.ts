import {
  type AnyInput,
  FIT_OPTIONS,
  type Input,
  ItemList,
  type ItemsInput,
  type Label,
  type MatrixInput,
  type OptionSpec,
  type SameForm,
  type TagLists,
  type Target,
  type TargetInput,
  boolean,
  checkOptions,
  classesOf,
  holdsTensor,
  oneHot,
  readAnyData,
  readGroups,
  readTargetFor,
  requireLabelSets,
  requireTarget,
  rowCount,
  tagsOf,
  takeDataRows,
  takeTargetRows,
  writeData,
  writeTarget,
} from '@ortholearn/core';
import { type Matrix, indexRange, isMatrix, storedColumns, storedCounts } from '@ortholearn/linalg';
import { stratifyLabels } from './iterative-stratification.ts';
import { SIZE_OPTIONS, type SizeOptions, cut, cutBetweenGroups } from './sizes.ts';
import { type Arrange, type Fold, arranger, rowsByLabel } from './splitter.ts';

export interface TrainTestOptions extends SizeOptions {
  /**
   * Whether the rows are drawn at random. Without it, the last rows are tested.
   * @default true
   */
  shuffle: boolean;
  /**
   * Keeps the share of each class, or of each label, on both sides.
   * @default false
   */
  stratify: boolean;
  /**
   * A label for each row, such as its customer. The rows of a group stay on one side, so the sizes, and the shares
   * that `stratify` keeps, are only as near as whole groups allow.
   */
  groups?: ArrayLike<Label> | undefined;
}

const TRAIN_TEST_OPTIONS: OptionSpec<TrainTestOptions> = {
  ...SIZE_OPTIONS,
  shuffle: { ...boolean, default: true },
  stratify: { ...boolean, default: false },
  groups: FIT_OPTIONS.groups,
};

type DataPart<I> = [I] extends [Input] ? SameForm<I> : I extends readonly (infer Item)[] ? Item[] : never;

type TargetPart<T> = T extends readonly (infer L extends Label | boolean)[]
  ? L[]
  : T extends TagLists
    ? string[][]
    : T extends { rankType: infer R }
      ? R extends 'R1'
        ? Label[]
        : SameForm<T>
      : T extends MatrixInput
        ? SameForm<T>
        : number[];

export interface TrainTest<I, T> extends Fold {
  XTrain: DataPart<I>;
  XTest: DataPart<I>;
  YTrain: TargetPart<T>;
  YTest: TargetPart<T>;
}

/** Spreads each class evenly along the order, so that any run of it holds the classes' shares. */
function interleaved(order: readonly number[], labels: readonly Label[]): number[] {
  const spread = [...rowsByLabel(order.map((row) => labels[row])).values()].flatMap((places) =>
    places.map((place, i) => ({ row: order[place], position: (i + 0.5) / places.length })),
  );
  return spread.sort((a, b) => a.position - b.position).map(({ row }) => row);
}

/** The training rows, the test rows and then any others, in the sizes of `fold`, each with every label's share. */
function orderedByPart(order: readonly number[], Y: Matrix, fold: Fold, arrange: Arrange): number[] {
  const sizes = [fold.train.length, fold.test.length, order.length - fold.train.length - fold.test.length];
  const partOf = stratifyLabels(requireLabelSets('trainTestSplit with stratify', Y), sizes, sizes, arrange);
  return order.toSorted((a, b) => partOf[a] - partOf[b]);
}

const TEST_SHARE = 0.25;

function splitRows(rows: number, Y: Target, options: TrainTestOptions): Fold {
  const arrange = arranger(options);
  let order = arrange(indexRange(0, rows));
  if (options.stratify) {
    order = isMatrix(Y)
      ? orderedByPart(order, Y, cut(order, options, TEST_SHARE), arrange)
      : interleaved(order, Y);
  }
  return cut(order, options, TEST_SHARE);
}

/** The rarest class or label of each group, which is the one that a split could most easily miss. */
function rarestOf(groups: readonly number[][], Y: Target): Label[] {
  const labels = isMatrix(Y) ? requireLabelSets('trainTestSplit with stratify', Y) : oneHot(Y, classesOf(Y));
  const counts = storedCounts(labels);
  return groups.map((rows) =>
    rows
      .flatMap((row) => Array.from(storedColumns(labels, row)))
      .reduce((rarest, label) => (rarest < 0 || counts[label] < counts[rarest] ? label : rarest), -1),
  );
}

function splitGroups(groups: readonly Label[], Y: Target, options: TrainTestOptions): Fold {
  const members = [...rowsByLabel(groups).values()];
  let order = arranger(options)(indexRange(0, members.length));
  if (options.stratify) order = interleaved(order, rarestOf(members, Y));
  return cutBetweenGroups(
    order.map((group) => members[group]),
    options,
    TEST_SHARE,
  );
}

/**
 * Sets some rows aside for testing, by default a random quarter. It gives `XTrain`, `XTest`, `YTrain` and
 * `YTest`, and the row numbers as `train` and `test`. Records, texts and tag lists keep their form.
 *
 * @example
 * const { XTrain, XTest, YTrain, YTest } = trainTestSplit(['hi', 'bye', 'hello', 'farewell'], [1, 0, 1, 0]);
 * XTest.length; // 1
 */
export function trainTestSplit<I extends AnyInput, T extends TargetInput>(
  X: I,
  Y: T,
  options?: Partial<TrainTestOptions>,
): TrainTest<I, T> {
  const checked = checkOptions('trainTestSplit', TRAIN_TEST_OPTIONS, options);
  const data = readAnyData(X, { acceptsMissing: true });
  const target = requireTarget('trainTestSplit', readTargetFor(rowCount(data), Y));
  const groups = readGroups(rowCount(data), checked.groups);
  const { train, test } = groups
    ? splitGroups(groups, target, checked)
    : splitRows(rowCount(data), target, checked);
  const [XTrain, XTest] = [train, test].map((rows) =>
    data instanceof ItemList
      ? rows.map((row) => (X as ItemsInput)[row])
      : writeData(takeDataRows(data, rows), holdsTensor(X)),
  );
  const [YTrain, YTest] = [train, test]
    .map((rows) => takeTargetRows(target, rows))
    .map((part) => (isMatrix(part) && !tagsOf(part) ? writeData(part, holdsTensor(Y)) : writeTarget(part)));
  return { XTrain, XTest, YTrain, YTest, train, test } as TrainTest<I, T>;
}
