// Blocks of predicted rows to the text of a CSV or JSON file.
import type { Label } from '@ortholearn/core';
import { formatRow } from '@ortholearn/datasets';
import { inPieces } from './terminal.ts';

/** Only JSON holds a list as it is. */
export type OutputCell = Label | string[];

export interface ResultRows {
  header: string[];
  count: number;
  row: (index: number) => OutputCell[];
}

function* eachRow({ count, row }: ResultRows, format: (cells: OutputCell[]) => string): Iterable<string> {
  for (let index = 0; index < count; index++) yield format(row(index));
}

export async function* asCsv(blocks: AsyncIterable<ResultRows>): AsyncIterable<string> {
  let header: string | undefined;
  for await (const block of blocks) {
    if (header === undefined) yield (header = `${formatRow(block.header)}\n`);
    yield* inPieces(eachRow(block, (cells) => formatRow(cells as Label[])));
  }
}

/** A list with an object on each line. */
export async function* asJson(blocks: AsyncIterable<ResultRows>): AsyncIterable<string> {
  let rows = 0;
  for await (const block of blocks) {
    const keys = block.header.map((name) => JSON.stringify(name));
    const format = (cells: OutputCell[]): string =>
      `${rows++ === 0 ? '[' : ','}\n  {${cells.map((cell, i) => `${keys[i]}: ${JSON.stringify(cell)}`).join(', ')}}`;
    yield* inPieces(eachRow(block, format), '');
  }
  yield '\n]\n';
}
