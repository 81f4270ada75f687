// The eigenproblem of diag(d) + rho × z zᵀ, for d strictly ascending, rho > 0 and no zero in z.
// Its eigenvalues are the roots of the secular equation 1/rho + Σ z_j² / (d_j − λ) = 0.
import { DenseMatrix } from '../dense-matrix.ts';
import type { RowEigen } from './tridiagonal-qr.ts';

/** Bisection alone reaches any float64 within this many steps. */
const MAX_STEPS = 1200;

/** Finds root i, and fills `gaps` with d_j − λ. Measuring λ from its nearer pole keeps each gap exact to rounding. */
function findRoot(
  d: Float64Array,
  weights: Float64Array,
  rho: number,
  i: number,
  gaps: Float64Array,
): number {
  const n = d.length;
  const isLast = i === n - 1;
  const split = isLast ? i - 1 : i;
  let origin = d[i];
  let low = 0;
  let high = isLast ? rho * weights.reduce((sum, weight) => sum + weight) : (d[i + 1] - d[i]) / 2;
  let offset = high;

  for (let step = 0; step < MAX_STEPS; step++) {
    let left = 0,
      leftSlope = 0,
      right = 0,
      rightSlope = 0;
    for (let j = 0; j <= split; j++) {
      const inverse = 1 / (gaps[j] = d[j] - origin - offset);
      left += weights[j] * inverse;
      leftSlope += weights[j] * inverse * inverse;
    }
    for (let j = n - 1; j > split; j--) {
      const inverse = 1 / (gaps[j] = d[j] - origin - offset);
      right += weights[j] * inverse;
      rightSlope += weights[j] * inverse * inverse;
    }
    const value = 1 / rho + left + right;
    if (Math.abs(value) <= 4 * Number.EPSILON * (1 / rho + Math.abs(left) + Math.abs(right))) break;

    if (value > 0) high = offset;
    else if (step === 0 && !isLast) [origin, offset, low, high] = [d[i + 1], -offset, -offset, 0];
    else low = offset;
    if (high - low <= 2 * Number.EPSILON * Math.abs(offset)) break;

    // The root of a model with the two nearest poles that matches both slopes (Li's "middle way").
    const p = gaps[split];
    const q = gaps[split + 1];
    const a = (p + q) * value - p * q * (leftSlope + rightSlope);
    const b = p * q * value;
    const c = value - p * leftSlope - q * rightSlope;
    const radical = (isLast ? -1 : 1) * Math.sqrt(Math.abs(a * a - 4 * b * c));
    const next = offset + (a * radical <= 0 ? (a - radical) / (2 * c) : (2 * b) / (a + radical));
    if (next === offset) break;
    offset = next > low && next < high && (step < 24 || step % 2 === 0) ? next : (low + high) / 2;
  }
  return origin + offset;
}

export function rankOneEigen(d: Float64Array, z: Float64Array, rho: number): RowEigen {
  const n = d.length;
  const rows = new DenseMatrix(n, n);
  const { data } = rows;
  if (n === 1) return { values: Float64Array.of(d[0] + rho * z[0] ** 2), rows: rows.set(0, 0, 1) };

  const weights = z.map((entry) => entry * entry);
  const values = d.map((_, i) => findRoot(d, weights, rho, i, data.subarray(i * n, (i + 1) * n)));

  // The z for which the computed roots are exact gives vectors that are orthogonal to rounding (Gu and Eisenstat).
  const exact = new Float64Array(n).fill(1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) exact[j] *= i === j ? data[i * n + j] : data[i * n + j] / (d[j] - d[i]);
  }
  for (let j = 0; j < n; j++) exact[j] = Math.sign(z[j]) * Math.sqrt(Math.abs(exact[j]));
  for (let i = 0; i < n; i++) {
    let squaredNorm = 0;
    for (let j = 0; j < n; j++) {
      const entry = (data[i * n + j] = exact[j] / data[i * n + j]);
      squaredNorm += entry * entry;
    }
    const factor = 1 / Math.sqrt(squaredNorm);
    for (let j = 0; j < n; j++) data[i * n + j] *= factor;
  }
  return { values, rows };
}
