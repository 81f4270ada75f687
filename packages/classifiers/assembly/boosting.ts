// The inner loops of gradient boosting. Addresses are in bytes, and a vector over the rows is padded to a multiple of 4.
//
// Gradients are rounded to integers, so that sums are exact and one histogram can be subtracted from another. A bin is
// four 32-bit lanes: the gradient, the hessian, the number of rows, and one unused. A histogram's first bin is the total.

/** e^x for x ≤ 0, as 2^n times Taylor's series of the remainder. It stops at e^−60, short of the slow subnormal numbers. */
function exp(given: v128): v128 {
  const x = f32x4.pmax(given, f32x4.splat(-60));
  // The sum's last bits are the nearest whole number.
  const shifted = f32x4.add(f32x4.mul(x, f32x4.splat(1.442695)), f32x4.splat(12582912));
  const rest = f32x4.sub(x, f32x4.mul(f32x4.sub(shifted, f32x4.splat(12582912)), f32x4.splat(0.6931472)));
  let sum = f32x4.add(f32x4.mul(rest, f32x4.splat(1.0 / 720)), f32x4.splat(1.0 / 120));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(1.0 / 24));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(1.0 / 6));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(0.5));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(1));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(1));
  return i32x4.add(sum, i32x4.shl(shifted, 23));
}

/** The softmax over `count` vectors of scores, each `bytes` long. One vector alone stands against a score of 0. */
export function softmax(bytes: usize, count: usize, scores: usize, out: usize): void {
  const end = bytes * count;
  for (let row: usize = 0; row < bytes; row += 16) {
    let most = count === 1 ? f32x4.splat(0) : v128.load(scores + row);
    for (let at = row; at < end; at += bytes) most = f32x4.pmax(most, v128.load(scores + at));
    let total = count === 1 ? exp(f32x4.neg(most)) : f32x4.splat(0);
    for (let at = row; at < end; at += bytes) {
      const power = exp(f32x4.sub(v128.load(scores + at), most));
      v128.store(out + at, power);
      total = f32x4.add(total, power);
    }
    for (let at = row; at < end; at += bytes) v128.store(out + at, f32x4.div(v128.load(out + at), total));
  }
}

/** Σ weight × |residual|. */
export function gradientMass(bytes: usize, residuals: usize, weights: usize): f64 {
  let sums = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 8) {
    const sizes = f32x4.mul(f32x4.abs(v128.load64_zero(residuals + at)), v128.load64_zero(weights + at));
    sums = f64x2.add(sums, f64x2.promote_low_f32x4(sizes));
  }
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1);
}

/**
 * Writes each row's gradient and hessian, times `scale`. A row whose gradient is under `sure` is drawn with a chance in
 * proportion to it, and counts for as much more. Lists the rows that are drawn and the others, and counts the first.
 */
export function drawRows(
  bytes: usize,
  residuals: usize,
  weights: usize,
  sure: f32,
  scale: f32,
  seed: i32,
  gradients: usize,
  drawn: usize,
  others: usize,
): i32 {
  const first = drawn;
  let bits = v128.or(
    i32x4.mul(i32x4.splat(seed), i32x4(0x2c1b3c6d, 0x297a2d39, 0x7feb352d, 0x346ca68b)),
    i32x4.splat(1),
  );
  for (let at: usize = 0, row = 0; at < bytes; at += 16) {
    bits = v128.xor(bits, i32x4.shl(bits, 13));
    bits = v128.xor(bits, i32x4.shr_u(bits, 17));
    bits = v128.xor(bits, i32x4.shl(bits, 5));
    const bar = f32x4.mul(f32x4.convert_i32x4_s(i32x4.shr_u(bits, 8)), f32x4.splat(sure / 16777216));
    const residual = v128.load(residuals + at);
    const weight = v128.load(weights + at);
    const size = f32x4.mul(f32x4.abs(residual), weight);
    let isDrawn = i32x4.bitmask(v128.and(f32x4.ge(size, bar), f32x4.gt(weight, f32x4.splat(0))));

    const scaled = f32x4.mul(f32x4.pmax(size, f32x4.splat(sure)), f32x4.splat(scale));
    const sign = v128.and(residual, f32x4.splat(-0.0));
    const gradient = i32x4.trunc_sat_f32x4_s(f32x4.nearest(v128.or(scaled, sign)));
    const hessian = i32x4.trunc_sat_f32x4_s(
      f32x4.nearest(f32x4.mul(scaled, f32x4.sub(f32x4.splat(1), f32x4.abs(residual)))),
    );
    v128.store(gradients + 2 * at, v128.shuffle<i32>(gradient, hessian, 0, 4, 1, 5));
    v128.store(gradients + 2 * at, v128.shuffle<i32>(gradient, hessian, 2, 6, 3, 7), 16);
    do {
      store<i32>(drawn, row);
      store<i32>(others, row);
      const step = <usize>(isDrawn & 1) * 4;
      drawn += step;
      others += 4 - step;
      isDrawn >>= 1;
    } while (++row & 3);
  }
  return <i32>((drawn - first) / 4);
}

function addTo(address: usize, sums: v128): void {
  v128.store(address, i32x4.add(v128.load(address), sums));
}

