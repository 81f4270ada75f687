import {
  type AnyInput,
  type Input,
  ItemList,
  type ItemsInput,
  type Label,
  type MatrixInput,
  type OptionSpec,
  type SameForm,
  type TagLists,
  type TargetInput,
  boolean,
  checkOptions,
  either,
  fraction,
  holdsTensor,
  integer,
  readAnyData,
  readTargetFor,
  requireLabelSets,
  requireTarget,
  rowCount,
  seed,
  tagsOf,
  takeDataRows,
  takeTargetRows,
  writeData,
  writeTarget,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError, Random, indexRange, isMatrix } from '@ortholearn/linalg';
import { stratifyLabels } from './iterative-stratification.ts';
import { type Arrange, BaseSplitter, type Fold, type Samples, arranger, rowsByLabel } from './splitter.ts';

interface SizeOptions {
  /** The rows to train on: a share, rounded down, or a count. By default all that are not tested. */
  trainSize: number | undefined;
  /** The rows to test: a share, rounded up, or a count. By default all that are not trained on. */
  testSize: number | undefined;
  /**
   * Seeds the shuffling.
   * @default 0
   */
  seed: number;
}

const size = either(fraction, integer(1));
const SIZE_OPTIONS: OptionSpec<SizeOptions> = {
  trainSize: size,
  testSize: size,
  seed: { ...seed, default: 0 },
};

function cut(order: readonly number[], { trainSize, testSize }: SizeOptions, defaultTestSize: number): Fold {
  const rows = order.length;
  const countOf = (given: number | undefined, round: (value: number) => number): number | undefined =>
    given !== undefined && given < 1 ? round(given * rows) : given;
  const wantedTrain = countOf(trainSize, Math.floor);
  const test =
    countOf(testSize, Math.ceil) ??
    (wantedTrain === undefined ? Math.ceil(defaultTestSize * rows) : rows - wantedTrain);
  const train = wantedTrain ?? rows - test;
  if (train < 1 || test < 1 || train + test > rows) {
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `Cannot split ${rows} rows into ${Math.max(train, 0)} for training and ${Math.max(test, 0)} for testing: each side needs a row or more, and none can be on both.`,
    );
  }
  return { train: order.slice(0, train), test: order.slice(train, train + test) };
}

/** The options of `ShuffleSplit`. */
export interface ShuffleSplitOptions extends SizeOptions {
  /**
   * How many splits there are.
   * @default 10
   */
  nSplits: number;
  /**
   * Its splits are always shuffled; this is here so that splitters can share their options.
   * @default true
   */
  shuffle: true;
}

const SHUFFLE_OPTIONS: OptionSpec<ShuffleSplitOptions> = {
  nSplits: { ...integer(1), default: 10 },
  ...SIZE_OPTIONS,
  shuffle: { expected: 'true', accepts: (value) => value === true, default: true },
};

/**
 * Independent random splits, by default 10 that each test a tenth of the rows.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new ShuffleSplit({ nSplits: 3, testSize: 0.25 }).split(X)].map(({ test }) => test.length); // [1, 1, 1]
 */
export class ShuffleSplit extends BaseSplitter<ShuffleSplitOptions> {
  static readonly builtInName: string = 'ShuffleSplit';

  constructor(options?: Partial<ShuffleSplitOptions>) {
    super(SHUFFLE_OPTIONS, options);
  }

  protected override folds({ rows }: Samples): Fold[] {
    const random = new Random(this.options.seed);
    return Array.from({ length: this.options.nSplits }, () =>
      cut(random.shuffled(indexRange(0, rows)), this.options, 0.1),
    );
  }
}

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
}

const TRAIN_TEST_OPTIONS: OptionSpec<TrainTestOptions> = {
  ...SIZE_OPTIONS,
  shuffle: { ...boolean, default: true },
  stratify: { ...boolean, default: false },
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
  const arrange = arranger(checked);
  let order = arrange(indexRange(0, rowCount(data)));
  if (checked.stratify) {
    order = isMatrix(target)
      ? orderedByPart(order, target, cut(order, checked, TEST_SHARE), arrange)
      : interleaved(order, target);
  }
  const { train, test } = cut(order, checked, TEST_SHARE);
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
