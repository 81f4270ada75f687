// The entries of a zip archive, held to the limits by their declared sizes before any is inflated.
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { LIMITS, overLimit } from '@ortholearn/tables';
import type { Entry, Options, ZipFile } from 'yauzl';
import { type Source, inFullChunks } from './bytes.ts';
import { asFileFault, library } from './library.ts';

export interface ZipEntry {
  readonly name: string;
  /** Once inflated. An entry that holds more or less is refused as it is read. */
  readonly size: number;
  bytes(): AsyncGenerator<Buffer>;
}

async function* bytesOf(zip: ZipFile, entry: Entry, source: Source): AsyncGenerator<Buffer> {
  try {
    const stream = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
    let checksum = 0;
    for await (const chunk of inFullChunks(stream)) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error(`the checksum of ${entry.fileName} is wrong`);
  } catch (cause) {
    throw asFileFault(source, 'archive', cause);
  }
}

/** Reads the archive from `content`, or else from the source's file. */
export async function withZipEntries<T>(
  source: Source,
  content: Buffer | undefined,
  read: (entries: ZipEntry[]) => Promise<T>,
): Promise<T> {
  const { default: yauzl } = await library('yauzl', () => import('yauzl'));
  const entries: ZipEntry[] = [];
  let zip: ZipFile | undefined;
  try {
    const options = { autoClose: false, lazyEntries: true };
    const opened = await (content
      ? promisify<Buffer, Options, ZipFile>(yauzl.fromBuffer)(content, options)
      : promisify<string, Options, ZipFile>(yauzl.open)(source.path, options));
    zip = opened;
    if (zip.entryCount > LIMITS.archiveEntries)
      throw overLimit(`${source.name} has more than the limit of ${LIMITS.archiveEntries} entries.`);
    let expanded = 0;
    while (entries.length < zip.entryCount) {
      zip.readEntry();
      const [entry] = (await once(zip, 'entry')) as [Entry];
      expanded += entry.uncompressedSize;
      source.requireExpansion(expanded, zip.fileSize);
      entries.push({
        name: entry.fileName,
        size: entry.uncompressedSize,
        bytes: () => bytesOf(opened, entry, source),
      });
    }
  } catch (cause) {
    zip?.close();
    throw asFileFault(source, 'archive', cause);
  }
  try {
    return await read(entries);
  } finally {
    zip.close();
  }
}