/** Sums the rows listed from `rows` up to `end`. A row's entries are the places of its bins in a histogram. */
export function fillHistogram(
  histogram: usize,
  bytes: usize,
  rows: usize,
  end: usize,
  gradients: usize,
  rowStarts: usize,
  entries: usize,
): void {
  memory.fill(histogram, 0, bytes);
  let total = i32x4.splat(0);
  let touched = 0;
  for (let fetched = rows; rows < end; rows += 4) {
    // WebAssembly cannot prefetch. Reading a little of the next rows at once lets their cache misses overlap.
    if (rows === fetched) {
      for (const last = min(end, rows + 256); fetched < last; fetched += 4) {
        const next = <usize>load<i32>(fetched);
        const first = entries + 4 * <usize>load<i32>(rowStarts + 4 * next);
        touched |= load<i32>(first) | load<i32>(first, 64) | load<i32>(gradients + 8 * next);
      }
    }
    const row = <usize>load<i32>(rows);
    const sums = v128.or(v128.load64_zero(gradients + 8 * row), i32x4(0, 0, 1, 0));
    total = i32x4.add(total, sums);
    let at = entries + 4 * <usize>load<i32>(rowStarts + 4 * row);
    const last = entries + 4 * <usize>load<i32>(rowStarts + 4 * row, 4);
    for (; at + 12 < last; at += 16) {
      addTo(histogram + <usize>load<i32>(at), sums);
      addTo(histogram + <usize>load<i32>(at, 4), sums);
      addTo(histogram + <usize>load<i32>(at, 8), sums);
      addTo(histogram + <usize>load<i32>(at, 12), sums);
    }
    for (; at < last; at += 4) addTo(histogram + <usize>load<i32>(at), sums);
  }
  // The unused lane keeps those reads from being optimised away.
  v128.store(histogram, i32x4.replace_lane(total, 3, touched));
}

export function subtractHistogram(whole: usize, part: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16)
    v128.store(whole + at, i32x4.sub(v128.load(whole + at), v128.load(part + at)));
}

/**
 * Gives the greatest gain of a cut in about a `share` of the columns, or 0. Writes that cut to `out` as five integers: its
 * column, its last lower bin, whether gaps go above it, and the gradient and the hessian below it.
 */
export function findCut(
  histogram: usize,
  columns: i32,
  firstBins: usize,
  commonBins: usize,
  share: f64,
  seed: u32,
  leastRows: i32,
  leastHessian: f64,
  ridge: f64,
  out: usize,
): f64 {
  const total = v128.load(histogram);
  const allGradient = <f64>i32x4.extract_lane(total, 0);
  const allHessian = <f64>i32x4.extract_lane(total, 1);
  const allRows = i32x4.extract_lane(total, 2);
  const uncut = (allGradient * allGradient) / (allHessian + ridge);
  let best = uncut;
  for (let column = 0; column < columns; column++) {
    seed = seed * 1664525 + 1013904223;
    if (<f64>seed >= share * 4294967296.0) continue;
    const first = histogram + 16 * <usize>load<i32>(firstBins + 4 * column);
    const end = histogram + 16 * <usize>load<i32>(firstBins + 4 * column, 4);
    // No row lists the commonest bin, which holds what the others leave of the total.
    const common = first + 16 * <usize>load<i32>(commonBins + 4 * column);
    let missing = total;
    for (let at = first; at < end; at += 16) missing = i32x4.sub(missing, v128.load(at));
    addTo(common, missing);
    if (allRows - load<i32>(common, 8) < leastRows) continue;

    // A column's first bin holds its gaps. They are tried below each cut, and then above.
    const hasGaps = load<i32>(first, 8) > 0;
    for (let skipped = 0; skipped <= <i32>hasGaps; skipped++) {
      let gradient = 0,
        hessian = 0,
        rows = 0;
      for (let at = first + 16 * skipped; at < end - 16; at += 16) {
        gradient += load<i32>(at);
        hessian += load<i32>(at, 4);
        rows += load<i32>(at, 8);
        if (rows < leastRows) continue;
        if (allRows - rows < leastRows) break;
        const below = <f64>gradient;
        const above = allGradient - below;
        const belowWeight = <f64>hessian + ridge;
        const aboveWeight = allHessian - <f64>hessian + ridge;
        // The score is this over the two weights. It is seldom the best, so the division can wait.
        const score = below * below * aboveWeight + above * above * belowWeight;
        if (score <= best * (belowWeight * aboveWeight)) continue;
        if (<f64>hessian < leastHessian || allHessian - <f64>hessian < leastHessian) continue;
        // A little over, so that rounding does not let an equal cut replace this one.
        best = (score / (belowWeight * aboveWeight)) * (1 + 1e-14);
        store<i32>(out, column);
        store<i32>(out, <i32>((at - first) / 16), 4);
        store<i32>(out, hasGaps ? skipped : <i32>(2 * rows < allRows), 8);
        store<i32>(out, gradient, 12);
        store<i32>(out, hessian, 16);
      }
    }
  }
  return best - uncut;
}

/** Moves the listed rows that are below a cut to the front, in their order, and gives the address of the first above. */
export function partitionRows(
  rows: usize,
  end: usize,
  codes: usize,
  commonBin: i32,
  lastBelow: i32,
  gapsGoAbove: i32,
  spare: usize,
): usize {
  let below = rows;
  let above = spare;
  for (; rows < end; rows += 4) {
    const row = load<i32>(rows);
    // One less than the gaps' bin of 0 is the greatest unsigned number.
    const step =
      <usize>(
        (<u32>(((<i32>load<u8>(codes + row)) ^ commonBin) - gapsGoAbove) > <u32>(lastBelow - gapsGoAbove))
      ) * 4;
    store<i32>(below, row);
    store<i32>(above, row);
    above += step;
    below += 4 - step;
  }
  memory.copy(below, spare, above - spare);
  return below;
}

export function addToRows(rows: usize, end: usize, scores: usize, value: f32): void {
  for (; rows < end; rows += 4) {
    const at = scores + 4 * <usize>load<i32>(rows);
    store<f32>(at, load<f32>(at) + value);
  }
}
