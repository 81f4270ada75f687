import { type OptionSpec, integer } from '@ortholearn/core';
import { Random, indexRange } from '@ortholearn/linalg';
import { SIZE_OPTIONS, type SizeOptions, cut } from './sizes.ts';
import { BaseSplitter, type Fold, type Samples } from './splitter.ts';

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
