/** Numbers terms in the order of their adding. Unlike a Map, it finds a part of a text with no string made of it. */
export class TermIndex {
  readonly terms: string[] = [];
  /** Open addressing, with two entries for each slot: a hash, and the term's number plus 1. */
  #slots = new Int32Array(2048);
  /** Random, so that no prepared text can crowd one slot. No result depends on it. */
  readonly #seed = (Math.random() * 2 ** 32) | 0;

  /** The number of the term from `start` to `end` of the text, or -1. */
  find(text: string, start: number, end: number): number {
    return this.#slots[this.#slotOf(this.#hashOf(text, start, end), text, start, end) + 1] - 1;
  }

  /** The same, adding the term if it is new. */
  add(text: string, start: number, end: number): number {
    const hash = this.#hashOf(text, start, end);
    const slot = this.#slotOf(hash, text, start, end);
    if (this.#slots[slot + 1] > 0) return this.#slots[slot + 1] - 1;
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = this.terms.push(text.slice(start, end));
    if (4 * this.terms.length > this.#slots.length) this.#grow();
    return this.terms.length - 1;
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
    for (; slots[slot + 1] > 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const term = this.terms[slots[slot + 1] - 1];
      if (term.length === end - start && text.startsWith(term, start)) break;
    }
    return slot;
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
