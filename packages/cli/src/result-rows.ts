// Blocks of predicted rows to the text of a CSV, JSON or JSON Lines file.
import type { Label } from '@ortholearn/core';
import { formatRow } from '@ortholearn/datasets';
import { OrtholearnError } from '@ortholearn/linalg';
import type { Ids } from '@ortholearn/tables';
import { inPieces } from './terminal.ts';

/** Only JSON holds a list as it is. */
export type OutputCell = Label | Label[];

export interface ResultRows {
  header: string[];
  count: number;
  row: (index: number) => OutputCell[];
  ids: Ids | undefined;
}

/** Tags are parted as the training file's were. Where a name would be cut by that, every cell is a JSON list. */
export function tagsInOneCell(names: readonly string[], given = ';'): (tags: string[]) => string {
  const separator = given === 'space' ? ' ' : given;
  const isPlain = (name: string): boolean =>
    !name.includes(separator) && !/^['"]|[;|,\n{}]|^\[.*\]$/s.test(name);
  return names.every(isPlain) ? (tags) => tags.join(separator) : (tags) => JSON.stringify(tags);
}

/** The same with any ids as the first column. */
function withIds({ header, count, row, ids }: ResultRows): Omit<ResultRows, 'ids'> {
  if (!ids) return { header, count, row };
  // A tag may bear the id column's name, and a JSON object would keep only one of the two.
  let { name } = ids;
  while (header.includes(name)) name = `_${name}`;
  return { header: [name, ...header], count, row: (index) => [ids.values[index], ...row(index)] };
}

/** Rows as JSON objects, each on one line. */
function objectsOf(header: readonly string[]): (cells: OutputCell[]) => string {
  const keys = header.map((name) => JSON.stringify(name));
  return (cells) => `{${cells.map((cell, i) => `${keys[i]}: ${JSON.stringify(cell)}`).join(', ')}}`;
}

function* eachRow(
  { count, row }: Pick<ResultRows, 'count' | 'row'>,
  format: (cells: OutputCell[]) => string,
): Iterable<string> {
  for (let index = 0; index < count; index++) yield format(row(index));
}

export async function* asCsv(blocks: AsyncIterable<ResultRows>): AsyncIterable<string> {
  let header: string[] | undefined;
  for await (const given of blocks) {
    const block = withIds(given);
    if (header === undefined) yield `${formatRow((header = block.header))}\n`;
    if (block.header.length !== header.length) {
      throw new OrtholearnError(
        'INVALID_FILE',
        'Only part of the input has ids, so the columns of CSV would shift. Give every row an id, or use --json.',
      );
    }
    yield* inPieces(eachRow(block, (cells) => formatRow(cells as Label[])));
  }
}

/** A list with an object on each line. */
export async function* asJson(blocks: AsyncIterable<ResultRows>): AsyncIterable<string> {
  let rows = 0;
  for await (const given of blocks) {
    const block = withIds(given);
    const objectOf = objectsOf(block.header);
    yield* inPieces(
      eachRow(block, (cells) => `${rows++ === 0 ? '[' : ','}\n  ${objectOf(cells)}`),
      '',
    );
  }
  yield '\n]\n';
}

/** JSON Lines, with all of a row's numbers in one list, as a vector store takes them. */
export async function* asVectorLines(blocks: AsyncIterable<ResultRows>): AsyncIterable<string> {
  for await (const given of blocks) {
    const block = withIds({
      ...given,
      header: ['embedding'],
      row: (index) => [given.row(index) as number[]],
    });
    yield* inPieces(eachRow(block, objectsOf(block.header)));
  }
}
