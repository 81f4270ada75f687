// Columns such as `tag_1` and `tag_2`, which each hold one of a row's tags, to one column of lists.
import { Column } from '../table/column.ts';
import { type Table, columnsFor } from '../table/table.ts';
import { type Cell, storedList, fold, isMissing, numberOf, truthOf, valueKey } from '../table/words.ts';
import { isGap } from '../values/written-cells.ts';

/** What the slots of one list have in common: their name without its number. */
export const slotStemOf = (name: string): string => fold(name.replace(/\d+/g, ''));

/** A `-`, `None` or 0 that stands in a later slot only fills the spare ones, and is empty in all. */
function slotsOf(columns: readonly Column[], rows: number): Cell[][] {
  const slots = columns.map((column) => column.cells(rows));
  const isFiller = (cell: Cell): boolean => !isMissing(cell) && (isGap(cell) || numberOf(cell) === 0);
  const fillers = new Set(slots.slice(1).flatMap((cells) => cells.filter(isFiller)));
  return slots.map((cells) => cells.map((cell) => (fillers.has(cell) ? NaN : cell)));
}

const itemsIn = (slots: readonly Cell[][], row: number): Cell[] =>
  slots.map((cells) => cells[row]).filter((cell) => !isMissing(cell));

/** Labels of their own hold 0s and 1s or marks, and answers to several questions may come twice in a row. */
function areSlots(columns: readonly Column[], rows: number): boolean {
  const slots = slotsOf(columns, rows);
  const lists = Array.from({ length: rows }, (_, row) => itemsIn(slots, row).map(valueKey));
  const items = lists.flat();
  const names = items.filter((item) => truthOf(item) === undefined && Number.isNaN(numberOf(item)));
  const distinct = new Set(names).size;
  if (2 * names.length <= items.length || distinct < 2) return false;
  const areNumbered = new Set(columns.map(({ name }) => slotStemOf(name))).size === 1;
  const perColumn = slots.flatMap((cells) => [
    ...new Set(cells.filter((cell) => !isMissing(cell)).map(valueKey)),
  ]);
  const shareNames = perColumn.length > new Set(perColumn).size;
  return (
    (areNumbered || shareNames) &&
    lists.filter((list) => new Set(list).size < list.length).length <= rows / 20
  );
}

/** `areKnown` says that a schema has already found the label columns to be slots. */
export function withSlotsJoined(table: Table, areKnown = false): Table {
  const columns = columnsFor(table, 'label');
  const mayBeSlots = areKnown ? columns.length > 0 : columns.some(({ hasText }) => hasText);
  if (!mayBeSlots || !(areKnown || areSlots(columns, table.rows))) return table;
  const others = table.columns.filter(({ use }) => use.role !== 'label');
  const isTaken = others.some(({ name }) => fold(name) === 'tags');
  const joined = new Column(isTaken ? columns[0].name : 'tags', { role: 'tags', isText: true });
  joined.slots = columns.map(({ name }) => name);
  const slots = slotsOf(columns, table.rows);
  // R fills the spare slots with NA. Only where they are otherwise empty does that word say that the tags are unknown.
  const isPadded = slots
    .slice(1)
    .some((cells) => cells.some((cell) => typeof cell === 'string' && isMissing(cell)));
  for (let row = 0; row < table.rows; row++) {
    // A spreadsheet's error stands for a tag that is unknown. #N/A is what a lookup leaves in a spare slot.
    const error = slots
      .map((cells) => cells[row])
      .find((cell) => isMissing(cell) && /^#(?!N\/A)/.test(String(cell)));
    joined.add(row, error ?? (storedList(itemsIn(slots, row)) || (isPadded ? NaN : slots[0][row])));
  }
  return { ...table, columns: [...others, joined] };
}
