// The XML parts of a workbook, streamed, and known by their local names, since writers differ in their prefixes.
import { formatBytes } from '@ortholearn/linalg';
import { LIMITS, overLimit } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { asFileFault, library } from '../../source/library.ts';
import type { ZipEntry } from '../../source/zip.ts';

const MOST_DEPTH = 100;

export type Attributes = Partial<Record<string, string>>;

export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** The rest of the part is not needed. */
  readonly isDone?: boolean;
}

export const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The standard allows UTF-8 and UTF-16. */
function encodingOf(start: Buffer): string {
  return start[0] === 0xff ? 'utf-16le' : start[0] === 0xfe ? 'utf-16be' : 'utf-8';
}

/** A part that the workbook lacks counts as empty. */
export async function readXml(
  part: ZipEntry | undefined,
  source: Source,
  handler: XmlHandler,
): Promise<void> {
  if (!part) return;
  if (part.size > LIMITS.documentLength) {
    throw overLimit(
      `${source.name} has a part of more than the limit of ${formatBytes(LIMITS.documentLength)}. Save the sheet as CSV.`,
    );
  }
  const { Parser } = await library('htmlparser2', () => import('htmlparser2'));
  let [depth, unclosed] = [0, ''];
  const fault = (reason: string): Error => asFileFault(source, 'workbook', `${part.name} ${reason}`);
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        // The parser's time for each tag grows with the depth.
        if (++depth > MOST_DEPTH) throw fault('is nested too deeply');
        unclosed = name;
        handler.open?.(localName(name), attributes);
      },
      ontext(text) {
        unclosed = '';
        handler.text?.(text);
      },
      onclosetag(name, isImplied) {
        // The parser forgives a tag that is left open, and closes it as it does an empty one.
        if (isImplied && name !== unclosed) throw fault(`leaves <${name}> open`);
        [depth, unclosed] = [depth - 1, ''];
        handler.close?.(localName(name));
      },
    },
    { xmlMode: true },
  );
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for await (const chunk of part.bytes()) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    parser.write(decoder.decode(chunk, { stream: true }));
    if (handler.isDone) return;
    source.checkHeap();
  }
  if (depth > 0) throw fault('ends too soon');
}

/** The text of a shared or an inline string, which may come in runs, each with its own font. */
export class RichText {
  #text = '';
  #isInText = false;
  /** Japanese text carries its pronunciation, which the cell does not show. */
  #isInPhonetic = false;

  open(name: string): void {
    if (name === 'rPh') this.#isInPhonetic = true;
    this.#isInText = name === 't' && !this.#isInPhonetic;
  }

  text(text: string): void {
    if (this.#isInText) this.#text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.#isInPhonetic = false;
    this.#isInText = false;
  }

  take(): string {
    const text = cellText(this.#text);
    this.#text = '';
    return text;
  }
}

/** Excel writes a character that XML cannot hold as `_x000D_`. Line ends become `\n`, as in a CSV file. */
export function cellText(stored: string): string {
  return stored
    .replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r+\n?/g, '\n')
    .trim();
}
