import { sumLanes } from './vector';

function addGap(total: v128, x: v128, y: usize): v128 {
  return f64x2.add(total, f64x2.abs(f64x2.sub(x, v128.load(y))));
}

/** Σ |a − b| for each of m rows of A and n rows of B. The width is a multiple of 2, and n of 4. */
export function manhattan(m: i32, n: i32, width: i32, a: usize, b: usize, out: usize): void {
  const stride = (<usize>width) << 3;
  for (let j = 0; j < n; j += 4) {
    for (let i = 0; i < m; i++) {
      let x = (a << 3) + stride * i;
      let y = (b << 3) + stride * j;
      let s0 = f64x2.splat(0),
        s1 = s0,
        s2 = s0,
        s3 = s0;
      for (const end = x + stride; x < end; x += 16, y += 16) {
        const own = v128.load(x);
        s0 = addGap(s0, own, y);
        s1 = addGap(s1, own, y + stride);
        s2 = addGap(s2, own, y + 2 * stride);
        s3 = addGap(s3, own, y + 3 * stride);
      }
      const to = (out + <usize>i * n + j) << 3;
      store<f64>(to, sumLanes(s0));
      store<f64>(to, sumLanes(s1), 8);
      store<f64>(to, sumLanes(s2), 16);
      store<f64>(to, sumLanes(s3), 24);
    }
  }
}

function byteGaps(x: usize, y: usize): v128 {
  const p = v128.load(x);
  const q = v128.load(y);
  return i16x8.extadd_pairwise_i8x16_u(v128.or(i8x16.sub_sat_u(p, q), i8x16.sub_sat_u(q, p)));
}

/** The same for rows of bytes, whose width is a multiple of 32. */
export function manhattanOfBytes(m: i32, n: i32, width: i32, a: usize, b: usize, out: usize): void {
  for (let i = 0; i < m; i++) {
    let y = b << 3;
    for (let j = 0; j < n; j++) {
      let x = (a << 3) + <usize>i * width;
      let total = i32x4.splat(0);
      for (const end = x + width; x < end;) {
        // Sixteen bits hold the sums of 2048 bytes.
        let part = i16x8.splat(0);
        for (const stop = min(end, x + 2048); x < stop; x += 32, y += 32)
          part = i16x8.add(part, i16x8.add(byteGaps(x, y), byteGaps(x + 16, y + 16)));
        total = i32x4.add(total, i32x4.extadd_pairwise_i16x8_u(part));
      }
      const sum =
        i32x4.extract_lane(total, 0) +
        i32x4.extract_lane(total, 1) +
        i32x4.extract_lane(total, 2) +
        i32x4.extract_lane(total, 3);
      store<f64>((out + <usize>i * n + j) << 3, <f64>sum);
    }
  }
}
