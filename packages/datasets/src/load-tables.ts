// The steps that one table and several views share. One table is a single view with no name.
import { show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type Column,
  type EncodedTarget,
  FeatureEncoder,
  type Features,
  type Ids,
  type InputSchema,
  type ReadTexts,
  SCHEMA_VERSION,
  SchemaPlan,
  type Table,
  columnsFor,
  columnsOfFeatures,
  encodeKnownTarget,
  encodeTarget,
  featureKindsOf,
  featureNamesOf,
  featuresByView,
  inferFeatures,
  invalidFile,
  listNameOf,
  raise,
  readIds,
  requireSameRows,
  schemaFeatures,
  showSome,
} from '@ortholearn/tables';
import { type RowFacts, rowFactsIn } from './columns-aside.ts';
import { readTable } from './formats/shards.ts';
import type { LoadOptions } from './options.ts';
import { type Input, alignLabels, columnsOfY, readFiles, withoutUnlabelledRows } from './read-files.ts';

interface Part {
  readonly view?: string;
  readonly table: Table;
  /** None for a file that holds only the target. */
  readonly features: Features;
}

interface Described extends RowFacts {
  readonly parts: Part[];
  readonly schema: InputSchema;
  readonly Y: EncodedTarget['Y'];
  readonly ids?: Ids;
}

export async function loadTables(inputs: readonly Input[], options: LoadOptions) {
  const notes: string[] = [];
  const readTexts: ReadTexts = new Map();
  const { parts, schema, Y, ids, ...facts } = options.schema
    ? await readBySchema(inputs, options.schema, options, notes)
    : await readByOptions(inputs, options, notes, readTexts);
  const encoder = new FeatureEncoder({ ...options, readTexts }, notes);
  return {
    parts: parts.map(({ view, table, features }) => ({
      view,
      X: encoder.encode(table, features),
      featureNames: featureNamesOf(features),
      featureKinds: featureKindsOf(features),
    })),
    Y,
    labelNames: [...schema.labelNames],
    schema,
    ...(ids && { ids }),
    ...facts,
    missingCells: encoder.missingCells,
    notes,
  };
}

export function noteIgnored(table: Table, notes: string[]): void {
  const names = columnsFor(table, 'ignored').map(({ name }) => name);
  if (names.length > 0) notes.push(`${table.header.file}: ignored ${showSome(names)}.`);
}

/** JSON gives a list a column for each position, so an embedding of another model only has columns to spare. */
function noteLongerLists(table: Table, notes: string[]): void {
  const lengthsIn = (columns: readonly Column[]): Map<string, number> => {
    const lengths = new Map<string, number>();
    for (const list of columns.flatMap(({ name }) => listNameOf(name) ?? []))
      lengths.set(list, (lengths.get(list) ?? 0) + 1);
    return lengths;
  };
  const found = lengthsIn(table.columns);
  for (const [list, length] of lengthsIn(columnsFor(table, 'feature', 'label'))) {
    if (found.get(list) === length) continue;
    notes.push(
      `${table.header.file}: ${show(list)} has ${found.get(list)} numbers, but the schema has ${length}. If it comes from another source than in training, the results are wrong.`,
    );
  }
}

async function readByOptions(
  inputs: readonly Input[],
  options: LoadOptions,
  notes: string[],
  readTexts: ReadTexts,
): Promise<Described> {
  const tables = await readFiles(inputs, options, notes);
  const ids = readIds(tables);
  const rules = {
    ...options,
    areChosen: options.id === false || Boolean(options.columns),
    notes,
    readTexts,
    refuse: raise,
  };
  const all = inputs.map(({ view }, i): Part => {
    noteIgnored(tables[i], notes);
    const inferred = inferFeatures(tables[i], rules);
    return { view, table: inferred.table, features: schemaFeatures(inferred, options.idf ?? true) };
  });
  const hasFeatures = ({ features }: Part): boolean =>
    features.columns.length > 0 || features.texts !== undefined;
  const parts = all.filter(hasFeatures);
  const empty =
    parts.length === 0
      ? all[0]
      : all.find((part) => !hasFeatures(part) && columnsOfY(part.table).length === 0);
  if (empty) throw invalidFile(empty.table.header.file, 'no column is left to be a feature.');

  const { Y, ...target } = encodeTarget(tables, { notes, tagSeparator: options.tagSeparator });
  const schema: InputSchema = {
    version: SCHEMA_VERSION,
    ...describeFeatures(parts),
    ...target,
    ...(ids && { id: ids.name }),
  };
  return { parts, schema, Y, ids, ...rowFactsIn(tables, options, notes) };
}

