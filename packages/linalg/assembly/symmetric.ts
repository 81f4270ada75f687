import { sumLanes } from './vector';

/** One entry of `updateAndMultiply`; i and j are byte offsets. */
function updateEntry(row: usize, i: usize, j: usize, v: usize, w: usize, x: usize, y: usize): void {
  const entry =
    load<f64>(row + j) - (load<f64>(v + i) * load<f64>(w + j) + load<f64>(w + i) * load<f64>(v + j));
  store<f64>(row + j, entry);
  store<f64>(y + i, load<f64>(y + i) + entry * load<f64>(x + j));
  if (i !== j) store<f64>(y + j, load<f64>(y + j) + entry * load<f64>(x + i));
}

/**
 * A −= v wᵀ + w vᵀ, then y += A x, on the upper triangle from row `start` on. Tridiagonalisation is
 * bound by memory, so one step's update and the next step's product share a pass, two rows at a time.
 */
export function updateAndMultiply(
  n: i32,
  start: i32,
  a: usize,
  v: usize,
  w: usize,
  x: usize,
  y: usize,
): void {
  v <<= 3;
  w <<= 3;
  x <<= 3;
  y <<= 3;
  const end = (<usize>n) << 3;
  let i = (<usize>start) << 3;
  let upper = (a + <usize>start * n) << 3;
  if ((n - start) & 1) {
    for (let j = i; j < end; j += 8) updateEntry(upper, i, j, v, w, x, y);
    i += 8;
    upper += end;
  }
  for (; i < end; i += 16, upper += 2 * end) {
    const lower = upper + end;
    updateEntry(upper, i, i, v, w, x, y);
    updateEntry(upper, i, i + 8, v, w, x, y);
    updateEntry(lower, i + 8, i + 8, v, w, x, y);
    const v0 = v128.load64_splat(v + i),
      v1 = v128.load64_splat(v + i, 8);
    const w0 = v128.load64_splat(w + i),
      w1 = v128.load64_splat(w + i, 8);
    const x0 = v128.load64_splat(x + i),
      x1 = v128.load64_splat(x + i, 8);
    let sum0 = f64x2.splat(0),
      sum1 = sum0;
    for (let j = i + 16; j < end; j += 16) {
      const vj = v128.load(v + j);
      const wj = v128.load(w + j);
      const a0 = f64x2.sub(v128.load(upper + j), f64x2.add(f64x2.mul(v0, wj), f64x2.mul(w0, vj)));
      v128.store(upper + j, a0);
      const a1 = f64x2.sub(v128.load(lower + j), f64x2.add(f64x2.mul(v1, wj), f64x2.mul(w1, vj)));
      v128.store(lower + j, a1);
      const xj = v128.load(x + j);
      sum0 = f64x2.add(sum0, f64x2.mul(a0, xj));
      sum1 = f64x2.add(sum1, f64x2.mul(a1, xj));
      v128.store(y + j, f64x2.add(v128.load(y + j), f64x2.add(f64x2.mul(a0, x0), f64x2.mul(a1, x1))));
    }
    store<f64>(y + i, load<f64>(y + i) + sumLanes(sum0));
    store<f64>(y + i, load<f64>(y + i, 8) + sumLanes(sum1), 8);
  }
}
