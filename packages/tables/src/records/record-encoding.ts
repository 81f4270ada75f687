// What a RecordEncoder learns from its training records, and how it applies that.
import { ItemList, fieldsOfAll, isVector, withColumnInfo } from '@ortholearn/core';
import { DenseMatrix, type Matrix, OrtholearnError, cachedFor, toDense } from '@ortholearn/linalg';
import { type EncodingRules, FeatureEncoder } from '../encode/features.ts';
import { showSome } from '../messages.ts';
import type { Inference } from '../options.ts';
import { type FeatureColumn, columnInfoFor, featureCountOf } from '../schema/feature-layout.ts';
import { inferFeatures } from '../schema/infer-features.ts';
import { isFeatureColumn, isString, isStrings, isTextFeature } from '../schema/schema.ts';
import { columnsFor } from '../table/table.ts';
import type { TextFeature } from '../text/text-features.ts';
import { type Form, commonForms, isForm } from './field-forms.ts';
import type { FieldPlan } from './field-plan.ts';
import { FieldReader, listColumnsOf, requireSomeField } from './field-reader.ts';
import { type Fields, IN_X, gatherRecords, plainRecords } from './table-of-records.ts';

/** Saved as it stands. */
export interface RecordEncoding {
  columns: FeatureColumn[];
  /** The training mean of each of their features, which fills its gaps. */
  means: Float64Array;
  texts: TextFeature[];
  /** The records' own keys that are in use, those that had no values among them. */
  fields: string[];
  /** Those of them that every training record had. */
  usualFields: string[];
  forms: [string, Form][];
  /** It was fitted on a fold of a search, which cannot show all that the data may hold. */
  isOfFold: boolean;
}

/** On a fold, a refusal that more rows might lift is only a note. The search's fit on all rows then decides. */
export function learnEncoding(
  given: readonly Fields[],
  plan: FieldPlan,
  isOfFold: boolean,
  rules: Omit<Inference, 'areChosen' | 'refuse'>,
): RecordEncoding {
  const { notes } = rules;
  const refuse = (error: unknown): void => {
    if (!isOfFold || !(error instanceof OrtholearnError)) throw error;
    notes.push(`On one fold's rows: ${error.message}`);
  };
  const records = plainRecords(given, plan.readerOf(given));
  const found = { ...gatherRecords(records, plan, IN_X).finish(), isRecords: true };
  try {
    plan.requireMatches();
  } catch (error) {
    refuse(error);
  }
  const { table, columns, texts } = inferFeatures(found, { ...rules, areChosen: plan.areChosen, refuse });
  const fields = [...new Set(columnsFor(table, 'feature').map(({ name, field }) => field ?? name))];
  if (columns.length + texts.length === 0) {
    const fault =
      fields.length > 0 ? `there are no values in ${showSome(fields)}` : 'check columns and ignore';
    refuse(new OrtholearnError('INVALID_INPUT', `no field is left to be a feature: ${fault}.`));
  }
  const known = new Set(fields);
  if (!isOfFold) requireSomeField(records, (key) => known.has(key), fields);

  const encoder = new FeatureEncoder({ missing: 'keep', unseen: 'zeros', keepsListsWhole: true }, notes);
  const lists = listColumnsOf({ columns });
  const shaped = isOfFold ? [] : fields.filter((field) => !lists.includes(field));
  return {
    columns,
    means: encoder.means(table, columns),
    texts: texts.map(({ name, word, char, foldsSpaces }) => ({ name, word, char, foldsSpaces })),
    fields,
    usualFields: fieldsOfAll(new ItemList(records), fields),
    forms: commonForms(records, shaped),
    isOfFold,
  };
}

const readerOf = cachedFor((encoding: RecordEncoding) => new FieldReader(encoding, listColumnsOf(encoding)));

export function applyEncoding(
  records: readonly Fields[],
  encoding: RecordEncoding,
  rules: Pick<EncodingRules, 'unseen' | 'readTexts'>,
): Matrix {
  const { columns, means, texts, fields, forms, isOfFold } = encoding;
  // A fold may have no values at all, and a matrix needs a column.
  if (columns.length + texts.length === 0) return new DenseMatrix(records.length, 1);
  const reader = readerOf(encoding);
  if (!isOfFold) requireSomeField(records, (key) => reader.names.has(key) || fields.includes(key), fields);
  const encoder = new FeatureEncoder({ ...rules, missing: 'keep', fills: means, keepsListsWhole: true }, []);
  const matrix = encoder.encode(reader.tableOf(records, forms), encoding);
  return texts.length > 0 ? matrix : withColumnInfo(toDense(matrix), columnInfoFor(encoding));
}

export function isRecordEncoding(encoding: RecordEncoding): boolean {
  const { columns, means, texts, fields, usualFields, forms, isOfFold } = encoding;
  return (
    columns.every(isFeatureColumn) &&
    isVector(means, featureCountOf({ columns })) &&
    means.every(Number.isFinite) &&
    texts.every(isTextFeature) &&
    isStrings(fields) &&
    isStrings(usualFields) &&
    forms.every(([field, form]) => isString(field) && isForm(form)) &&
    typeof isOfFold === 'boolean' &&
    (isOfFold || columns.length + texts.length > 0)
  );
}
