// Whether a column holds numbers, dates, amounts or categories. A column that could be either is refused, never guessed.
import { normalized, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { LIMITS } from '../limits.ts';
import { parseColumn } from '../lists/list-cells.ts';
import { areCombinations } from '../lists/separators.ts';
import { itemsOf } from '../lists/split-items.ts';
import { ambiguousFile, count, invalidFile, setting } from '../messages.ts';
import type { Inference } from '../options.ts';
import type { Column } from '../table/column.ts';
import { isNumeral } from '../table/numbers.ts';
import { type Table, placeOfCell, placeOfColumn, settingFor } from '../table/table.ts';
import { isMissing, isNumber, tally, totalOf } from '../table/words.ts';
import { inferWritten, strayHint } from '../values/written-features.ts';
import type { FeatureColumn } from './feature-layout.ts';
import { rareCategoriesNote } from './rare-values.ts';
import { distinctAsTyped, distinctValues } from './spellings.ts';

export const DATE_OR_TIME = /^(?:\d{1,4}([-/.])(?:\d{1,2}|\p{L}{3})\1\d{1,4}|\d{1,2}:\d\d)/u;
/** A number with a currency, a sign or a unit around it. */
const QUANTITY = /^([\p{Sc}(<>~+−-]{0,2} ?|[A-Z]{3} )\p{Nd}[\p{Nd}.,\s]{0,30}([^\p{Nd}]{0,12})$/u;
/** With fewer, a column whose values all differ may still be categories. */
const FEWEST_FOR_FREE_TEXT = 20;

export function notANumber(
  table: Table,
  column: Column,
  row: number,
  text: string,
  advice = '',
): OrtholearnError {
  const ifNumeral = table.isRecords
    ? ` If it is one, write it with a decimal point and no grouping.${advice}`
    : ` If it is one, set ${setting('decimal', ', or --decimal .')}.`;
  const fix = isNumeral(text) ? ifNumeral : advice;
  return invalidFile(placeOfCell(table, column, row), `${show(text)} is not a finite number.${fix}`);
}

/** The values of a column of words, or undefined for a column of numbers. */
export function inferCategories(table: Table, column: Column, notes: string[]): string[] | undefined {
  const { declared, use } = column;
  if (typeof declared === 'object')
    return use.isText || !declared.every(isNumber) ? [...declared] : undefined;
  if (!use.isText && !column.hasText) return undefined;

  const tallied = column.tally(table.rows);
  if (use.isText) return distinctAsTyped(tallied.filter(([cell]) => cell !== '?' && !Number.isNaN(cell)));
  const words = tallied.filter(([cell]) => !isMissing(cell) && !isNumber(cell));
  if (words.length === 0) return undefined;

  const numbers = tallied.filter(([cell]) => isNumber(cell));
  const texts = words.map(([cell]) => String(cell));
  const categories = settingFor(table, 'categories');
  const advice = table.isRecords
    ? ' If the field holds categories, set categories; if free text, set text.'
    : ` If the column holds categories, set ${categories}.`;
  const stray = texts.find(isNumeral) ?? (totalOf(numbers) >= totalOf(words) ? texts[0] : undefined);
  if (stray !== undefined)
    throw notANumber(table, column, column.cells(table.rows).indexOf(stray), stray, advice);
  if (numbers.length > 0) {
    const row = column.cells(table.rows).findIndex(isNumber);
    throw ambiguousFile(
      placeOfCell(table, column, row),
      `${show(column.cells(table.rows)[row])} is a number among words such as ${show(texts[0])}.${strayHint(table, column)}${advice}`,
    );
  }
  return distinctValues(words, (merged) =>
    notes.push(`${placeOfColumn(table, column)}: ${merged} To keep them apart, set ${categories}.`),
  );
}

/** What the values are, if they are something that one-hot encoding would make nonsense of. */
function otherThanCategories(values: readonly string[], rows: number): string | undefined {
  if (values.every((value) => DATE_OR_TIME.test(value))) return 'what look like dates or times';
  const quantities = values.map((value) => QUANTITY.exec(value));
  const units = new Set(quantities.map((match) => match?.[2].replace(/s$/, '')));
  if (!quantities.includes(null) && values.length > 1 && units.size < values.length)
    return 'numbers with units or signs';
  const isFreeText = values.length >= FEWEST_FOR_FREE_TEXT && values.length > 0.9 * rows;
  return isFreeText || values.length > LIMITS.inferredCategories
    ? count(values.length, 'different text')
    : undefined;
}

export function isEmpty(table: Table, column: Column): boolean {
  if (column.length < table.rows || typeof column.declared === 'object') return false;
  for (let index = 0; index < column.length; index++) if (!isMissing(column.cellAt(index))) return false;
  return true;
}

function choicesFor(table: Table, example = ''): string {
  const isNumeric = DATE_OR_TIME.test(example) || QUANTITY.test(example);
  const asText = isNumeric ? '' : `${setting('text', 'NAME')} to encode it by TF-IDF, `;
  if (!table.isRecords)
    return `Set ${asText}${setting('ignore', 'NAME')} to leave it out, ${setting('id', 'NAME')} if it names the rows, or ${setting('categories', 'NAME')} to encode it one-hot.`;
  const first = isNumeric ? 'Give it as a number, or set' : 'Set text to encode it by TF-IDF,';
  return `${first} ignore to leave it out, or categories to encode it one-hot.`;
}

export function leaveOut(table: Table, column: Column, notes: string[]): undefined {
  notes.push(`${placeOfColumn(table, column)}: left out, because it has no values.`);
}

/** A feature for each item of a column of lists. */
function inferItems(
  table: Table,
  column: Column,
  listSeparator: string,
  notes: string[],
): FeatureColumn | undefined {
  const place = placeOfColumn(table, column);
  const { cells, parsed } = parseColumn(table, column);
  const byCell = new Map(Array.from(parsed, ([cell, list]) => [cell, itemsOf(list, listSeparator)]));
  const items = cells.flatMap((cell) => byCell.get(cell) ?? []);
  const categories = distinctValues(
    tally(items),
    (merged) => notes.push(`${place}: ${merged}`),
    column.declared,
  );
  if (categories.length === 0) return leaveOut(table, column, notes);
  if (column.use.holds !== 'lists' && categories.length > LIMITS.inferredCategories) {
    const keep = table.isRecords ? '' : `${setting('lists', 'NAME')} to have a feature for each, `;
    throw ambiguousFile(
      place,
      `its lists hold ${categories.length} different items, such as ${show(items[0])}. ` +
        `Set ${keep}${settingFor(table, 'text')} to encode them by TF-IDF, or ${settingFor(table, 'ignore')} to leave them out.`,
    );
  }
  const isBare = [...parsed.values()].some(({ form }) => form === 'bare');
  if (column.use.holds !== 'lists' && (isBare || !table.isRecords)) {
    notes.push(
      `${place}: read as lists, with a feature for each of ${count(categories.length, 'item')}.` +
        (isBare ? ` If each cell is one category, set ${settingFor(table, 'categories')}.` : ''),
    );
  }
  return { name: column.name, encoding: 'one-hot', categories, listSeparator };
}

/** Points to `lists` where the categories may be combinations of items, though nothing proves it. */
function listsHint(categories: readonly string[]): string {
  const mayBeLists =
    categories.some((each) => /[;|]/.test(each)) ||
    [' ', '/', '+'].some((each) => areCombinations(categories, each));
  return mayBeLists ? ` If its cells are lists of items, set ${setting('lists', 'NAME')}.` : '';
}

/** Undefined for a column with no values at all. */
export function inferFeature(table: Table, column: Column, inference: Inference): FeatureColumn | undefined {
  const { notes, refuse } = inference;
  const { name, declared, use } = column;
  const place = placeOfColumn(table, column);
  if (column.listSeparator !== undefined) return inferItems(table, column, column.listSeparator, notes);
  if (column.hasText && !use.isText && (declared === undefined || declared === 'date')) {
    try {
      const written = inferWritten(table, column, inference);
      if (written)
        return written.date?.parts.length === 0 ? undefined : { name, encoding: 'number', ...written };
    } catch (error) {
      if (!(error instanceof OrtholearnError)) throw error;
      refuse(error);
      return undefined;
    }
  }
  if (!use.isText && (declared === 'string' || declared === 'date' || declared === 'relational')) {
    throw new OrtholearnError(
      'NOT_SUPPORTED',
      `${place}: a ${declared} attribute cannot be a feature${declared === 'date' ? ' in this spelling' : ''}. ${choicesFor(table)}`,
    );
  }
  if (isEmpty(table, column)) return leaveOut(table, column, notes);
  const categories = inferCategories(table, column, notes);
  if (!categories) return { name, encoding: 'number' };
  const isInferred = !use.isText && typeof declared !== 'object';
  const other = isInferred && otherThanCategories(categories, table.rows);
  if (other) {
    const [example] = categories;
    const row = column.cells(table.rows).findIndex((cell) => normalized(String(cell)) === example);
    const error = ambiguousFile(
      table.isRecords ? placeOfCell(table, column, row) : place,
      `it holds ${other}, such as ${show(example)}.${strayHint(table, column)} ${choicesFor(table, example)}`,
    );
    if (categories.length > LIMITS.inferredCategories) throw error;
    refuse(error);
  }
  const warning = use.isText ? undefined : rareCategoriesNote(table, column, categories.length);
  const hint = isInferred ? strayHint(table, column) : '';
  if (warning) notes.push(warning + hint);
  else if (isInferred && (hint || !table.isRecords))
    notes.push(
      `${place}: encoded one-hot, as ${count(categories.length, 'feature')}.${hint || listsHint(categories)}`,
    );
  return categories.length > 0 ? { name, encoding: 'one-hot', categories } : undefined;
}
