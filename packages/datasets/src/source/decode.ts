// Bytes to text, by the byte-order mark, the user's choice or the look of the bytes, in that order.
import { isAscii, isUtf8 } from 'node:buffer';
import { setting } from '@ortholearn/tables';
import { type Source, peek } from './bytes.ts';
import { type Decoder, builtInDecoder, decoderFor } from './encodings.ts';
import { Evidence, WESTERN, firstRun, guessEncoding } from './guess-encoding.ts';

/** Carries the text before the fault, from which the caller, who counts lines, finds its place. */
export class EncodingFault extends Error {
  readonly before: string;

  constructor(before: string, message: string) {
    super(message);
    this.before = before;
  }
}

/** How far to read on from the first byte outside ASCII, while the bytes leave the encoding in doubt. */
const MOST_HELD_BYTES = 2 ** 24;
const SNIFFED_BYTES = 512;

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The text in pieces, of which some may be empty. */
export async function* decode(
  bytes: AsyncIterable<Buffer>,
  source: Source,
  chosen?: string,
): AsyncGenerator<string> {
  const [first, chunks] = await peek(inWholeCharacters(bytes));
  if (!first) return;
  try {
    const start = first.toString('hex', 0, 4);
    const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
    const encoding = marked ?? chosen ?? unmarkedUtf16(first);
    if (encoding && !marked && !chosen) source.note(`read as ${encoding}, though it has no byte-order mark.`);
    if (encoding === undefined) yield* decodeUnmarked(chunks, source);
    else
      yield* /^utf-?8$/i.test(encoding) ? decodeUtf8(chunks) : decodeBy(await decoderFor(encoding), chunks);
  } finally {
    await chunks.return(undefined);
  }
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

/** Chunks that cut no character of UTF-8 in two. */
async function* inWholeCharacters(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    const length = completeLength(bytes);
    rest = bytes.subarray(length);
    yield bytes.subarray(0, length);
  }
  if (rest.length > 0) yield rest;
}

async function* decodeBy(decoder: Decoder, chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const chunk of chunks) yield decoder.write(chunk);
  yield decoder.end() ?? '';
}

async function* decodeUtf8(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  for await (const chunk of chunks) {
    if (!isUtf8(chunk)) {
      const text = chunk.toString('latin1');
      const likely = (await guessEncoding(text, new Evidence().add(text)))?.encoding;
      throw new EncodingFault(
        text.slice(0, firstRun(text, false)),
        'this is not valid UTF-8. Correct it or, if the whole file is in another encoding, ' +
          // One stray byte looks Western, whatever the rest of the file is.
          `set ${setting('encoding', likely && likely !== WESTERN ? likely : 'NAME')}.`,
      );
    }
    yield chunk.toString(isAscii(chunk) ? 'latin1' : 'utf8');
  }
}

/** Every byte is valid in Windows-1252, so only the evidence shows that a later part of the file is UTF-8. */
async function* withoutUtf8(chunks: AsyncIterable<Buffer>, evidence: Evidence): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    const text = chunk.toString('latin1');
    if (evidence.add(text).hasUtf8) {
      throw new EncodingFault(
        text.slice(0, firstRun(text, true)),
        `this is UTF-8, and the text above is not. Save the whole file as UTF-8, or set ${setting('encoding', 'NAME')}.`,
      );
    }
    yield chunk;
  }
}

/** ASCII reads the same in all the encodings. What follows it is held until it shows which one it is in. */
async function* decodeUnmarked(chunks: AsyncGenerator<Buffer>, source: Source): AsyncGenerator<string> {
  const [held, evidence] = [[] as Buffer[], new Evidence()];
  for (let length = 0; length < MOST_HELD_BYTES && !evidence.isEnough;) {
    const next = await chunks.next();
    if (next.done) break;
    const text = next.value.toString('latin1');
    if (held.length === 0 && isAscii(next.value)) yield text;
    else {
      held.push(next.value);
      evidence.add(text);
      length += text.length;
    }
  }
  async function* heldAnd(rest: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    yield* held.splice(0);
    yield* rest;
  }
  const guess = held.every((chunk) => isUtf8(chunk))
    ? undefined
    : await guessEncoding(Buffer.concat(held).toString('latin1'), evidence);
  if (guess) source.note(guess.note);
  if (!guess) yield* decodeUtf8(heldAnd(chunks));
  else if (guess.encoding === WESTERN)
    yield* decodeBy(builtInDecoder(WESTERN), heldAnd(withoutUtf8(chunks, evidence)));
  else yield* decodeBy(await decoderFor(guess.encoding), heldAnd(chunks));
}
