// The encoding of each feature column, of a file or of records, and one error for all those that are unclear.
import { OrtholearnError } from '@ortholearn/linalg';
import { readListFeature } from '../lists/list-features.ts';
import { listNameOf } from '../lists/vectors.ts';
import { count, invalidFile, offerOfColumns, setting, showSome } from '../messages.ts';
import type { Inference } from '../options.ts';
import type { Column } from '../table/column.ts';
import { withParents } from '../table/names.ts';
import { type Table, columnsFor, placeOfColumn } from '../table/table.ts';
import { type TextFeature, type Vocabularies, learnVocabularies } from '../text/text-features.ts';
import type { Vocabulary } from '../text/tfidf.ts';
import type { FeatureColumn } from './feature-layout.ts';
import { inferFeature, isEmpty, leaveOut } from './infer.ts';
import { checkNumberFeature } from './row-names.ts';
import type { Features } from './schema.ts';

interface Inferred {
  /** With a column for each position of a vector. */
  table: Table;
  columns: FeatureColumn[];
  texts: (TextFeature & { position: number })[];
}

/** One error explains up to this many unclear columns, so that one more run can settle them all. */
const MOST_EXPLAINED = 8;
/** From this many, naming the columns to use is less work than settling each of the others. */
const MANY_UNCLEAR = 3;

function refusal(table: Table, unclear: ReadonlyMap<string, OrtholearnError>): OrtholearnError {
  const errors = [...unclear.values()];
  if (errors.length === 1) return errors[0];
  const lines = errors.slice(0, MOST_EXPLAINED).map(({ message }) => message);
  if (errors.length >= MANY_UNCLEAR && !table.isRecords) {
    const { file, names } = table.header;
    lines.unshift(
      `${file}: ${errors.length} of its ${names.length} columns are unclear. ${offerOfColumns()}`,
    );
  }
  if (errors.length > MOST_EXPLAINED)
    lines.push(`Also unclear: ${showSome([...unclear.keys()].slice(MOST_EXPLAINED), 20)}.`);
  return new OrtholearnError(errors[0].code, lines.join('\n'));
}

function learnText(table: Table, column: Column, { notes, readTexts }: Inference): Vocabularies | undefined {
  const place = placeOfColumn(table, column);
  if (table.header.isMatrix)
    throw invalidFile(place, `it holds numbers, so ${setting('text', 'NAME')} cannot mean it.`);
  const learnt = learnVocabularies(table, column, readTexts);
  if (!learnt) return leaveOut(table, column, notes);
  const terms = learnt.word.terms.length + learnt.char.terms.length;
  notes.push(`${place}: encoded by TF-IDF, as ${count(terms, 'feature')}.`);
  return learnt;
}

export function inferFeatures(table: Table, inference: Inference): Inferred {
  const { columns, texts }: Omit<Inferred, 'table'> = { columns: [], texts: [] };
  const add = (column: Column): void => {
    // For records a note is a warning, which an empty field or the user's own choice does not deserve.
    const notes = table.isRecords && (column.use.isText || isEmpty(table, column)) ? [] : inference.notes;
    if (column.use.holds === 'text') {
      const vocabularies = learnText(table, column, { ...inference, notes });
      if (vocabularies)
        texts.push({ name: column.name, position: columns.length + texts.length, ...vocabularies });
      return;
    }
    const feature = inferFeature(table, column, { ...inference, notes });
    if (feature?.encoding === 'number') checkNumberFeature(table, column, inference);
    if (feature) columns.push(feature);
  };
  const unclear = new Map<string, OrtholearnError>();
  const read = columnsFor(table, 'feature').flatMap((column) => {
    try {
      const parts = readListFeature(table, column, inference);
      parts.forEach(add);
      return parts;
    } catch (error) {
      if (!(error instanceof OrtholearnError)) throw error;
      unclear.set(column.name, error);
      return [];
    }
  });
  if (unclear.size > 0) throw refusal(table, unclear);
  const others = table.columns.filter(({ use }) => use.role !== 'feature');
  return { table: { ...table, columns: [...read, ...others] }, columns, texts };
}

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

/** What inference found, as the plain data of a schema. Without `hasIdf`, every term has the weight 1. */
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
