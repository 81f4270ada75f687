import { requireMemory } from '@ortholearn/linalg';

/** A longer copy. */
export function grown<A extends Float64Array | Int32Array | Uint16Array | Uint8Array>(
  array: A,
  length: number,
): A {
  requireMemory(length * array.BYTES_PER_ELEMENT, `A list of ${length} values`);
  const larger = new (array.constructor as new (length: number) => A)(length);
  larger.set(array);
  return larger;
}

/** A list of whole numbers that grows outside the JavaScript heap. */
export class IntList {
  /** With room to spare after `length`. */
  data = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) this.data = grown(this.data, 2 * this.length);
    this.data[this.length++] = value;
  }
}
