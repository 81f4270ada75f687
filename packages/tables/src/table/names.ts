import { normalized, show } from '@ortholearn/core';
import { ambiguousFile, invalidFile, showSome } from '../messages.ts';
import type { Header } from './table.ts';
import { fold } from './words.ts';

/** For so few, going through a million hashed columns is far quicker than making a map of them. */
const FEW_SEARCHES = 8;

/** Finds a header's columns by name: the exact name if it is there, otherwise whatever the case and spacing. */
export class NameIndex {
  readonly #header: Header;
  #searches = 0;
  #exact?: Map<string, number>;
  #folded?: Map<string, number[]>;

  constructor(header: Header) {
    this.#header = header;
  }

  find(name: string): number | undefined {
    const exact = this.#exactly(name);
    if (exact !== undefined) return exact;
    const alike = this.#alike(name);
    if (alike.length <= 1) return alike.at(0);
    const names = alike.map((position) => this.#header.names[position]);
    throw ambiguousFile(this.#header.file, `${show(name)} could be any of the columns ${showSome(names)}.`);
  }

  /** No column answers to two of the names, so an absent 'X' is not taken from 'x' if that is wanted too. */
  findEach(names: readonly string[], isExact = false): (number | undefined)[] {
    const exact = names.map((name, i) => (this.#header.names[i] === name ? i : this.#exactly(name)));
    if (isExact) return exact;
    const isTaken = new Uint8Array(this.#header.names.length);
    for (const position of exact) if (position !== undefined) isTaken[position] = 1;
    return exact.map((found, i) => {
      if (found !== undefined) return found;
      const position = this.find(names[i]);
      if (position === undefined || isTaken[position]) return undefined;
      isTaken[position] = 1;
      return position;
    });
  }

  #exactly(name: string): number | undefined {
    const { names } = this.#header;
    if (++this.#searches > FEW_SEARCHES) {
      this.#exact ??= new Map(names.map((each, position) => [each, position]));
      return this.#exact.get(name);
    }
    const position = names.lastIndexOf(name);
    return position < 0 ? undefined : position;
  }

  #alike(name: string): number[] {
    if (this.#searches <= FEW_SEARCHES) {
      const [key, positions]: [string, number[]] = [fold(name), []];
      this.#header.names.forEach((each, position) => fold(each) === key && positions.push(position));
      return positions;
    }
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

/** The lists and objects that a column such as `items[0].size` lies within. */
export const parentsOf = (name: string): string[] =>
  Array.from(name.matchAll(/[.[]/g), ({ index }) => name.slice(0, index));

export const withParents = (names: readonly string[]): Set<string> =>
  new Set([...names, ...names.flatMap(parentsOf)]);

/** The outermost of them, or else the name itself, whatever its spelling. */
export const rootOf = (name: string): string => fold(name.split(/[.[]/, 1)[0]);