function describeFeatures(
  parts: readonly Part[],
): Partial<Features> & Pick<InputSchema, 'views' | 'featureNames'> {
  if (parts[0].view === undefined)
    return { ...parts[0].features, featureNames: featureNamesOf(parts[0].features) };
  return {
    views: Object.fromEntries(parts.map(({ view = '', features }) => [view, features])),
    featureNames: parts.flatMap(({ view, features }) =>
      featureNamesOf(features).map((name) => `${view}:${name}`),
    ),
  };
}

export function requireViews(inputs: readonly Input[], schema: InputSchema): void {
  const given = inputs.map(({ view }) => view);
  const absent = [...featuresByView(schema).keys()].filter((view) => !given.includes(view));
  if (absent.length === 0) return;
  const wanted = schema.views ? `the views ${show(Object.keys(schema.views))}` : 'one table';
  const got = given[0] === undefined ? 'one table' : `the views ${show(given)}`;
  const hint = schema.views ? ' Give a file for each view, with loadViews (--view NAME=FILE).' : '';
  throw new OrtholearnError('SHAPE_MISMATCH', `The schema describes ${wanted}, but got ${got}.${hint}`);
}

export function noteOverruled(options: LoadOptions, notes: string[]): void {
  const overruled = (
    ['labels', 'target', 'groups', 'time', 'columns', 'ignore', 'categories', 'text', 'lists'] as const
  ).filter((name) => options[name]);
  if (overruled.length > 0)
    notes.push(`The schema says what each column is for, so these are not used: ${overruled.join(', ')}.`);
}

export function arrangeBySchema(
  table: Table,
  plan: SchemaPlan,
  hasFeatures: boolean,
  notes: string[],
): Table {
  noteIgnored(table, notes);
  noteLongerLists(table, notes);
  if (table.header.isPositional && hasFeatures)
    notes.push(`${table.header.file}: its columns have no names, and are matched by position.`);
  return plan.arrange(table);
}

export function idsBySchema(tables: readonly Table[], { id }: LoadOptions): Ids | undefined {
  const ids = readIds(tables);
  if (id && !ids) throw invalidFile(tables[0].header.file, `there is no id column ${show(id)}.`);
  return ids;
}

async function readBySchema(
  inputs: readonly Input[],
  schema: InputSchema,
  options: LoadOptions,
  notes: string[],
): Promise<Described> {
  requireViews(inputs, schema);
  noteOverruled(options, notes);

  const wanted = featuresByView(schema);
  const tables = new Map<string | undefined, Table>();
  for (const { view, paths } of inputs) {
    const plan = new SchemaPlan(columnsOfFeatures(wanted.get(view) ?? { columns: [] }), schema, options.id);
    const table = await readTable(paths, plan, options, notes);
    tables.set(view, arrangeBySchema(table, plan, wanted.has(view), notes));
  }
  const { all, ...labelled } = await labelsBySchema([...tables.values()], schema, options, notes);
  const views = [...tables.keys()];
  return {
    parts: Array.from(wanted, ([view, features]) => ({ view, features, table: all[views.indexOf(view)] })),
    schema,
    ...labelled,
  };
}

/** The labels and ids of tables that a schema has arranged. `all` is those tables, without any skipped rows. */
export async function labelsBySchema(
  tables: readonly Table[],
  schema: Pick<InputSchema, 'target' | 'tags' | 'labelNames' | 'id'>,
  options: LoadOptions,
  notes: string[],
): Promise<Pick<Described, 'Y' | 'ids' | 'keptRows'> & { all: Table[] }> {
  let all = [...tables];
  requireSameRows(all);
  if (options.labelsFile !== undefined) {
    const plan = Object.assign(new SchemaPlan([], schema, options.id), { isLabelsFile: true });
    const labels = plan.arrange(await readTable([options.labelsFile], plan, options, notes));
    all.push(alignLabels(all[0], labels, notes));
  }
  if (options.skipMissingLabels) all = withoutUnlabelledRows(all, notes);
  const ids = idsBySchema(all, options);
  const Y = encodeKnownTarget(all, { notes, known: schema, tagSeparator: options.tagSeparator });
  return { all, Y, ids, ...rowFactsIn(all, {}, notes) };
}
