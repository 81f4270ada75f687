// The rows as numbers for the checks, with the column of the file that each feature came from.
import { ItemList, collectWarnings, matricesOf } from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';
import {
  type FeatureColumn,
  RecordEncoder,
  type RecordSchema,
  encodingOf,
  endsInId,
  featureCountOf,
  featuresByView,
} from '@ortholearn/tables';
import type { AnyLoaded } from '../input.ts';

/** A column of the file, other than one of free text. Its features run from `start` up to `end`. */
export interface SourceColumn {
  name: string;
  isCategories: boolean;
  /** A row may have several of its categories. */
  isList?: boolean;
  isDate?: boolean;
  matrix: Matrix;
  start: number;
  end: number;
}

export interface Features {
  views: Matrix[];
  columns: SourceColumn[];
  hasText: boolean;
}

/** A column of words with more values than this is free text. */
const MOST_CATEGORIES = 50;

function columnsIn(matrix: Matrix, columns: readonly FeatureColumn[]): SourceColumn[] {
  let end = 0;
  return columns.map((column) => {
    const start = end;
    end += featureCountOf({ columns: [column] });
    return {
      name: column.name,
      isCategories: column.encoding === 'one-hot',
      isList: 'listSeparator' in column,
      isDate: 'date' in column,
      matrix,
      start,
      end,
    };
  });
}

/** The pipeline's own steps may do anything, so the records are encoded once more, in the usual way. */
function featuresOfItems({ items }: ItemList, { input, columns }: RecordSchema): Features | undefined {
  const records = (input === 'texts' ? items.map((item) => ({ [columns[0].name]: item })) : items) as Record<
    string,
    unknown
  >[];
  const ofWords = columns
    .filter(({ encoding, field }) => encoding === 'text' && field === undefined)
    .map(({ name }) => name);
  const text = ofWords.filter(
    (name) => input === 'texts' || new Set(records.map((record) => record[name])).size > MOST_CATEGORIES,
  );
  const categories = ofWords.filter((name) => !text.includes(name));
  const encoder = new RecordEncoder({
    columns: '*',
    ...(text.length > 0 && { text }),
    ...(categories.length > 0 && { categories }),
  });
  try {
    const matrix = collectWarnings([], () => encoder.fitTransform(records)) as Matrix;
    return {
      views: [matrix],
      columns: columnsIn(matrix, encodingOf(encoder)?.columns ?? []),
      hasText: text.length > 0,
    };
  } catch (error) {
    if (error instanceof OrtholearnError) return undefined;
    throw error;
  }
}

/** Undefined for records that only the user's own steps can read. */
export function featuresOf({ X, schema, recordSchema }: AnyLoaded<unknown>): Features | undefined {
  if (X instanceof ItemList) return recordSchema && featuresOfItems(X, recordSchema);
  const [views, encodings] = [matricesOf(X), schema ? [...featuresByView(schema).values()] : []];
  return {
    views,
    columns: encodings.flatMap(({ columns }, view) => columnsIn(views[view], columns)),
    hasText: encodings.some(({ texts }) => texts !== undefined),
  };
}

/** A number for each of the rows, which is the same where they have the same category, or else is their value. */
export function valuesOf(
  { matrix, start, end, isCategories }: SourceColumn,
  rows: readonly number[],
): Float64Array {
  return Float64Array.from(rows, (row) => {
    if (!isCategories) return matrix.get(row, start);
    // A list has several categories, and the sums of square roots differ as the lists do.
    let key = 0;
    for (let feature = start; feature < end; feature++)
      key += matrix.get(row, feature) * Math.sqrt(feature + Math.PI);
    return key;
  });
}

/** With fewer values, a column is more likely a kind of thing than a name. One that is called an id needs fewest. */
const [LEAST_IDS, LEAST_OTHER_NAMES] = [10, 25];
/** Such as `customer_no`. */
const ENDS_IN_NUMBER = /[^\p{L}](?:no|nr|num|number|key)\.?$/iu;
const MOST_ROWS_OF_NAME = 20;

/** Whether a column seems to name customers, patients or the like: by what it is called, or by its many small categories. */
export function namesMany(column: SourceColumn, rows: readonly number[]): boolean {
  const { name, isCategories, start, end } = column;
  if (isCategories && end - start >= Math.max(LEAST_OTHER_NAMES, rows.length / MOST_ROWS_OF_NAME))
    return !column.isList;
  const least = endsInId(name) ? LEAST_IDS : ENDS_IN_NUMBER.test(name) ? LEAST_OTHER_NAMES : undefined;
  return least !== undefined && new Set(valuesOf(column, rows)).size >= least;
}
