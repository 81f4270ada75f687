import {
  type AnyInput,
  Configurable,
  type Input,
  type Label,
  type OptionSpec,
  type Target,
  type TargetInput,
  boolean,
  integer,
  readAnyData,
  readGroups,
  readTargetFor,
  rowCount,
  seed,
} from '@ortholearn/core';
import { OrtholearnError, Random, indexRange } from '@ortholearn/linalg';

/** One split of the rows. */
export interface Fold {
  /** The numbers of the rows to fit on, from 0. */
  train: number[];
  /** The numbers of the rows to score on. */
  test: number[];
}

/** What `cv` takes to cut the rows into folds. */
export interface Splitter {
  /** Yields a `{ train, test }` of row numbers for each fold. */
  split(X: Input, Y?: TargetInput, groups?: ArrayLike<Label>): Iterable<Fold>;
}

/** Shuffles a list if the options say so. */
export type Arrange = <T>(items: T[]) => T[];

export function arranger({ shuffle, seed: given }: { shuffle: boolean; seed: number }): Arrange {
  const random = new Random(given);
  return (items) => (shuffle ? random.shuffled(items) : items);
}

export interface Samples {
  rows: number;
  Y: Target | undefined;
  groups: readonly Label[] | undefined;
}

export abstract class BaseSplitter<O extends object> extends Configurable<O> implements Splitter {
  /** Yields a `{ train, test }` of row numbers for each fold. */
  split(X: AnyInput, Y?: TargetInput, groups?: ArrayLike<Label>): IterableIterator<Fold> {
    const rows = rowCount(readAnyData(X, { acceptsMissing: true }));
    return this.folds({ rows, Y: readTargetFor(rows, Y), groups: readGroups(rows, groups) }).values();
  }

  protected abstract folds(samples: Samples): Fold[];
}

/** The options of `KFold`, `StratifiedKFold`, `MultilabelStratifiedKFold` and `GroupKFold`. */
export interface KFoldOptions {
  /**
   * How many folds there are.
   * @default 5
   */
  nSplits: number;
  /**
   * Whether the rows are dealt in random order.
   * @default false
   */
  shuffle: boolean;
  /**
   * Seeds the shuffling.
   * @default 0
   */
  seed: number;
}

const K_FOLD_OPTIONS: OptionSpec<KFoldOptions> = {
  nSplits: { ...integer(2), default: 5 },
  shuffle: { ...boolean, default: false },
  seed: { ...seed, default: 0 },
};

/** A splitter that tests each row exactly once. Both sides of a fold are ascending. */
export abstract class Partitioner extends BaseSplitter<KFoldOptions> {
  constructor(options?: Partial<KFoldOptions>) {
    super(K_FOLD_OPTIONS, options);
  }

  /** The fold that tests each row. */
  protected abstract assign(samples: Samples, arrange: Arrange): ArrayLike<number>;

  protected override folds(samples: Samples): Fold[] {
    this.requireEnough(samples.rows, 'rows');
    const foldOf = this.assign(samples, arranger(this.options));
    const rows = indexRange(0, samples.rows);
    return indexRange(0, this.options.nSplits).map((fold) => ({
      train: rows.filter((row) => foldOf[row] !== fold),
      test: rows.filter((row) => foldOf[row] === fold),
    }));
  }

  protected requireEnough(count: number, things: string): void {
    if (this.options.nSplits <= count) return;
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `${this.title}: nSplits must be at most ${count}, the number of ${things}, but is ${this.options.nSplits}.`,
    );
  }
}

/** The rows of each distinct label, in order of first appearance. */
export function rowsByLabel(labels: readonly Label[]): Map<Label, number[]> {
  const members = new Map<Label, number[]>();
  labels.forEach((label, row) => (members.get(label) ?? members.set(label, []).get(label))?.push(row));
  return members;
}
