// Rounded rows' distances are exact, and by the triangle inequality the true ones lie within the two
// rows' rounding errors of them. The kernel lists only the pairs that this cannot rule out. It keeps each
// query's k best scores too, so that most pairs are dropped again before they reach the shortlists.
import { type DenseMatrix, WasmArena, rowRange, squaredLength, storedRow } from '@ortholearn/linalg';
import { kernelsBase64 } from '../kernels.generated.ts';
import { type Grid, type Quantised, gridFor, quantise, wordsOf } from './quantise.ts';
import type { Screen, Shortlists } from './shortlists.ts';

interface Kernels {
  screen(
    words: number,
    queries: number,
    queryCount: number,
    floors: number,
    points: number,
    pointCount: number,
    offsets: number,
    hits: number,
  ): number;
  enterHits(hits: number, end: number, firstPoint: number, isBounded: number, heaps: number, k: number): void;
  keepHits(hits: number, end: number, floors: number): number;
}

const arena = new WasmArena<Kernels>(kernelsBase64);
const [QUERY_STRIP, POINT_STRIP] = [4, 8];
/** A chunk of points should stay in the second-level cache. */
const CHUNK_BYTES = 2 ** 18;
const MAX_CHUNK = 2048;
const [LOWEST, HIGHEST] = [-(2 ** 31), 2 ** 31 - 1];

const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;

/** The points as the kernel takes them. */
interface Points extends Quantised {
  count: number;
  grid: Grid;
  /** How many 32-bit words a row takes. */
  words: number;
  /** −|p|² / 2, rounded up. */
  offsets: Int32Array;
  /** 1 for a point that lies no farther than its score says, rounding aside. */
  isBounded: Int32Array;
  worstRounding: number;
}

function pointsOf(matrix: DenseMatrix): Points {
  const grid = gridFor(matrix);
  const quantised = quantise(matrix, grid, POINT_STRIP);
  const offsets = new Int32Array(roundUp(matrix.rows, POINT_STRIP));
  const isBounded = new Int32Array(offsets.length);
  let worstRounding = 0;
  for (let row = 0; row < matrix.rows; row++) {
    offsets[row] = -Math.floor(quantised.squaredLengths[row] / 2);
    // The cosine takes a row of zeros to be farther than it lies.
    isBounded[row] = Number(quantised.pulls[row] === 0 && squaredLength(storedRow(matrix, row)) > 0);
    worstRounding = Math.max(worstRounding, quantised.roundings[row]);
  }
  return {
    ...quantised,
    count: matrix.rows,
    grid,
    words: wordsOf(matrix.columns),
    offsets,
    isBounded,
    worstRounding,
  };
}

/** Where the parts of one block's work lie, in words, if its queries come first at `queriesAt`. */
function layoutFor({ words, offsets }: Points, { count, k }: Shortlists, queriesAt: number) {
  const slots = roundUp(count, QUERY_STRIP);
  const maxChunk = Math.min(MAX_CHUNK, offsets.length, roundUp(CHUNK_BYTES / (4 * words), POINT_STRIP));
  const floorsAt = queriesAt + slots * words;
  const heapsAt = floorsAt + slots;
  const pointsAt = heapsAt + slots * k;
  const offsetsAt = pointsAt + maxChunk * words;
  const isBoundedAt = offsetsAt + maxChunk;
  const hitsAt = isBoundedAt + maxChunk;
  const mostKept = 3 * slots * (4 * k + 32);
  const end = hitsAt + mostKept + 3 * slots * maxChunk;
  return {
    slots,
    maxChunk,
    queriesAt,
    floorsAt,
    heapsAt,
    pointsAt,
    offsetsAt,
    isBoundedAt,
    hitsAt,
    mostKept,
    end,
  };
}

type Layout = ReturnType<typeof layoutFor>;

