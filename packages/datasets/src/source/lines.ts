import { LIMITS, ambiguousFile, atLine, overLimit } from '@ortholearn/tables';
import type { Source } from './bytes.ts';
import { EncodingFault, decode } from './decode.ts';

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

/** The file's text in pieces, none of them empty, without a byte-order mark. */
export async function* readText(
  chunks: AsyncIterable<Buffer>,
  source: Source,
  encoding?: string,
): AsyncGenerator<string> {
  let isFirst = true;
  for await (const piece of decode(chunks, source, encoding)) {
    const text = isFirst ? piece.replace(/^\ufeff/, '') : piece;
    isFirst = false;
    if (text !== '') yield text;
  }
}

/** Gives a fault in the encoding its place. `line` is where the text that was being decoded starts. */
export function placed(error: unknown, source: Source, line: number): unknown {
  if (!(error instanceof EncodingFault)) return error;
  return ambiguousFile(atLine(source.name, line + error.before.split(LINE_END).length - 1), error.message);
}

export async function* readLines(texts: AsyncIterable<string>, source: Source): AsyncGenerator<LineBatch> {
  let lines: string[] = [];
  let first = 1;
  let length = 0;
  let unfinished = '';
  let endedInReturn = false;

  try {
    for await (let text of texts) {
      if (endedInReturn && text.startsWith('\n')) text = text.slice(1);
      endedInReturn = text.endsWith('\r');
      length += text.length;

      const pieces = text.includes('\r') ? text.split(LINE_END) : text.split('\n');
      pieces[0] = unfinished + pieces[0];
      if (pieces[0].length > LIMITS.lineLength) {
        throw overLimit(
          `${atLine(source.name, first + lines.length)}: longer than the limit of ${LIMITS.lineLength} characters.`,
        );
      }
      unfinished = pieces.pop() ?? '';
      lines = lines.concat(pieces);
      if (lines.length >= BATCH_LINES || (lines.length > 1 && length >= BATCH_LENGTH)) {
        yield { lines, first };
        [first, lines, length] = [first + lines.length, [], 0];
      }
    }
  } catch (error) {
    throw placed(error, source, first + lines.length);
  }
  if (unfinished !== '') lines.push(unfinished);
  if (lines.length > 0) yield { lines, first };
}
