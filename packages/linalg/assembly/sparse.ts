import { axpy } from './vector';

/** C += A B, or Aᵀ B, for A in compressed rows, whose starts and column indices are 32-bit integers. */
export function sparseProduct(
  rows: i32,
  width: i32,
  starts: usize,
  indices: usize,
  values: usize,
  b: usize,
  c: usize,
  transposeA: bool,
): void {
  for (let row: usize = 0; row < <usize>rows; row++) {
    const end = <usize>load<i32>((starts << 3) + (row << 2), 4);
    for (let at = <usize>load<i32>((starts << 3) + (row << 2)); at < end; at++) {
      const column = <usize>load<i32>((indices << 3) + (at << 2));
      const from = b + (transposeA ? row : column) * width;
      axpy(width, load<f64>((values + at) << 3), from, c + (transposeA ? column : row) * width);
    }
  }
}
