// Decoders for the encodings other than UTF-8.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { library } from './library.ts';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Node's own decoder knows the encodings of the web, which leave out UTF-32 and most DOS code pages. */
export function builtInDecoder(encoding: string): Decoder {
  try {
    const decoder = new TextDecoder(encoding);
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1, which has no euro sign.
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch (cause) {
    throw new OrtholearnError(
      'INVALID_OPTION',
      `This bundle cannot read the encoding ${show(encoding)}. Use a name such as 'utf-16le', 'windows-1252' or 'shift_jis', or leave iconv-lite out of the bundle and install it.`,
      { cause },
    );
  }
}

export async function decoderFor(encoding: string): Promise<Decoder> {
  // iconv-lite requires Node's own modules, which fails in a bundle that is an ES module.
  const iconv = (await library('iconv-lite', () => import('iconv-lite')).catch(() => undefined))?.default;
  if (!iconv) return builtInDecoder(encoding);
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `encoding must be a name such as 'utf-8', 'windows-1252' or 'shift_jis', but got ${show(encoding)}.`,
  );
}
