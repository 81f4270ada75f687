// What a RecordEncoder learns from its training records, and how it applies that.
import { ItemList, fieldsOfAll, isVector, show, suggest } from '@ortholearn/core';
import { DenseMatrix, type Matrix, OrtholearnError, joinColumns, toDense } from '@ortholearn/linalg';
import { FeatureEncoder } from '../encode/features.ts';
import { parseColumn } from '../lists/list-cells.ts';
import { readListFeature } from '../lists/list-features.ts';
import { listNameOf, splitVectors } from '../lists/vectors.ts';
import { showSome } from '../messages.ts';
import type { EncodeOptions } from '../options.ts';
import { inferFeature, isEmpty } from '../schema/infer.ts';
import { checkNumberFeature } from '../schema/row-names.ts';
import {
  type FeatureColumn,
  featureNamesOf,
  isFeatureColumn,
  isString,
  isStrings,
} from '../schema/schema.ts';
import { Column } from '../table/column.ts';
import { tidyName, withParents } from '../table/names.ts';
import { type Table, columnsFor } from '../table/table.ts';
import { type Vocabularies, encodeText, learnVocabularies } from '../text/text-features.ts';
import { isVocabulary } from '../text/tfidf.ts';
import type { Conventions } from '../values/written-features.ts';
import { type Form, commonForms, isForm, requireForms } from './field-forms.ts';
import type { FieldPlan } from './field-plan.ts';
import { type Fields, placeOfRecord, plainRecords, tableOfRecords } from './table-of-records.ts';

/** Saved as it stands. */
export interface RecordEncoding {
  columns: FeatureColumn[];
  /** The training mean of each of their features, which fills its gaps. */
  means: Float64Array;
  texts: ({ name: string } & Vocabularies)[];
  /** The records' own keys that are in use, those that had no values among them. */
  fields: string[];
  /** Those of them that every training record had. */
  usualFields: string[];
  forms: [string, Form][];
  /** It was fitted on a fold of a search, which cannot show all that the data may hold. */
  isOfFold: boolean;
}

const listColumnsOf = (columns: readonly FeatureColumn[]): string[] =>
  columns.flatMap((column) => (column.encoding === 'one-hot' && column.listSeparator ? column.name : []));

/** A field whose parts are wanted may hold its vector as printed text. */
function withVectorsSplit(table: Table, names: readonly string[]): Column[] {
  return table.columns.flatMap((column) => {
    const length = column.hasText ? names.filter((name) => listNameOf(name) === column.name).length : 0;
    return length > 0 ? splitVectors(table, column, parseColumn(table, column), length) : column;
  });
}

function meansOf(matrix: DenseMatrix): Float64Array {
  const [sums, counts] = [new Float64Array(matrix.columns), new Float64Array(matrix.columns)];
  matrix.data.forEach((value, i) => {
    if (Number.isNaN(value)) return;
    // Divided first, so that large values cannot overflow.
    sums[i % matrix.columns] += value / matrix.rows;
    counts[i % matrix.columns]++;
  });
  return sums.map((sum, j) => (counts[j] > 0 ? sum * (matrix.rows / counts[j]) : 0));
}

