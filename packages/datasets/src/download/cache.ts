// A file is taken from the cache only if it has the right checksum, and is put there only whole.
import { createHash } from 'node:crypto';
import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { OrtholearnError } from '@ortholearn/linalg';
import { showPath, writeFileWhole } from '@ortholearn/node';
import { reasonOf } from '@ortholearn/tables';
import type { RemoteFile } from './catalogue.ts';

const isIntact = (bytes: Buffer, sha256: string) =>
  createHash('sha256').update(bytes).digest('hex') === sha256;

async function download(url: URL, size: number, sha256: string, signal?: AbortSignal): Promise<Buffer> {
  const response = await fetch(url, { signal });
  if (!response.ok || !response.body) {
    await response.body?.cancel();
    throw new Error(`the server answered ${response.status}`);
  }
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
    length += chunk.length;
    if (length > size) throw new Error(`it is longer than the expected ${size} bytes`);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  if (!isIntact(bytes, sha256)) throw new Error('its SHA-256 checksum is not the expected one');
  return bytes;
}

async function store(target: string, bytes: Buffer): Promise<void> {
  try {
    await mkdir(path.dirname(target), { recursive: true });
    await writeFileWhole(target, bytes);
  } catch (cause) {
    throw new OrtholearnError(
      'FILE_ACCESS',
      `Cannot write ${showPath(target)}: ${reasonOf((cause as Error).cause ?? cause)}. Set cacheDir or ORTHOLEARN_CACHE to another folder.`,
      { cause },
    );
  }
}

export async function ensureCached(
  [name, size, sha256]: RemoteFile,
  url: URL,
  target: string,
  signal?: AbortSignal,
): Promise<void> {
  const cached = await readFile(target).catch(() => undefined);
  if (cached && isIntact(cached, sha256)) return;
  const bytes = await download(url, size, sha256, signal).catch((cause: unknown) => {
    if (signal?.aborted)
      throw new OrtholearnError('ABORTED', `The download of ${name} was aborted.`, { cause });
    // fetch says only "fetch failed", and keeps the reason one level down.
    const reason = reasonOf((cause as Error).cause ?? cause) || 'no connection';
    throw new OrtholearnError(
      'DOWNLOAD_FAILED',
      `Cannot download ${url.href}: ${reason}. If this machine is offline, set mirror or ORTHOLEARN_MIRROR, ` +
        `or put the file at ${showPath(target)}.`,
      { cause },
    );
  });
  await store(target, bytes);
}
