// exp(x) = 2ᵏ exp(r), where k is the whole number nearest to x / ln 2. Thirteen terms of the series give exp(r).
const LN2_HIGH: f64 = 0.6931471803691238;
const LN2_LOW: f64 = 1.9082149292705877e-10;
/** Adding this rounds to a whole number, and leaves that number in the low bits. */
const ROUNDER: f64 = 6755399441055744;
/** Results below exp(this) are 0. They add nothing, and their products would be slow subnormal numbers. */
const LEAST_EXPONENT: f64 = -80;

function term(sum: v128, r: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(sum, r), f64x2.splat(coefficient));
}

/** x ← exp(−rate × x), for x ≥ 0 and an even length. */
export function decay(length: i32, rate: f64, at: usize): void {
  at <<= 3;
  for (const end = at + ((<usize>length) << 3); at < end; at += 16) {
    const x = f64x2.mul(v128.load(at), f64x2.splat(-rate));
    const rounded = f64x2.add(f64x2.mul(x, f64x2.splat(Math.LOG2E)), f64x2.splat(ROUNDER));
    const k = f64x2.sub(rounded, f64x2.splat(ROUNDER));
    const r = f64x2.sub(
      f64x2.sub(x, f64x2.mul(k, f64x2.splat(LN2_HIGH))),
      f64x2.mul(k, f64x2.splat(LN2_LOW)),
    );
    let sum = term(f64x2.splat(1.0 / 479001600), r, 1.0 / 39916800);
    sum = term(term(term(sum, r, 1.0 / 3628800), r, 1.0 / 362880), r, 1.0 / 40320);
    sum = term(term(term(sum, r, 1.0 / 5040), r, 1.0 / 720), r, 1.0 / 120);
    sum = term(term(term(sum, r, 1.0 / 24), r, 1.0 / 6), r, 0.5);
    sum = term(term(sum, r, 1), r, 1);
    const power = i64x2.add(sum, i64x2.shl(rounded, 52));
    v128.store(at, v128.and(power, f64x2.gt(x, f64x2.splat(LEAST_EXPONENT))));
  }
}
