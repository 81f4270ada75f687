// How a column of free text is encoded, in a file and in records alike: by TF-IDF of words and of characters.
import type { SparseBlock } from '@ortholearn/linalg';
import type { Column } from '../table/column.ts';
import type { Table } from '../table/table.ts';
import { LIST_SEPARATOR } from '../table/words.ts';
import { type ReadTexts, type TfidfRule, type Vocabulary, learnVocabulary, weighTerms } from './tfidf.ts';
import type { Analyzer } from './tokens.ts';

export const ANALYZERS = ['word', 'char'] as const;
export interface Vocabularies extends Record<Analyzer, Vocabulary> {
  /** Every kind of space and line break counts as a plain space. Models that were saved without this keep them apart. */
  foldsSpaces?: true;
}

export interface TextFeature extends Vocabularies {
  name: string;
  /** Its place among a file's feature columns. */
  position?: number;
}

/** The rarest terms of a large corpus would cost a model far more memory than they are worth. */
const COMMON = { minCount: 1, maxFeatures: 200_000, sublinear: true };
const RULES: Record<Analyzer, TfidfRule> = {
  word: { ...COMMON, analyzer: 'word', ngramRange: [1, 2] },
  // Runs of characters across two words are many and rare, and the pairs of words tell the same.
  char: { ...COMMON, analyzer: 'char', ngramRange: [2, 5], isWithinWords: true },
};

/** Spacing other than the plain space. `\s` leaves out the last two: the next-line mark and the zero-width space. */
const OTHER_SPACES = /[^\S ]|[\u0085\u200b]/g;

export const hasOtherSpaces = (text: string): boolean => text.search(OTHER_SPACES) >= 0;

function textsOf(table: Table, column: Column, foldsSpaces: boolean): string[] {
  return column.cells(table.rows).map((cell) => {
    const text = Number.isNaN(cell) ? '' : String(cell).replaceAll(LIST_SEPARATOR, ' ');
    return (foldsSpaces ? text.replace(OTHER_SPACES, ' ') : text).trim();
  });
}

/** Undefined if the column has no terms at all. */
export function learnVocabularies(table: Table, column: Column, read?: ReadTexts): Vocabularies | undefined {
  const texts = textsOf(table, column, true);
  const [word, char] = ANALYZERS.map((analyzer) => learnVocabulary(texts, RULES[analyzer], read));
  return word.terms.length + char.terms.length > 0 ? { word, char, foldsSpaces: true } : undefined;
}

/** A block for each vocabulary that has terms. */
export function encodeText(
  table: Table,
  column: Column,
  vocabularies: Vocabularies,
  read?: ReadTexts,
): SparseBlock[] {
  const texts = textsOf(table, column, vocabularies.foldsSpaces === true);
  return ANALYZERS.filter((analyzer) => vocabularies[analyzer].terms.length > 0).map((analyzer) =>
    weighTerms(texts, vocabularies[analyzer], RULES[analyzer], read),
  );
}
