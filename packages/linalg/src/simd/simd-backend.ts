import type { Backend } from '../backend.ts';
import { multiply } from './product.ts';
import { qr } from './qr.ts';
import { svd } from './svd.ts';
import { symmetricEigen } from './symmetric-eigen.ts';

export const simdBackend: Backend = {
  name: 'simd',
  dataEpsilon: Number.EPSILON,
  multiplyData: multiply,
  multiply,
  symmetricEigen,
  qr,
  svd,
};
