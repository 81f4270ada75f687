// A column's different cells, each parsed once, and read in the light of the others.
import { show } from '@ortholearn/core';
import type { OrtholearnError } from '@ortholearn/linalg';
import { invalidFile } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfCell } from '../table/table.ts';
import { type Cell, isMissing, listOrText, withoutNone } from '../table/words.ts';
import { BrokenList } from './list-syntax.ts';
import { type ParsedCell, bare, parseList } from './parse-list.ts';

export interface ListCells {
  readonly table: Table;
  readonly column: Column;
  /** One for each row. */
  readonly cells: readonly Cell[];
  /** Every cell that is not missing. One that is broken stands here as bare text. */
  readonly parsed: ReadonlyMap<Cell, ParsedCell>;
  /** What is wrong with those that start as a list and are none. */
  readonly broken: ReadonlyMap<Cell, string>;
}

const MOST_IN_RANGE = 100_000;

const asTyped = (cell: Cell): ParsedCell => ({ form: 'bare', pieces: [bare(String(cell))] });

/** R prints c(2L, 3L, 4L) as 2:4. */
function bareInR(cell: Cell, parsed: ParsedCell): ParsedCell {
  const [, first, last] = (/^(\d+):(\d+)$/.exec(String(cell)) ?? []).map(Number);
  const length = last - first + 1;
  if (length > 0 && length <= MOST_IN_RANGE)
    return { form: 'list', pieces: [bare(Array.from({ length }, (_, i) => first + i).join())] };
  return {
    form: 'list',
    pieces: parsed.pieces.map((piece) => ({ ...piece, isQuoted: !/^-?[\d.]+L?$/.test(piece.text) })),
  };
}

export function parseColumn(table: Table, column: Column): ListCells {
  const cells = withoutNone(column.cells(table.rows));
  const [parsed, broken] = [new Map<Cell, ParsedCell>(), new Map<Cell, string>()];
  for (const cell of cells) {
    if (parsed.has(cell) || isMissing(cell)) continue;
    try {
      parsed.set(cell, typeof cell === 'number' ? asTyped(cell) : parseList(cell));
    } catch (error) {
      if (!(error instanceof BrokenList)) throw error;
      parsed.set(cell, asTyped(cell));
      broken.set(cell, error.message);
    }
  }
  const whole = [...parsed].filter(([cell]) => !broken.has(cell));
  // R prints a list of one item without `c(…)`, so there a bare cell is a list too.
  const isFromR = whole.some(
    ([cell, { form }]) => form === 'list' && /^(?:c\(|\w+\(0\)$)/.test(String(cell)),
  );
  // Label Studio writes several choices as {"choices": […]}, and one as it is, with any commas in it.
  const areChoices = whole.some(([cell]) => /^\{\s*["']choices["']\s*:/.test(String(cell)));
  const hasBare = !isFromR && whole.some(([, { form }]) => form === 'bare');
  for (const [cell, each] of whole) {
    if (areChoices && each.form !== 'list')
      parsed.set(cell, { form: 'list', pieces: [{ text: String(cell), isQuoted: true }] });
    else if (each.form === 'enclosed') parsed.set(cell, hasBare ? asTyped(cell) : { ...each, form: 'list' });
    else if (each.form === 'bare' && isFromR) parsed.set(cell, bareInR(cell, each));
  }
  return { table, column, cells, parsed, broken };
}

/** A cell as a message quotes it. */
export const showCell = (cell: Cell): string => show(typeof cell === 'string' ? listOrText(cell) : cell);

/** The error for the first row that has this cell. `fault` goes on from the cell's text. */
export const badList = ({ table, column, cells }: ListCells, cell: Cell, fault: string): OrtholearnError =>
  invalidFile(placeOfCell(table, column, cells.indexOf(cell)), `${showCell(cell)} ${fault}`);
