// Screens queries against points that were rounded to 16-bit integers. One instruction does eight
// multiplications, twice float32's four, and the integer sums are exact.
//
// A 32-bit word holds two coordinates of one row. Points lie in strips of 8 rows and queries in strips
// of 4, word by word. A pair's score is q·p − |p|² / 2, which grows as their distance falls.

export * from './boosting';
export { growRandomTree, startForest } from './forest';

/** Scratch space, below the addresses that callers use. */
const TILE: usize = 1024;

/** Lists (query, point, score) for the pairs whose score reaches their query's floor, and gives the end of the list. Addresses are in bytes. */
export function screen(
  words: i32,
  queries: usize,
  queryCount: i32,
  floors: usize,
  points: usize,
  pointCount: i32,
  offsets: usize,
  hits: usize,
): usize {
  for (let query = 0; query < queryCount; query += 4, floors += 16) {
    const strip = queries + <usize>(query * words * 4);
    const end = strip + <usize>(words * 16);
    let p = points;
    for (let point = 0; point < pointCount; point += 8) {
      let s00 = v128.load(offsets + <usize>point * 4),
        s10 = s00,
        s20 = s00,
        s30 = s00;
      let s01 = v128.load(offsets + <usize>point * 4, 16),
        s11 = s01,
        s21 = s01,
        s31 = s01;
      let q = strip;
      do {
        const p0 = v128.load(p);
        const p1 = v128.load(p, 16);
        let x = v128.load32_splat(q);
        s00 = i32x4.add(s00, i32x4.dot_i16x8_s(x, p0));
        s01 = i32x4.add(s01, i32x4.dot_i16x8_s(x, p1));
        x = v128.load32_splat(q, 4);
        s10 = i32x4.add(s10, i32x4.dot_i16x8_s(x, p0));
        s11 = i32x4.add(s11, i32x4.dot_i16x8_s(x, p1));
        x = v128.load32_splat(q, 8);
        s20 = i32x4.add(s20, i32x4.dot_i16x8_s(x, p0));
        s21 = i32x4.add(s21, i32x4.dot_i16x8_s(x, p1));
        x = v128.load32_splat(q, 12);
        s30 = i32x4.add(s30, i32x4.dot_i16x8_s(x, p0));
        s31 = i32x4.add(s31, i32x4.dot_i16x8_s(x, p1));
        q += 16;
        p += 32;
      } while (q < end);

      const upper = v128.or(
        i32x4.ge_s(i32x4.max_s(s00, s01), v128.load32_splat(floors)),
        i32x4.ge_s(i32x4.max_s(s10, s11), v128.load32_splat(floors, 4)),
      );
      const lower = v128.or(
        i32x4.ge_s(i32x4.max_s(s20, s21), v128.load32_splat(floors, 8)),
        i32x4.ge_s(i32x4.max_s(s30, s31), v128.load32_splat(floors, 12)),
      );
      if (!v128.any_true(v128.or(upper, lower))) continue;

      // Through memory, so that this rare path takes no registers from the loop above.
      v128.store(TILE, s00);
      v128.store(TILE, s01, 16);
      v128.store(TILE, s10, 32);
      v128.store(TILE, s11, 48);
      v128.store(TILE, s20, 64);
      v128.store(TILE, s21, 80);
      v128.store(TILE, s30, 96);
      v128.store(TILE, s31, 112);
      let lanes = 0;
      for (let i: usize = 0; i < 8; i++) {
        lanes |=
          i32x4.bitmask(i32x4.ge_s(v128.load(TILE + i * 16), v128.load32_splat(floors + (i >> 1) * 4))) <<
          (<i32>i * 4);
      }
      for (; lanes !== 0; lanes &= lanes - 1, hits += 12) {
        const lane = ctz(lanes);
        store<i32>(hits, query + (lane >> 3));
        store<i32>(hits, point + (lane & 7), 4);
        store<i32>(hits, load<i32>(TILE + <usize>lane * 4), 8);
      }
    }
  }
  return hits;
}

/**
 * Numbers a chunk's hits from `firstPoint`, and enters their scores in their queries' heaps, each of which keeps
 * the k greatest with the least on top. `isBounded` has a word for each of the chunk's points, and 0 leaves it out.
 */
export function enterHits(
  hits: usize,
  end: usize,
  firstPoint: i32,
  isBounded: usize,
  heaps: usize,
  k: i32,
): void {
  const size = <usize>k * 4;
  for (; hits < end; hits += 12) {
    const point = load<i32>(hits, 4);
    store<i32>(hits, firstPoint + point, 4);
    const score = load<i32>(hits, 8);
    const heap = heaps + <usize>load<i32>(hits) * size;
    if (score <= load<i32>(heap) || load<i32>(isBounded + <usize>point * 4) === 0) continue;
    let parent: usize = 0;
    for (let child: usize = 4; child < size; child = 2 * parent + 4) {
      child +=
        ((<usize>(child + 4 < size)) & (<usize>(load<i32>(heap + child, 4) < load<i32>(heap + child)))) << 2;
      const least = load<i32>(heap + child);
      if (least >= score) break;
      store<i32>(heap + parent, least);
      parent = child;
    }
    store<i32>(heap + parent, score);
  }
}

/** Keeps the hits that still reach their query's floor, and gives the new end of the list. */
export function keepHits(hits: usize, end: usize, floors: usize): usize {
  let to = hits;
  for (; hits < end; hits += 12) {
    const query = load<i32>(hits);
    const score = load<i32>(hits, 8);
    store<i32>(to, query);
    store<i32>(to, load<i32>(hits, 4), 4);
    store<i32>(to, score, 8);
    to += 12 * <usize>(score >= load<i32>(floors + <usize>query * 4));
  }
  return to;
}
export { listEntries, scoreRow, stepRow } from './svm';
