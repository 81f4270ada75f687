// Here addresses and strides are in bytes. A strip of the dense row stays in registers for the whole sparse row.

/** One row of C gets the sum of the rows of B that the indices name, each times its value. */
function gather(
  width: i32,
  stride: usize,
  first: usize,
  last: usize,
  values: usize,
  b: usize,
  c: usize,
): void {
  for (; width >= 8; width -= 8, b += 64, c += 64) {
    let s0 = v128.load(c);
    let s1 = v128.load(c, 16);
    let s2 = v128.load(c, 32);
    let s3 = v128.load(c, 48);
    for (let at = first, value = values; at < last; at += 4, value += 8) {
      const from = b + <usize>load<i32>(at) * stride;
      const factor = v128.load64_splat(value);
      s0 = f64x2.add(s0, f64x2.mul(factor, v128.load(from)));
      s1 = f64x2.add(s1, f64x2.mul(factor, v128.load(from, 16)));
      s2 = f64x2.add(s2, f64x2.mul(factor, v128.load(from, 32)));
      s3 = f64x2.add(s3, f64x2.mul(factor, v128.load(from, 48)));
    }
    v128.store(c, s0);
    v128.store(c, s1, 16);
    v128.store(c, s2, 32);
    v128.store(c, s3, 48);
  }
  for (; width >= 2; width -= 2, b += 16, c += 16) {
    let sum = v128.load(c);
    for (let at = first, value = values; at < last; at += 4, value += 8)
      sum = f64x2.add(sum, f64x2.mul(v128.load64_splat(value), v128.load(b + <usize>load<i32>(at) * stride)));
    v128.store(c, sum);
  }
  if (width === 0) return;
  let sum = load<f64>(c);
  for (let at = first, value = values; at < last; at += 4, value += 8)
    sum += load<f64>(value) * load<f64>(b + <usize>load<i32>(at) * stride);
  store<f64>(c, sum);
}

/** Each row of C that the indices name gets one row of B, times its value. */
function scatter(
  width: i32,
  stride: usize,
  first: usize,
  last: usize,
  values: usize,
  b: usize,
  c: usize,
): void {
  for (; width >= 8; width -= 8, b += 64, c += 64) {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    const b2 = v128.load(b, 32);
    const b3 = v128.load(b, 48);
    for (let at = first, value = values; at < last; at += 4, value += 8) {
      const to = c + <usize>load<i32>(at) * stride;
      const factor = v128.load64_splat(value);
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(factor, b0)));
      v128.store(to, f64x2.add(v128.load(to, 16), f64x2.mul(factor, b1)), 16);
      v128.store(to, f64x2.add(v128.load(to, 32), f64x2.mul(factor, b2)), 32);
      v128.store(to, f64x2.add(v128.load(to, 48), f64x2.mul(factor, b3)), 48);
    }
  }
  for (; width >= 2; width -= 2, b += 16, c += 16) {
    const pair = v128.load(b);
    for (let at = first, value = values; at < last; at += 4, value += 8) {
      const to = c + <usize>load<i32>(at) * stride;
      v128.store(to, f64x2.add(v128.load(to), f64x2.mul(v128.load64_splat(value), pair)));
    }
  }
  if (width === 0) return;
  const single = load<f64>(b);
  for (let at = first, value = values; at < last; at += 4, value += 8) {
    const to = c + <usize>load<i32>(at) * stride;
    store<f64>(to, load<f64>(to) + load<f64>(value) * single);
  }
}

/**
 * C += A B, or Aᵀ B, for A in compressed rows, whose starts and column indices are 32-bit integers.
 * It does A's rows from `first` up to `last`, and `width` of the `stride` columns of B and C.
 */
export function sparseProduct(
  first: usize,
  last: usize,
  width: i32,
  stride: usize,
  starts: usize,
  indices: usize,
  values: usize,
  b: usize,
  c: usize,
  transposeA: bool,
): void {
  stride <<= 3;
  for (let row = first; row < last; row++) {
    const start = <usize>load<i32>((starts << 3) + (row << 2));
    const end = <usize>load<i32>((starts << 3) + (row << 2), 4);
    const firstIndex = (indices << 3) + (start << 2);
    const lastIndex = (indices << 3) + (end << 2);
    const firstValue = (values + start) << 3;
    if (transposeA)
      scatter(width, stride, firstIndex, lastIndex, firstValue, (b << 3) + row * stride, c << 3);
    else gather(width, stride, firstIndex, lastIndex, firstValue, b << 3, (c << 3) + row * stride);
  }
}

/**
 * C += A B for two matrices in compressed rows, for A's rows from `first` up to `last`, of which C holds the first
 * at `c`. With `lowerOnly`, A is B's transpose, and each row of C ends at the diagonal. Positions are in floats.
 */
export function sparseTimesSparse(
  first: i32,
  last: i32,
  aStarts: usize,
  aIndices: usize,
  aValues: usize,
  bStarts: usize,
  bIndices: usize,
  bValues: usize,
  c: usize,
  columns: usize,
  lowerOnly: bool,
): void {
  for (let row = first, to = c << 3; row < last; row++, to += columns << 3) {
    const end = <usize>load<i32>((aStarts << 3) + ((<usize>row) << 2), 4);
    const lastColumn = lowerOnly ? row : -1;
    for (let entry = <usize>load<i32>((aStarts << 3) + ((<usize>row) << 2)); entry < end; entry++) {
      const bounds = (bStarts << 3) + ((<usize>load<i32>((aIndices << 3) + (entry << 2))) << 2);
      const factor = load<f64>((aValues + entry) << 3);
      const start = <usize>load<i32>(bounds);
      const lastIndex = (bIndices << 3) + ((<usize>load<i32>(bounds, 4)) << 2);
      let value = (bValues + start) << 3;
      for (let at = (bIndices << 3) + (start << 2); at < lastIndex; at += 4, value += 8) {
        const column = load<i32>(at);
        const place = to + ((<usize>column) << 3);
        store<f64>(place, load<f64>(place) + factor * load<f64>(value));
        if (column === lastColumn) break;
      }
    }
  }
}
