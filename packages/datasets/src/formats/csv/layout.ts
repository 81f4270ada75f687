// Which cells of a row go to which column of the table.
import { show } from '@ortholearn/core';
import { indexRange } from '@ortholearn/linalg';
import {
  Column,
  type Header,
  type Plan,
  type Table,
  type Use,
  ambiguousFile,
  count,
  fold,
  invalidFile,
  isMissing,
  offerOfColumns,
  positionalName,
  setting,
  showSome,
} from '@ortholearn/tables';
import type { HeaderRow } from './header.ts';
import { RepeatedColumn } from './repeated.ts';

/** Unnamed columns after free text that are filled in fewer rows hold what an unquoted delimiter cut off it. */
const SPILLED_SHARE = 0.1;
/** From this many columns, naming those to use is likely less work than settling the others. */
const WIDE = 10;
/** doccano's export has these, in this mix of cases. */
const OF_DOCCANO = ['id', 'text', 'label', 'Comments'];

export interface Field {
  readonly column: Column;
  /** Of its cells in a row. */
  readonly positions: readonly number[];
  /** Set if there are several, and they are used. */
  readonly repeated?: RepeatedColumn;
}

const isSameUse = (a: Use, b: Use): boolean => a.role === b.role && a.holds === b.holds;

export class Layout {
  header: Header;
  readonly fields: Field[];
  /** The cells of a row that the fields take. */
  width: number;
  readonly row: HeaderRow;
  readonly #plan: Plan;

  constructor(row: HeaderRow, plan: Plan) {
    this.row = row;
    this.#plan = plan;
    this.width = row.names.length;
    const positionsOf = new Map<string, number[]>();
    row.names.forEach((name, i) => positionsOf.get(name)?.push(i) ?? positionsOf.set(name, [i]));
    this.header = {
      file: row.file,
      names: [...positionsOf.keys()],
      isPositional: row.isPositional,
      ...(OF_DOCCANO.every((name) => positionsOf.has(name)) && { bookkeeping: ['Comments'] }),
    };
    const uses = plan.uses(this.header);
    this.fields = Array.from(positionsOf, ([name, positions], i) => {
      const column = new Column(name, uses[i]);
      const isRepeated = positions.length > 1 && column.use.role !== 'ignored';
      const repeated = isRepeated ? new RepeatedColumn(column, positions.length, row.place) : undefined;
      return { column, positions, repeated };
    });
  }

  /** Refuses the repeated columns whose cells did not turn out to be items. */
  requireItems(): void {
    const unclear = this.fields.filter(({ repeated }) => repeated?.refusal);
    const refusal = unclear.at(0)?.repeated?.refusal;
    if (!refusal) return;
    if (this.fields.length < WIDE || unclear.some(({ column }) => column.use.role !== 'feature'))
      throw refusal;
    const names = unclear.map(({ column }) => column.name);
    throw invalidFile(
      this.header.file,
      `of its ${this.fields.length} columns, the repeated ${showSome(names, 20)} may not be lists. ` +
        `${offerOfColumns()}\n${refusal.message}`,
    );
  }

  /** Takes in the unnamed columns up to `width`, which were empty in the `rows` so far. */
  widen(width: number, rows: number, place: string): void {
    const added = Array.from({ length: width - this.width }, (_, i) => positionalName(this.width + i));
    const header = { ...this.header, names: [...this.header.names, ...added] };
    const uses = this.#plan.uses(header);
    if (new Set(header.names).size < header.names.length || !this.#agreesWith(uses)) {
      throw ambiguousFile(
        place,
        `the unnamed column ${show(added.at(-1))} is first filled here, which moves the last column. ` +
          'Give every column a name, and use the names in the options.',
      );
    }
    for (const name of added) {
      const column = new Column(name, uses[this.fields.length]);
      if (column.use.role !== 'ignored') for (let row = 0; row < rows; row++) column.addNumber(row, NaN);
      this.fields.push({ column, positions: [this.width++] });
    }
    this.header = header;
  }

  #agreesWith(uses: readonly Use[]): boolean {
    return this.fields.every(({ column }, i) => isSameUse(column.use, uses[i]));
  }

  /** Leaves out the unnamed columns that only hold the ends of a few texts, and says so. */
  ignoreSpilled({ columns, rows }: Table): string | undefined {
    const named = this.fields.findIndex(({ positions }) => positions[0] >= this.row.fewestCells);
    if (named < 1 || this.row.isPositional || columns[named - 1].use.holds !== 'text') return undefined;
    const expected = new Set(this.#plan.expectedNames.map(fold));
    const spilled = columns
      .slice(named)
      .filter(({ use, name }) => use.role === 'feature' && !expected.has(fold(name)));
    const cells = spilled.map((column) => column.cells(rows));
    const filled = indexRange(0, rows).filter((row) => cells.some((each) => !isMissing(each[row]))).length;
    if (filled === 0 || filled >= SPILLED_SHARE * rows || !spilled.some(({ hasText }) => hasText))
      return undefined;
    for (const column of spilled) column.use = { role: 'ignored', isText: false };
    return (
      `in ${count(filled, 'row')}, ${show(columns[named - 1].name)} seems to spill into the unnamed ${showSome(spilled.map(({ name }) => name))}. ` +
      `Those cells are not used, unless ${setting('columns', 'NAMES')} names them.`
    );
  }
}
