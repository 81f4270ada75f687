// What each column of a new file is for, going by the schema of the file that a model was fitted on.
import { suggest } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { count, showSome } from '../messages.ts';
import type { Column, Use } from '../table/column.ts';
import { NameIndex } from '../table/names.ts';
import type { Header, Plan, Table } from '../table/table.ts';
import { numberOf } from '../table/words.ts';
import type { RecordColumn } from './record-schema.ts';
import type { FeatureColumn, InputSchema } from './schema.ts';

type Roles = Pick<InputSchema, 'target' | 'tags' | 'labelNames' | 'id'>;

interface Wanted extends Use {
  readonly name: string;
}

const IGNORED: Use = { role: 'ignored', isText: false };

const isNumber = (text: string) => !Number.isNaN(numberOf(text));

function among(values: readonly string[]): (text: string) => boolean {
  const known = new Set(values);
  return (text) => known.has(text);
}

function wantedForY({ target, tags, labelNames }: Roles): Wanted[] {
  const isLabel = among(labelNames);
  if (target) {
    const isText = target.type === 'string';
    return [{ name: target.name, role: 'target', isText, isKnown: isText ? isLabel : isNumber }];
  }
  if (tags) {
    const isKnown = (text: string) => text.split(tags.separator).every((tag) => isLabel(tag.trim()));
    return [{ name: tags.name, role: 'tags', isText: true, isKnown }];
  }
  return labelNames.map((name) => ({ name, role: 'label', isText: false }));
}

export class SchemaPlan implements Plan {
  readonly expectedNames: readonly string[];
  readonly #featureCount: number;
  /** The features first. */
  readonly #wanted: Wanted[];

  constructor(
    features: readonly (FeatureColumn | RecordColumn)[],
    schema: Roles,
    id: string | false = schema.id ?? 'id',
  ) {
    this.#featureCount = features.length;
    const used = [
      ...features.map((feature): Wanted => ({
        name: feature.name,
        role: 'feature',
        isText: feature.encoding !== 'number',
        isKnown:
          feature.encoding === 'one-hot'
            ? among(feature.categories)
            : feature.encoding === 'number'
              ? isNumber
              : undefined,
      })),
      ...wantedForY(schema),
      ...(id === false ? [] : [{ name: id, role: 'id', isText: true } as const]),
    ];
    // In a view, a feature may have the name that the target has in another file.
    const seen = new Set<string>();
    this.#wanted = used.filter(({ name }) => !seen.has(name) && seen.add(name));
    this.expectedNames = [...seen];
  }

  uses(header: Header): Use[] {
    const uses = header.names.map(() => IGNORED);
    this.#positions(header).forEach((position, i) => {
      if (position !== undefined) uses[position] = this.#wanted[i];
    });
    return uses;
  }

  /** The columns that were found, in the schema's order and under its names. */
  arrange(table: Table): Table {
    const columns: Column[] = [];
    this.#positions(table.header).forEach((position, i) => {
      if (position === undefined) return;
      table.columns[position].name = this.#wanted[i].name;
      columns.push(table.columns[position]);
    });
    return { ...table, columns };
  }

  #positions(header: Header): (number | undefined)[] {
    const { file, names, isPositional } = header;
    if (isPositional && names.length === this.#featureCount) return [...names.keys()];
    const positions = new NameIndex(header).findEach(this.expectedNames);
    const absent = this.expectedNames.filter((_, i) => i < this.#featureCount && positions[i] === undefined);
    if (absent.length === 0) return positions;

    const found = new Set(positions);
    const spare = names.filter((_, i) => !found.has(i)).map((name) => name.slice(0, 200));
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      isPositional
        ? `${file} has no column names, so it must have just the ${count(this.#featureCount, 'feature column')}, but it has ${names.length}.`
        : `${file} lacks the feature ${absent.length > 1 ? 'columns' : 'column'} ${showSome(absent)}.${suggest(absent[0], spare)}`,
    );
  }
}
