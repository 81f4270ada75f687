// A column's different cells, each parsed once, and read in the light of the others.
import { show } from '@ortholearn/core';
import type { Column } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import { type Cell, isMissing, listOrText, withoutNone } from '../table/words.ts';
import { BrokenList } from './list-syntax.ts';
import { type ParsedCell, bare, parseList } from './parse-list.ts';

export interface ListCells {
  /** One for each row. */
  readonly cells: readonly Cell[];
  /** Every cell that is not missing. One that is broken stands here as bare text. */
  readonly parsed: ReadonlyMap<Cell, ParsedCell>;
  /** What is wrong with those that start as a list and are none. */
  readonly broken: ReadonlyMap<Cell, string>;
  /** R prints a list of one item without `c(…)`, so there a bare cell is a list too. */
  readonly isFromR: boolean;
}

const MOST_IN_RANGE = 100_000;

export const asTyped = (cell: Cell): ParsedCell => ({ form: 'bare', pieces: [bare(String(cell))] });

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
  return { cells, parsed, broken, isFromR };
}

/** A cell as a message quotes it. */
export const showCell = (cell: Cell): string => show(typeof cell === 'string' ? listOrText(cell) : cell);
