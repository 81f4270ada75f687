// Finds the cells of a line of UTF-16, and reads those that are short numbers. Addresses are in bytes.

const MINUS: u32 = 45;
const ZERO: u32 = 48;

/**
 * Writes where each cell ends, and its number or NaN. A delimiter must follow the line. `powers` holds the
 * powers of ten up to `mostDigits`. False if the line has fewer than `width` cells.
 */
export function readCells(
  text: usize,
  length: i32,
  delimiter: u32,
  mark: u32,
  width: i32,
  ends: usize,
  numbers: usize,
  powers: usize,
  mostDigits: i32,
): bool {
  const last = text + <usize>length * 2;
  for (let at = text; width > 0; width--, at += 2, ends += 4, numbers += 8) {
    if (at > last) return false;
    const first = <u32>load<u16>(at);
    const isNegative = (first === MINUS) & (delimiter !== MINUS);
    at += (<usize>isNegative) << 1;
    const digitsStart = at;
    let whole: u64 = 0;
    let code = <u32>load<u16>(at);
    for (; code - ZERO <= 9 && code !== delimiter; code = load<u16>((at += 2)))
      whole = whole * 10 + (code - ZERO);
    let digits = <i32>((at - digitsStart) >> 1);
    const isPadded = (first === ZERO) & (digits > 1);
    let decimals = 0;
    if (code === mark && code !== delimiter) {
      const decimalsStart = (at += 2);
      for (code = load<u16>(at); code - ZERO <= 9 && code !== delimiter; code = load<u16>((at += 2)))
        whole = whole * 10 + (code - ZERO);
      decimals = <i32>((at - decimalsStart) >> 1);
      digits += decimals;
    }
    if (code === delimiter && digits > 0 && digits <= mostDigits && !isPadded) {
      const magnitude = <f64>(<i64>whole) / load<f64>(powers + <usize>decimals * 8);
      store<u64>(numbers, reinterpret<u64>(magnitude) | ((<u64>isNegative) << 63));
    } else {
      store<f64>(numbers, NaN);
      while (<u32>load<u16>(at) !== delimiter) at += 2;
    }
    store<i32>(ends, <i32>((at - text) >> 1));
  }
  return true;
}
