import { type OptionSpec, checkOptions, integer, nonNegative, seed } from '@ortholearn/core';
import { type DenseMatrix, Random, multiply } from '@ortholearn/linalg';
import { addNoise, requireCells } from './latent.ts';

export interface TwoViewsOptions {
  rows?: number;
  xFeatures?: number;
  yFeatures?: number;
  /** The paper's λ. */
  noise?: number;
  seed?: number;
}

const OPTIONS: OptionSpec<Required<TwoViewsOptions>> = {
  rows: { ...integer(2), default: 1000 },
  xFeatures: { ...integer(1), default: 100 },
  yFeatures: { ...integer(1), default: 100 },
  noise: { ...nonNegative, default: 2e-4 },
  seed: { ...seed, default: 0 },
};

/** The paper's synthetic data: each view is P Z + Q W + λ E, with Z and W shared and all entries normal. */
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
