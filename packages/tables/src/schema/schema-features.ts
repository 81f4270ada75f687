// What inference found, as the plain data of a schema.
import { listNameOf } from '../lists/vectors.ts';
import type { Column } from '../table/column.ts';
import { withParents } from '../table/names.ts';
import { columnsFor } from '../table/table.ts';
import type { Vocabulary } from '../text/tfidf.ts';
import type { Inferred } from './infer-features.ts';
import type { Features } from './schema.ts';

/** The vectors that some row starts and does not finish. */
function raggedAmong(columns: readonly Column[]): string[] {
  const ends = new Map<string, [first: Column, last: Column]>();
  for (const column of columns) {
    const list = listNameOf(column.name);
    if (list !== undefined) ends.set(list, [ends.get(list)?.[0] ?? column, column]);
  }
  const gapsIn = (column: Column): number => column.cells(column.lastRow + 1).filter(Number.isNaN).length;
  return [...ends].flatMap(([list, [first, last]]) => (gapsIn(last) > gapsIn(first) ? list : []));
}

/** Without `hasIdf`, every term has the weight 1. */
export function schemaFeatures({ table, columns, texts }: Inferred, hasIdf: boolean): Features {
  const plain = ({ terms, idf }: Vocabulary) => ({
    terms,
    idf: Array.from(idf, (weight) => (hasIdf ? weight : 1)),
  });
  const fields = table.optionalFields?.length
    ? withParents([...columns, ...texts].map(({ name }) => name))
    : undefined;
  const lists = {
    texts: texts.map((text) => ({ ...text, word: plain(text.word), char: plain(text.char) })),
    optionalFields: table.optionalFields?.filter((field) => fields?.has(field)) ?? [],
    raggedFields: raggedAmong(columnsFor(table, 'feature')),
  };
  return { columns, ...Object.fromEntries(Object.entries(lists).filter(([, list]) => list.length > 0)) };
}
