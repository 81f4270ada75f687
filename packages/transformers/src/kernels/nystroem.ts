import { type Data, isDense, matricesOf, shared, warnIfSlow } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  activeBackend,
  inRowBlocks,
  inverseRoots,
  multiplyRows,
  requireMemory,
  rowRange,
  scaleColumns,
  storedValues,
  symmetricEigen,
  takeColumns,
} from '@ortholearn/linalg';
import { ViewWise } from '../view-wise.ts';
import {
  type Kernel,
  type KernelOptions,
  fitKernel,
  isValidKernel,
  kernelAmongLandmarks,
  kernelOptions,
  kernelValues,
} from './kernel.ts';

/** The options of `Nystroem`. */
export type NystroemOptions = KernelOptions;

/** The decomposition's time grows with the cube of this. */
const DEFAULT_LANDMARKS = 1000;
const BLOCK_ROWS = 1024;
const FEWER_LANDMARKS = 'Set landmarks lower.';

interface KernelMap {
  kernel: Kernel;
  /** Landmarks × features: the kernel's eigenvectors over the roots of their eigenvalues, largest first. */
  whitener: DenseMatrix;
}

function whitenerOf(kernel: Kernel): DenseMatrix {
  const { rows } = kernel.landmarks;
  const job = `Decomposing the kernel of ${rows} landmarks`;
  requireMemory(64 * rows ** 2, job);
  warnIfSlow(5 * rows ** 3, job, FEWER_LANDMARKS);
  const { values, vectors } = symmetricEigen(kernelAmongLandmarks(kernel));
  const noise = values[rows - 1] * Math.max(Math.max(rows, 64) * Number.EPSILON, activeBackend().dataEpsilon);
  const kept = Array.from(values.keys())
    .filter((i) => values[i] > noise && values[i] > 0)
    .reverse();
  // Rows of zeros have a linear kernel of zeros, and still need a column.
  if (kept.length === 0) return new DenseMatrix(rows, 1);
  return scaleColumns(takeColumns(vectors, kept), inverseRoots(Float64Array.from(kept, (i) => values[i])));
}

/**
 * Features whose inner products are a kernel's values, exactly among the landmarks and nearly elsewhere. So a
 * linear step after it becomes a kernel one. Views come out as views, each with a kernel of its own.
 *
 * It gives a column for each landmark, or fewer where the kernel has lower rank. By default the kernel is 'rbf',
 * with gamma 1 and up to 1,000 landmarks.
 *
 * @example
 * const kernelFusion = new Pipeline([
 *   ['kernel', new Nystroem({ landmarks: 300 })],
 *   ['fuse', new RCOMCCA({ ridge: 1, nComponents: 10 })],
 * ]);
 */
export class Nystroem extends ViewWise<NystroemOptions, KernelMap> {
  static readonly builtInName: string = 'Nystroem';

  constructor(options?: Partial<NystroemOptions>) {
    super(kernelOptions('rbf'), options);
  }

  protected override learn(X: Data): KernelMap[] {
    const options = { ...this.options, landmarks: this.options.landmarks ?? DEFAULT_LANDMARKS };
    return matricesOf(X).map((matrix) =>
      shared(['kernel map', matrix, JSON.stringify(options)], () => {
        const kernel = fitKernel(matrix, options);
        return { kernel, whitener: whitenerOf(kernel) };
      }),
    );
  }

  protected override isValidViewState({ kernel, whitener }: KernelMap, width: number): boolean {
    return isValidKernel(kernel, width) && isDense(whitener, kernel.landmarks.rows, whitener.columns);
  }

  protected override mapView(matrix: Matrix, map: KernelMap): Matrix {
    const { rows: landmarks, columns: features } = map.whitener;
    const job = `Comparing ${matrix.rows} rows with ${landmarks} landmarks`;
    warnIfSlow(2 * landmarks * (matrix.rows * features + storedValues(matrix).length), job, FEWER_LANDMARKS);
    return shared(['kernel features', map, matrix], () =>
      inRowBlocks(matrix.rows, BLOCK_ROWS, (start, end) =>
        multiplyRows(kernelValues(map.kernel, rowRange(matrix, start, end)), map.whitener),
      ),
    );
  }
}
