import {
  type OptionSpec,
  checkOptions,
  integer,
  isPlainObject,
  listOf,
  nonNegative,
  seed,
} from '@ortholearn/core';
import { type DenseMatrix, Random, addScaled, sum, takeRows } from '@ortholearn/linalg';
import { addNoise, mix, requireCells } from './latent.ts';

export interface ViewsOptions {
  /**
   * The number of rows.
   * @default 300
   */
  rows?: number;
  /**
   * The width of each view. A list names them view1, view2, …
   * @default [30, 20, 10]
   */
  features?: readonly number[] | Readonly<Record<string, number>>;
  /**
   * The number of classes, which are of equal size.
   * @default 4
   */
  classes?: number;
  /**
   * The standard deviation of the noise in each feature, where the signal's is about 1.
   * @default 1
   */
  noise?: number;
  /**
   * The same seed gives the same data.
   * @default 0
   */
  seed?: number;
}

const widths = listOf(integer(1));

const OPTIONS: OptionSpec<Required<ViewsOptions>> = {
  rows: { ...integer(2), default: 300 },
  features: {
    expected: 'a list or a record of one or more widths, each a whole number of at least 1',
    accepts: (value) => widths.accepts(isPlainObject(value) ? Object.values(value) : value),
    default: [30, 20, 10],
  },
  classes: { ...integer(2), default: 4 },
  noise: { ...nonNegative, default: 1 },
  seed: { ...seed, default: 0 },
};

const SPREAD_IN_CLASS = 0.3;
const PRIVATE_FACTORS = 3;

/**
 * Generates a record of views `X`, and a class for each row as `Y`. The views share their classes' positions,
 * and each has factors of its own.
 *
 * @example
 * Object.keys(makeViews({ features: { image: 30, text: 20 } }).X); // ['image', 'text']
 */
export function makeViews(options?: ViewsOptions): { X: Record<string, DenseMatrix>; Y: number[] } {
  const { rows, features, classes, noise, seed } = checkOptions('makeViews', OPTIONS, options);
  requireCells('makeViews', Math.max(rows, classes), sum(Object.values(features)) + classes);
  const random = new Random(seed);
  const Y = random.shuffled(Array.from({ length: rows }, (_, row) => row % classes));
  const factors = addNoise(takeRows(random.normalMatrix(classes, classes), Y), SPREAD_IN_CLASS, random);
  const views = Object.entries(features).map(([key, width], i) => {
    const own = mix(random.normalMatrix(rows, PRIVATE_FACTORS), width, random);
    const view = addNoise(addScaled(mix(factors, width, random), 1, own), noise, random);
    return [Array.isArray(features) ? `view${i + 1}` : key, view] as const;
  });
  return { X: Object.fromEntries(views), Y };
}
