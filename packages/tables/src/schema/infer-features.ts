// The encoding of each feature column, of a file or of records, and one error for all those that are unclear.
import { OrtholearnError } from '@ortholearn/linalg';
import { readListFeature } from '../lists/list-features.ts';
import { count, invalidFile, setting, showSome } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, columnsFor, placeOfColumn } from '../table/table.ts';
import { type TextFeature, type Vocabularies, learnVocabularies } from '../text/text-features.ts';
import type { Conventions } from '../values/written-features.ts';
import type { FeatureColumn } from './feature-layout.ts';
import { inferFeature, isEmpty } from './infer.ts';
import { checkNumberFeature } from './row-names.ts';

export interface InferenceRules extends Conventions {
  /** The features were picked by name, so one that looks like an id is meant. */
  areChosen: boolean;
  tagSeparator?: string | undefined;
  /** Gets each refusal that more rows might lift. By default it is thrown. */
  refuse?: (error: OrtholearnError) => void;
}

export interface Inferred {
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
    lines.unshift(
      `${table.header.file}: ${errors.length} of its ${table.header.names.length} columns are unclear. ` +
        `Set ${setting('columns', 'NAMES')} to the only ones to use, and ${setting('text', 'NAMES')} to any that are free text. Or settle each:`,
    );
  }
  if (errors.length > MOST_EXPLAINED)
    lines.push(`Also unclear: ${showSome([...unclear.keys()].slice(MOST_EXPLAINED), 20)}.`);
  return new OrtholearnError(errors[0].code, lines.join('\n'));
}

function learnText(table: Table, column: Column, notes: string[]): Vocabularies | undefined {
  const place = placeOfColumn(table, column);
  if (table.header.isMatrix)
    throw invalidFile(place, `it holds numbers, so ${setting('text', 'NAME')} cannot mean it.`);
  const learnt = learnVocabularies(table, column);
  const terms = learnt && count(learnt.word.terms.length + learnt.char.terms.length, 'feature');
  notes.push(`${place}: ${terms ? `encoded by TF-IDF, as ${terms}` : 'left out, because it has no values'}.`);
  return learnt;
}

export function inferFeatures(table: Table, rules: InferenceRules, notes: string[]): Inferred {
  const { areChosen, tagSeparator, refuse } = rules;
  const { columns, texts }: Omit<Inferred, 'table'> = { columns: [], texts: [] };
  const add = (column: Column): void => {
    // For records a note is a warning, which an empty field or the user's own choice does not deserve.
    const ownNotes = table.isRecords && (column.use.isText || isEmpty(table, column)) ? [] : notes;
    if (column.use.holds === 'text') {
      const vocabularies = learnText(table, column, ownNotes);
      if (vocabularies)
        texts.push({ name: column.name, position: columns.length + texts.length, ...vocabularies });
      return;
    }
    const feature = inferFeature(table, column, ownNotes, rules, refuse);
    if (feature?.encoding === 'number') checkNumberFeature(table, column, areChosen, notes, refuse);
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
  return { table: { ...table, columns: [...read, ...others] }, columns, texts };
}
