import { DenseMatrix } from '../dense-matrix.ts';
import { withWorkspace } from './workspace.ts';

/** Rows of whole numbers from 0 to 255. */
export interface ByteRows {
  rows: number;
  columns: number;
  data: Uint8Array<ArrayBuffer>;
}

/** Undefined unless every value is such a number. */
export function asBytes({ rows, columns, data: values }: DenseMatrix): ByteRows | undefined {
  for (let at = 0; at < values.length; at++) if (values[at] !== (values[at] & 255)) return undefined;
  return { rows, columns, data: new Uint8Array(values) };
}

/** About how much of the rows the kernels take at once, so that it stays in cache. */
const BLOCK_BYTES = 2 ** 18;
const MAX_BLOCK_ROWS = 256;
const DECAY_BLOCK = 2 ** 17;
/** An exponential takes about as long as this many multiplications in a product. */
const WORK_OF_EXP = 30;

const roundUp = (value: number, step: number): number => step * Math.ceil(value / step);

/** Σ |a − b| for each row of A (down) and each row of B (across). Bytes are several times as fast. */
export function denseManhattan<R extends DenseMatrix | ByteRows>(a: R, b: R): DenseMatrix {
  const { BYTES_PER_ELEMENT } = a.data;
  const isBytes = BYTES_PER_ELEMENT === 1;
  const width = roundUp(a.columns, isBytes ? 32 : 2);
  const height = Math.min(MAX_BLOCK_ROWS, roundUp(BLOCK_BYTES / (width * BYTES_PER_ELEMENT), 4));
  const blockFloats = (height * width * BYTES_PER_ELEMENT) / 8;
  const result = new DenseMatrix(a.rows, b.rows);

  withWorkspace(2 * blockFloats + height * height, (space) => {
    const [left, right, out] = [blockFloats, blockFloats, height * height].map((size) => space.zeros(size));
    const heap = isBytes ? new Uint8Array(space.heap.buffer) : space.heap;
    const load = ({ rows, columns, data }: R, start: number, at: number): number => {
      const count = Math.min(height, rows - start);
      for (let i = 0, to = (at * 8) / BYTES_PER_ELEMENT; i < count; i++, to += width)
        heap.set(data.subarray((start + i) * columns, (start + i + 1) * columns), to);
      return count;
    };
    for (let row = 0; row < a.rows; row += height) {
      const m = load(a, row, left);
      for (let column = 0; column < b.rows; column += height) {
        const n = load(b, column, right);
        const stride = roundUp(n, 4);
        const rowFloats = (width * BYTES_PER_ELEMENT) / 8;
        space.inRanges(m, 4, m * n * rowFloats * 2, (start, end) => [
          isBytes ? 'manhattanOfBytes' : 'manhattan',
          end - start,
          stride,
          width,
          left + start * rowFloats,
          right,
          out + start * stride,
        ]);
        for (let i = 0, at = out; i < m; i++, at += stride)
          result.data.set(space.heap.subarray(at, at + n), (row + i) * b.rows + column);
      }
    }
  });
  return result;
}

/** exp(−rate × x) for each entry x ≥ 0. Results below 2e-35 are 0. */
export function decay({ rows, columns, data }: DenseMatrix, rate: number): DenseMatrix {
  const result = new DenseMatrix(rows, columns);
  withWorkspace(DECAY_BLOCK, (space) => {
    const at = space.reserve(DECAY_BLOCK);
    for (let start = 0; start < data.length; start += DECAY_BLOCK) {
      const block = data.subarray(start, start + DECAY_BLOCK);
      space.heap.set(block, at);
      space.inRanges(roundUp(block.length, 2), 2, WORK_OF_EXP * block.length, (from, to) => [
        'decay',
        to - from,
        rate,
        at + from,
      ]);
      result.data.set(space.heap.subarray(at, at + block.length), start);
    }
  });
  return result;
}
