// Y from whichever tables hold its columns.
import { type Label, classesOf, show } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import { parseColumn, showCell } from '../lists/list-cells.ts';
import { elementsOf, itemsOf } from '../lists/split-items.ts';
import { setting, showSome } from '../messages.ts';
import { inferClasses, noteMinusOne, refuseQuantity } from '../schema/classes.ts';
import { notANumber } from '../schema/infer.ts';
import { noteRareClasses } from '../schema/rare-values.ts';
import type { InputSchema } from '../schema/schema.ts';
import { positionFinder } from '../schema/spellings.ts';
import { Column } from '../table/column.ts';
import { type Table, columnsFor } from '../table/table.ts';
import { type Cell, isStoredList, fold, isMissing, numberOf } from '../table/words.ts';
import { agreed, readEach } from './agreement.ts';
import { assemble } from './assemble.ts';
import { type LabelContext, type LabelRows, type TargetSchema, badLabel, missingLabel } from './labels.ts';
import { readLabelColumn } from './tags.ts';

/** Beyond this, Y is sparse even if X is not: thousands of tags would take gigabytes of zeros. */
const MOST_DENSE_LABEL_CELLS = 2 ** 24;

export interface EncodedTarget extends TargetSchema {
  Y?: Matrix | Label[];
}

export function encodeTarget(tables: readonly Table[], context: LabelContext): EncodedTarget {
  const hasClasses = tables.some((table) => columnsFor(table, 'target').length > 0);
  return hasClasses ? encodeClasses(tables, context) : encodeLabels(tables, context);
}

/** Prediction needs no labels, so those that cannot be read are reported and left out. */
export function encodeKnownTarget(tables: readonly Table[], context: LabelContext): EncodedTarget['Y'] {
  try {
    return encodeTarget(tables, context).Y;
  } catch (error) {
    if (!(error instanceof OrtholearnError && ['INVALID_LABELS', 'INVALID_FILE'].includes(error.code)))
      throw error;
    const isBlank = (table: Table) =>
      columnsFor(table, 'label', 'tags', 'target').every((column) =>
        column.cells(table.rows).every(isMissing),
      );
    if (!tables.every(isBlank)) context.notes.push(`The labels are not used. ${error.message}`);
    return undefined;
  }
}

/** A class may stand in a list of its own, as `['oak']` does. Longer lists are labels. */
function withoutBrackets(table: Table, column: Column, known: readonly string[] = []): Column {
  if (!column.hasText) return column;
  const { cells, parsed } = parseColumn(table, column);
  const isKnown = positionFinder(known);
  const arePrinted = [...parsed].every(
    ([cell, { form }]) => form === 'list' && /^[[{]|['"]/.test(String(cell)),
  );
  const isAsTyped = known.length > 0 ? cells.some((cell) => isKnown(cell) !== undefined) : column.use.isText;
  if (!cells.some(isStoredList) && (!arePrinted || isAsTyped)) return column;
  const plain = new Column(column.name, column.use, column.declared);
  cells.forEach((cell, row) => {
    const list = parsed.get(cell);
    const items = list ? itemsOf(list, elementsOf(list) && !String(cell).includes(',') ? ' ' : ',') : [cell];
    if (items.length === 1) return plain.add(row, items[0]);
    const advice = `Set ${setting('labels', 'NAME')} to read the column as labels.`;
    throw badLabel(table, column, row, `a class cannot be a list, as ${showCell(cell)} is. ${advice}`);
  });
  return plain;
}

function readClasses(table: Table, given: Column, { notes, known }: LabelContext): Label[] {
  const column = withoutBrackets(table, given, known?.labelNames);
  const knownWords = known?.target?.type === 'string' ? known.labelNames : undefined;
  const words = known ? knownWords : inferClasses(table, column, notes);
  const find = positionFinder(words ?? [], column.declared);
  // A file that was saved again with decimal commas has the same classes.
  const withPoint = (cell: Cell) => String(cell).replace(/^([+-]?\d+),(\d+)$/, '$1.$2');
  const classes = column.cells(table.rows).map((cell, row) => {
    const position = Number.isNaN(cell) ? undefined : (find(cell) ?? find(withPoint(cell)));
    if (words && position !== undefined) return words[position];
    if (isMissing(cell) && !(words && column.declares(cell))) throw missingLabel(table, column, row, cell);
    if (words) return String(cell);
    if (Number.isNaN(numberOf(cell))) throw notANumber(table, column, row, String(cell));
    return numberOf(cell);
  });
  if (!known) {
    refuseQuantity(table, column, classes);
    noteRareClasses(table, column, classes, notes);
    noteMinusOne(table, column, classes, notes);
  }
  return classes;
}

function encodeClasses(tables: readonly Table[], context: LabelContext): EncodedTarget {
  const readings = readEach(tables, 'target', (table, column) => readClasses(table, column, context));
  const Y = agreed(readings, 'the target');
  const type = typeof Y[0] === 'number' ? 'number' : 'string';
  return { Y, labelNames: classesOf(Y).map(String), target: { name: readings[0].column.name, type } };
}

interface FoundLabel extends LabelRows {
  readonly table: Table;
  readonly column: Column;
}

function requireSameLabel(first: FoundLabel, other: FoundLabel): void {
  const readings = [first, other].map(({ table, column, rows }) => {
    const values = Array.from({ length: table.rows }, () => 0);
    for (const row of rows) values[row] = 1;
    return { table, column, values };
  });
  agreed(readings, `the label ${show(first.name)}`);
}

function encodeLabels(tables: readonly Table[], context: LabelContext): EncodedTarget {
  const labels: FoundLabel[] = [];
  let tags: InputSchema['tags'];
  for (const table of tables) {
    const earlier = new Map(labels.map((label) => [fold(label.name), label]));
    const exact = new Map(labels.map((label) => [label.name, label]));
    for (const column of columnsFor(table, 'label', 'tags')) {
      const { labels: found, separator } = readLabelColumn(table, column, context);
      if (separator)
        tags ??= { name: column.name, separator, ...(column.slots && { slots: [...column.slots] }) };
      for (const label of found.map((each) => ({ ...each, table, column }))) {
        const first = exact.get(label.name) ?? earlier.get(fold(label.name));
        // A tag that an earlier view never has is on none of its rows.
        if (first || (separator && exact.size > 0))
          requireSameLabel(first ?? { ...labels[0], name: label.name, rows: [] }, label);
        else labels.push(label);
      }
    }
  }
  if (labels.length === 0) return { labelNames: [] };

  const labelNames = context.known?.labelNames ?? labels.map(({ name }) => name);
  const byName = new Map(labels.map((label) => [label.name, label.rows]));
  const absent = labelNames.filter((name) => !byName.has(name));
  if (absent.length > 0)
    throw new OrtholearnError('INVALID_LABELS', `There is no column for ${showSome(absent)}.`);
  const entries = labelNames
    .map((name) => byName.get(name) ?? [])
    .map((rows, column) => ({ column, rows, values: new Float64Array(rows.length).fill(1) }));
  const { rows, isSparse } = labels[0].table;
  return {
    Y: assemble(entries, rows, entries.length, isSparse || rows * entries.length > MOST_DENSE_LABEL_CELLS),
    labelNames,
    ...(tags && { tags }),
  };
}
