// A file as a stream of bytes, gunzipped if need be.
import { open, stat } from 'node:fs/promises';
import { Readable, pipeline } from 'node:stream';
import { getHeapStatistics } from 'node:v8';
import { createGunzip } from 'node:zlib';
import { OrtholearnError, formatBytes, requireMemory } from '@ortholearn/linalg';
import { showPath } from '@ortholearn/node';
import { LIMITS, invalidFile, overLimit, reasonOf } from '@ortholearn/tables';

const CHUNK_BYTES = 2 ** 18;
const MOST_HELD_BYTES = 2e9;

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

/** A file that is being read. */
export class Source {
  readonly path: string;
  /** The path as messages give it, with the sheet once one is chosen. */
  name: string;
  /** The values that the folders above a shard give to all its rows, as `year=2024/` does. */
  constants?: ReadonlyMap<string, string | null>;
  readonly #notes: string[];
  #size = 0;
  #bytesRead = 0;
  /** Of a gzip file: what has been inflated, which is far behind what has been read. */
  #bytesInflated?: number;

  constructor(path: string, notes: string[]) {
    this.path = path;
    this.name = path === STANDARD_INPUT ? 'standard input' : showPath(path);
    this.#notes = notes;
  }

  /** The share of the file that has been read. A pipe has no size, and counts as read. */
  get progress(): number {
    return this.#size > 0 ? Math.min(1, (this.#bytesInflated ?? this.#bytesRead) / this.#size) : 1;
  }

  /** `bytes` is what the next step will add to the heap. */
  checkHeap(bytes = 0): void {
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    if (used + bytes > 0.85 * limit) {
      throw overLimit(
        `The text in ${this.name} does not fit in Node's heap of ${formatBytes(limit)}. Ignore its text columns, or raise --max-old-space-size.`,
      );
    }
  }

  note(message: string): void {
    this.#notes.push(`${this.name}: ${message}`);
  }

  async *bytes(): AsyncGenerator<Buffer> {
    const [first, stored] = await peek(inFullChunks(this.#stored()));
    const isGzip = first?.[0] === 0x1f && first[1] === 0x8b;
    yield* isGzip ? inFullChunks(this.#gunzip(stored)) : stored;
  }

  async *#stored(): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of this.path === STANDARD_INPUT ? standardInput() : this.#ofFile()) {
        this.#bytesRead += chunk.length;
        this.#requireSize(this.#bytesRead);
        yield chunk;
      }
    } catch (cause) {
      throw asAccessFault(this.name, cause);
    }
  }

  async *#ofFile(): AsyncGenerator<Buffer> {
    const file = await open(this.path);
    try {
      this.#size = (await file.stat()).size;
      this.#requireSize(this.#size);
      yield* file.createReadStream({ highWaterMark: CHUNK_BYTES, autoClose: false });
    } finally {
      await file.close();
    }
  }

  /** For a format whose index is at its end: all the bytes of a pipe or a gzip file, in which nothing can seek. */
  async wholeUnlessSeekable(chunks: AsyncIterable<Buffer>): Promise<Buffer | undefined> {
    if (this.#size > 0 && this.#bytesInflated === undefined) return undefined;
    const held: Buffer[] = [];
    let length = 0;
    for await (const chunk of chunks) {
      held.push(chunk);
      length += chunk.length;
      if (length > MOST_HELD_BYTES)
        throw overLimit(
          `${this.name} must be held in memory, and is over ${formatBytes(MOST_HELD_BYTES)}. Give it as a plain file.`,
        );
      requireMemory(2 * length, `Reading ${this.name}`);
    }
    return Buffer.concat(held);
  }

  /** Refuses compressed data that would grow too much, before or while it is inflated. */
  requireExpansion(expanded: number, stored: number): void {
    this.#requireSize(expanded);
    if (expanded <= Math.max(LIMITS.freelyExpandedBytes, LIMITS.compressionRatio * stored)) return;
    throw overLimit(
      `${this.name} expands to more than ${LIMITS.compressionRatio} times its size. If it is real data, decompress it first, or save it without compression.`,
    );
  }

  async *#gunzip(stored: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    const gunzip = createGunzip({ chunkSize: CHUNK_BYTES });
    // Errors reach the loop below through `gunzip`, so the callback has nothing to do.
    pipeline(Readable.from(stored, { highWaterMark: 1 }), gunzip, () => {});
    let expanded = 0;
    try {
      for await (const chunk of gunzip as AsyncIterable<Buffer>) {
        expanded += chunk.length;
        this.#bytesInflated = gunzip.bytesWritten;
        this.requireExpansion(expanded, this.#bytesInflated);
        yield chunk;
      }
    } catch (cause) {
      if (cause instanceof OrtholearnError) throw cause;
      throw invalidFile(this.name, `the gzip data is damaged or cut off (${reasonOf(cause)}).`);
    }
  }

  #requireSize(bytes: number): void {
    if (bytes <= LIMITS.fileBytes) return;
    throw overLimit(`${this.name} holds more than the limit of ${formatBytes(LIMITS.fileBytes)}.`);
  }
}

function standardInput(): AsyncIterable<Buffer> {
  if (process.stdin.readableDidRead || process.stdin.destroyed)
    throw new Error('it can be read only once, so give all other input as files');
  return process.stdin;
}

/** Whether the files or folders can be read a second time. */
export async function areRegularFiles(paths: readonly string[]): Promise<boolean> {
  if (paths.includes(STANDARD_INPUT)) return false;
  return (await Promise.all(paths.map((path) => stat(path)))).every(
    (found) => found.isFile() || found.isDirectory(),
  );
}

const ACCESS_FAULTS: Partial<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

export function asAccessFault(name: string, cause: unknown): OrtholearnError {
  if (cause instanceof OrtholearnError) return cause;
  const reason = ACCESS_FAULTS[(cause as NodeJS.ErrnoException).code ?? ''] ?? reasonOf(cause);
  return new OrtholearnError('FILE_ACCESS', `Cannot read ${name}: ${reason}.`, { cause });
}

/** Pipes and gunzip give pieces of any size, but a file's kind is told from its first chunk. */
export async function* inFullChunks(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  let length = 0;
  for await (const piece of pieces) {
    held.push(piece);
    length += piece.length;
    if (length < CHUNK_BYTES) continue;
    yield held.length === 1 ? piece : Buffer.concat(held);
    [held, length] = [[], 0];
  }
  if (length > 0) yield Buffer.concat(held);
}

/** The first item, and all the items. Closing the second closes `items`, even before it is started. */
export async function peek<T>(items: AsyncGenerator<T>): Promise<[T | undefined, AsyncGenerator<T>]> {
  async function* twiceTheFirst(): AsyncGenerator<T> {
    let isFirst = true;
    for await (const item of items) {
      if (isFirst) yield item;
      isFirst = false;
      yield item;
    }
  }
  const all = twiceTheFirst();
  const first = await all.next();
  return [first.done ? undefined : first.value, all];
}
