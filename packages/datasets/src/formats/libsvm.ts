// LIBSVM's text: a class or some labels, and then `index:value` for each feature that is not zero.
import { show } from '@ortholearn/core';
import { indexRange } from '@ortholearn/linalg';
import {
  Column,
  type OpenTable,
  type Plan,
  RowLog,
  type Table,
  ambiguousFile,
  atLine,
  cannotJoin,
  invalidFile,
  isMissing,
  plainNumber,
  requireWidth,
} from '@ortholearn/tables';
import type { Source } from '../source/bytes.ts';
import type { LineBatch } from '../source/lines.ts';

/** The Extreme Classification Repository starts a file with its counts of rows, features and labels. */
const COUNTS = /^(\d+) (\d+) \d+\s*$/;
const SNIFFED_LINES = 20;
const SNIFFED_LENGTH = 200;
const Y_NAME = 'labels';

const withoutComment = (line: string): string => line.split('#', 1)[0];
const FEATURE = { role: 'feature', isText: false } as const;
const newColumn = (): Column => new Column('', FEATURE);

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

/** One of the files whose rows are read as one table, with the range of the indices that it has. */
interface Shard {
  readonly file: string;
  readonly start: number;
  readonly hasZero: boolean;
  readonly end: number;
}

class LibsvmRows implements OpenTable {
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
  readonly #plan: Plan;
  /** Empty until another file's rows are appended. */
  readonly #shards: Shard[] = [];

  constructor(source: Source, plan: Plan) {
    this.#plan = plan;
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

  append(next: OpenTable): boolean {
    if (!(next instanceof LibsvmRows)) return false;
    const [own, other] = [this.declared?.features, next.declared?.features];
    if (own !== undefined && other !== undefined && own !== other)
      throw cannotJoin(next.#file, this.#file, `it declares ${other} features, and not ${own}`);
    const start = this.rows;
    if (this.#shards.length === 0) this.#shards.push(this.#asShard(0));
    this.#shards.push(next.#asShard(start));
    next.features.forEach(
      (part, index) => part && (this.features[index] ??= newColumn()).append(part, start),
    );
    this.labels.append(next.labels, start);
    for (const line of next.log.drain()) this.log.add(line, 0);
    this.rows += next.rows;
    this.isMultilabel ||= next.isMultilabel;
    this.declared ??= next.declared;
    return true;
  }

  finish(notes: string[] = []): Table {
    if (this.rows === 0) throw invalidFile(this.#file, 'it has no rows.');
    const all = this.#asShard(0);
    for (const { file, hasZero, end } of this.#plan.schemaColumns ? [] : this.#shards) {
      const lacked = [
        all.hasZero && !hasZero && 'no index 0',
        end < all.end && `no index from ${end} to ${all.end - 1}`,
      ].filter(Boolean);
      if (lacked.length > 0)
        notes.push(
          `${file}: it has ${lacked.join(' and ').replace(/from (\d+) to \1$/, '$1')}, so its rows are 0 there.`,
        );
    }
    return this.drain();
  }

  /** The rows so far. It starts again, empty. */
  drain(): Table {
    const { schemaColumns } = this.#plan;
    const { indices, names } = featureNames(this, this.#file, schemaColumns?.features);
    const header = {
      file: this.#file,
      names: [...names, schemaColumns?.y ?? Y_NAME],
      declaredY: { positions: [names.length], role: this.isMultilabel ? 'tags' : 'target' },
    } as const;
    const columns = [
      ...indices.map((index) => this.features[index]?.drain() ?? newColumn()),
      this.labels.drain(),
    ];
    this.#plan.uses(header).forEach((use, i) => Object.assign(columns[i], { name: header.names[i], use }));
    const lines = this.log.drain();
    const placeOf = (row: number): string =>
      atLine(this.#shards.findLast(({ start }) => start <= row)?.file ?? this.#file, lines[row]);
    return { header, columns, rows: lines.length, isSparse: true, placeOf };
  }

  #asShard(start: number): Shard {
    return { file: this.#file, start, hasZero: this.hasZero, end: this.end };
  }

  get hasZero(): boolean {
    return this.features[0] !== undefined || this.declared !== undefined;
  }

  /** One past the last index. */
  get end(): number {
    return Math.max(this.features.length, this.declared?.features ?? 0);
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
  { features, hasZero, end }: LibsvmRows,
  file: string,
  wanted: readonly string[] = [],
): { indices: number[]; names: readonly string[] } {
  if (!wanted.every(isOwnName)) {
    // The schema is of another format, whose columns are matched by position.
    const width = features.length - Number(!hasZero);
    if (width > wanted.length || (!hasZero && width < wanted.length))
      throw ambiguousFile(
        file,
        `its indices, up to ${features.length - 1}, cannot be matched to the schema's ${wanted.length} features.`,
      );
    return { indices: wanted.map((_, i) => i + Number(!hasZero)), names: wanted };
  }
  if (wanted.length === 0) {
    const indices = indexRange(Number(!hasZero), end);
    return { indices, names: indices.map(nameOf) };
  }
  const expected = wanted.map((name) => Number(name.slice('feature'.length)));
  const unknown = new Set(Object.keys(features).map(Number));
  for (const index of expected) unknown.delete(index);
  return { indices: expected.concat([...unknown]), names: wanted.concat(Array.from(unknown, nameOf)) };
}

export async function readLibsvm(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<OpenTable> {
  const read = new LibsvmRows(source, plan);
  // Only the whole file shows where its indices start, which a schema of another format needs to know.
  const mayBatch = plan.schemaColumns?.features.every(isOwnName);
  for await (const { lines, first } of batches) {
    lines.forEach((text, i) => read.add(text, first + i));
    if (mayBatch && read.log.hasBatch) await plan.takeRows?.(read.drain());
  }
  const { rows } = read;
  if (read.declared && read.declared.rows !== rows)
    throw invalidFile(source.name, `its first line declares ${read.declared.rows} rows, but it has ${rows}.`);
  if (read.firstBlankLine !== undefined && !read.declared)
    source.note(
      `a line of spaces, such as line ${read.firstBlankLine}, is a row with no label and no feature.`,
    );
  if (read.hasQueries) source.note('its query ids (qid) are not used.');
  return read;
}
