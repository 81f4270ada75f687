// One pass over a line, in WebAssembly, finds its cells and reads those that are short numbers.
// That is many times quicker than asking the string for each cell.
import { compileKernels, growTo } from '@ortholearn/linalg';
import { type Decimal, EXACT_DIGITS, POWERS_OF_TEN } from '@ortholearn/tables';
import { kernelsBase64 } from '../../kernels.generated.ts';

interface Kernels {
  memory: WebAssembly.Memory;
  // prettier-ignore
  readCells(
    text: number, length: number, delimiter: number, mark: number, width: number,
    ends: number, numbers: number, powers: number, mostDigits: number,
  ): number;
}

/** Where the powers of ten and the numbers lie, in bytes. The cells' ends and the line follow. */
const [POWERS_AT, NUMBERS_AT] = [1024, 2048];

let kernels: Kernels | undefined;

/** All scanners share one memory, so a line's results hold only until any of them scans another. */
export class LineScanner {
  /** Where each cell ends. */
  ends = new Int32Array(0);
  /** What `plainNumber` gives for each cell, or NaN for one that needs a closer look. */
  numbers = new Float64Array(0);
  readonly #width: number;
  readonly #delimiter: number;
  /** Empty once the memory has grown, as the other views are. */
  #line = Buffer.alloc(0);

  constructor(width: number, delimiter: string) {
    this.#width = width;
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** False if the line has too few cells. */
  scan(text: string, decimal: Decimal = '.'): boolean {
    kernels ??= new WebAssembly.Instance(compileKernels(kernelsBase64)).exports as unknown as Kernels;
    const endsAt = NUMBERS_AT + 8 * this.#width;
    const lineAt = endsAt + 4 * this.#width;
    if (2 * text.length + 2 > this.#line.length) {
      growTo(kernels.memory, lineAt + 2 * text.length + 2);
      const { buffer } = kernels.memory;
      new Float64Array(buffer).set(POWERS_OF_TEN, POWERS_AT / 8);
      this.numbers = new Float64Array(buffer, NUMBERS_AT, this.#width);
      this.ends = new Int32Array(buffer, endsAt, this.#width);
      this.#line = Buffer.from(buffer, lineAt);
    }
    this.#line.writeUInt16LE(this.#delimiter, this.#line.write(text, 'utf16le'));
    // prettier-ignore
    return kernels.readCells(
      lineAt, text.length, this.#delimiter, decimal.charCodeAt(0), this.#width,
      endsAt, NUMBERS_AT, POWERS_AT, EXACT_DIGITS,
    ) !== 0;
  }
}
