// Bytes to text, by the byte-order mark, the user's choice or the look of the bytes, in that order.
import { isAscii, isUtf8 } from 'node:buffer';
import { setting } from '@ortholearn/tables';
import type { Source } from './bytes.ts';
import { type Decoder, decoderFor } from './encodings.ts';

/** Carries the text before the fault, from which the caller, who counts lines, finds its place. */
export class NotUtf8 extends Error {
  readonly before: string;

  constructor(bytes: Buffer) {
    super(`this is not valid UTF-8. Save the file as UTF-8, or set ${ENCODING_SETTING}.`);
    this.before = bytes.toString().split('\ufffd', 1)[0];
  }
}

const ENCODING_SETTING = setting('encoding', 'windows-1252');
const SNIFFED_BYTES = 512;

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

export async function chooseDecoder(first: Buffer, source: Source, chosen?: string): Promise<Decoder> {
  const start = first.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const encoding = marked ?? chosen ?? unmarkedUtf16(first);
  if (encoding === undefined) return new Utf8Decoder(source);
  if (/^utf-?8$/i.test(encoding)) return new Utf8Decoder();
  if (!marked && !chosen) source.note(`read as ${encoding}, though it has no byte-order mark.`);

  return decoderFor(encoding);
}

/** In UTF-16, every other byte of digits and Latin letters is zero. */
function unmarkedUtf16(first: Buffer): string | undefined {
  const sample = first.subarray(0, SNIFFED_BYTES);
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, i) => byte === 0 && i % 2 === side).length);
  if (Math.abs(even - odd) <= sample.length / 4) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Where a character that may go on in the next chunk starts. */
function completeLength(bytes: Buffer): number {
  for (let at = bytes.length - 1; at >= Math.max(0, bytes.length - 3); at--) {
    if (bytes[at] >= 0xc0) return at;
  }
  return bytes.length;
}

/** Strict UTF-8. Given a source to tell, it turns to Windows-1252 if the first accents are not UTF-8. */
class Utf8Decoder implements Decoder {
  readonly #source?: Source;
  #seen: 'ascii' | 'utf-8' | 'windows-1252';
  #held: Buffer = Buffer.alloc(0);

  constructor(source?: Source) {
    this.#source = source;
    this.#seen = source ? 'ascii' : 'utf-8';
  }

  write(chunk: Buffer): string {
    const bytes = this.#held.length > 0 ? Buffer.concat([this.#held, chunk]) : chunk;
    const length = completeLength(bytes);
    this.#held = bytes.subarray(length);
    return this.#decode(bytes.subarray(0, length));
  }

  end(): string {
    return this.#decode(this.#held);
  }

  #decode(bytes: Buffer): string {
    if (isAscii(bytes)) return bytes.toString('latin1');
    if (this.#seen !== 'windows-1252' && isUtf8(bytes)) {
      this.#seen = 'utf-8';
      return bytes.toString();
    }
    // Either reading of a file that mixes the two would garble some of its text.
    if (this.#seen === 'utf-8' || (this.#seen === 'ascii' && /[\u0080-\ufffc]/.test(bytes.toString()))) {
      throw new NotUtf8(bytes);
    }
    if (this.#seen === 'ascii') {
      this.#source?.note(`not UTF-8, so read as Windows-1252. If that is wrong, set ${ENCODING_SETTING}.`);
    }
    this.#seen = 'windows-1252';
    // Without `stream`, some releases of Node read this code page as Latin-1, which has no euro sign.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}
