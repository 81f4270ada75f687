// Results go to standard output; all else to standard error.
import { once } from 'node:events';
import { fstatSync, writeFileSync } from 'node:fs';
import type { Progress } from '@ortholearn/model-selection';
import { SingleBar } from 'cli-progress';

/** Shows control and direction characters as escapes, so that users' text cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Takes the user and password out of any address in a text. */
function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/).*@|(\w+:\/\/)\S*@/g, '$1$2***@');
}

let bar: SingleBar | undefined;

export function tell(message: string): void {
  process.stderr.write(`${bar ? '\r\x1b[K' : ''}${printable(withoutPasswords(message))}\n`);
}

/** Lines with their ends, joined into pieces of a size that is quick to write. */
export function* inPieces(lines: Iterable<string>, end = '\n'): Iterable<string> {
  let piece = '';
  for (const line of lines) {
    if ((piece += line + end).length < 2 ** 16) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

export const print = (lines: Iterable<string>): Promise<void> => printText(inPieces(lines));

/** Piped output is data, and is left exactly as it is. */
export async function printText(pieces: Iterable<string> | AsyncIterable<string>): Promise<void> {
  const { stdout } = process;
  const isFile = fstatSync(stdout.fd).isFile();
  for await (const piece of pieces) {
    if (isFile) writeToFile(stdout.fd, piece);
    else if (!stdout.write(stdout.isTTY ? printable(piece) : piece)) await once(stdout, 'drain');
  }
}

/** Node's own stream for a redirected output takes a short write for success. */
function writeToFile(descriptor: number, text: string): void {
  try {
    writeFileSync(descriptor, Buffer.from(text));
  } catch (error) {
    process.stdout.emit('error', error);
  }
}

/** Runs `work` under a progress bar, if standard error is a terminal. */
export async function withProgress<T>(
  label: string,
  work: (onProgress: (progress: Progress) => void) => Promise<T>,
): Promise<T> {
  if (process.stderr.isTTY) {
    bar = new SingleBar({
      format: '{label} {bar} {percentage}% · {duration_formatted}',
      barCompleteChar: '█',
      barIncompleteChar: '░',
      barsize: 30,
      clearOnComplete: true,
      linewrap: true,
    });
    bar.start(1, 0, { label: printable(label) });
  }
  try {
    return await work(({ completed, total, resumed }) => {
      if (completed === resumed) tell(`${label}: ${resumed} of ${total} fits are in the checkpoint.`);
      bar?.update(completed / total);
    });
  } finally {
    bar?.stop();
    bar = undefined;
  }
}

/** Left-aligned columns. */
export function formatTable(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/[\n\t]/g, ' ')));
  const widths = cells[0].map((_, column) => Math.max(...cells.map((row) => row[column].length)));
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}
