import { normalized, show } from '@ortholearn/core';
import { type Declared, invalidFile, requireWidth, tidyName } from '@ortholearn/tables';
import { readLabelCount } from './relation.ts';
import type { Scanner } from './scanner.ts';

const TYPES = new Map<string, Declared>([
  ['numeric', 'numeric'],
  ['real', 'numeric'],
  ['integer', 'numeric'],
  ['string', 'string'],
  ['date', 'date'],
  ['relational', 'relational'],
]);

/** Takes the lines above the data one at a time. */
export class ArffHeader {
  readonly names: string[] = [];
  readonly types: Declared[] = [];
  relation: ReturnType<typeof readLabelCount> = {};
  readonly #spell: (name: string) => string;
  /** Above 0 among the attributes of a relational attribute, which are not columns. */
  #depth = 0;

  /** `spell` gives the name by which an attribute is to be known. */
  constructor(spell: (name: string) => string) {
    this.#spell = spell;
  }

  /** Returns true at `@data`. */
  read(scanner: Scanner): boolean {
    const keyword = scanner.word().toLowerCase();
    if (keyword === '@relation') {
      this.relation = readLabelCount(scanner.rest());
    } else if (keyword === '@attribute') {
      this.#readAttribute(scanner);
    } else if (keyword === '@end' && this.#depth > 0) {
      this.#depth--;
    } else if (keyword === '@data' && this.#depth === 0 && this.names.length > 0) {
      if (scanner.peek() !== '') throw scanner.expected('the rows to start on the line after @data');
      return true;
    } else {
      scanner.restart();
      if (this.#depth > 0) throw scanner.expected('@attribute or @end');
      throw scanner.expected(this.names.length > 0 ? '@attribute or @data' : '@relation or @attribute');
    }
    return false;
  }

  #readAttribute(scanner: Scanner): void {
    const name = tidyName(this.#spell(scanner.word()));
    if (name === '') throw scanner.expected("an attribute's name");
    const type = scanner.take('{') ? readNominalValues(scanner) : readType(scanner, name);
    if (this.#depth === 0) {
      this.names.push(name);
      requireWidth(this.types.push(type), scanner.place);
    }
    if (type === 'relational') this.#depth++;
  }
}

function readType(scanner: Scanner, name: string): Declared {
  const word = scanner.word();
  const type = TYPES.get(word.toLowerCase());
  if (type) return type;
  throw invalidFile(
    scanner.place,
    `attribute ${show(name)} has the unknown type ${show(word)}. A name with spaces needs quotes.`,
  );
}

function readNominalValues(scanner: Scanner): string[] {
  // Weka also takes spaces alone between the values.
  const hasCommas = scanner.rest().includes(',');
  const values = new Set<string>();
  while (!scanner.take('}')) {
    if (['', '{', ','].includes(scanner.peek())) throw scanner.expected("a nominal value or '}'");
    values.add(normalized(scanner.word(hasCommas)));
    scanner.take(',');
  }
  return [...values];
}
