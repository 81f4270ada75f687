// The encoding of each of a file's feature columns, and one error for all those that are unclear.
import { OrtholearnError } from '@ortholearn/linalg';
import {
  type Column,
  type FeatureColumn,
  type Features,
  type Table,
  type TextColumn,
  checkNumberFeature,
  columnsFor,
  count,
  inferFeature,
  invalidFile,
  learnVocabularies,
  placeOfColumn,
  readListFeature,
  setting,
  showSome,
} from '@ortholearn/tables';
import type { LoadOptions } from './options.ts';

/** One error explains up to this many unclear columns, so that one more run can settle them all. */
const MOST_EXPLAINED = 8;
/** From this many, naming the columns to use is less work than settling each of the others. */
const MANY_UNCLEAR = 3;

function refusal(table: Table, unclear: ReadonlyMap<string, OrtholearnError>): OrtholearnError {
  const errors = [...unclear.values()];
  if (errors.length === 1) return errors[0];
  const lines = errors.slice(0, MOST_EXPLAINED).map(({ message }) => message);
  if (errors.length >= MANY_UNCLEAR) {
    lines.unshift(
      `${table.header.file}: ${errors.length} of its ${table.header.names.length} columns are unclear. ` +
        `Set ${setting('columns', 'NAMES')} to the only ones to use, and ${setting('text', 'NAMES')} to any that are free text. Or settle each:`,
    );
  }
  if (errors.length > MOST_EXPLAINED)
    lines.push(`Also unclear: ${showSome([...unclear.keys()].slice(MOST_EXPLAINED), 20)}.`);
  return new OrtholearnError(errors[0].code, lines.join('\n'));
}

function learnText(
  table: Table,
  column: Column,
  hasIdf: boolean,
  notes: string[],
): Omit<TextColumn, 'name' | 'position'> | undefined {
  const place = placeOfColumn(table, column);
  if (table.header.isMatrix)
    throw invalidFile(place, `it holds numbers, so ${setting('text', 'NAME')} cannot mean it.`);
  const learnt = learnVocabularies(table, column);
  if (!learnt) return void notes.push(`${place}: left out, because it has no values.`);
  const [word, char] = [learnt.word, learnt.char].map(({ terms, idf }) => ({
    terms,
    idf: Array.from(idf, (weight) => (hasIdf ? weight : 1)),
  }));
  notes.push(`${place}: encoded by TF-IDF, as ${count(word.terms.length + char.terms.length, 'feature')}.`);
  return { ...learnt, word, char };
}

/** Also gives the table in which each column of vectors has become a column for each position. */
export function inferFeatures(
  table: Table,
  options: LoadOptions,
  notes: string[],
): { table: Table; features: Features } {
  const { id, columns: chosen, idf = true, tagSeparator } = options;
  const [columns, texts]: [FeatureColumn[], TextColumn[]] = [[], []];
  const add = (column: Column): void => {
    if (column.use.holds === 'text') {
      const vocabularies = learnText(table, column, idf, notes);
      if (vocabularies)
        texts.push({ name: column.name, position: columns.length + texts.length, ...vocabularies });
      return;
    }
    const feature = inferFeature(table, column, notes, options);
    if (feature?.encoding === 'number')
      checkNumberFeature(table, column, id === false || Boolean(chosen), notes);
    if (feature) columns.push(feature);
  };
  const unclear = new Map<string, OrtholearnError>();
  const read = columnsFor(table, 'feature').flatMap((column) => {
    try {
      const parts = readListFeature(table, column, notes, tagSeparator);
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
  return {
    table: { ...table, columns: [...read, ...others] },
    features: { columns, ...(texts.length > 0 && { texts }) },
  };
}
