import { IntList, grown } from '../int-list.ts';

const MOST_ARGUMENTS = 4096;

/** Moves surrogates above the rest, so that code units sort as code points do. */
export const rankOf = (unit: number): number => (unit >= 0xd800 && unit < 0xe000 ? unit + 0x10000 : unit);

/** Numbers terms in the order of their adding. Unlike a Map, it finds and keeps a part of a text with no string made of it. */
export class TermIndex {
  /** The terms' code units, back to back, and where each term starts. */
  #units = new Uint16Array(32);
  readonly #starts = new IntList();
  /** Open addressing, with two entries for each slot: a hash, and the term's number plus 1. */
  #slots = new Int32Array(128);
  /** Random, so that no prepared text can crowd one slot. No result depends on it. */
  readonly #seed = (Math.random() * 2 ** 30) | 0;

  constructor() {
    this.#starts.push(0);
  }

  get size(): number {
    return this.#starts.length - 1;
  }

  termAt(term: number): string {
    const starts = this.#starts.data;
    const units: number[] = [];
    let text = '';
    for (let at = starts[term]; at < starts[term + 1]; at++)
      if (units.push(this.#units[at]) === MOST_ARGUMENTS) text += String.fromCharCode(...units.splice(0));
    return text + String.fromCharCode(...units);
  }

  /** Orders two terms by their code points. */
  compare(a: number, b: number): number {
    const units = this.#units;
    const starts = this.#starts.data;
    let i = starts[a];
    let j = starts[b];
    for (; i < starts[a + 1] && j < starts[b + 1]; i++, j++)
      if (units[i] !== units[j]) return rankOf(units[i]) - rankOf(units[j]);
    return starts[a + 1] - i - (starts[b + 1] - j);
  }

  /** The number of the term from `start` to `end` of the text, or -1. */
  find(text: string, start: number, end: number): number {
    return this.#slots[this.#slotOf(this.#hashOf(text, start, end), text, start, end) + 1] - 1;
  }

  /** The same, adding the term if it is new. */
  add(text: string, start: number, end: number): number {
    const hash = this.#hashOf(text, start, end);
    const slot = this.#slotOf(hash, text, start, end);
    if (this.#slots[slot + 1] > 0) return this.#slots[slot + 1] - 1;
    let at = this.#starts.data[this.size];
    if (at + end - start > this.#units.length) this.#units = grown(this.#units, 2 * (at + end - start));
    for (let i = start; i < end; i++) this.#units[at++] = text.charCodeAt(i);
    this.#starts.push(at);
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = this.size;
    if (4 * this.size > this.#slots.length) this.#grow();
    return this.size - 1;
  }

  #hashOf(text: string, start: number, end: number): number {
    let hash = this.#seed;
    for (let i = start; i < end; i++) {
      hash = Math.imul(hash ^ text.charCodeAt(i), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  /** The term's slot, or the empty one where it belongs. */
  #slotOf(hash: number, text: string, start: number, end: number): number {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] > 0 && !(slots[slot] === hash && this.#is(slots[slot + 1] - 1, text, start, end)))
      slot = (slot + 2) & mask;
    return slot;
  }

  #is(term: number, text: string, start: number, end: number): boolean {
    const shift = this.#starts.data[term] - start;
    if (this.#starts.data[term + 1] !== shift + end) return false;
    for (let i = start; i < end; i++) if (this.#units[shift + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = (this.#slots = new Int32Array(2 * old.length));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (slots[slot + 1] > 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }
}
