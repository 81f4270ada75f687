// A file's feature columns as records or texts, for a pipeline that encodes them itself.
import { type Label, show, suggest } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import {
  type Column,
  type ColumnChoice,
  type Header,
  type Ids,
  NameIndex,
  type Plan,
  RECORD_SCHEMA_VERSION,
  type RecordColumn,
  type RecordSchema,
  SchemaPlan,
  Selector,
  type Table,
  columnsFor,
  encodeTarget,
  invalidFile,
  isMissing,
  numberOf,
  readIds,
  setting,
  showSome,
} from '@ortholearn/tables';
import { type RowFacts, rowFactsIn } from './columns-aside.ts';
import { readTable } from './formats/shards.ts';
import { arrangeBySchema, labelsBySchema, noteIgnored, noteOverruled } from './load-tables.ts';
import { type LoadOptions, checkLoadOptions } from './options.ts';
import { readFiles } from './read-files.ts';
import { itemsOf } from './records-of-table.ts';
import { areRegularFiles } from './source/bytes.ts';

/** What a pipeline's steps say of the columns that they take. */
export interface RecordNeeds {
  /** Where it may be either, one feature column gives texts. */
  input: 'records' | 'texts' | 'records or texts';
  /** Those to keep as typed, even where they hold only numbers. */
  textColumns: ColumnChoice[];
  numberColumns: string[];
  /** The fields that it reads, if they are known. */
  fields: string[] | undefined;
  /** Whether it may read other fields too. */
  takesOthers?: boolean;
  /** Whether a field that the file lacks is left to the model, as long as the file has some of them. */
  allowsAbsent?: boolean;
  /** Refuses a column of numbers as texts. */
  requiresWords?: boolean;
}

export interface RecordsDataset extends RowFacts {
  items: unknown[];
  Y: Matrix | Label[] | undefined;
  schema: RecordSchema;
  ids?: Ids | undefined;
  notes: string[];
}

const isWord = (cell: string | number): boolean => !isMissing(cell) && Number.isNaN(numberOf(cell));
const hasWords = (table: Table, column: Column): boolean =>
  column.hasText && column.cells(table.rows).some(isWord);

/** Codes with leading zeros are text, and so is a column with no values, which may hold anything later. */
function holdsText(table: Table, column: Column): boolean {
  if (column.use.isText || column.declared === 'string' || column.zeroPadded !== undefined) return true;
  return hasWords(table, column) || column.cells(table.rows).every(isMissing);
}

/** The plan, with the features that the choices name kept as typed. */
function keepingText(plan: Plan, choices: readonly ColumnChoice[], expected: readonly string[]): Plan {
  const selectors = choices.map((choice) => new Selector('the pipeline', choice));
  const positionsIn = (header: Header): Set<number> => {
    const index = new NameIndex(header);
    return new Set(selectors.flatMap((selector) => [...selector.select(header, index).positions]));
  };
  return {
    ...plan,
    expectedNames: [...plan.expectedNames, ...expected, ...selectors.flatMap(({ names }) => names)],
    uses(header) {
      const texts = positionsIn(header);
      return plan
        .uses(header)
        .map((use, i) => (use.role === 'feature' && texts.has(i) ? { ...use, isText: true } : use));
    },
  };
}

