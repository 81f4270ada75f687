// What each column of a new file is for, going by the schema of the file that a model was fitted on.
import { suggest } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { parseColumn } from '../lists/list-cells.ts';
import { slotStemOf, withSlotsJoined } from '../lists/tag-slots.ts';
import { listNameOf, splitVectors } from '../lists/vectors.ts';
import { count, invalidFile, showSome } from '../messages.ts';
import { oncePerList } from '../per-list.ts';
import { Column, type Use } from '../table/column.ts';
import { NameIndex, withParents } from '../table/names.ts';
import { type Header, type Plan, type Table, placeOfColumn } from '../table/table.ts';
import { fold, isNumber } from '../table/words.ts';
import type { Encoding, FeatureColumn } from './feature-layout.ts';
import type { RecordColumn } from './record-schema.ts';
import type { InputSchema } from './schema.ts';

type Roles = Pick<InputSchema, 'target' | 'tags' | 'labelNames' | 'id'>;

interface Wanted extends Use {
  readonly name: string;
}

const IGNORED: Use = { role: 'ignored', isText: false };

const setOf = oncePerList((values: readonly string[]) => new Set(values));

function among(values: readonly string[]): (text: string) => boolean {
  let known: Set<string> | undefined;
  return (text) => (known ??= setOf(values)).has(text);
}

function wantedForY({ target, tags, labelNames }: Roles): Wanted[] {
  const isLabel = among(labelNames);
  if (target) {
    const isText = target.type === 'string';
    return [{ name: target.name, role: 'target', isText, isKnown: isText ? isLabel : isNumber }];
  }
  if (tags?.slots) return tags.slots.map((name) => ({ name, role: 'label', isText: true }));
  if (tags) {
    const isKnown = (text: string) => text.split(tags.separator).every((tag) => isLabel(tag.trim()));
    return [{ name: tags.name, role: 'tags', isText: true, isKnown }];
  }
  return labelNames.map((name) => ({ name, role: 'label', isText: false }));
}

function wantedForFeature(feature: FeatureColumn | RecordColumn): Wanted {
  const { name, encoding } = feature;
  if (encoding === 'text') return { name, role: 'feature', isText: true, holds: 'text' };
  if (feature.encoding !== 'one-hot') return { name, role: 'feature', isText: false, isKnown: isNumber };
  const use = { name, role: 'feature', isText: true, isKnown: among(feature.categories) } as const;
  return feature.listSeparator === undefined ? use : { ...use, holds: 'lists' };
}

/** The columns that give these features, in the order of the file that they were found in. */
export function columnsOfFeatures({ columns, texts = [] }: Encoding): (FeatureColumn | RecordColumn)[] {
  const all: (FeatureColumn | RecordColumn)[] = [...columns];
  for (const { name, position = Infinity } of texts) all.splice(position, 0, { name, encoding: 'text' });
  return all;
}

/** Real lists in records have a column for each position, so the field's own column has only gaps and printed lists. */
function printedVectors(table: Table, column: Column, length: number): Column[] {
  if (!column.hasText) return [];
  const parts = splitVectors(parseColumn(table, column), length);
  if (!table.header.names.includes(parts[0].name)) return parts;
  if (!parts.some((part) => part.hasValues)) return [];
  throw invalidFile(placeOfColumn(table, column), 'some of its lists are text, and others are not.');
}

export class SchemaPlan implements Plan {
  readonly expectedNames: readonly string[];
  readonly schemaColumns: NonNullable<Plan['schemaColumns']>;
  /** Names must then match exactly, and a feature that the table lacks is a gap in every row. */
  allowsAbsent = false;
  /** The features first. */
  readonly #wanted: Wanted[];
  readonly #featureCount: number;
  /** The vectors whose parts are wanted, each with its length. A file may hold one in a single cell. */
  readonly #vectors = new Map<string, number>();
  /** These two are made when first needed, since a matrix of a million columns needs neither. */
  #withItems?: Set<string>;
  #fields?: Set<string>;
  /** A new file may have more slots for its tags than the training file had. */
  readonly #slotStems: Set<string>;

