import { show } from '@ortholearn/core';
import type { OrtholearnError } from '@ortholearn/linalg';
import { atLine, invalidFile } from '@ortholearn/tables';
import type { Escapes } from './escapes.ts';

const [SPACE, PERCENT, COMMA, OPEN, CLOSE] = Array.from(' %,{}', (character) => character.charCodeAt(0));

/** Reads one line of ARFF from left to right. A `%` outside quotes ends it. */
export class Scanner {
  readonly line: number;
  readonly #text: string;
  readonly #file: string;
  readonly #escapes: Escapes;
  #at = 0;

  constructor(text: string, file: string, line: number, escapes: Escapes) {
    this.#text = text;
    this.#file = file;
    this.line = line;
    this.#escapes = escapes;
  }

  get place(): string {
    return atLine(this.#file, this.line);
  }

  /** The next character after any spaces, or '' at the end. */
  peek(): string {
    while (this.#text.charCodeAt(this.#at) <= SPACE) this.#at++;
    const next = this.#text.charAt(this.#at);
    return next === '%' ? '' : next;
  }

  take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.#at++;
    return true;
  }

  rest(): string {
    return this.#text.slice(this.#at);
  }

  restart(): void {
    this.#at = 0;
  }

  /** Quoted text, or bare text up to a comma or a brace, and up to a space unless `mayHaveSpaces`. */
  word(mayHaveSpaces = false): string {
    const first = this.peek();
    if (first === "'" || first === '"') return this.#quoted(first);
    const start = this.#at;
    for (; this.#at < this.#text.length; this.#at++) {
      const code = this.#text.charCodeAt(this.#at);
      if (code === COMMA || code === OPEN || code === CLOSE || code === PERCENT) break;
      if (code <= SPACE && !mayHaveSpaces) break;
    }
    const word = this.#text.slice(start, this.#at);
    return mayHaveSpaces ? word.trimEnd() : word;
  }

  /** A word, or undefined for a missing value. In quotes, '?' is text. */
  value(mayHaveSpaces: boolean): string | undefined {
    const first = this.peek();
    const word = this.word(mayHaveSpaces);
    return first !== "'" && first !== '"' && (word === '?' || word === '') ? undefined : word;
  }

  expected(what: string): OrtholearnError {
    const found = this.peek() === '' ? 'the end of the line' : show(this.rest());
    return invalidFile(this.place, `expected ${what}, but found ${found}.`);
  }

  #quoted(quote: string): string {
    const start = ++this.#at;
    for (; this.#at < this.#text.length; this.#at++) {
      const character = this.#text[this.#at];
      if (character === '\\') this.#at++;
      else if (character === quote) return this.#escapes.decode(this.#text.slice(start, this.#at++));
    }
    throw invalidFile(this.place, 'a quote is never closed.');
  }
}
