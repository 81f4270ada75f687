// The Stiefel manifold: matrices with orthonormal columns.
import {
  type DenseMatrix,
  addScaled,
  blendInto,
  crossProduct,
  dot,
  frobeniusNorm,
  fromRows,
  identity,
  inverseRoots,
  magnitudeOf,
  multiply,
  qr,
  scale,
  scaleColumns,
  svd,
  symmetricEigen,
  symmetricPart,
  transpose,
} from '@ortholearn/linalg';
import { normalised, removeSpan } from './vectors.ts';

/** Z − G sym(GᵀZ): the part of Z along which G can move. `overlap` is GᵀZ. */
export function toTangent(g: DenseMatrix, z: DenseMatrix, overlap = crossProduct(g, z)): DenseMatrix {
  return blendInto(multiply(g, symmetricPart(overlap)), -1, 1, z);
}

/** Gram–Schmidt's result, stably. Columns that depend on earlier ones are replaced by new directions. */
export function orthonormalise(a: DenseMatrix): DenseMatrix {
  return qr(a).q;
}

/** The same for independent columns. It only combines columns, so a row of tiny entries keeps their digits. */
export function gramSchmidt(a: DenseMatrix): DenseMatrix {
  const basis: Float64Array[] = [];
  for (let j = 0; j < a.columns; j++) {
    const column = Float64Array.from(a.getColumn(j));
    const magnitude = magnitudeOf({ data: column });
    const scaled = column.map((value) => value / magnitude);
    removeSpan(scaled, basis);
    basis.push(normalised(scaled));
  }
  return transpose(fromRows(basis));
}

/** The nearest matrix with orthonormal columns: U Vᵀ of the SVD. */
export function polarFactor(a: DenseMatrix): DenseMatrix {
  const { u, v } = svd(a);
  return multiply(u, v, { transposeB: true });
}

/** The rotation of G that makes GᵀD symmetric positive semidefinite, and so tr(GᵀD) greatest. */
export function alignWith(g: DenseMatrix, d: DenseMatrix): DenseMatrix {
  return multiply(g, polarFactor(crossProduct(g, d)));
}

/** A series of more terms takes longer than an eigendecomposition. */
const MOST_TERMS = 10;

/** A^(−1/2). Near the identity, as after a short step, the binomial series reaches rounding in a few products. */
export function inverseRoot(a: DenseMatrix): DenseMatrix {
  const unit = identity(a.rows);
  const excess = addScaled(a, -1, unit);
  const size = frobeniusNorm(excess);
  if (size ** (MOST_TERMS + 1) <= Number.EPSILON) {
    const terms = Math.max(1, Math.ceil(Math.log(Number.EPSILON) / Math.log(size)) - 1);
    // Horner's rule. Term n is the one before times E (1 − 2n) / 2n.
    let root = unit;
    for (let n = terms; n >= 1; n--)
      root = addScaled(unit, (1 - 2 * n) / (2 * n), n === terms ? excess : multiply(excess, root));
    return root;
  }
  const { values, vectors } = symmetricEigen(a);
  const factors = inverseRoots(values);
  return multiply(scaleColumns(vectors, factors), vectors, { transposeB: true });
}

/** The point nearest to G + step × H, for a tangent H. Their Gram matrix is at least I, so it is safe to invert. */
function retract(g: DenseMatrix, h: DenseMatrix, step = 1): DenseMatrix {
  const moved = addScaled(g, step, h);
  return multiply(moved, inverseRoot(crossProduct(moved, moved)));
}

/** A point or a direction on a product of manifolds: one matrix for each view. */
export type Blocks = readonly DenseMatrix[];

export const dotBlocks = (a: Blocks, b: Blocks): number =>
  a.reduce((total, block, i) => total + dot(block, b[i]), 0);
export const normOfBlocks = (a: Blocks): number => Math.sqrt(dotBlocks(a, a));
export const scaleBlocks = (a: Blocks, factor: number): Blocks => a.map((block) => scale(block, factor));
export const addBlocks = (a: Blocks, factor: number, b: Blocks): Blocks =>
  a.map((block, i) => addScaled(block, factor, b[i]));
export const retractBlocks = (at: Blocks, h: Blocks, step = 1): Blocks =>
  at.map((block, i) => retract(block, h[i], step));
