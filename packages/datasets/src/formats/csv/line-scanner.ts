// One pass over a line's character codes finds its cells and reads those that are short numbers.
// That is several times quicker than asking the string for each cell.
import { type Decimal, EXACT_DIGITS, POWERS_OF_TEN } from '@ortholearn/tables';

const [MINUS, ZERO] = ['-', '0'].map((character) => character.charCodeAt(0));

export class LineScanner {
  /** Where each cell ends. */
  readonly ends: Int32Array;
  /** What `plainNumber` gives for each cell, or NaN for one that needs a closer look. */
  readonly numbers: Float64Array;
  readonly #delimiter: number;
  #bytes = Buffer.alloc(0);
  #codes = new Uint16Array(0);

  constructor(width: number, delimiter: string) {
    this.ends = new Int32Array(width);
    this.numbers = new Float64Array(width);
    this.#delimiter = delimiter.charCodeAt(0);
  }

  /** False if the line has too few cells. */
  scan(text: string, decimal: Decimal = '.'): boolean {
    if (text.length >= this.#codes.length) {
      this.#codes = new Uint16Array(2 * text.length + 1);
      this.#bytes = Buffer.from(this.#codes.buffer);
    }
    this.#bytes.write(text, 'utf16le');
    this.#codes[text.length] = this.#delimiter;
    return readCells(
      this.#codes,
      text.length,
      this.#delimiter,
      decimal.charCodeAt(0),
      this.ends,
      this.numbers,
    );
  }
}

function readCells(
  codes: Uint16Array,
  length: number,
  delimiter: number,
  mark: number,
  ends: Int32Array,
  numbers: Float64Array,
): boolean {
  for (let cell = 0, at = 0; cell < ends.length; cell++, at++) {
    if (at > length) return false;
    const start = at;
    let whole = 0;
    let markAt = -1;
    let others = 0;
    for (let code = codes[at]; code !== delimiter; code = codes[++at]) {
      if ((code - ZERO) >>> 0 <= 9) whole = whole * 10 + (code - ZERO);
      else if (code === mark && markAt < 0) markAt = at;
      else others++;
    }
    ends[cell] = at;
    const signs = codes[start] === MINUS ? 1 : 0;
    const digits = at - start - others - (markAt < 0 ? 0 : 1);
    const isPadded = codes[start] === ZERO && at > start + 1 && markAt !== start + 1;
    if (others !== signs || digits === 0 || digits > EXACT_DIGITS || isPadded) numbers[cell] = NaN;
    else numbers[cell] = ((1 - 2 * signs) * whole) / POWERS_OF_TEN[markAt < 0 ? 0 : at - markAt - 1];
  }
  return true;
}
