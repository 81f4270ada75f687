// Which features an encoding gives: their order, their names and their kinds.
import { type ColumnInfo, type ColumnKind, lazyColumnInfo } from '@ortholearn/core';
import { cachedFor, indexRange, sum } from '@ortholearn/linalg';
import { ANALYZERS, type TextFeature } from '../text/text-features.ts';
import type { AmountReading } from '../values/amount-columns.ts';
import type { DateReading } from '../values/date-columns.ts';

/**
 * A column of the file. A number gives one feature, a date one for each of its parts, and a one-hot column one for
 * each category.
 */
export type FeatureColumn =
  | {
      name: string;
      encoding: 'number';
      /** Present if the cells are dates or times. */
      date?: DateReading;
      /** Present if the cells are money or percentages. */
      amount?: AmountReading;
    }
  | {
      name: string;
      encoding: 'one-hot';
      categories: string[];
      /** Present if a cell is a list, with a 1 for each of its items: what parts them where they are not quoted. */
      listSeparator?: string;
    };

/** How a table's columns become features. The texts come last. */
export interface Encoding {
  readonly columns: readonly FeatureColumn[];
  readonly texts?: readonly TextFeature[] | undefined;
}

/** Neighbouring features that are named by one prefix and each of `suffixes`. */
interface Run {
  kind: ColumnKind;
  prefix: string;
  suffixes: readonly string[];
}

function runOf(column: FeatureColumn): Run {
  const { name } = column;
  if (column.encoding === 'one-hot')
    return { kind: 'category', prefix: `${name}=`, suffixes: column.categories };
  return {
    kind: 'measurement',
    prefix: column.date ? `${name}:` : name,
    suffixes: column.date?.parts ?? [''],
  };
}

function runsOf({ columns, texts = [] }: Encoding): Run[] {
  const vocabularies = texts.flatMap((text) =>
    ANALYZERS.map((analyzer): Run => ({
      kind: 'term',
      prefix: `${text.name}:${analyzer}=`,
      suffixes: text[analyzer].terms,
    })),
  );
  return [...columns.map(runOf), ...vocabularies];
}

export const featureCountOf = (encoding: Encoding): number =>
  sum(runsOf(encoding).map(({ suffixes }) => suffixes.length));

/** Such as `seats`, `plan=pro`, `created:month`, `body:word=charged` and `body:char=ch`. */
export const featureNamesOf = (encoding: Encoding): string[] =>
  runsOf(encoding).flatMap(({ prefix, suffixes }) => suffixes.map((suffix) => prefix + suffix));

export const featureKindsOf = (encoding: Encoding): ColumnKind[] =>
  runsOf(encoding).flatMap(({ kind, suffixes }) => suffixes.map(() => kind));

function dateColumnsOf({ columns }: Encoding): number[] {
  let end = 0;
  return columns.flatMap((column) => {
    const start = end;
    end += runOf(column).suffixes.length;
    return column.encoding === 'number' && column.date ? indexRange(start, end) : [];
  });
}

export const columnInfoFor = cachedFor((encoding: Encoding): ColumnInfo =>
  lazyColumnInfo(
    () => featureKindsOf(encoding),
    () => featureNamesOf(encoding),
    dateColumnsOf(encoding),
  ),
);

/** Where each vocabulary's features start and end. */
export function vocabularyRanges(encoding: Encoding): [start: number, end: number][] {
  let end = 0;
  return runsOf(encoding).flatMap(({ kind, suffixes: { length } }): [number, number][] => {
    end += length;
    return kind === 'term' && length > 0 ? [[end - length, end]] : [];
  });
}
