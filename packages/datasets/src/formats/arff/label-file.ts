// Mulan keeps the names of a set's labels in an XML file: <labels><label name="…"/>…</labels>.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { LIMITS, atLine, invalidFile, overLimit, reasonOf } from '@ortholearn/tables';
import { Source } from '../../source/bytes.ts';
import { readLines, readText } from '../../source/lines.ts';

interface Element {
  '@_name'?: string;
  label?: Element[];
}

/** The XML file with an ARFF file's stem, or with that stem less `-train`, `-test` and `-sparse`. */
export function labelFileBeside(file: string): string | undefined {
  let stem = /^(.*)\.arff(?:\.gz)?$/i.exec(path.basename(file))?.[1];
  while (stem) {
    const base = path.join(path.dirname(file), stem);
    const found = [`${base}.xml`, `${base}.XML`].find((candidate) => existsSync(candidate));
    if (found) return found;
    stem = /^(.*)[-_](?:train|test|sparse)$/i.exec(stem)?.[1];
  }
  return undefined;
}

async function readWhole(source: Source): Promise<string> {
  let text = '';
  for await (const { lines } of readLines(readText(source.bytes(), source), source)) {
    text += `${lines.join('\n')}\n`;
    if (text.length > LIMITS.labelFileLength) {
      throw overLimit(`${source.name} is longer than the limit of ${LIMITS.labelFileLength} characters.`);
    }
  }
  return text.trimStart();
}

/** Labels may nest, to describe a hierarchy. */
function namesUnder({ label = [] }: Element): (string | undefined)[] {
  return label.flatMap((element) => [element['@_name'], ...namesUnder(element)]);
}

export async function readLabelFile(file: string, notes: string[]): Promise<string[]> {
  const source = new Source(file, notes);
  const text = await readWhole(source);
  if (text.includes('<!ENTITY')) throw invalidFile(source.name, 'a label file may not declare entities.');
  const { XMLParser, XMLValidator } = await import('fast-xml-parser');
  const verdict = XMLValidator.validate(text);
  if (verdict !== true) {
    throw invalidFile(atLine(source.name, verdict.err.line), `not valid XML (${reasonOf(verdict.err.msg)}).`);
  }
  const parser = new XMLParser({
    ignoreAttributes: false,
    removeNSPrefix: true,
    // This is what turns on numeric references such as &#39;.
    htmlEntities: true,
    isArray: (tag) => tag === 'label',
  });
  let names;
  try {
    names = namesUnder((parser.parse(text) as { labels?: Element }).labels ?? {});
  } catch (error) {
    throw invalidFile(source.name, `not valid XML (${reasonOf(error)}).`);
  }
  if (names.length > 0 && names.every((name) => name !== undefined)) return names;
  throw invalidFile(source.name, 'expected <labels> with a <label name="…"> for each label.');
}
