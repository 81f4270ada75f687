// The parts of a workbook that its sheets share: their list, the strings and the number formats.
import { posix } from 'node:path';
import type { Source } from '../../source/bytes.ts';
import { asFileFault } from '../../source/library.ts';
import type { ZipEntry } from '../../source/zip.ts';
import { type TimeKind, timeKindOf } from './dates.ts';
import { RichText, localName, readXml } from './xml.ts';

export interface Sheet {
  readonly name: string;
  readonly isHidden: boolean;
  /** None for a chart, a dialog or macros. */
  readonly part?: ZipEntry;
}

export interface Workbook {
  readonly sheets: readonly Sheet[];
  readonly strings: readonly string[];
  /** By the number of a cell's style. */
  readonly timeKinds: readonly (TimeKind | undefined)[];
  readonly is1904: boolean;
}

interface Relation {
  /** The last word of its type, which is the same in strict workbooks. */
  readonly kind: string;
  readonly path: string;
}

async function readRelations(part: ZipEntry | undefined, source: Source): Promise<Map<string, Relation>> {
  const relations = new Map<string, Relation>();
  await readXml(part, source, {
    open(name, { Id = '', Type = '', Target = '' }) {
      const path = posix.resolve('/xl', Target.replaceAll('\\', '/')).slice(1);
      if (name === 'Relationship') relations.set(Id, { kind: posix.basename(Type), path });
    },
  });
  return relations;
}

async function readStrings(part: ZipEntry | undefined, source: Source): Promise<string[]> {
  const [strings, rich] = [[] as string[], new RichText()];
  await readXml(part, source, {
    open: (name) => rich.open(name),
    text: (text) => rich.text(text),
    close: (name) => (name === 'si' ? void strings.push(rich.take()) : rich.close(name)),
  });
  return strings;
}

async function readTimeKinds(part: ZipEntry | undefined, source: Source): Promise<(TimeKind | undefined)[]> {
  const [codes, ids] = [new Map<number, string | undefined>(), [] as number[]];
  // Named styles and conditional formats have elements of the same names.
  let list = '';
  await readXml(part, source, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmts' || name === 'cellXfs') list = name;
      if (list === 'numFmts' && name === 'numFmt') codes.set(Number(numFmtId), formatCode);
      if (list === 'cellXfs' && name === 'xf') ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  const kinds = new Map(Array.from(new Set(ids), (id) => [id, timeKindOf(id, codes.get(id))]));
  return ids.map((id) => kinds.get(id));
}

export async function readWorkbook(entries: readonly ZipEntry[], source: Source): Promise<Workbook> {
  const parts = new Map(entries.map((entry) => [entry.name.toLowerCase(), entry]));
  const partAt = (path: string): ZipEntry | undefined => parts.get(path.toLowerCase());
  const relations = await readRelations(partAt('xl/_rels/workbook.xml.rels'), source);
  const partOfKind = (wanted: string): ZipEntry | undefined =>
    partAt([...relations.values()].find(({ kind }) => kind === wanted)?.path ?? `xl/${wanted}.xml`);

  const sheets: Sheet[] = [];
  let is1904 = false;
  await readXml(partAt('xl/workbook.xml'), source, {
    open(element, attributes) {
      const { name = '', state = 'visible', date1904 } = attributes;
      if (element === 'workbookPr') is1904 ||= date1904 === '1' || date1904 === 'true';
      if (element !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1];
      const relation = relations.get(id ?? '');
      const part = relation?.kind === 'worksheet' ? partAt(relation.path) : undefined;
      if (relation?.kind === 'worksheet' && !part)
        throw asFileFault(source, 'workbook', `${relation.path} is not there`);
      sheets.push({ name, isHidden: state !== 'visible', part });
    },
  });
  return {
    sheets,
    strings: await readStrings(partOfKind('sharedStrings'), source),
    timeKinds: await readTimeKinds(partOfKind('styles'), source),
    is1904,
  };
}
