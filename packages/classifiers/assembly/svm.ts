// One row's step of dual coordinate descent on the squared hinge, for all its labels at once, in float32.
//
// The weights lie as columns × labels, so a row's scores are a few vector additions for each of its entries.
// An entry is eight bytes: the address of its column's weights, and its value. Addresses and widths are in bytes.

/** Writes the row's score for each label. */
export function scoreRow(entries: usize, end: usize, width: usize, scores: usize): void {
  let label: usize = 0;
  for (; label + 64 <= width; label += 64) {
    let s0 = f32x4.splat(0),
      s1 = s0,
      s2 = s0,
      s3 = s0;
    for (let entry = entries; entry < end; entry += 8) {
      const weights = load<usize>(entry) + label;
      const value = v128.load32_splat(entry, 4);
      s0 = f32x4.add(s0, f32x4.mul(value, v128.load(weights)));
      s1 = f32x4.add(s1, f32x4.mul(value, v128.load(weights, 16)));
      s2 = f32x4.add(s2, f32x4.mul(value, v128.load(weights, 32)));
      s3 = f32x4.add(s3, f32x4.mul(value, v128.load(weights, 48)));
    }
    v128.store(scores + label, s0);
    v128.store(scores + label, s1, 16);
    v128.store(scores + label, s2, 32);
    v128.store(scores + label, s3, 48);
  }
  for (; label < width; label += 16) {
    let score = f32x4.splat(0);
    for (let entry = entries; entry < end; entry += 8)
      score = f32x4.add(score, f32x4.mul(v128.load32_splat(entry, 4), v128.load(load<usize>(entry) + label)));
    v128.store(scores + label, score);
  }
}

/**
 * Moves the row's multipliers to their best values from 0 to `most`, and the weights with them. A sign is 1 for a
 * label that the row has, −1 for another, and 0 for padding. `slack` is 1 / 2C, and `step` is 1 / (|row|² + slack).
 * Adds the squares of the margins' corrections, and their number, to the two vectors at `totals`.
 */
export function stepRow(
  entries: usize,
  end: usize,
  width: usize,
  scores: usize,
  signs: usize,
  multipliers: usize,
  slack: f32,
  step: f32,
  most: f32,
  totals: usize,
): void {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  for (let label: usize = 0; label < width; label += 16) {
    const sign = v128.load(signs + label);
    const old = v128.load(multipliers + label);
    const shortfall = f32x4.sub(
      f32x4.sub(one, f32x4.mul(sign, v128.load(scores + label))),
      f32x4.mul(f32x4.splat(slack), old),
    );
    const wanted = f32x4.add(old, f32x4.mul(f32x4.splat(step), shortfall));
    const multiplier = f32x4.pmin(f32x4.pmax(wanted, zero), f32x4.splat(most));
    const move = f32x4.mul(sign, f32x4.sub(multiplier, old));
    const hasMoved = f32x4.ne(move, zero);
    // With many labels, most are far beyond the margin and stay where they are.
    if (!v128.any_true(hasMoved)) continue;

    v128.store(multipliers + label, multiplier);
    const correction = f32x4.div(move, f32x4.splat(step));
    v128.store(totals, f32x4.add(v128.load(totals), f32x4.mul(correction, correction)));
    v128.store(totals, f32x4.add(v128.load(totals, 16), v128.and(hasMoved, one)), 16);
    for (let entry = entries; entry < end; entry += 8) {
      const weights = load<usize>(entry) + label;
      v128.store(weights, f32x4.add(v128.load(weights), f32x4.mul(v128.load32_splat(entry, 4), move)));
    }
  }
}
