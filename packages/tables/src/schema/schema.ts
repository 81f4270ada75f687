// Saved models hold this format. A change that an older release would misread needs a new version.
import { isPlainObject, show } from '@ortholearn/core';
import { OrtholearnError, sum } from '@ortholearn/linalg';
import { oncePerList } from '../per-list.ts';
import type { TextFeature } from '../text/text-features.ts';
import { isVocabulary } from '../text/tfidf.ts';
import { isAmountReading } from '../values/amount-columns.ts';
import { isDateReading } from '../values/date-columns.ts';
import { type FeatureColumn, featureCountOf } from './feature-layout.ts';

export const SCHEMA_VERSION = 1;
/** That of a `RecordSchema`, which a release that knows only matrices must refuse. */
export const RECORD_SCHEMA_VERSION = 2;

export const isRecordSchema = (schema: unknown): schema is Record<string, unknown> =>
  isPlainObject(schema) && schema.version === RECORD_SCHEMA_VERSION && 'input' in schema;

/** A column of free text, with its terms and their inverse document frequencies. Its features come last. */
export interface TextColumn {
  name: string;
  /** Its place among the file's feature columns, from 0. */
  position: number;
  word: { terms: string[]; idf: number[] };
  char: { terms: string[]; idf: number[] };
  /** Present if every kind of space and line break counts as a plain space. */
  foldsSpaces?: true;
}

/** The features of one table. */
export interface Features extends Pick<InputSchema, 'texts' | 'optionalFields' | 'raggedFields'> {
  columns: FeatureColumn[];
}

/** How a file's columns became X and Y. Plain data, which survives JSON. */
export interface InputSchema {
  /** The version of the schema's own format. */
  version: typeof SCHEMA_VERSION;
  /** The feature columns of one table. Exactly one of `columns` and `views` is present. */
  columns?: FeatureColumn[];
  /** The columns of free text, with their terms. */
  texts?: TextColumn[];
  /** The fields that some of the file's records lacked. */
  optionalFields?: string[];
  /** The lists of numbers that were shorter in some records than in others. */
  raggedFields?: string[];
  /** The columns of each view. */
  views?: Record<string, Features>;
  /** The columns of X. With views, those of each view in turn, as `view:feature`. */
  featureNames: string[];
  /** The columns of Y or, with a target, its classes as text. */
  labelNames: string[];
  /** The column of class labels. */
  target?: { name: string; type: 'number' | 'string' };
  /** The one column that lists each row's labels or, with `slots`, the columns that each hold one of them. */
  tags?: { name: string; separator: string; slots?: string[] };
  /** The column that names the rows. */
  id?: string;
}

/** Each view's features, in the schema's order. */
export function featuresByView(schema: InputSchema): Map<string | undefined, Features> {
  return new Map<string | undefined, Features>(
    schema.views ? Object.entries(schema.views) : [[undefined, schema as Features]],
  );
}

export const isString = (value: unknown): value is string => typeof value === 'string';
const holdsStrings = oncePerList((list: readonly unknown[]) => list.every(isString));
export const isStrings = (value: unknown): value is string[] => Array.isArray(value) && holdsStrings(value);
export const isDistinct = oncePerList((names: readonly string[]) => new Set(names).size === names.length);

export function isFeatureColumn(value: unknown): value is FeatureColumn {
  if (!isPlainObject(value) || !isString(value.name)) return false;
  const { encoding, date, amount, categories, listSeparator = ';' } = value;
  if (encoding === 'number')
    return (date === undefined || isDateReading(date)) && (amount === undefined || isAmountReading(amount));
  if (!isString(listSeparator) || listSeparator === '') return false;
  return encoding === 'one-hot' && isStrings(categories) && categories.length > 0 && isDistinct(categories);
}

export const isTextFeature = ({ name, word, char }: TextFeature): boolean =>
  isString(name) && [word, char].every((each) => isPlainObject(each) && isVocabulary(each));

const isTextColumn = (value: TextColumn): value is TextColumn =>
  isPlainObject(value) && Number.isInteger(value.position) && isTextFeature(value);

function areFeatures(value: unknown): value is Features {
  if (!isPlainObject(value)) return false;
  const { columns, texts = [], optionalFields = [], raggedFields = [] } = value;
  if (!isStrings(optionalFields) || !isStrings(raggedFields)) return false;
  if (!Array.isArray(columns) || !columns.every(isFeatureColumn)) return false;
  if (!Array.isArray(texts) || !texts.every(isTextColumn)) return false;
  const names = [...columns, ...texts].map(({ name }) => name);
  return names.length > 0 && isDistinct(names);
}

function faultOf(schema: Record<string, unknown>): string | undefined {
  const { version, columns, views, featureNames } = schema;
  if (version !== SCHEMA_VERSION) return `version must be ${SCHEMA_VERSION}, but is ${show(version)}`;
  if ((columns === undefined) === (views === undefined)) return 'it must have either columns or views';
  const lists = isPlainObject(views) ? Object.values(views) : [schema];
  if (lists.length === 0 || !lists.every(areFeatures)) {
    return "columns must each have a name of their own, and the encoding 'number' or 'one-hot' with distinct categories";
  }
  if (!isStrings(featureNames) || featureNames.length !== sum(lists.map(featureCountOf))) {
    return 'featureNames must have a name for each feature';
  }
  return faultOfRoles(schema);
}

/** What is wrong with the columns that are not features, if anything. */
export function faultOfRoles({ labelNames, target, tags, id }: Record<string, unknown>): string | undefined {
  if (!isStrings(labelNames) || !isDistinct(labelNames)) return 'labelNames must be a list of distinct names';
  const isTarget =
    isPlainObject(target) && isString(target.name) && (target.type === 'number' || target.type === 'string');
  if (target !== undefined && !isTarget) return "target must have a name, and the type 'number' or 'string'";
  const isTags =
    isPlainObject(tags) &&
    isString(tags.name) &&
    isString(tags.separator) &&
    tags.separator !== '' &&
    isStrings(tags.slots ?? []);
  if (tags !== undefined && (!isTags || isTarget))
    return 'tags must have a name and a separator, and no target beside it';
  return id === undefined || isString(id) ? undefined : 'id must be a name';
}

export function checkSchema(schema: unknown): asserts schema is InputSchema {
  if (isRecordSchema(schema)) {
    throw new OrtholearnError(
      'NOT_SUPPORTED',
      `The schema is of a model that encodes ${String(schema.input)} itself. Give those to the model as they are.`,
    );
  }
  if (isPlainObject(schema) && typeof schema.version === 'number' && schema.version > SCHEMA_VERSION) {
    throw new OrtholearnError(
      'NEWER_FORMAT',
      `The schema has version ${schema.version}, but this release reads version ${SCHEMA_VERSION}. Upgrade ortholearn.`,
    );
  }
  const fault = isPlainObject(schema) ? faultOf(schema) : `it must be an object, but is ${show(schema)}`;
  if (fault) throw new OrtholearnError('INVALID_OPTION', `The schema is not valid: ${fault}.`);
}
