import { type Data, type OptionSpec, matricesOf, oneOf } from '@ortholearn/core';
import { type Matrix, mapStored, storedRow, withModerateRows, withUnitRows } from '@ortholearn/linalg';
import { ViewWise } from './view-wise.ts';

/** The options of `Normalizer`. */
export interface NormalizerOptions {
  /**
   * The length to bring to 1: the Euclidean one, the sum of the magnitudes, or the greatest magnitude.
   * @default 'l2'
   */
  norm: 'l2' | 'l1' | 'max';
}

const OPTIONS: OptionSpec<NormalizerOptions> = { norm: { ...oneOf('l2', 'l1', 'max'), default: 'l2' } };

/**
 * Scales each row to length 1, by default the Euclidean one. A row of zeros stays so. The shape is kept: sparse
 * data stays sparse, and views give views.
 *
 * @example
 * new Normalizer().fitTransform([[3, 4]]).getRow(0); // [0.6, 0.8]
 */
export class Normalizer extends ViewWise<NormalizerOptions, null> {
  static readonly builtInName: string = 'Normalizer';

  constructor(options?: Partial<NormalizerOptions>) {
    super(OPTIONS, options);
  }

  /** Either reading gives the same numbers, so the input keeps its form. */
  protected override takesViewsOfOneRow(): boolean {
    return true;
  }

  protected override learn(X: Data): null[] {
    return matricesOf(X).map(() => null);
  }

  protected override isValidViewState(state: null): boolean {
    return state === null;
  }

  protected override mapView(matrix: Matrix): Matrix {
    const { norm } = this.options;
    if (norm === 'l2') return withUnitRows(matrix);
    const moderate = withModerateRows(matrix);
    const norms = Array.from({ length: matrix.rows }, (_, row) =>
      storedRow(moderate, row).reduce(
        (total, value) => (norm === 'l1' ? total + Math.abs(value) : Math.max(total, Math.abs(value))),
        0,
      ),
    );
    return mapStored(moderate, (value, row) => value / (norms[row] || 1));
  }
}
