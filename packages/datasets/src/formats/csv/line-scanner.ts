// One pass over a line, in WebAssembly, finds its cells and reads those that are short numbers.
// That is many times quicker than asking the string for each cell.
import { WasmArena } from '@ortholearn/linalg';
import { type Decimal, EXACT_DIGITS, POWERS_OF_TEN } from '@ortholearn/tables';
import { kernelsBase64 } from '../../kernels.generated.ts';

interface Kernels {
  // prettier-ignore
  readCells(
    text: number, length: number, delimiter: number, mark: number, width: number,
    ends: number, numbers: number, powers: number, mostDigits: number,
  ): number;
}

const arena = new WasmArena<Kernels>(kernelsBase64);
const POWERS = Float64Array.from(POWERS_OF_TEN);

/** All kernels share one memory, so a line's results hold only until any of them runs again. */
export class LineScanner {
  /** Where each cell ends. */
  ends = new Int32Array(0);
  /** What `plainNumber` gives for each cell, or NaN for one that needs a closer look. */
  numbers = new Float64Array(0);
  readonly #width: number;
  readonly #delimiter: number;
  /** The views are made anew when the memory has grown, or their room has moved. */
  #line = Buffer.alloc(0);
  #heap: Float64Array | undefined;
  #start = 0;

  constructor(width: number, delimiter: string) {
    this.#width = width;
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** False if the line has too few cells. */
  scan(text: string, decimal: Decimal = '.'): boolean {
    const ofCells = POWERS.byteLength + 12 * this.#width;
    return arena.use(ofCells + 2 * text.length + 2, ({ kernels, heap }, start) => {
      const numbersAt = start + POWERS.byteLength;
      const endsAt = numbersAt + 8 * this.#width;
      const lineAt = start + ofCells;
      if (heap !== this.#heap || start !== this.#start) {
        [this.#heap, this.#start] = [heap, start];
        this.numbers = new Float64Array(heap.buffer, numbersAt, this.#width);
        this.ends = new Int32Array(heap.buffer, endsAt, this.#width);
        // Some versions of Node cannot write text into a Buffer of 2 GiB or more.
        this.#line = Buffer.from(heap.buffer, lineAt, Math.min(heap.byteLength - lineAt, 2 ** 31 - 1));
      }
      heap.set(POWERS, start / 8);
      this.#line.writeUInt16LE(this.#delimiter, this.#line.write(text, 'utf16le'));
      // prettier-ignore
      return kernels.readCells(
        lineAt, text.length, this.#delimiter, decimal.charCodeAt(0), this.#width,
        endsAt, numbersAt, start, EXACT_DIGITS,
      ) !== 0;
    });
  }
}
