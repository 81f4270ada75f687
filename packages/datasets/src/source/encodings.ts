// Decoders for the encodings other than UTF-8.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import type Iconv from 'iconv-lite';

export interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

let loading: Promise<typeof Iconv | undefined> | undefined;

/** iconv-lite requires Node's own modules, which fails in a bundle that is an ES module. */
function loadIconv(): Promise<typeof Iconv | undefined> {
  // Tried once, since a bundle answers a second try with the half-loaded module.
  loading ??= import('iconv-lite').then(
    (module) => module.default,
    () => undefined,
  );
  return loading;
}

/** Node's own decoder knows the encodings of the web, which leave out UTF-32 and most DOS code pages. */
function builtInDecoder(encoding: string): Decoder {
  try {
    const decoder = new TextDecoder(encoding);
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
  const iconv = await loadIconv();
  if (!iconv) return builtInDecoder(encoding);
  if (iconv.encodingExists(encoding)) return iconv.getDecoder(encoding);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `encoding must be a name such as 'utf-8', 'windows-1252' or 'shift_jis', but got ${show(encoding)}.`,
  );
}
