// One row's step of dual coordinate descent on the squared hinge, for all its labels at once, in float32.
//
// The weights lie as columns × labels, so a row's scores are a few vector additions for each of its entries.
// An entry is eight bytes: the address of its column's weights, and its value. Addresses and widths are in bytes.

/**
 * Writes the entries of a row, from its columns in int32 and its values in float64, and then one entry more, of the
 * intercepts. Gives the end of the entries, and writes the sum of their squares at `squares`.
 */
export function listEntries(
  columns: usize,
  values: usize,
  count: i32,
  weights: usize,
  width: usize,
  intercepts: usize,
  entries: usize,
  squares: usize,
): usize {
  let total: f64 = 1;
  for (let i: usize = 0; i < <usize>count; i++) {
    const value = load<f64>(values + 8 * i);
    if (value === 0) continue;
    store<usize>(entries, weights + load<usize>(columns + 4 * i) * width);
    store<f32>(entries, <f32>value, 4);
    total += value * value;
    entries += 8;
  }
  store<usize>(entries, intercepts);
  store<f32>(entries, 1, 4);
  store<f32>(squares, <f32>total);
  return entries + 8;
}

/** Writes the row's score for each label. Four entries at a time keep the sums' loads and stores few. */
export function scoreRow(entries: usize, end: usize, width: usize, scores: usize): void {
  for (let label: usize = 0; label < width; label += 16) v128.store(scores + label, f32x4.splat(0));
  let entry = entries;
  for (; entry + 32 <= end; entry += 32) {
    const w0 = load<usize>(entry),
      w1 = load<usize>(entry, 8),
      w2 = load<usize>(entry, 16),
      w3 = load<usize>(entry, 24);
    const x0 = v128.load32_splat(entry, 4),
      x1 = v128.load32_splat(entry, 12),
      x2 = v128.load32_splat(entry, 20),
      x3 = v128.load32_splat(entry, 28);
    for (let label: usize = 0; label < width; label += 16) {
      const first = f32x4.add(f32x4.mul(x0, v128.load(w0 + label)), f32x4.mul(x1, v128.load(w1 + label)));
      const second = f32x4.add(f32x4.mul(x2, v128.load(w2 + label)), f32x4.mul(x3, v128.load(w3 + label)));
      v128.store(scores + label, f32x4.add(v128.load(scores + label), f32x4.add(first, second)));
    }
  }
  for (; entry < end; entry += 8)
    for (let label: usize = 0; label < width; label += 16)
      addTimes(scores + label, entry, v128.load(load<usize>(entry) + label));
}

/** Adds the entry's value times a vector to the vector at `target`. */
function addTimes(target: usize, entry: usize, vector: v128): void {
  v128.store(target, f32x4.add(v128.load(target), f32x4.mul(v128.load32_splat(entry, 4), vector)));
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
    for (let entry = entries; entry < end; entry += 8) addTimes(load<usize>(entry) + label, entry, move);
  }
}
