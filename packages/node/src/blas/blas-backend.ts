// Fortran reads our row-major matrices as their transposes, so each call states the transposed problem.
import {
  type Backend,
  DenseMatrix,
  type Eigen,
  type ProductOptions,
  type QR,
  type SVD,
  magnitudeOf,
  mirrorLowerTriangle,
  productShape,
  rowRange,
  scale,
  scaleColumns,
  scaleRows,
  simdBackend,
  transpose,
} from '@ortholearn/linalg';
import { type Library, loadLibrary } from './library.ts';

const [ONE, ZERO] = [Float64Array.of(1), Float64Array.of(0)];
/** Below these sizes a foreign call, or waking the library's threads, costs more than simd's whole job. */
const MIN_PRODUCT = 20_000;
const MIN_ENTRIES = 400;

/** Asks a LAPACK routine how much room it wants, then runs it. Gives whether it converged. */
function runWithWork(call: (work: Float64Array, length: number, info: BigInt64Array) => void): boolean {
  const [wanted, info] = [new Float64Array(1), new BigInt64Array(1)];
  call(wanted, -1, info);
  const work = new Float64Array(wanted[0]);
  call(work, work.length, info);
  return info[0] === 0n;
}

function multiply(
  library: Library,
  a: DenseMatrix,
  b: DenseMatrix,
  options: ProductOptions = {},
): DenseMatrix {
  const { m, n, k, isSymmetric } = productShape(a, b, options);
  if (m * n * k < MIN_PRODUCT) return simdBackend.multiply(a, b, options);
  const product = new DenseMatrix(m, n);
  if (isSymmetric) {
    library.dsyrk('U', options.transposeA ? 'N' : 'T', n, k, ONE, a.data, a.columns, ZERO, product.data, n);
    return mirrorLowerTriangle(product);
  }
  const [aFlag, bFlag] = [options.transposeA ? 'T' : 'N', options.transposeB ? 'T' : 'N'];
  library.dgemm(bFlag, aFlag, n, m, k, ONE, b.data, b.columns, a.data, a.columns, ZERO, product.data, n);
  return product;
}

function symmetricEigen(library: Library, a: DenseMatrix, count = a.rows): Eigen | undefined {
  const n = a.rows;
  const magnitude = magnitudeOf(a);
  const rows = scale(a, 1 / magnitude);
  const values = new Float64Array(n);
  const integers = new BigInt64Array(3 + 5 * n);
  const converged = runWithWork((work, length, info) =>
    library.dsyevd('V', 'L', n, rows.data, n, values, work, length, integers, integers.length, info),
  );
  if (!converged) return undefined;
  return {
    values: values.slice(0, count).map((value) => value * magnitude),
    vectors: transpose(rowRange(rows, 0, count)),
  };
}

function qr(library: Library, a: DenseMatrix): QR {
  const { rows: m, columns: n } = a;
  const size = Math.min(m, n);
  const magnitude = magnitudeOf(a);
  const columns = transpose(scale(a, 1 / magnitude));
  const taus = new Float64Array(size);
  runWithWork((work, length, info) => library.dgeqrf(m, n, columns.data, m, taus, work, length, info));
  const r = new DenseMatrix(size, n);
  for (let i = 0; i < size; i++) for (let j = i; j < n; j++) r.set(i, j, columns.get(j, i) * magnitude);
  runWithWork((work, length, info) =>
    library.dorgqr(m, size, size, columns.data, m, taus, work, length, info),
  );
  const signs = taus.map((_, i) => (r.get(i, i) < 0 ? -1 : 1));
  return { q: scaleColumns(transpose(rowRange(columns, 0, size)), signs), r: scaleRows(r, signs) };
}

function svd(library: Library, a: DenseMatrix): SVD | undefined {
  const { rows: m, columns: n } = a;
  const size = Math.min(m, n);
  const magnitude = magnitudeOf(a);
  const { data } = transpose(scale(a, 1 / magnitude));
  const [values, left, v] = [new Float64Array(size), new DenseMatrix(size, m), new DenseMatrix(n, size)];
  const integers = new BigInt64Array(8 * size);
  const converged = runWithWork((work, length, info) =>
    library.dgesdd('S', m, n, data, m, values, left.data, m, v.data, size, work, length, integers, info),
  );
  return converged
    ? { u: transpose(left), values: values.map((value) => Math.abs(value) * magnitude), v }
    : undefined;
}

/** The system's OpenBLAS or Accelerate. What is small, or what LAPACK fails to converge on, goes to simd. */
export function loadBlasBackend(): Backend {
  const library = loadLibrary();
  const isLarge = (a: DenseMatrix): boolean => a.data.length >= MIN_ENTRIES;
  return {
    name: 'blas',
    dataEpsilon: Number.EPSILON,
    multiplyData: (a, b, options) => multiply(library, a, b, options),
    multiply: (a, b, options) => multiply(library, a, b, options),
    symmetricEigen: (a, count) =>
      (isLarge(a) ? symmetricEigen(library, a, count) : undefined) ?? simdBackend.symmetricEigen(a, count),
    qr: (a) => (isLarge(a) ? qr(library, a) : simdBackend.qr(a)),
    svd: (a) => (isLarge(a) ? svd(library, a) : undefined) ?? simdBackend.svd(a),
  };
}
