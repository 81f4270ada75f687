import { type OptionSpec, checkOptions, integer, nonNegative, seed } from '@ortholearn/core';
import { type DenseMatrix, Random, multiply } from '@ortholearn/linalg';
import { addNoise, requireCells } from './latent.ts';

export interface TwoViewsOptions {
  /**
   * The number of rows. The paper has 10,000.
   * @default 1000
   */
  rows?: number;
  /**
   * The columns of X. The paper has 1,000.
   * @default 100
   */
  xFeatures?: number;
  /**
   * The columns of Y. The paper has 1,000.
   * @default 100
   */
  yFeatures?: number;
  /**
   * The scale of the noise, which is the paper's λ.
   * @default 2e-4
   */
  noise?: number;
  /**
   * The same seed gives the same data.
   * @default 0
   */
  seed?: number;
}

const OPTIONS: OptionSpec<Required<TwoViewsOptions>> = {
  rows: { ...integer(2), default: 1000 },
  xFeatures: { ...integer(1), default: 100 },
  yFeatures: { ...integer(1), default: 100 },
  noise: { ...nonNegative, default: 2e-4 },
  seed: { ...seed, default: 0 },
};

/**
 * Generates the paper's synthetic data, `X` and `Y`. Each is P Z + Q W + λ E, with Z and W shared and all
 * entries normal.
 *
 * @example
 * makeTwoViews({ rows: 200, xFeatures: 10, yFeatures: 8 }).Y.columns; // 8
 */
export function makeTwoViews(options?: TwoViewsOptions): { X: DenseMatrix; Y: DenseMatrix } {
  const { rows, xFeatures, yFeatures, noise, seed } = checkOptions('makeTwoViews', OPTIONS, options);
  requireCells('makeTwoViews', rows, xFeatures + yFeatures);
  const random = new Random(seed);
  const widest = Math.max(xFeatures, yFeatures);
  // Z and W side by side, so that P Z + Q W is one product.
  const factors = random.normalMatrix(rows, Math.ceil(widest / 2) + Math.ceil((2 * widest) / 5));
  const view = (features: number) =>
    addNoise(multiply(factors, random.normalMatrix(factors.columns, features)), noise, random);
  return { X: view(xFeatures), Y: view(yFeatures) };
}
