// The files of one load to tables of the same rows: the features or views, and any file of labels.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type Column,
  type Plan,
  type Table,
  ambiguousFile,
  columnsFor,
  count,
  isMissing,
  numberOf,
  readIds,
  requireSameRows,
  setting,
  showSome,
  showsTags,
  takeTableRows,
  truthOf,
  valueKey,
  withSlotsJoined,
  withoutNone,
} from '@ortholearn/tables';
import { setCountersAside } from './columns-aside.ts';
import { readTable } from './formats/shards.ts';
import { type FileUse, OptionPlan } from './option-plan.ts';
import type { LoadOptions } from './options.ts';
import { areRegularFiles } from './source/bytes.ts';

export interface Input {
  readonly view?: string;
  readonly paths: readonly string[];
}

export const columnsOfY = (table: Table): Column[] => columnsFor(table, 'label', 'tags', 'target');

const numbersIn = (table: Table, column: Column): number[] =>
  column
    .cells(table.rows)
    .filter((cell) => !isMissing(cell))
    .map(numberOf);

/** How unlikely a table is to hold labels where the options say: 0, 1 for a matrix of numbers, 2 for measurements. */
function unlikeliness(table: Table): number {
  const hit = [...columnsOfY(table), ...table.columns.filter(({ use }) => use.holds === 'text')];
  const numbers = hit.flatMap((column) => numbersIn(table, column));
  if (numbers.includes(NaN)) return 0;
  return numbers.every(Number.isInteger) ? Number(table.header.isMatrix === true) : 2;
}

function haveSameY(a: Table, b: Table): boolean {
  const [ofA, ofB] = [a, b].map((table) =>
    columnsOfY(table).flatMap((column) => column.cells(table.rows).map(valueKey)),
  );
  return ofA.length > 0 && ofA.length === ofB.length && ofA.every((key, i) => key === ofB[i]);
}

/**
 * `column2` and `last` are in every file. Where they find labels in one and measurements in another, they mean
 * the first, and the second is to be read again without them.
 */
function meantAndMistaken(tables: readonly Table[], plan: OptionPlan): { meant?: Table; mistaken: Table[] } {
  const isHit = (table: Table): boolean =>
    columnsOfY(table).length > 0 || table.columns.some(({ use }) => use.holds === 'text');
  const hit = tables.filter((table) => plan.findsByPosition(table.header) && isHit(table));
  if (hit.length < 2) return { mistaken: [] };
  const ranks = hit.map(unlikeliness);
  const meant = hit[ranks.indexOf(Math.min(...ranks))];
  return {
    meant,
    mistaken: hit.filter((table, i) => ranks[i] > Math.min(...ranks) && !haveSameY(table, meant)),
  };
}

/** Columns that nobody called tags or classes are what their cells show. */
function withLabelsSettled(table: Table, isLabelsFile: boolean, options: LoadOptions): Table {
  const columns = columnsOfY(table);
  const [column] = columns;
  const isUnsaid = options.labels === undefined && options.target === undefined;
  const isUnnamed = isLabelsFile && isUnsaid && !table.header.declaredY;
  const isOpen =
    column?.use.role === 'label' ||
    isUnnamed ||
    (isUnsaid && column?.use.role === 'target' && !column.declared);
  if (columns.length === 1 && isOpen) {
    if (options.tagSeparator !== undefined ? isUnsaid : showsTags(table, column))
      column.use = { role: 'tags', isText: true };
    else if (isUnnamed) column.use = { role: 'target', isText: false };
  }
  const isBinary = (each: Column): boolean =>
    each.cells(table.rows).every((cell) => isMissing(cell) || truthOf(cell) !== undefined);
  if (isUnnamed && columns.length > 1 && !table.isSparse && !columns.every(isBinary)) {
    throw ambiguousFile(
      table.header.file,
      `nothing says which of ${showSome(columns.map(({ name }) => name))} are labels. Set ${setting('labels', 'NAMES')} or ${setting('target', 'NAME')}.`,
    );
  }
  return withSlotsJoined(table);
}

