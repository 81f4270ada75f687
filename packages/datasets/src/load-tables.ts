// The steps that one table and several views share. One table is a single view with no name.
import { type Label, show } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import {
  type EncodedTarget,
  type FeatureColumn,
  FeatureEncoder,
  type Ids,
  type InputSchema,
  SCHEMA_VERSION,
  SchemaPlan,
  type Table,
  checkNumberFeature,
  columnsFor,
  encodeKnownTarget,
  encodeTarget,
  featureNamesOf,
  featuresByView,
  inferFeature,
  invalidFile,
  readIds,
  requireSameRows,
  showSome,
} from '@ortholearn/tables';
import { readTable } from './formats/read-table.ts';
import { OptionPlan } from './option-plan.ts';
import type { LoadOptions } from './options.ts';

export interface Input {
  readonly view?: string;
  readonly paths: readonly string[];
}

interface Part {
  readonly view?: string;
  readonly table: Table;
  /** Empty for a file that holds only the target. */
  readonly features: FeatureColumn[];
}

interface Described {
  readonly parts: Part[];
  readonly schema: InputSchema;
  readonly Y: EncodedTarget['Y'];
  readonly ids?: Ids;
}

export interface Loaded {
  parts: { view?: string; X: Matrix; featureNames: string[] }[];
  Y: Matrix | Label[] | undefined;
  labelNames: string[];
  schema: InputSchema;
  ids?: Ids;
  missingCells: number;
  notes: string[];
}

export async function loadTables(inputs: readonly Input[], options: LoadOptions): Promise<Loaded> {
  const notes: string[] = [];
  const { parts, schema, Y, ids } = options.schema
    ? await readBySchema(inputs, options.schema, options, notes)
    : await readByOptions(inputs, options, notes);
  const encoder = new FeatureEncoder(options, notes);
  return {
    parts: parts.map(({ view, table, features }) => ({
      view,
      X: encoder.encode(table, features),
      featureNames: featureNamesOf(features),
    })),
    Y,
    labelNames: [...schema.labelNames],
    schema,
    ...(ids && { ids }),
    missingCells: encoder.missingCells,
    notes,
  };
}

export function noteIgnored(table: Table, notes: string[]): void {
  const names = columnsFor(table, 'ignored').map(({ name }) => name);
  if (names.length > 0) notes.push(`${table.header.file}: ignored ${showSome(names)}.`);
}

async function readByOptions(
  inputs: readonly Input[],
  options: LoadOptions,
  notes: string[],
): Promise<Described> {
  const plan = await OptionPlan.create(
    options,
    inputs.flatMap(({ paths }) => paths),
    notes,
  );
  const tables: Table[] = [];
  for (const { view, paths } of inputs)
    tables.push(await readTable(paths, plan.planFor(view), options, notes));
  plan.requireMatches();
  requireSameRows(tables);

  const ids = readIds(tables);
  const areChosen = options.id === false || Boolean(options.columns);
  const all = tables.map((table, i) => {
    noteIgnored(table, notes);
    const features = columnsFor(table, 'feature').flatMap((column) => {
      const feature = inferFeature(table, column, notes);
      if (feature?.encoding === 'number') checkNumberFeature(table, column, areChosen, notes);
      return feature ?? [];
    });
    return { view: inputs[i].view, table, features };
  });
  const parts = all.filter(({ features }) => features.length > 0);
  const holdsY = ({ table }: Part) => columnsFor(table, 'label', 'tags', 'target').length > 0;
  const empty = parts.length === 0 ? all[0] : all.find((part) => part.features.length === 0 && !holdsY(part));
  if (empty) throw invalidFile(empty.table.header.file, 'no column is left to be a feature.');

  const { Y, ...target } = encodeTarget(tables, { notes, tagSeparator: options.tagSeparator });
  const schema: InputSchema = {
    version: SCHEMA_VERSION,
    ...describeFeatures(parts),
    ...target,
    ...(ids && { id: ids.name }),
  };
  return { parts, schema, Y, ids };
}

function describeFeatures(parts: readonly Part[]): Pick<InputSchema, 'columns' | 'views' | 'featureNames'> {
  if (parts[0].view === undefined)
    return { columns: parts[0].features, featureNames: featureNamesOf(parts[0].features) };
  return {
    views: Object.fromEntries(parts.map(({ view = '', features }) => [view, { columns: features }])),
    featureNames: parts.flatMap(({ view, features }) =>
      featureNamesOf(features).map((name) => `${view}:${name}`),
    ),
  };
}

function requireViews(inputs: readonly Input[], schema: InputSchema): void {
  const given = inputs.map(({ view }) => view);
  const absent = [...featuresByView(schema).keys()].filter((view) => !given.includes(view));
  if (absent.length === 0) return;
  const wanted = schema.views ? `the views ${show(Object.keys(schema.views))}` : 'one table';
  const got = given[0] === undefined ? 'one table' : `the views ${show(given)}`;
  const hint = schema.views ? ' Give a file for each view, with loadViews (--view NAME=FILE).' : '';
  throw new OrtholearnError('SHAPE_MISMATCH', `The schema describes ${wanted}, but got ${got}.${hint}`);
}

export function noteOverruled(options: LoadOptions, notes: string[]): void {
  const overruled = (['labels', 'target', 'columns', 'ignore', 'categories'] as const).filter(
    (name) => options[name],
  );
  if (overruled.length > 0)
    notes.push(`The schema says what each column is for, so these are not used: ${overruled.join(', ')}.`);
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
    const plan = new SchemaPlan(wanted.get(view) ?? [], schema, options.id);
    const table = await readTable(paths, plan, options, notes);
    noteIgnored(table, notes);
    if (table.header.isPositional && wanted.has(view))
      notes.push(`${table.header.file}: its columns have no names, and are matched by position.`);
    tables.set(view, plan.arrange(table));
  }
  const all = [...tables.values()];
  requireSameRows(all);
  const ids = readIds(all);
  if (options.id && !ids) throw invalidFile(all[0].header.file, `there is no id column ${show(options.id)}.`);
  return {
    parts: Array.from(wanted, ([view, features]) => ({ view, features, table: tables.get(view) as Table })),
    schema,
    Y: encodeKnownTarget(all, { notes, known: schema, tagSeparator: options.tagSeparator }),
    ids,
  };
}
