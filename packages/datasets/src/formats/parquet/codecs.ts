// Parquet's compressions. None gives more bytes than a page declares, and that size is checked first.
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { mapValues } from '@ortholearn/core';
import type { Compressors } from 'hyparquet';
import { library } from '../../source/library.ts';

type Decompress = (input: Uint8Array, length: number) => Uint8Array;

/** A page must start where its buffer does for some of the library's readers, and Node's small buffers share one. */
const fromZlib =
  (decompress: typeof gunzipSync): Decompress =>
  (input, length) =>
    new Uint8Array(decompress(input, { maxOutputLength: Math.max(1, length) }));

export async function codecsFor(
  used: ReadonlySet<string>,
  checkPage: (length: number) => void,
): Promise<Compressors> {
  const { snappyUncompress } = await library('hyparquet', () => import('hyparquet'));
  const codecs: Record<string, Decompress> = {
    GZIP: fromZlib(gunzipSync),
    BROTLI: fromZlib(brotliDecompressSync),
    SNAPPY(input, length) {
      const page = new Uint8Array(length);
      snappyUncompress(input, page);
      return page;
    },
  };
  if (used.has('ZSTD')) {
    const { decompress } = await library('fzstd', () => import('fzstd'));
    codecs.ZSTD = (input, length) => decompress(input, new Uint8Array(length));
  }
  if (used.has('LZ4') || used.has('LZ4_RAW')) {
    // The package's index makes a WebAssembly memory, with its 10 GB of address space, for a codec that is not used here.
    const lz4 = await library<typeof import('hyparquet-compressors')>(
      'hyparquet-compressors',
      // @ts-expect-error Only the index has declarations.
      () => import('hyparquet-compressors/src/lz4.js'),
    );
    codecs.LZ4 = lz4.decompressLz4;
    codecs.LZ4_RAW = lz4.decompressLz4Raw;
  }
  return mapValues(codecs, (decompress): Decompress => (input, length) => {
    checkPage(length);
    return decompress(input, length);
  });
}