/** Sets each slot's floor to the least score of a point within its limit: |q − p|² ≥ |q|² − 2 × score. */
function setFloors(
  memory: Int32Array,
  layout: Layout,
  points: Points,
  queries: Quantised,
  lists: Shortlists,
): void {
  const { step } = points.grid;
  for (let slot = 0; slot < lists.count; slot++) {
    const squared = queries.squaredLengths[slot];
    const rounding = queries.roundings[slot] + points.worstRounding;
    const kthScore = memory[layout.heapsAt + slot * lists.k];
    if (kthScore > LOWEST) {
      const farthest = (Math.sqrt(squared - 2 * kthScore + 1) + rounding + queries.pulls[slot]) * step;
      lists.limitTo(slot, farthest * farthest);
    }
    const reach = Math.sqrt(lists.limits[slot]) / step + rounding;
    memory[layout.floorsAt + slot] = Math.max(LOWEST, Math.floor((squared - reach * reach) / 2) - 1);
  }
}

function offerHits(hits: Int32Array, points: Points, queries: Quantised, lists: Shortlists): void {
  const { offsets, squaredLengths, roundings, pulls } = points;
  const { step } = points.grid;
  for (let at = 0; at < hits.length; at += 3) {
    const slot = hits[at];
    const point = hits[at + 1];
    if (point >= points.count) continue;
    const distance = Math.sqrt(
      queries.squaredLengths[slot] + squaredLengths[point] - 2 * (hits[at + 2] - offsets[point]),
    );
    const rounding = queries.roundings[slot] + roundings[point];
    const lower = distance > rounding ? (distance - rounding) * step : 0;
    const upper = (distance + rounding + queries.pulls[slot] + pulls[point]) * step;
    lists.offer(slot, point, lower * lower, upper * upper);
  }
}

function screenBlock(
  kernels: Kernels,
  memory: Int32Array,
  layout: Layout,
  points: Points,
  queries: Quantised,
  lists: Shortlists,
): void {
  const { words, offsets, isBounded } = points;
  const { slots, maxChunk, floorsAt, heapsAt, pointsAt, offsetsAt, isBoundedAt, hitsAt, mostKept } = layout;
  const pointWords = new Int32Array(points.packed.buffer);
  memory.set(new Int32Array(queries.packed.buffer), layout.queriesAt);
  memory.fill(HIGHEST, floorsAt, heapsAt).fill(LOWEST, heapsAt, pointsAt);
  setFloors(memory, layout, points, queries, lists);
  // Limits fall fastest at first, so the chunks start small and grow.
  for (let first = 0, count = 0, end = 4 * hitsAt; first < offsets.length; first += count) {
    count = Math.min(maxChunk, offsets.length - first, roundUp(first / 2 || lists.k, POINT_STRIP));
    memory.set(pointWords.subarray(first * words, (first + count) * words), pointsAt);
    memory.set(offsets.subarray(first, first + count), offsetsAt);
    memory.set(isBounded.subarray(first, first + count), isBoundedAt);
    const start = end;
    end = kernels.screen(
      words,
      4 * layout.queriesAt,
      slots,
      4 * floorsAt,
      4 * pointsAt,
      count,
      4 * offsetsAt,
      start,
    );
    kernels.enterHits(start, end, first, 4 * isBoundedAt, 4 * heapsAt, lists.k);
    setFloors(memory, layout, points, queries, lists);

    const isLast = first + count === offsets.length;
    if (!isLast && end / 4 - hitsAt <= mostKept) continue;
    end = kernels.keepHits(4 * hitsAt, end, 4 * floorsAt);
    // Ties and far-out rows leave many hits that only exact distances can part.
    if (!isLast && end / 4 - hitsAt <= mostKept / 2) continue;
    offerHits(memory.subarray(hitsAt, end / 4), points, queries, lists);
    end = 4 * hitsAt;
  }
}

export function simdScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen {
  const points = pointsOf(matrix);
  return (allQueries) => (lists) => {
    const block = rowRange(allQueries, lists.start, lists.start + lists.count);
    const queries = quantise(block, points.grid, QUERY_STRIP);
    arena.use(4 * layoutFor(points, lists, 0).end, ({ kernels, heap }, start) =>
      screenBlock(
        kernels,
        new Int32Array(heap.buffer),
        layoutFor(points, lists, start / 4),
        points,
        queries,
        lists,
      ),
    );
  };
}
