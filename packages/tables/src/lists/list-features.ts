// Which feature columns hold lists: vectors become a feature for each position, and others one for each item.
import { ambiguousFile, count } from '../messages.ts';
import type { Inference } from '../options.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfColumn, settingFor } from '../table/table.ts';
import type { Cell } from '../table/words.ts';
import { startsWithDatesOrAmounts } from '../values/written-features.ts';
import { type ListCells, badList, parseColumn } from './list-cells.ts';
import type { ParsedCell } from './parse-list.ts';
import { PLAIN_SEPARATORS, areCombinations, bareTextsOf, detectSeparator } from './separators.ts';
import { type Element, elementsOf, splitBare, usualLength } from './split-items.ts';
import { splitVectors } from './vectors.ts';

/** The bins of pandas' and R's `cut`, which are categories. */
const INTERVAL = /^(?:\([^()[\]]+\]|\[[^()[\]]+\))$/;
/** Enough cells to tell vectors by, without converting a large column twice. */
const SAMPLED_CELLS = 200;

const isFraction = (element: Element): boolean => typeof element === 'number' && Math.abs(element % 1) > 0;

/** `(none)` and `[deleted]` are categories, unless other cells show more of a list than brackets. */
function showsList(cell: Cell, { form, pieces }: ParsedCell): boolean {
  if (form !== 'list') return false;
  const [{ text, isQuoted } = { text: '', isQuoted: true }] = pieces;
  return (
    pieces.length !== 1 ||
    isQuoted ||
    /[,;|\n]|\d\s+[-\d]/.test(text) ||
    /^[[{](?:[-+.\d]|.*\s)|^\w+\([-.\d]/.test(String(cell))
  );
}

/** A column of lists with a few cells that are none is damaged, and no column of categories. */
function holdsPrintedLists(lists: ListCells): boolean {
  const { table, parsed, broken } = lists;
  const distinct = [...parsed.keys()];
  if (distinct.some((cell) => INTERVAL.test(String(cell)))) return false;
  const others = distinct.filter((cell) => parsed.get(cell)?.form !== 'list');
  const isShown = broken.size > 0 || [...parsed].some(([cell, each]) => showsList(cell, each));
  if (!isShown || others.length - broken.size > 0.2 * distinct.length) return false;
  if (others.length === 0) return true;
  const reason = broken.get(others[0]);
  const fault = `is not a ${reason ? `whole list: ${reason}` : 'list, as the other cells are'}.`;
  const advice = `To take the cells as they are typed, set ${settingFor(table, 'categories')} or ${settingFor(table, 'text')}.`;
  throw badList(lists, others[0], `${fault} ${advice}`);
}

/** The length of the vectors, or undefined for words, and for whole numbers that name items. */
function vectorLength({ parsed }: ListCells, arePrinted: boolean): number | undefined {
  const cells = [...parsed.values()].filter(({ pieces }) => pieces.length > 0);
  const first = cells.slice(0, SAMPLED_CELLS).map(elementsOf);
  const sample = first.filter((elements) => elements !== undefined);
  if (2 * sample.length <= first.length) return undefined;
  const { length, isUniform } = usualLength(sample);
  if (sample.some((elements) => elements.some(isFraction)))
    return arePrinted || length > (isUniform && sample.length === first.length ? 1 : 3) ? length : undefined;

  const isQuoted = cells.some(({ pieces }) => pieces.some((piece) => piece.isQuoted));
  const vectors = isQuoted ? [undefined] : cells.map(elementsOf);
  if (!vectors.every((elements) => elements !== undefined)) return undefined;
  // Without brackets, whole numbers may be a date or a telephone number.
  if (!arePrinted)
    return length > 2 &&
      vectors.every((each) => each.length === length && each.every((bit) => bit === 0 || bit === 1))
      ? length
      : undefined;
  const areSets = vectors.every((elements) => new Set(elements).size === elements.length);
  return areSets && vectors.some((elements) => elements.length !== length) ? undefined : length;
}

function mayHoldLists(column: Column): boolean {
  const { use, declared, hasText } = column;
  if (use.holds === 'lists' || use.isText) return use.holds === 'lists';
  return typeof declared === 'object' ? column.declaresItems : hasText && !startsWithDatesOrAmounts(column);
}

/** Splits a feature of vectors into columns, and gives one of other lists its `listSeparator`. */
export function readListFeature(table: Table, column: Column, { notes, tagSeparator }: Inference): Column[] {
  if (!mayHoldLists(column)) return [column];
  const lists = parseColumn(table, column);
  const place = placeOfColumn(table, column);
  const isNamed = column.use.holds === 'lists';
  const arePrinted = holdsPrintedLists(lists);
  const length = isNamed || column.declaresItems ? undefined : vectorLength(lists, arePrinted);
  if (length !== undefined) {
    if (!table.isRecords)
      notes.push(
        `${place}: its lists of numbers are read as ${count(length, 'feature')}. If they are items or categories, set ${settingFor(table, 'lists')} or ${settingFor(table, 'categories')}.`,
      );
    return splitVectors(lists, length);
  }
  if (arePrinted || isNamed) {
    const { separator, note } =
      isNamed && tagSeparator ? { separator: tagSeparator } : detectSeparator(lists);
    if (note && (isNamed || separator !== PLAIN_SEPARATORS[0]))
      notes.push(`${place}: ${isNamed ? note : note.replace(/ If .*/s, '')}`);
    column.listSeparator = separator;
    return [column];
  }
  const texts = bareTextsOf(lists);
  // A list of items has none twice, as the genotype 0|0 and New York, New York have.
  const areSets = (separator: string): boolean =>
    texts.map((text) => splitBare(text, separator)).filter((items) => new Set(items).size < items.length)
      .length <=
    texts.length / 20;
  const separators = PLAIN_SEPARATORS.filter(
    (separator) => areCombinations(texts, separator) && areSets(separator),
  );
  if (separators.length > 1) {
    throw ambiguousFile(
      place,
      `it holds lists with several kinds of separator. Use one, or set ${settingFor(table, 'categories')} or ${settingFor(table, 'text')}.`,
    );
  }
  // Sentences repeat their clauses too, but an item is short.
  if (separators.length > 0 && texts.every((text) => !/[.!?](?:\s|$).*[.!?]$|[!?]/s.test(text)))
    column.listSeparator = separators[0];
  return [column];
}
