// Entry-by-entry arithmetic in place, on vectors and on blocks of whole rows.

/** x = own × x + factor × y. */
export function blend(length: i32, own: f64, x: usize, factor: f64, y: usize): void {
  x <<= 3;
  y <<= 3;
  const ofX = f64x2.splat(own);
  const ofY = f64x2.splat(factor);
  for (; length >= 2; length -= 2, x += 16, y += 16)
    v128.store(x, f64x2.add(f64x2.mul(ofX, v128.load(x)), f64x2.mul(ofY, v128.load(y))));
  if (length > 0) store<f64>(x, own * load<f64>(x) + factor * load<f64>(y));
}

/** Adds the products of x and y to four running sums. Those beyond a multiple of four go to the first. */
export function addProducts(length: i32, x: usize, y: usize, sums: usize): void {
  x <<= 3;
  y <<= 3;
  sums <<= 3;
  let first = v128.load(sums);
  let second = v128.load(sums, 16);
  for (; length >= 4; length -= 4, x += 32, y += 32) {
    first = f64x2.add(first, f64x2.mul(v128.load(x), v128.load(y)));
    second = f64x2.add(second, f64x2.mul(v128.load(x, 16), v128.load(y, 16)));
  }
  v128.store(sums, first);
  v128.store(sums, second, 16);
  for (; length > 0; length--, x += 8, y += 8)
    store<f64>(sums, load<f64>(sums) + load<f64>(x) * load<f64>(y));
}

/** NaN if any entry is. */
export function largestMagnitude(length: i32, x: usize): f64 {
  x <<= 3;
  let first = f64x2.splat(0);
  let second = first;
  let unordered = first;
  for (; length >= 4; length -= 4, x += 32) {
    const a = v128.load(x);
    const b = v128.load(x, 16);
    first = f64x2.pmax(first, f64x2.abs(a));
    second = f64x2.pmax(second, f64x2.abs(b));
    unordered = v128.or(unordered, v128.or(f64x2.ne(a, a), f64x2.ne(b, b)));
  }
  if (v128.any_true(unordered)) return NaN;
  first = f64x2.pmax(first, second);
  let largest = max(f64x2.extract_lane(first, 0), f64x2.extract_lane(first, 1));
  for (; length > 0; length--, x += 8) largest = max(largest, abs(load<f64>(x)));
  return largest;
}

/** Each row times its own factor. */
export function scaleRows(rows: i32, columns: i32, x: usize, factors: usize): void {
  x <<= 3;
  for (factors <<= 3; rows > 0; rows--, factors += 8) {
    const factor = v128.load64_splat(factors);
    let left = columns;
    for (; left >= 2; left -= 2, x += 16) v128.store(x, f64x2.mul(factor, v128.load(x)));
    if (left === 0) continue;
    store<f64>(x, load<f64>(factors) * load<f64>(x));
    x += 8;
  }
}

/** Each column times its own factor. */
export function scaleColumns(rows: i32, columns: i32, x: usize, factors: usize): void {
  for (x <<= 3; rows > 0; rows--) {
    let left = columns;
    let at = factors << 3;
    for (; left >= 2; left -= 2, x += 16, at += 16) v128.store(x, f64x2.mul(v128.load(at), v128.load(x)));
    if (left === 0) continue;
    store<f64>(x, load<f64>(at) * load<f64>(x));
    x += 8;
  }
}

export function subtractFromRows(rows: i32, columns: i32, x: usize, row: usize): void {
  for (x <<= 3; rows > 0; rows--) {
    let left = columns;
    let at = row << 3;
    for (; left >= 2; left -= 2, x += 16, at += 16) v128.store(x, f64x2.sub(v128.load(x), v128.load(at)));
    if (left === 0) continue;
    store<f64>(x, load<f64>(x) - load<f64>(at));
    x += 8;
  }
}

/** Adds each row, or its squares, to the sums. */
export function addRows(rows: i32, columns: i32, x: usize, sums: usize, isSquared: bool): void {
  for (x <<= 3; rows > 0; rows--) {
    let left = columns;
    let at = sums << 3;
    for (; left >= 2; left -= 2, x += 16, at += 16) {
      const pair = v128.load(x);
      v128.store(at, f64x2.add(v128.load(at), isSquared ? f64x2.mul(pair, pair) : pair));
    }
    if (left === 0) continue;
    const last = load<f64>(x);
    store<f64>(at, load<f64>(at) + (isSquared ? last * last : last));
    x += 8;
  }
}

/** Turns the inner products of rows with points into their squared distances, from both sides' squared lengths. */
export function toDistances(rows: i32, columns: i32, x: usize, ofRows: usize, ofColumns: usize): void {
  x <<= 3;
  for (ofRows <<= 3; rows > 0; rows--, ofRows += 8) {
    const length = load<f64>(ofRows);
    for (let at = ofColumns << 3, end = x + <usize>columns * 8; x < end; x += 8, at += 8) {
      const distance = length + load<f64>(at) - 2 * load<f64>(x);
      // A row too large to square is infinitely far from every point.
      store<f64>(x, distance >= 0 ? distance : distance < 0 ? 0 : Infinity);
    }
  }
}
