// LIBSVM's text: a class or some labels, and then `index:value` for each feature that is not zero.
import { show } from '@ortholearn/core';
import {
  Column,
  type Plan,
  RowLog,
  type Table,
  ambiguousFile,
  atLine,
  invalidFile,
  isMissing,
  plainNumber,
  requireWidth,
} from '@ortholearn/tables';
import type { Source } from '../source/bytes.ts';
import type { LineBatch } from '../source/lines.ts';
import { drainRows } from './drain.ts';

/** The Extreme Classification Repository starts a file with its counts of rows, features and labels. */
const COUNTS = /^(\d+) (\d+) \d+\s*$/;
const SNIFFED_LINES = 20;
const SNIFFED_LENGTH = 200;
const Y_NAME = 'labels';

const withoutComment = (line: string): string => line.split('#', 1)[0];
const newColumn = (): Column => new Column('', { role: 'feature', isText: false });

export function looksLikeLibsvm(lines: readonly string[]): boolean {
  const rows = lines
    .map((line) => withoutComment(line.slice(0, SNIFFED_LENGTH)))
    .filter((line) => line.trim() !== '')
    .slice(0, SNIFFED_LINES);
  const withPairs = rows.filter((line) =>
    /^[-+.,\d ]*[\t ](?:qid:\d+ )?\d+:[-+.\deE]+(?:\s+\d+(?::|$)|\s*$)/.test(line),
  );
  return (
    2 * withPairs.length > rows.length &&
    rows.every((line) => /^(?:[-+.,:\d\seE]|qid|nan)*[qnia]*$/.test(line))
  );
}

class LibsvmRows {
  readonly log: RowLog;
  readonly labels = newColumn();
  /** By the index in the file, with holes for the indices that it never has. */
  readonly features: (Column | undefined)[] = [];
  /** This counts over all batches. */
  rows = 0;
  isMultilabel = false;
  hasQueries = false;
  firstBlankLine?: number;
  declared?: { rows: number; features: number };
  readonly #file: string;

  constructor(source: Source, plan: Plan) {
    this.log = new RowLog(source, plan);
    this.#file = source.name;
  }

  add(whole: string, line: number): void {
    const text = withoutComment(whole);
    // A row with no label and no feature is written as a space.
    if (text === '' || (text !== whole && text.trim() === '')) return;
    const counts = this.rows === 0 && !this.declared ? COUNTS.exec(text) : null;
    if (counts) {
      this.declared = { rows: Number(counts[1]), features: Number(counts[2]) };
      return requireWidth(this.declared.features, atLine(this.#file, line));
    }
    const tokens = text
      .replace(/, +(?![^\s,]*:)/g, ',')
      .split(/\s+/)
      .filter(Boolean);
    if (tokens.length === 0) this.firstBlankLine ??= line;
    const label = tokens.length > 0 && !tokens[0].includes(':') ? (tokens.shift() as string) : undefined;
    this.isMultilabel ||= label === undefined || label.includes(',');
    this.labels.add(this.log.rows, label ?? '[]');
    for (const token of tokens) this.#addPair(token, line);
    this.log.add(line, tokens.length);
    this.rows++;
  }

  #addPair(token: string, line: number): void {
    const colon = token.indexOf(':');
    if (token.startsWith('qid:')) return void (this.hasQueries = true);
    const [index, value] = [plainNumber(token, 0, colon), plainNumber(token, colon + 1)];
    if (!Number.isInteger(index) || index < 0 || (Number.isNaN(value) && !isMissing(token.slice(colon + 1))))
      throw invalidFile(
        atLine(this.#file, line),
        `expected an index and a finite number, as in 3:0.5, but found ${show(token)}.`,
      );
    if (index >= this.features.length) requireWidth(index, atLine(this.#file, line));
    const column = (this.features[index] ??= newColumn());
    if (column.lastRow === this.log.rows)
      throw invalidFile(atLine(this.#file, line), `index ${index} comes twice.`);
    column.addNumber(this.log.rows, value);
  }
}

const isOwnName = (name: string): boolean => /^feature\d+$/.test(name);
const nameOf = (index: number): string => `feature${index}`;

/** The name of each index. A file leaves out the features that are zero in all its rows, so a schema may know more. */
function featureNames(
  { features, declared }: LibsvmRows,
  file: string,
  wanted: readonly string[] = [],
): Map<number, string> {
  const hasZero = features[0] !== undefined || declared !== undefined;
  if (!wanted.every(isOwnName)) {
    // The schema is of another format, whose columns are matched by position.
    const width = features.length - Number(!hasZero);
    if (width > wanted.length || (!hasZero && width < wanted.length))
      throw ambiguousFile(
        file,
        `its indices, up to ${features.length - 1}, cannot be matched to the schema's ${wanted.length} features.`,
      );
    return new Map(wanted.map((name, i) => [i + Number(!hasZero), name]));
  }
  const end = Math.max(features.length, declared?.features ?? 0);
  const own = Array.from({ length: end }, (_, index) => index).filter((index) =>
    wanted.length > 0 ? features[index] !== undefined : hasZero || index > 0,
  );
  const indices = [...own, ...wanted.map((name) => Number(name.slice('feature'.length)))];
  return new Map(indices.map((index) => [index, nameOf(index)]));
}

function tableOf(read: LibsvmRows, file: string, plan: Plan): Table {
  const byIndex = featureNames(read, file, plan.schemaColumns?.features);
  const columns = [
    ...Array.from(byIndex.keys(), (index) => read.features[index] ?? newColumn()),
    read.labels,
  ];
  const header = {
    file,
    names: [...byIndex.values(), plan.schemaColumns?.y ?? Y_NAME],
    declaredY: { positions: [byIndex.size], role: read.isMultilabel ? 'tags' : 'target' },
  } as const;
  const table = drainRows(header, columns, read.log, true);
  plan.uses(header).forEach((use, i) => Object.assign(table.columns[i], { name: header.names[i], use }));
  return table;
}

export async function readLibsvm(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<Table> {
  const read = new LibsvmRows(source, plan);
  // Only the whole file shows where its indices start, which a schema of another format needs to know.
  const mayBatch = plan.schemaColumns?.features.every(isOwnName);
  for await (const { lines, first } of batches) {
    lines.forEach((text, i) => read.add(text, first + i));
    if (mayBatch && read.log.hasBatch) await plan.takeRows?.(tableOf(read, source.name, plan));
  }
  const { rows } = read;
  if (rows === 0) throw invalidFile(source.name, 'it has no rows.');
  if (read.declared && read.declared.rows !== rows)
    throw invalidFile(source.name, `its first line declares ${read.declared.rows} rows, but it has ${rows}.`);
  if (read.firstBlankLine !== undefined && !read.declared)
    source.note(
      `a line of spaces, such as line ${read.firstBlankLine}, is a row with no label and no feature.`,
    );
  if (read.hasQueries) source.note('its query ids (qid) are not used.');
  return tableOf(read, source.name, plan);
}
