import { normalized, show } from '@ortholearn/core';
import { ambiguousFile, invalidFile, showSome } from '../messages.ts';
import type { Header } from './table.ts';
import { fold } from './words.ts';

/** Finds a header's columns by name: the exact name if it is there, otherwise whatever the case and spacing. */
export class NameIndex {
  readonly #header: Header;
  readonly #exact: Map<string, number>;
  #folded?: Map<string, number[]>;

  constructor(header: Header) {
    this.#header = header;
    this.#exact = new Map(header.names.map((name, position) => [name, position]));
  }

  find(name: string): number | undefined {
    const exact = this.#exact.get(name);
    if (exact !== undefined) return exact;
    const alike = this.#alike(name);
    if (alike.length <= 1) return alike.at(0);
    const names = alike.map((position) => this.#header.names[position]);
    throw ambiguousFile(this.#header.file, `${show(name)} could be any of the columns ${showSome(names)}.`);
  }

  /** No column answers to two of the names, so an absent 'X' is not taken from 'x' if that is wanted too. */
  findEach(names: readonly string[]): (number | undefined)[] {
    const taken = new Set(names.map((name) => this.#exact.get(name)));
    return names.map((name) => {
      if (this.#exact.has(name)) return this.#exact.get(name);
      const position = this.find(name);
      if (taken.has(position)) return undefined;
      taken.add(position);
      return position;
    });
  }

  #alike(name: string): number[] {
    if (!this.#folded) {
      this.#folded = new Map();
      for (const [position, each] of this.#header.names.entries()) {
        const key = fold(each);
        if (!this.#folded.get(key)?.push(position)) this.#folded.set(key, [position]);
      }
    }
    return this.#folded.get(fold(name)) ?? [];
  }
}

export const tidyName = (name: string): string => normalized(name.trim());

export function requireDistinct(names: readonly string[], place: string): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name)) throw invalidFile(place, `two columns are named ${show(name)}. Rename one.`);
    seen.add(name);
  }
}

/** The names, and those of all the lists and objects that they lie within. */
export function withParents(names: readonly string[]): Set<string> {
  const all = new Set(names);
  for (const name of names) for (const { index } of name.matchAll(/[.[]/g)) all.add(name.slice(0, index));
  return all;
}
