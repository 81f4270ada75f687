// C += alpha × A × B. Blocks of A and B are packed into strips four wide, so that the inner loop reads
// both in order whatever their strides. A 4 × 4 tile of C takes 8 of x64's 16 vector registers.
const DEPTH: i32 = 256;
const A_ROWS: i32 = 96;
const B_COLUMNS: i32 = 512;

// These lie within the start of memory that wasm-memory.ts reserves.
let spareTile: usize = 1024;
let packedA: usize = 1024 + 128;
let packedB: usize = 1024 + 128 + <usize>(A_ROWS * DEPTH * 8);

/** Threads that share a memory each pack in a part of their own. */
export function moveScratch(floats: usize): void {
  spareTile += floats << 3;
  packedA += floats << 3;
  packedB += floats << 3;
}

function serialise(
  to: usize,
  from: usize,
  lines: i32,
  depth: i32,
  lineStride: usize,
  depthStride: usize,
): void {
  for (let line = 0; line < lines; line += 4, from += 4 * lineStride) {
    const width = min(4, lines - line);
    let at = from;
    if (width === 4) {
      for (let p = 0; p < depth; p++, at += depthStride, to += 32) {
        store<f64>(to, load<f64>(at));
        store<f64>(to, load<f64>(at + lineStride), 8);
        store<f64>(to, load<f64>(at + 2 * lineStride), 16);
        store<f64>(to, load<f64>(at + 3 * lineStride), 24);
      }
    } else {
      for (let p = 0; p < depth; p++, at += depthStride, to += 32) {
        store<f64>(to, load<f64>(at));
        store<f64>(to, width > 1 ? load<f64>(at + lineStride) : 0, 8);
        store<f64>(to, width > 2 ? load<f64>(at + 2 * lineStride) : 0, 16);
        store<f64>(to, 0, 24);
      }
    }
  }
}

function addRow(c: usize, alpha: v128, left: v128, right: v128): void {
  v128.store(c, f64x2.add(v128.load(c), f64x2.mul(alpha, left)));
  v128.store(c, f64x2.add(v128.load(c, 16), f64x2.mul(alpha, right)), 16);
}

function addTile(a: usize, b: usize, depth: i32, alpha: f64, c: usize, rowStride: usize): void {
  let c00 = f64x2.splat(0),
    c01 = c00,
    c10 = c00,
    c11 = c00,
    c20 = c00,
    c21 = c00,
    c30 = c00,
    c31 = c00;
  const end = a + <usize>depth * 32;
  do {
    const b0 = v128.load(b);
    const b1 = v128.load(b, 16);
    let x = v128.load64_splat(a);
    c00 = f64x2.add(c00, f64x2.mul(x, b0));
    c01 = f64x2.add(c01, f64x2.mul(x, b1));
    x = v128.load64_splat(a, 8);
    c10 = f64x2.add(c10, f64x2.mul(x, b0));
    c11 = f64x2.add(c11, f64x2.mul(x, b1));
    x = v128.load64_splat(a, 16);
    c20 = f64x2.add(c20, f64x2.mul(x, b0));
    c21 = f64x2.add(c21, f64x2.mul(x, b1));
    x = v128.load64_splat(a, 24);
    c30 = f64x2.add(c30, f64x2.mul(x, b0));
    c31 = f64x2.add(c31, f64x2.mul(x, b1));
    a += 32;
    b += 32;
  } while (a < end);
  const factor = f64x2.splat(alpha);
  addRow(c, factor, c00, c01);
  addRow(c + rowStride, factor, c10, c11);
  addRow(c + 2 * rowStride, factor, c20, c21);
  addRow(c + 3 * rowStride, factor, c30, c31);
}

function addEdgeTile(
  a: usize,
  b: usize,
  depth: i32,
  alpha: f64,
  c: usize,
  rowStride: usize,
  rows: i32,
  columns: i32,
): void {
  for (let at: usize = 0; at < 128; at += 16) v128.store(spareTile + at, f64x2.splat(0));
  addTile(a, b, depth, alpha, spareTile, 32);
  for (let i = 0; i < rows; i++, c += rowStride) {
    for (let j = 0; j < columns; j++) {
      const at = c + <usize>j * 8;
      store<f64>(at, load<f64>(at) + load<f64>(spareTile + <usize>(i * 32 + j * 8)));
    }
  }
}

/** A is m × k and B is k × n. With `lowerOnly`, tiles wholly above C's diagonal are left out. */
export function gemm(
  m: i32,
  n: i32,
  k: i32,
  alpha: f64,
  a: usize,
  aRowStride: usize,
  aColumnStride: usize,
  b: usize,
  bRowStride: usize,
  bColumnStride: usize,
  c: usize,
  cRowStride: usize,
  lowerOnly: bool,
): void {
  for (let column = 0; column < n; column += B_COLUMNS) {
    const columns = min(B_COLUMNS, n - column);
    for (let p = 0; p < k; p += DEPTH) {
      const depth = min(DEPTH, k - p);
      serialise(
        packedB,
        (b + bRowStride * p + bColumnStride * column) << 3,
        columns,
        depth,
        bColumnStride << 3,
        bRowStride << 3,
      );
      for (let row = lowerOnly ? column : 0; row < m; row += A_ROWS) {
        const rows = min(A_ROWS, m - row);
        serialise(
          packedA,
          (a + aRowStride * row + aColumnStride * p) << 3,
          rows,
          depth,
          aRowStride << 3,
          aColumnStride << 3,
        );
        for (let j = 0; j < columns; j += 4) {
          const bStrip = packedB + <usize>(j * depth * 8);
          for (let i = lowerOnly ? max(0, column + j - row) : 0; i < rows; i += 4) {
            const aStrip = packedA + <usize>(i * depth * 8);
            const tile = (c + cRowStride * (row + i) + column + j) << 3;
            if (i + 4 <= rows && j + 4 <= columns)
              addTile(aStrip, bStrip, depth, alpha, tile, cRowStride << 3);
            else
              addEdgeTile(
                aStrip,
                bStrip,
                depth,
                alpha,
                tile,
                cRowStride << 3,
                min(4, rows - i),
                min(4, columns - j),
              );
          }
        }
      }
    }
  }
}

/** Packs all of an m × k matrix, for `gemmPacked`. It takes k × m floats, with m rounded up to a multiple of 4. */
export function pack(m: i32, k: i32, a: usize, aRowStride: usize, aColumnStride: usize, to: usize): void {
  for (let p = 0; p < k; p += DEPTH) {
    const from = (a + aColumnStride * p) << 3;
    serialise(
      (to + <usize>(p * ((m + 3) & ~3))) << 3,
      from,
      m,
      min(DEPTH, k - p),
      aRowStride << 3,
      aColumnStride << 3,
    );
  }
}

/** C += A × B for a packed A, summed as `gemm` sums it. C's sides, m and n, are rounded up to multiples of 4. */
export function gemmPacked(m: i32, n: i32, k: i32, a: usize, b: usize, bColumns: i32, c: usize): void {
  for (let p = 0; p < k; p += DEPTH) {
    const depth = min(DEPTH, k - p);
    serialise(packedB, (b + <usize>(bColumns * p)) << 3, bColumns, depth, 8, (<usize>bColumns) << 3);
    for (let i = 0; i < m; i += 4) {
      const strip = (a + <usize>(p * m + i * depth)) << 3;
      for (let j = 0; j < n; j += 4)
        addTile(
          strip,
          packedB + <usize>(j * depth * 8),
          depth,
          1,
          (c + <usize>(n * i + j)) << 3,
          (<usize>n) << 3,
        );
    }
  }
}