/** Where both files name their rows, the labels follow the names and not the order. */
export function alignLabels(features: Table, labels: Table, notes: string[]): Table {
  const [wanted, given] = [features, labels].map((table) => readIds([table]));
  const rowOf = new Map(given?.values.map((id, row) => [id, row]));
  const rows = wanted?.values.flatMap((id) => rowOf.get(id) ?? []) ?? [];
  const isMatched =
    wanted?.name === given?.name && rowOf.size === labels.rows && rows.length === features.rows;
  if (!isMatched || (rows.length === labels.rows && rows.every((row, i) => row === i))) {
    requireSameRows([features, labels], 'Features and labels');
    const unused = new Set(
      features.header.isPositional || wanted ? [] : columnsFor(labels, 'ignored').map(({ name }) => name),
    );
    const key = features.header.names.find((name) => unused.has(name));
    if (key !== undefined)
      notes.push(
        `${labels.header.file}: its rows are taken in their order. To match them by ${show(key)}, set ${setting('id', 'NAME')}.`,
      );
    return labels;
  }
  const spare = labels.rows - new Set(rows).size;
  if (spare !== labels.rows - rows.length)
    throw new OrtholearnError(
      'INVALID_INPUT',
      `${features.header.file} has an id twice, so its labels cannot be matched by id.`,
    );
  notes.push(
    `${labels.header.file}: its rows are matched to those of ${features.header.file} by their ids` +
      (spare > 0
        ? `, and ${count(spare, 'row')} without features ${spare === 1 ? 'is' : 'are'} not used.`
        : '.'),
  );
  return takeTableRows(labels, rows);
}

export function withoutUnlabelledRows(tables: Table[], notes: string[]): Table[] {
  const [{ rows, header }] = tables;
  const isSkipped = new Uint8Array(rows);
  for (const column of tables.flatMap(columnsOfY)) {
    // A class that the user called a category may be NA.
    const takesWords = column.use.role === 'target' && column.use.isText;
    const stored = Array.from({ length: column.length }, (_, index) => column.cellAt(index));
    withoutNone(stored).forEach((cell, index) => {
      const isAbsent = takesWords ? cell === '?' || Number.isNaN(cell) : isMissing(cell);
      if (isAbsent && !column.declares(cell)) isSkipped[column.rowAt(index)] = 1;
    });
  }
  const kept = [...isSkipped.keys()].filter((row) => !isSkipped[row]);
  if (kept.length === rows) return tables;
  if (kept.length === 0)
    throw new OrtholearnError('INVALID_LABELS', `${header.file}: the labels are missing in every row.`);
  const holder = tables.find((table) => columnsOfY(table).length > 0) as Table;
  notes.push(
    `Skipped ${count(rows - kept.length, 'row')} of ${rows} whose labels are missing, the first at ${holder.placeOf(isSkipped.indexOf(1))}.`,
  );
  return tables.map((table) => ({ ...takeTableRows(table, kept), keptRows: kept }));
}

/** A table for each input, and then one for `labelsFile` if it is given. `adapt` may change what a plan says. */
export async function readFiles(
  inputs: readonly Input[],
  options: LoadOptions,
  notes: string[],
  adapt = (plan: Plan): Plan => plan,
): Promise<Table[]> {
  const labelsFiles =
    options.labelsFile === undefined || options.labels === false ? [] : [options.labelsFile];
  const plan = await OptionPlan.create(
    options,
    [...inputs.flatMap(({ paths }) => paths), ...labelsFiles],
    notes,
  );
  const read = (paths: readonly string[], use: FileUse, noted = notes): Promise<Table> =>
    readTable(paths, adapt(plan.planFor(use)), options, noted);

  const labels = labelsFiles.length > 0 ? await read(labelsFiles, { isLabelsFile: true }) : undefined;
  const tables: Table[] = [];
  for (const { view, paths } of inputs) tables.push(await read(paths, { view, meant: labels }));
  const { meant, mistaken } = labels ? { mistaken: [] } : meantAndMistaken(tables, plan);
  for (const [i, { view, paths }] of inputs.entries()) {
    if (mistaken.includes(tables[i]) && (await areRegularFiles(paths)))
      tables[i] = await read(paths, { view, meant }, []);
  }
  plan.requireMatches();
  requireSameRows(tables);
  for (const table of tables) setCountersAside(table, options, notes);

  const settled = tables.map((table) => withLabelsSettled(table, false, options));
  if (labels) settled.push(withLabelsSettled(alignLabels(tables[0], labels, notes), true, options));
  return options.skipMissingLabels ? withoutUnlabelledRows(settled, notes) : settled;
}
