// Backslash escapes in quoted text: those of Java's StreamTokenizer, which Weka reads with, and \uXXXX, which it writes.
import { normalized, show } from '@ortholearn/core';

type Letters = Partial<Record<string, string>>;

const ESCAPE = /\\(u[\da-fA-F]{4}|[0-3][0-7]{0,2}|[4-7][0-7]?|.)/gs;
const WHITESPACE: Letters = { n: '\n', r: '\r', t: '\t' };
const CONTROLS: Letters = { a: '\x07', b: '\b', f: '\f', v: '\v' };

/** Release 0.1.0 dropped the backslash of an octal or a control escape, and kept the rest. */
function formerMeaning(escape: string): string {
  if (/^u./.test(escape)) return String.fromCharCode(parseInt(escape.slice(1), 16));
  return WHITESPACE[escape] ?? escape;
}

function meaning(escape: string): string {
  if (/^[0-7]/.test(escape)) return String.fromCharCode(parseInt(escape, 8));
  return CONTROLS[escape] ?? formerMeaning(escape);
}

/** Decodes one file's escapes. Schemas from release 0.1.0 hold 'caf\351' as caf351, so that spelling is remembered. */
export class Escapes {
  readonly #source: { note(message: string): void };
  readonly #former = new Map<string, string>();
  #hasNoted = false;

  constructor(source: { note(message: string): void }) {
    this.#source = source;
  }

  decode(typed: string): string {
    if (!typed.includes('\\')) return typed;
    const [text, former] = [meaning, formerMeaning].map((read) =>
      typed.replace(ESCAPE, (_, escape: string) => read(escape)),
    );
    if (text !== former) this.#former.set(normalized(text), normalized(former));
    return text;
  }

  /** Decoded text as it is, or in its former spelling if only that is known. */
  spelling(text: string, isKnown?: (text: string) => boolean): string {
    if (!isKnown || this.#former.size === 0) return text;
    const former = this.#former.get(normalized(text));
    if (former === undefined || !isKnown(former)) return text;
    if (!isKnown(text)) return former;
    if (!this.#hasNoted) {
      this.#source.note(
        `an escape is read as ${show(text)}, where release 0.1.0 read ${show(former)}. If the schema is from that release, fit again.`,
      );
    }
    this.#hasNoted = true;
    return text;
  }

  /** Called between rows, so that a large file's texts are not all kept. */
  forget(): void {
    if (this.#former.size > 0) this.#former.clear();
  }
}
