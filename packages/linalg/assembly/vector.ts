export function sumLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

export function dot(length: i32, x: usize, y: usize): f64 {
  x <<= 3;
  y <<= 3;
  let first = f64x2.splat(0);
  let second = first;
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(x), v128.load(y)));
    second = f64x2.add(second, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  let sum = sumLanes(f64x2.add(first, second));
  for (; length > 0; length--, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}

/** y += alpha × x. */
export function axpy(length: i32, alpha: f64, x: usize, y: usize): void {
  x <<= 3;
  y <<= 3;
  const factor = f64x2.splat(alpha);
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    v128.store(y, f64x2.add(v128.load(y), f64x2.mul(factor, v128.load(x))));
    v128.store(y, f64x2.add(v128.load(y, 16), f64x2.mul(factor, v128.load(x, 16))), 16);
  }
  for (; length > 0; length--, x += 8, y += 8) store<f64>(y, load<f64>(y) + alpha * load<f64>(x));
}

/** Applies I − tau × v vᵀ to each of `count` rows. */
export function reflect(length: i32, tau: f64, v: usize, rows: usize, stride: usize, count: i32): void {
  if (tau === 0) return;
  for (; count > 0; count--, rows += stride) axpy(length, -tau * dot(length, v, rows), v, rows);
}

/** (x, y) ← (c x + s y, c y − s x). */
export function rotate(length: i32, c: f64, s: f64, x: usize, y: usize): void {
  x <<= 3;
  y <<= 3;
  const cosine = f64x2.splat(c);
  const sine = f64x2.splat(s);
  for (; length >= 2; length -= 2, x += 16, y += 16) {
    const p = v128.load(x);
    const q = v128.load(y);
    v128.store(x, f64x2.add(f64x2.mul(cosine, p), f64x2.mul(sine, q)));
    v128.store(y, f64x2.sub(f64x2.mul(cosine, q), f64x2.mul(sine, p)));
  }
  if (length === 0) return;
  const p = load<f64>(x);
  const q = load<f64>(y);
  store<f64>(x, c * p + s * q);
  store<f64>(y, c * q - s * p);
}