  constructor(
    features: readonly (FeatureColumn | RecordColumn)[],
    schema: Roles,
    id: string | false = schema.id ?? 'id',
  ) {
    this.#featureCount = features.length;
    const used = [
      ...features.map(wantedForFeature),
      ...wantedForY(schema),
      ...(id === false ? [] : [{ name: id, role: 'id', isText: true } as const]),
    ];
    // In a view, a feature may have the name that the target has in another file.
    const seen = new Set<string>();
    this.#wanted = used.filter(({ name }) => !seen.has(name) && seen.add(name));
    for (const name of seen) {
      const list = listNameOf(name);
      if (list === undefined || seen.has(list)) continue;
      this.#vectors.set(
        list,
        Math.max(this.#vectors.get(list) ?? 0, Number(name.slice(list.length + 1, -1)) + 1),
      );
    }
    this.expectedNames = [...seen, ...this.#vectors.keys()];
    this.schemaColumns = {
      features: features.map(({ name }) => name),
      y: (schema.target ?? schema.tags)?.name,
      id: id || undefined,
      loneText: features.length === 1 && features[0].encoding === 'text' ? features[0].name : undefined,
      isNumber: (name) =>
        features.some((each) => each.encoding === 'number' && fold(each.name) === fold(name)),
    };
    this.#slotStems = new Set(schema.tags?.slots?.map(slotStemOf));
  }

  wantsItems(field: string): boolean {
    this.#withItems ??= new Set(
      this.#wanted.filter(({ role, holds }) => role === 'tags' || holds).map(({ name }) => fold(name)),
    );
    return this.#withItems.has(fold(field));
  }

  skips(field: string): boolean {
    this.#fields ??= new Set([...withParents(this.expectedNames)].map(fold));
    return !this.#fields.has(fold(field)) && !this.#slotStems.has(slotStemOf(field));
  }

  uses(header: Header): Use[] {
    const uses = header.names.map(() => IGNORED);
    for (const { wanted, position } of this.#find(header)) uses[position] = wanted;
    return uses;
  }

  /** The columns that were found, in the schema's order and under its names. */
  arrange(table: Table): Table {
    const columns = this.#find(table.header).flatMap(({ wanted, position }) => {
      const column = table.columns[position];
      column.name = wanted.name;
      const length = wanted.role === 'feature' ? this.#vectors.get(wanted.name) : undefined;
      if (length === undefined) return column;
      return this.allowsAbsent
        ? printedVectors(table, column, length)
        : splitVectors(parseColumn(table, column), length);
    });
    if (this.allowsAbsent) {
      const found = new Set(columns.map(({ name }) => name));
      for (const name of this.schemaColumns.features)
        if (!found.has(name)) columns.push(new Column(name).fillUpTo(table.rows));
    }
    const arranged = { ...table, columns: this.#vectors.size > 0 ? this.#inOrder(columns) : columns };
    return this.#slotStems.size > 0 ? withSlotsJoined(arranged, true) : arranged;
  }

  /** The parts of a vector come together, wherever the schema has each. */
  #inOrder(columns: readonly Column[]): Column[] {
    const byName = new Map(columns.map((column) => [column.name, column]));
    return [...new Set([...this.expectedNames, ...byName.keys()])].flatMap((name) => byName.get(name) ?? []);
  }

  #find(header: Header): { wanted: Wanted; position: number }[] {
    const { file, names, isPositional } = header;
    const positions = new NameIndex(header).findEach(this.expectedNames, this.allowsAbsent);
    const ofVectors = new Map(
      [...this.#vectors.keys()].map((name, i) => [name, positions[this.#wanted.length + i]]),
    );
    const found = new Map<number, Wanted>();
    const absent: string[] = [];
    let hasVector = false;
    this.#wanted.forEach((wanted, i) => {
      const [position, list = ''] = [positions[i], listNameOf(wanted.name)];
      const ofVector = ofVectors.get(list);
      if (position !== undefined) found.set(position, wanted);
      else if (ofVector === undefined && i < this.#featureCount && !this.allowsAbsent)
        absent.push(wanted.name);
      if (ofVector !== undefined && (position === undefined || this.allowsAbsent))
        found.set(ofVector, { name: list, role: wanted.role, isText: true });
      hasVector ||= position === undefined && ofVector !== undefined;
    });
    for (const [position, name] of this.#slotStems.size > 0 && !isPositional ? names.entries() : []) {
      if (!found.has(position) && this.#slotStems.has(slotStemOf(name)))
        found.set(position, { name, role: 'label', isText: true });
    }
    if (isPositional && !hasVector && names.length === this.#featureCount)
      return names.map((_, position) => ({ wanted: this.#wanted[position], position }));
    if (absent.length === 0) return Array.from(found, ([position, wanted]) => ({ wanted, position }));

    const spare = names.filter((_, i) => !found.has(i)).map((name) => name.slice(0, 200));
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      isPositional
        ? `${file} has no column names, so it must have just the ${count(this.#featureCount, 'feature column')}, but it has ${names.length}.`
        : `${file} lacks the feature ${absent.length > 1 ? 'columns' : 'column'} ${showSome(absent)}.${suggest(absent[0], spare)}`,
    );
  }
}
