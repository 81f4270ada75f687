// Cuts JSON text, as it arrives, into pieces that JSON.parse can take one by one.
import { LIMITS, atLine, invalidFile, overLimit } from '@ortholearn/tables';

export interface Member {
  readonly text: string;
  readonly line: number;
}

const [IN_STRING, AT_TOP, FURTHER_IN] = [/["\\]/g, /["[\]{},\n]/g, /["[\]{}\n]/g];

/** Gives the members of one list or object or, if it is not `isEnclosed`, the objects that follow one another. */
export class MemberSplitter {
  line = 1;
  readonly #file: string;
  readonly #level: number;
  #depth = 0;
  #isInString = false;
  #isEscaped = false;
  #isOver = false;
  #count = 0;
  #held = '';
  #heldLine = 1;

  constructor(file: string, isEnclosed: boolean) {
    this.#file = file;
    this.#level = Number(isEnclosed);
  }

  *split(text: string): Generator<Member> {
    let [start, at] = [0, Number(this.#isEscaped)];
    for (; !this.#isOver; at++) {
      const pattern = this.#isInString ? IN_STRING : this.#depth > this.#level ? FURTHER_IN : AT_TOP;
      pattern.lastIndex = at;
      if (!pattern.test(text)) break;
      at = pattern.lastIndex - 1;
      const character = text[at];
      if (character === '"') this.#isInString = !this.#isInString;
      else if (character === '\\') at++;
      else if (character === '\n') this.line++;
      else if (character === '[' || character === '{') {
        if (++this.#depth === this.#level) [start, this.#held, this.#heldLine] = [at + 1, '', this.line];
      } else if (character === ',' || --this.#depth <= 0) {
        this.#isOver = this.#depth < this.#level;
        const member = this.#release(text.slice(start, this.#level === 0 && character !== ',' ? at + 1 : at));
        start = at + 1;
        if (member.text !== '' || (this.#level > 0 && (this.#count > 1 || !this.#isOver))) yield member;
      }
    }
    this.#isEscaped = at > text.length;
    if (this.#held.length + text.length > LIMITS.documentLength) {
      throw overLimit(
        `${atLine(this.#file, this.#heldLine)}: a JSON value is longer than the limit of ${LIMITS.documentLength} characters. Save the rows as a list of records.`,
      );
    }
    this.#held += text.slice(start);
    if (this.#isOver) this.end();
  }

  end(): void {
    if (this.#depth === 0 && this.#held.trim() === '') return;
    const fault = this.#depth > 0 ? 'the JSON is cut off' : 'text follows the end of the JSON';
    throw invalidFile(atLine(this.#file, this.line), `not valid JSON (${fault}).`);
  }

  #release(rest: string): Member {
    const text = this.#held + rest;
    const line = this.#heldLine + text.slice(0, text.length - text.trimStart().length).split('\n').length - 1;
    [this.#held, this.#heldLine] = ['', this.line];
    this.#count++;
    return { text: text.trim(), line };
  }
}

/** An object's keys and their values' text, in the order of the file. JSON.parse would sort the keys that are numbers. */
export function entriesInOrder(object: string): [key: string, value: string][] {
  return Array.from(new MemberSplitter('', true).split(object), ({ text }) => {
    const [prefix, key] = /^("[^"\\]*(?:\\.[^"\\]*)*")\s*:\s*/s.exec(text) as RegExpExecArray;
    return [JSON.parse(key) as string, text.slice(prefix.length)];
  });
}
