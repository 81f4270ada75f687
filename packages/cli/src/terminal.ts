// Results go to standard output; all else to standard error.
import { fstatSync, writeFileSync } from 'node:fs';
import type { Progress, RunOptions } from '@ortholearn/model-selection';
import { askSupervisor, tellSupervisor } from './supervision/supervised.ts';

/** Shows control and direction characters as escapes, so that users' text cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A word as a shell must be given it. */
export const inShell = (word: string): string =>
  /^[\w@%+=:,./][\w@%+=:,./-]*$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** Takes the user and password out of any address in a text. */
function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/\/).*@|(\w+:\/\/)\S*@/g, '$1$2***@');
}

let isProgressShown = false;

export function tell(message: string): void {
  process.stderr.write(`${isProgressShown ? '\r\x1b[K' : ''}${printable(withoutPasswords(message))}\n`);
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

/** What a write meets when its reader, such as `head`, has seen enough. */
const READER_GONE = ['EPIPE', 'ECONNRESET'];
let hasOutputFailed = false;

function noteOutputFailure(error: NodeJS.ErrnoException): void {
  if (hasOutputFailed) return;
  hasOutputFailed = true;
  if (READER_GONE.includes(error.code ?? '')) return;
  tell(`error: Cannot write the output: ${error.message}`);
  process.exitCode ||= 1;
}

/** Lets a command go on to write its files when standard output or error takes no more. */
export function outliveStreams(): void {
  process.stdout.on('error', noteOutputFailure);
  process.stderr.on('error', () => undefined);
}

export const print = (lines: Iterable<string>): Promise<boolean> => printText(inPieces(lines));

/** False if the output took no more, and the rest was not asked for. Piped output is data, and is left exactly as it is. */
export async function printText(pieces: Iterable<string> | AsyncIterable<string>): Promise<boolean> {
  const write = fstatSync(process.stdout.fd).isFile() ? writeToFile : writeToStream;
  for await (const piece of pieces) {
    await write(piece).catch(noteOutputFailure);
    if (hasOutputFailed) return false;
  }
  return true;
}

function writeToStream(text: string): Promise<void> {
  const { stdout } = process;
  return new Promise((resolve, reject) => {
    stdout.write(stdout.isTTY ? printable(text) : text, (error) => (error ? reject(error) : resolve()));
  });
}

/** Node's own stream for a redirected output takes a short write for success. */
async function writeToFile(text: string): Promise<void> {
  writeFileSync(process.stdout.fd, Buffer.from(text));
}

export type ProgressListeners = Partial<Pick<RunOptions, 'onProgress' | 'onShareDone'>>;

/** A smaller gain than this is not worth a message. */
const LEAST_GAIN = 0.002;

/** Runs `work` under a line of progress, if standard error is a terminal. */
export async function withProgress<T>(
  label: string,
  work: (listeners: ProgressListeners) => Promise<T>,
): Promise<T> {
  const onProgress = ({ completed, total, resumed }: Progress): void => {
    if (completed === resumed) tell(`${label}: ${resumed} of ${total} fits are in the checkpoint.`);
  };
  if (!process.stderr.isTTY || !process.send) return work({ onProgress });
  let told = 0;
  const onShareDone = (share: number): void => {
    if (share >= told + LEAST_GAIN) tellSupervisor({ kind: 'progress', share: (told = share) });
  };
  tellSupervisor({ kind: 'progress-start', label: printable(label) });
  isProgressShown = true;
  try {
    return await work({ onProgress, onShareDone });
  } finally {
    await askSupervisor({ kind: 'progress-end' });
    isProgressShown = false;
  }
}

/** Breaks a paragraph between words, to the terminal's width. Piped output keeps it on one line. */
export function wrapped(text: string, width = process.stdout.columns || Infinity): string[] {
  const lines: string[] = [];
  for (const word of printable(text).split(' ')) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + word.length < width) lines[lines.length - 1] = `${last} ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Each after an empty line. */
export const asParagraphs = (texts: readonly string[]): string[] =>
  texts.flatMap((text) => ['', ...wrapped(text)]);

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
