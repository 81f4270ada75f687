// Rounded rows' distances are exact, and by the triangle inequality the true ones lie within the two
// rows' rounding errors of them. The kernel lists only the pairs that this cannot rule out.
import { type DenseMatrix, WasmArena, rowBlock } from '@ortholearn/linalg';
import { kernelsBase64 } from '../kernels.generated.ts';
import { type Quantised, gridFor, quantise, wordsOf } from './quantise.ts';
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
}

const arena = new WasmArena<Kernels>(kernelsBase64);
const [QUERY_STRIP, POINT_STRIP] = [4, 8];
/** A chunk of points should stay in the second-level cache. */
const CHUNK_BYTES = 2 ** 18;
const MAX_CHUNK = 2048;
/** In 32-bit words; the kernel's scratch space lies below. */
const FIRST_WORD = 512;
const [LOWEST, HIGHEST] = [-(2 ** 31), 2 ** 31 - 1];

const roundUp = (count: number, multiple: number): number => Math.ceil(count / multiple) * multiple;

export function simdScreen(matrix: DenseMatrix): (queries: DenseMatrix) => Screen {
  const grid = gridFor(matrix);
  const { step } = grid;
  const words = wordsOf(matrix.columns);
  const points = quantise(matrix, grid, POINT_STRIP);
  const pointWords = new Int32Array(points.packed.buffer);
  const offsets = new Int32Array(roundUp(matrix.rows, POINT_STRIP)).map((_, row) =>
    row < matrix.rows ? -Math.floor(points.squaredLengths[row] / 2) : 0,
  );
  const worstRounding = points.roundings.reduce((worst, rounding) => Math.max(worst, rounding));
  const maxChunk = Math.min(MAX_CHUNK, offsets.length, roundUp(CHUNK_BYTES / (4 * words), POINT_STRIP));

  /** The least score of a point within the slot's limit: |q − p|² ≥ |q|² − 2 × score. */
  function floorOf(queries: Quantised, slot: number, limit: number): number {
    const reach = Math.sqrt(limit) / step + queries.roundings[slot] + worstRounding;
    return Math.max(LOWEST, Math.floor((queries.squaredLengths[slot] - reach * reach) / 2) - 1);
  }

  function offerHits(hits: Int32Array, firstPoint: number, queries: Quantised, lists: Shortlists): void {
    for (let at = 0; at < hits.length; at += 3) {
      const slot = hits[at];
      const point = firstPoint + hits[at + 1];
      if (point >= matrix.rows) continue;
      const distance = Math.sqrt(
        queries.squaredLengths[slot] + points.squaredLengths[point] - 2 * (hits[at + 2] - offsets[point]),
      );
      const rounding = queries.roundings[slot] + points.roundings[point];
      const lower = distance > rounding ? (distance - rounding) * step : 0;
      const upper = (distance + rounding + queries.pulls[slot] + points.pulls[point]) * step;
      lists.offer(slot, point, lower * lower, upper * upper);
    }
  }

  return (allQueries) => (lists) => {
    const queries = quantise(rowBlock(allQueries, lists.start, lists.start + lists.count), grid, QUERY_STRIP);
    const slots = roundUp(lists.count, QUERY_STRIP);
    const floorsAt = FIRST_WORD + slots * words;
    const pointsAt = floorsAt + slots;
    const offsetsAt = pointsAt + maxChunk * words;
    const hitsAt = offsetsAt + maxChunk;
    arena.use(4 * (hitsAt + 3 * slots * maxChunk), (kernels, buffer) => {
      const memory = new Int32Array(buffer);
      memory.set(new Int32Array(queries.packed.buffer), FIRST_WORD);
      memory.fill(HIGHEST, floorsAt, pointsAt);
      // Limits fall fastest at first, so the chunks start small and grow.
      for (let first = 0, count = 0; first < offsets.length; first += count) {
        count = Math.min(maxChunk, offsets.length - first, roundUp(first / 4 + 1, POINT_STRIP));
        memory.set(pointWords.subarray(first * words, (first + count) * words), pointsAt);
        memory.set(offsets.subarray(first, first + count), offsetsAt);
        for (let slot = 0; slot < lists.count; slot++)
          memory[floorsAt + slot] = floorOf(queries, slot, lists.limits[slot]);
        const end = kernels.screen(
          words,
          4 * FIRST_WORD,
          slots,
          4 * floorsAt,
          4 * pointsAt,
          count,
          4 * offsetsAt,
          4 * hitsAt,
        );
        offerHits(memory.subarray(hitsAt, end / 4), first, queries, lists);
      }
    });
  };
}