/** Gives the columns the pipeline's own spelling of their names, and leaves out those that it does not read. */
function matchFields(table: Table, { fields = [], takesOthers, allowsAbsent }: RecordNeeds): Column[] {
  const features = columnsFor(table, 'feature');
  const names = [...new Set(features.map(({ name, field }) => field ?? name))];
  const wanted = [...new Set(fields)];
  const positions = new NameIndex({ ...table.header, names }).findEach(wanted);
  const spellings = new Map<string, string>();
  wanted.forEach((name, i) => {
    if (positions[i] !== undefined) return void spellings.set(names[positions[i]], name);
    // A CSV file has a column for each part of a list or an object.
    const parts = features.filter(
      (column) => column.name.startsWith(`${name}[`) || column.name.startsWith(`${name}.`),
    );
    for (const part of parts) part.field = name;
    if (parts.length > 0) return void spellings.set(name, name);
    const other = table.columns.find((column) => column.name === name)?.use.role;
    if (allowsAbsent && !other && (spellings.size > 0 || positions.some((at) => at !== undefined))) return;
    const advice =
      other === 'id'
        ? ' It names the rows; to make it a feature, set id: false (--no-id).'
        : other
          ? ' It is ignored, or holds the labels.'
          : suggest(name, names);
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${table.header.file} lacks the feature column ${show(name)}.${advice}`,
    );
  });
  return features.filter((column) => {
    const typed = column.field ?? column.name;
    const spelling = spellings.get(typed);
    if (spelling === undefined) return wanted.length === 0 || takesOthers;
    column.name = spelling + column.name.slice(typed.length);
    if (column.field !== undefined) column.field = spelling;
    return true;
  });
}

function requireOneText(table: Table, columns: readonly Column[], { requiresWords }: RecordNeeds): void {
  if (columns.length === 1 && (!requiresWords || hasWords(table, columns[0]))) return;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `The pipeline takes one column of text, but the features of ${table.header.file} are ${showSome(columns.map(({ name }) => name))}. ` +
      `Choose one with ${setting('columns', 'NAME')}, or name it in a ColumnTransformer.`,
  );
}

export async function loadRecords(
  paths: readonly string[],
  given: LoadOptions,
  needs: RecordNeeds,
): Promise<RecordsDataset> {
  const options = checkLoadOptions('loadRecords', given);
  const read = async (texts: readonly ColumnChoice[]) => {
    const notes: string[] = [];
    const tables = await readFiles([{ paths }], options, notes, (plan) =>
      keepingText(plan, texts, needs.fields ?? []),
    );
    return { notes, tables, table: tables[0] };
  };
  const isSurelyText = needs.input === 'texts' && !needs.requiresWords;
  const named = isSurelyText ? ['*'] : needs.textColumns;
  let { table, tables, notes } = await read(named);
  if (needs.requiresWords) requireOneText(table, columnsFor(table, 'feature'), needs);
  // Only the whole column shows that it is text, and by then a cell such as 1.50 has been read as a number.
  const misread = columnsFor(table, 'feature').filter(
    (column) =>
      !column.use.isText &&
      !needs.numberColumns.includes(column.field ?? column.name) &&
      holdsText(table, column) &&
      column.cells(table.rows).some(Number.isFinite),
  );
  if (misread.length > 0 && (await areRegularFiles([...paths, options.labelsFile ?? []].flat())))
    ({ table, tables, notes } = await read([...named, misread.map(({ name }) => name)]));

  noteIgnored(table, notes);
  const columns = matchFields(table, needs);
  if (columns.length === 0) throw invalidFile(table.header.file, 'no column is left to be a feature.');
  const input =
    needs.input === 'records or texts' ? (columns.length === 1 ? 'texts' : 'records') : needs.input;
  if (input === 'texts') requireOneText(table, columns, { ...needs, requiresWords: false });
  if (options.categories && columnsFor(table, 'target').every(({ use }) => !use.isText)) {
    notes.push(
      `${setting('categories', 'NAME')} only keeps a column as typed here. To encode it one-hot, set a RecordEncoder's categories.`,
    );
  }
  if (options.text || options.lists)
    notes.push(
      `${setting('text', 'NAME')} and ${setting('lists', 'NAME')} only keep a column as typed here. The pipeline's own steps encode it.`,
    );
  const described = columns.map((column): RecordColumn => {
    const { name, field } = column;
    const isText =
      input === 'texts' || (!needs.numberColumns.includes(field ?? name) && holdsText(table, column));
    return { name, encoding: isText ? 'text' : 'number', ...(field !== undefined && { field }) };
  });
  const ids = readIds(tables);
  const { Y, ...target } = encodeTarget(tables, { notes, tagSeparator: options.tagSeparator });
  const schema: RecordSchema = {
    version: RECORD_SCHEMA_VERSION,
    input,
    columns: described,
    ...target,
    ...(ids && { id: ids.name }),
  };
  const facts = rowFactsIn(tables, options, notes);
  return { items: itemsOf(table, columns, described, input), Y, schema, ids, ...facts, notes };
}

/** Reads new rows, with their labels, as `loadRecords` read the training rows. */
export async function loadRecordsBySchema(
  paths: readonly string[],
  schema: RecordSchema,
  given: LoadOptions,
): Promise<RecordsDataset> {
  const [options, notes]: [LoadOptions, string[]] = [checkLoadOptions('loadRecords', given), []];
  noteOverruled(options, notes);
  const plan = new SchemaPlan(schema.columns, schema, options.id);
  const read = arrangeBySchema(await readTable(paths, plan, options, notes), plan, true, notes);
  const { all, ...labelled } = await labelsBySchema([read], schema, options, notes);
  return { items: itemsOf(all[0], all[0].columns, schema.columns, schema.input), schema, ...labelled, notes };
}
