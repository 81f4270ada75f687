// A few directions among a large view's features, held without any array of the features' length.
// Each direction is Dᵀa for the centred data D and some coefficients a over the rows. So it lies in the range of
// the data, as the dense solver's do, and its projection z = D Dᵀa gives all that the objective needs.
import {
  DenseMatrix,
  blendInto,
  concatColumns,
  crossProduct,
  frobeniusNorm,
  inverseRoots,
  multiply,
  rowRange,
  scaleColumns,
  scaleRows,
  sliceColumns,
  symmetricEigen,
  symmetricPart,
  takeColumns,
} from '@ortholearn/linalg';
import type { CentredDesign } from '../linear/design.ts';
import { diagonalOf } from '../scatter.ts';
import { orthonormalise } from '../stiefel.ts';

/** Both are rows × directions. */
interface Directions {
  coefficients: DenseMatrix;
  projections: DenseMatrix;
}

/** Directions of length 1 count as dependent where their Gram matrix has an eigenvalue below this. */
const DEPENDENT = 1e-9;

const mapBoth = (map: (part: keyof Directions) => DenseMatrix): Directions => ({
  coefficients: map('coefficients'),
  projections: map('projections'),
});

/** The combinations of some vectors that are orthonormal and span them all, from their Gram matrix. */
function orthonormalCombinations(gram: DenseMatrix): DenseMatrix {
  const scales = diagonalOf(gram).map((square) => (square > 0 ? 1 / Math.sqrt(square) : 0));
  const { values, vectors } = symmetricEigen(scaleRows(scaleColumns(gram, scales), scales));
  const first = values.filter((value) => !(value > DEPENDENT)).length;
  const lengths = inverseRoots(values.slice(first));
  return scaleRows(scaleColumns(sliceColumns(vectors, first, values.length), lengths), scales);
}

/** As in LOBPCG, it is spanned by the weights, the gradient there, and the last step. */
export class SearchSpace {
  /** The variances along its orthonormal axes, descending. */
  variances: Float64Array = new Float64Array(0);
  /** The spanning directions' combinations that give those axes. */
  axes = new DenseMatrix(0, 0);
  /** The present weights, over the axes. */
  start: DenseMatrix | undefined;
  readonly #design: CentredDesign;
  #spanning: Directions;
  #weights: Directions | undefined;
  #lastStep: Directions | undefined;

  constructor(design: CentredDesign, coefficients: DenseMatrix) {
    this.#design = design;
    this.#spanning = { coefficients, projections: design.times(design.transposeTimes(coefficients)) };
    this.#findAxes();
  }

  /** The rows' projections on the spanning directions. */
  get projections(): DenseMatrix {
    return this.#spanning.projections;
  }

  /** The weights over the features. */
  weights(): DenseMatrix {
    return orthonormalise(this.#design.transposeTimes((this.#weights as Directions).coefficients));
  }

  /** Takes new weights, given over the axes, and gives their projection. */
  moveTo(coordinates: DenseMatrix): DenseMatrix {
    const combination = multiply(this.axes, coordinates);
    const [k, { rows }, earlier] = [coordinates.columns, combination, this.#weights];
    const spanning = this.#spanning;
    if (!earlier) this.#weights = mapBoth((part) => multiply(spanning[part], combination));
    else {
      const ofStep = rowRange(combination, k, rows);
      const step = mapBoth((part) => multiply(sliceColumns(spanning[part], k, rows), ofStep));
      this.#weights = mapBoth((part) =>
        blendInto(multiply(earlier[part], rowRange(combination, 0, k)), 1, 1, step[part]),
      );
      this.#lastStep = step;
    }
    return this.#weights.projections;
  }

  /** Turns towards Dᵀ × residuals, and gives the length of the part of that which is not along the weights. */
  turnTowards(residuals: DenseMatrix): number {
    const weights = this.#weights as Directions;
    const along = multiply(weights.coefficients, crossProduct(weights.projections, residuals));
    const coefficients = blendInto(along, -1, 1, residuals);
    const gradient = this.#design.transposeTimes(coefficients);
    const parts = [
      weights,
      { coefficients, projections: this.#design.times(gradient) },
      this.#lastStep ?? [],
    ].flat();
    this.#spanning = mapBoth((part) => concatColumns(parts.map((each) => each[part])));
    const gram = this.#findAxes();
    this.start = orthonormalise(crossProduct(this.axes, sliceColumns(gram, 0, residuals.columns)));
    return frobeniusNorm(gradient);
  }

  #findAxes(): DenseMatrix {
    const { coefficients, projections } = this.#spanning;
    const gram = symmetricPart(crossProduct(coefficients, projections));
    const basis = orthonormalCombinations(gram);
    const scatter = crossProduct(basis, multiply(crossProduct(projections, projections), basis));
    const { values, vectors } = symmetricEigen(symmetricPart(scatter));
    const descending = [...values.keys()].filter((i) => values[i] > 0).reverse();
    this.variances = Float64Array.from(descending, (i) => values[i]);
    this.axes = multiply(basis, takeColumns(vectors, descending));
    return gram;
  }
}
