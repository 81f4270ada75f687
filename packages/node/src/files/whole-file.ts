// A file is written beside its place and then renamed, so that a reader, a crash or a full disk meets the
// old file or the new one whole. write-file-atomic does not serve: it takes a short write for success.
import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import { type FileHandle, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileError } from './paths.ts';
import { whileUnfinished } from './unfinished-files.ts';

/** Adds a piece to the end of a file or, given a position, puts it over what is there. */
export type Write = (piece: string | Uint8Array, position?: number) => Promise<void>;

/** Text, bytes, text in pieces, which are written as they come, or a function that writes the pieces. */
export type FileContents =
  string | Uint8Array | Iterable<string> | AsyncIterable<string> | ((write: Write) => Promise<void>);

/** Where a file goes, and where it is written first. */
export interface Destination {
  /** The path as the user gave it, for messages. */
  path: string;
  /** The path with its symbolic links followed, so that a link stays a link. */
  target: string;
  temporary: string;
}

/** One write takes less than 2 GiB. */
const MAX_WRITE_BYTES = 2 ** 30;

const statIfPresent = (path: string): Promise<Stats | undefined> =>
  stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    return undefined;
  });

/** Like `realpath`, but the file, or the file that a link names, need not exist yet. */
async function followLinks(path: string): Promise<string> {
  const folder = await realpath(dirname(path));
  const link = await readlink(path).catch(() => undefined);
  return link === undefined ? join(folder, basename(path)) : followLinks(resolve(folder, link));
}

export async function destinationOf(path: string): Promise<Destination> {
  try {
    if (path.endsWith('/') || path.endsWith(sep)) throw new Error('it names a folder, not a file');
    // Renaming onto a device or a pipe would put a plain file in its place.
    if ((await statIfPresent(path))?.isFile() === false) throw new Error('it is not a regular file');
    const target = await followLinks(path);
    return {
      path,
      target,
      temporary: join(dirname(target), `.ortholearn-${randomBytes(6).toString('hex')}.tmp`),
    };
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

async function writeAll(file: FileHandle, bytes: Uint8Array, position?: number): Promise<void> {
  for (let at = 0; at < bytes.length;) {
    const length = Math.min(bytes.length - at, MAX_WRITE_BYTES);
    const { bytesWritten } = await file.write(
      bytes,
      at,
      length,
      position === undefined ? null : position + at,
    );
    if (bytesWritten === 0) throw new Error('the disk took no more');
    at += bytesWritten;
  }
}

/** Writes the temporary file, with the owner and permissions of the file it will replace. An error leaves none. */
export async function writeTemporary(
  { path, target, temporary }: Destination,
  contents: FileContents,
): Promise<void> {
  try {
    const old = await statIfPresent(target);
    const file = await open(temporary, 'wx', old?.mode);
    try {
      // Only root may give a file away, and some file systems have no permissions.
      if (old) await Promise.allSettled([file.chown(old.uid, old.gid), file.chmod(old.mode)]);
      // A failure names this file at once, since it may pass through the writing of another.
      const write: Write = (piece, position) =>
        writeAll(file, typeof piece === 'string' ? Buffer.from(piece) : piece, position).catch(
          (cause: unknown) => {
            throw fileError('write', path, cause);
          },
        );
      if (typeof contents === 'function') await contents(write);
      else if (typeof contents === 'string' || contents instanceof Uint8Array) await write(contents);
      else for await (const piece of contents) await write(piece);
      await file.sync();
    } finally {
      await file.close();
    }
  } catch (cause) {
    await rm(temporary, { force: true }).catch(() => undefined);
    throw fileError('write', path, cause);
  }
}

async function replace(path: string, contents: FileContents): Promise<void> {
  const destination = await destinationOf(path);
  await whileUnfinished(destination.temporary, async () => {
    await writeTemporary(destination, contents);
    await rename(destination.temporary, destination.target).catch(async (cause: unknown) => {
      await rm(destination.temporary, { force: true });
      throw fileError('write', path, cause);
    });
  });
}

const latestWrites = new Map<string, Promise<void>>();

/** Replaces a file whole or not at all. Writes to one path land in the order of the calls. */
export async function writeFileWhole(path: string, contents: FileContents): Promise<void> {
  const key = resolve(path);
  const write = Promise.allSettled([latestWrites.get(key) ?? Promise.resolve()]).then(() =>
    replace(path, contents),
  );
  latestWrites.set(key, write);
  await write.finally(() => latestWrites.get(key) === write && latestWrites.delete(key));
}
