import { normalized, show, suggest } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { showSome } from '../messages.ts';
import type { ColumnChoice } from '../options.ts';
import { type NameIndex, rootOf } from '../table/names.ts';
import type { Header } from '../table/table.ts';
import { fold } from '../table/words.ts';

/** `*` and `?`, whatever the letter case. A space and an underscore match each other. */
function globPattern(glob: string): RegExp {
  const escaped = normalized(glob).replace(/[\\^$.+()[\]{}|]/g, '\\$&');
  return new RegExp(
    `^${escaped.replace(/\*+/g, '.*').replaceAll('?', '.').replace(/[ _]/g, '[ _]')}$`,
    'isu',
  );
}

/** The columns that an option names. With views, each name need only be in one of the files. */
export class Selector {
  readonly #origin: string;
  readonly #choice: ColumnChoice;
  readonly #unmatched: Set<string | RegExp>;
  readonly #headers: Header[] = [];
  readonly items: readonly (string | RegExp)[];

  /** `origin` is what a message blames: the option, or the XML file. */
  constructor(origin: string, choice: ColumnChoice) {
    this.#origin = origin;
    this.#choice = choice;
    if (choice instanceof RegExp) this.items = [choice];
    else if (typeof choice === 'string')
      this.items = choice
        .split(',')
        .map((item) => item.trim())
        .filter(Boolean);
    else this.items = choice;
    this.#unmatched = new Set(this.items.length > 0 ? this.items : [String(choice)]);
  }

  get names(): string[] {
    return this.items.filter((item) => typeof item === 'string');
  }

  /** `isByName` is false if a pattern chose any of them. */
  select(header: Header, index: NameIndex): { positions: Set<number>; isByName: boolean } {
    this.#headers.push(header);
    // A name may itself hold commas.
    const whole = typeof this.#choice === 'string' ? index.find(this.#choice) : undefined;
    if (whole !== undefined) {
      this.#unmatched.clear();
      return { positions: new Set([whole]), isByName: true };
    }
    const positions = new Set<number>();
    let isByName = true;
    for (const item of this.items) {
      const named = typeof item === 'string' ? index.find(item) : undefined;
      const found = named === undefined ? matching(item, header.names) : [named];
      for (const position of found) positions.add(position);
      if (found.length > 0) this.#unmatched.delete(item);
      isByName &&= named !== undefined;
    }
    return { positions, isByName };
  }

  /** Whether it names this column as typed, or by a pattern. */
  includes(name: string): boolean {
    return this.items.some((item) => item === name || matching(item, [name]).length > 0);
  }

  /** Whether it names this field as a whole, however it is spelt, or by a pattern. */
  namesField(field: string): boolean {
    const spellings = typeof this.#choice === 'string' ? [this.#choice, ...this.names] : this.names;
    return spellings.some((name) => fold(name) === fold(field)) || this.includes(field);
  }

  /** Whether one of its patterns could match a column made from a list or an object in this field, such as `size.width`. */
  mayMatchPartOf(field: string): boolean {
    const key = fold(field);
    return this.items.some((item) => {
      if (typeof item !== 'string') return true;
      const [start, afterWildcard] = fold(item).split(/[*?]/);
      return afterWildcard !== undefined && key.startsWith(start);
    });
  }

  /** Whether one of its names is that of a part of this field, which must then be found. */
  namesPartOf(field: string): boolean {
    return this.names.some((name) => ['.', '['].some((mark) => fold(name).startsWith(fold(field) + mark)));
  }

  requireMatches(noun = 'column'): void {
    const [item] = this.#unmatched;
    if (item === undefined) return;
    const files = [...new Set(this.#headers.map(({ file }) => file))].join(' or ');
    const known = this.#headers.flatMap(({ names }) => names.map((name) => name.slice(0, 200)));
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${this.#origin} names ${show(item)}, but there is no such ${noun} in ${files}.${suggest(String(item), known) || ` There are ${showSome(known)}.`}`,
    );
  }
}

function matching(item: string | RegExp, names: readonly string[]): number[] {
  const where = (test: (name: string) => boolean) => [...names.keys()].filter((i) => test(names[i]));
  if (typeof item === 'string' && !/[*?]/.test(item)) {
    // The name of a JSON list or object stands for the columns that were made from it.
    const key = fold(item);
    return where((name) => /[.[]/.test(name) && rootOf(name) === key);
  }
  const pattern = typeof item === 'string' ? globPattern(item) : item;
  return where((name) => name.search(pattern) >= 0);
}
