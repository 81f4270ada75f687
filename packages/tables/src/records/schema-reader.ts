// Records for a model that was fitted on a file's features, by the rules of a RecordEncoder and the file's schema.
import {
  ItemList,
  type RecordReader,
  fieldOf,
  isFlatTensor,
  isList,
  isPlainObject,
  rowOfTensor,
  show,
  warnOfAbsentField,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError, cachedFor } from '@ortholearn/linalg';
import { partFor } from '../encode-records.ts';
import { FeatureEncoder } from '../encode/features.ts';
import { listNameOf } from '../lists/vectors.ts';
import { columnsOfFeatures } from '../schema/schema-plan.ts';
import {
  type Features,
  type InputSchema,
  RECORD_SCHEMA_VERSION,
  SCHEMA_VERSION,
  checkSchema,
  featuresByView,
  isStrings,
} from '../schema/schema.ts';
import { withParents } from '../table/names.ts';
import type { Form } from './field-forms.ts';
import { FieldReader, asErrorsOf, listColumnsOf, requireRecords, requireSomeField } from './field-reader.ts';
import { type Fields, placeOfRecord } from './table-of-records.ts';

/** One table, or one view. */
class Part {
  readonly reader: FieldReader;
  readonly features: Features;
  readonly view: string | undefined;
  /** What each column holds, with a vector's parts as one. */
  readonly forms = new Map<string, Form | undefined>();
  readonly #names: string[];
  readonly #texts: string[];

  constructor(view: string | undefined, features: Features) {
    [this.view, this.features] = [view, features];
    this.#names = columnsOfFeatures(features).map(({ name }) => name);
    this.#texts = features.texts?.map(({ name }) => name) ?? [];
    const lists = listColumnsOf(features);
    this.reader = new FieldReader(features, [...lists, ...this.#texts]);
    for (const name of this.#names) {
      const vector = listNameOf(name);
      if (vector === undefined) this.forms.set(name, lists.includes(name) ? undefined : 'value');
      else
        this.forms.set(
          vector,
          features.raggedFields?.includes(vector) ? undefined : Number(name.slice(vector.length + 1, -1)) + 1,
        );
    }
  }

  /** Its own fields of a record. Under a view's name, a list of numbers gives the columns in their order. */
  fieldsIn(record: Fields, row: number): Fields {
    const place = `${placeOfRecord(row)}, view ${show(this.view)}`;
    const given = partFor(record, this.view, this.#names[0]);
    const part = isFlatTensor(given) ? rowOfTensor(given, place) : given;
    if (!isList(part)) return isPlainObject(part) ? part : record;
    if (part.length === this.#names.length)
      return Object.fromEntries(this.#names.map((name, i) => [name, part[i]]));
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${place}: it has ${part.length} values, but in training it had ${this.#names.length}.`,
    );
  }

  /** The keys that should hold the columns, and their forms. A schema does not tell the key `a.b` from `b` within `a`. */
  expectationsOf(records: readonly Fields[]): { usualFields: string[]; forms: [string, Form][] } {
    const keys = new Set(records.flatMap((record) => Object.keys(record)));
    const forms = new Map<string, Form | undefined>();
    for (const [name, own] of this.forms) {
      const spellings = [...withParents([name]), `${name}[0]`];
      if (
        spellings.some((key) => this.features.optionalFields?.includes(key)) &&
        !spellings.some((key) => keys.has(key))
      )
        continue;
      const key = spellings.find((each) => keys.has(each)) ?? name;
      const form =
        key === name ? this.#formIn(records, name, own) : name[key.length] === '.' ? 'object' : undefined;
      forms.set(key, forms.has(key) && forms.get(key) !== form ? undefined : form);
    }
    return {
      usualFields: [...forms.keys()].filter((key) => !this.features.optionalFields?.includes(key)),
      forms: [...forms].filter((entry): entry is [string, Form] => entry[1] !== undefined),
    };
  }

  /** A vector may come printed, as in a CSV file, and a text as a list of its words. */
  #formIn(records: readonly Fields[], field: string, form: Form | undefined): Form | undefined {
    const values = records.map((record) => fieldOf(record, field));
    const isOtherForm =
      typeof form === 'number'
        ? values.every((value) => value === null || typeof value === 'string')
        : this.#texts.includes(field) && values.some(isList);
    return isOtherForm ? undefined : form;
  }
}

const partsOf = cachedFor((schema: object): Part[] => {
  checkSchema(schema);
  return Array.from(featuresByView(schema), ([view, features]) => new Part(view, features));
});

function encode(
  schema: object,
  items: ItemList,
  owner: string,
  acceptsMissing: boolean,
): Matrix | Record<string, Matrix> {
  const [parts, records] = [partsOf(schema), requireRecords(owner, items)];
  const encoder = new FeatureEncoder({ missing: acceptsMissing ? 'keep' : 'error', unseen: 'zeros' }, []);
  const matrices = asErrorsOf(owner, () => {
    const isKnown = (key: string): boolean =>
      parts.some(({ view, reader }) => key === view || reader.names.has(key));
    requireSomeField(
      records,
      isKnown,
      parts.flatMap(({ forms }) => [...forms.keys()]),
    );
    return parts.map((part) => {
      const own = records.map((record, row) => part.fieldsIn(record, row));
      const { usualFields, forms } = part.expectationsOf(own);
      const matrix = encoder.encode(part.reader.tableOf(own, forms), part.features);
      warnOfAbsentField(owner, new ItemList(own), usualFields);
      return matrix;
    });
  });
  return parts[0].view === undefined
    ? matrices[0]
    : Object.fromEntries(parts.map(({ view }, i) => [view ?? '', matrices[i]] as const));
}

/** Undefined for what is no data set's schema. The rest of one is checked when records first come. */
export function readerOfSchema(schema: object): RecordReader | undefined {
  const { version, labelNames, target } = Object(schema) as Omit<InputSchema, 'version'> & {
    version: unknown;
  };
  if ((version !== SCHEMA_VERSION && version !== RECORD_SCHEMA_VERSION) || !isStrings(labelNames))
    return undefined;
  return {
    tags: target || labelNames.length === 0 ? undefined : labelNames,
    encode: (items, owner, acceptsMissing) => encode(schema, items, owner, acceptsMissing),
  };
}