function requireSomeField(records: readonly Fields[], known: ReadonlySet<string>, fields: string[]): void {
  const row = records.findIndex((record) => !Object.keys(record).some((key) => known.has(tidyName(key))));
  if (row < 0) return;
  const key = Object.keys(records[row]).at(0);
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${placeOfRecord(row)} has none of the fields ${showSome(fields)}.${key === undefined ? '' : ` It has ${show(key)}.${suggest(key, fields)}`}`,
  );
}

/** On a fold, a refusal that more rows might lift is only a note. The search's fit on all rows then decides. */
export function learnEncoding(
  given: readonly Fields[],
  plan: FieldPlan,
  conventions: Conventions,
  isOfFold: boolean,
  notes: string[],
): RecordEncoding {
  const refuse = (error: unknown): void => {
    if (!isOfFold || !(error instanceof OrtholearnError)) throw error;
    notes.push(`On one fold's rows: ${error.message}`);
  };
  const records = plainRecords(given, plan.readerOf(given));
  const found = tableOfRecords(records, { uses: (header) => plan.uses(header) });
  const used = columnsFor(found, 'feature').flatMap((column) => readListFeature(found, column, notes));
  const table = { ...found, columns: used };
  const check = (rule: () => void): void => {
    try {
      rule();
    } catch (error) {
      refuse(error);
    }
  };
  check(() => plan.requireMatches());

  const columns = used.flatMap((column) => {
    if (column.use.holds === 'text' || (!column.use.isText && isEmpty(table, column))) return [];
    const feature = inferFeature(table, column, column.use.isText ? [] : notes, conventions, refuse);
    if (feature?.encoding === 'number') check(() => checkNumberFeature(table, column, plan.areChosen, notes));
    return feature ?? [];
  });
  const texts = used.flatMap((column) => {
    const vocabularies = column.use.holds === 'text' ? learnVocabularies(table, column) : undefined;
    return vocabularies ? { name: column.name, ...vocabularies } : [];
  });
  const fields = [...new Set(used.map(({ name, field }) => field ?? name))];
  if (columns.length + texts.length === 0) {
    const fault =
      fields.length > 0 ? `there are no values in ${showSome(fields)}` : 'check columns and ignore';
    refuse(new OrtholearnError('INVALID_INPUT', `no field is left to be a feature: ${fault}.`));
  }
  if (!isOfFold) requireSomeField(records, new Set(fields), fields);

  const encoder = new FeatureEncoder({ missing: 'keep', unseen: 'zeros' }, notes);
  return {
    columns,
    means: columns.length > 0 ? meansOf(toDense(encoder.encode(table, { columns }))) : new Float64Array(0),
    texts,
    fields,
    usualFields: fieldsOfAll(new ItemList(records), fields),
    forms: isOfFold
      ? []
      : commonForms(
          records,
          fields.filter((field) => !listColumnsOf(columns).includes(field)),
        ),
    isOfFold,
  };
}

export function applyEncoding(
  given: readonly Fields[],
  { columns, means, texts, fields, forms, isOfFold }: RecordEncoding,
  unseen: EncodeOptions['unseen'],
): Matrix {
  const names = [...columns, ...texts].map(({ name }) => name);
  const read = withParents(names);
  if (!isOfFold) requireSomeField(given, new Set([...read, ...fields]), fields);
  const lists = new Set(listColumnsOf(columns));
  const records = plainRecords(
    given,
    (name, depth) => read.has(name) || (depth > 1 && lists.has(name.split('[', 1)[0])),
  );
  requireForms(records, forms);
  const found = tableOfRecords(records, {
    uses: (header) =>
      header.names.map((name) => ({ role: read.has(name) ? 'feature' : 'ignored', isText: false })),
    wantsItems: (field) => lists.has(field),
  });
  const byName = new Map(withVectorsSplit(found, names).map((column) => [column.name, column]));
  const table = { ...found, columns: names.map((name) => byName.get(name) ?? gaps(name, found.rows)) };

  const blocks: Matrix[] = texts.flatMap((text, i) =>
    encodeText(table, table.columns[columns.length + i], text),
  );
  if (columns.length > 0) {
    const matrix = toDense(new FeatureEncoder({ missing: 'keep', unseen }, []).encode(table, { columns }));
    const { data } = matrix;
    for (let i = 0; i < data.length; i++) if (Number.isNaN(data[i])) data[i] = means[i % means.length];
    blocks.unshift(matrix);
  }
  // A fold may have no values at all, and a matrix needs a column.
  if (blocks.length === 0) return new DenseMatrix(table.rows, 1);
  return blocks.length === 1 ? blocks[0] : joinColumns(blocks);
}

function gaps(name: string, rows: number): Column {
  const column = new Column(name, { role: 'feature', isText: false });
  for (let row = 0; row < rows; row++) column.addNumber(row, NaN);
  return column;
}

export function isRecordEncoding(encoding: RecordEncoding): boolean {
  const { columns, means, texts, fields, usualFields, forms, isOfFold } = encoding;
  return (
    columns.every(isFeatureColumn) &&
    isVector(means, featureNamesOf({ columns }).length) &&
    means.every(Number.isFinite) &&
    texts.every(({ name, word, char }) => isString(name) && isVocabulary(word) && isVocabulary(char)) &&
    isStrings(fields) &&
    isStrings(usualFields) &&
    forms.every(([field, form]) => isString(field) && isForm(form)) &&
    typeof isOfFold === 'boolean' &&
    (isOfFold || columns.length + texts.length > 0)
  );
}
