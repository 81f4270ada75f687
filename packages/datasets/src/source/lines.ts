import { LIMITS, ambiguousFile, atLine, overLimit } from '@ortholearn/tables';
import type { Source } from './bytes.ts';
import { NotUtf8, chooseDecoder } from './decode.ts';
import type { Decoder } from './encodings.ts';

/** Lines come many at a time, because an `await` for each would cost more than parsing it. */
export interface LineBatch {
  readonly lines: string[];
  /** The number of the first, from 1. */
  readonly first: number;
}

const LINE_END = /\r\n|\r|\n/;
// A batch reaches one of these, so that the first is a fair sample of the file.
const BATCH_LINES = 256;
const BATCH_LENGTH = 4e6;

async function* decode(chunks: AsyncIterable<Buffer>, source: Source, encoding?: string) {
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    decoder ??= await chooseDecoder(chunk, source, encoding);
    yield decoder.write(chunk);
  }
  yield decoder?.end() ?? '';
}

export async function* readLines(
  chunks: AsyncIterable<Buffer>,
  source: Source,
  encoding?: string,
): AsyncGenerator<LineBatch> {
  let lines: string[] = [];
  let first = 1;
  let length = 0;
  let unfinished = '';
  let endedInReturn = false;
  const place = (further = 0) => atLine(source.name, first + lines.length + further);

  try {
    for await (let text of decode(chunks, source, encoding)) {
      if (text === '') continue;
      if (first === 1 && length === 0) text = text.replace(/^\ufeff/, '');
      if (endedInReturn && text.startsWith('\n')) text = text.slice(1);
      endedInReturn = text.endsWith('\r');
      length += text.length;

      const pieces = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
      pieces[0] = unfinished + pieces[0];
      if (pieces[0].length > LIMITS.lineLength) {
        throw overLimit(`${place()}: longer than the limit of ${LIMITS.lineLength} characters.`);
      }
      unfinished = pieces.pop() ?? '';
      lines = lines.concat(pieces);
      if (lines.length >= BATCH_LINES || (lines.length > 1 && length >= BATCH_LENGTH)) {
        yield { lines, first };
        [first, lines, length] = [first + lines.length, [], 0];
      }
    }
  } catch (error) {
    if (!(error instanceof NotUtf8)) throw error;
    throw ambiguousFile(place(error.before.split(LINE_END).length - 1), error.message);
  }
  if (unfinished !== '') lines.push(unfinished);
  if (lines.length > 0) yield { lines, first };
}
