// A column that lists each row's labels, by name, by number or as a vector of 0s and 1s.
import { show } from '@ortholearn/core';
import { requireWidth } from '../limits.ts';
import { knownItemsOf } from '../lists/known-items.ts';
import { type ListCells, parseColumn, showCell } from '../lists/list-cells.ts';
import { NAMELESS, bare } from '../lists/parse-list.ts';
import { bareTextsOf, detectSeparator, leftoverSeparator, separatorSetting } from '../lists/separators.ts';
import { type Element, elementsOf, itemsOf, usualLength } from '../lists/split-items.ts';
import { splitVectors } from '../lists/vectors.ts';
import { count, setting, showSome } from '../messages.ts';
import { noteRareTags } from '../schema/rare-values.ts';
import { distinctValues, positionFinder, versionsAmong } from '../schema/spellings.ts';
import type { Column, Declared } from '../table/column.ts';
import { type Table, placeOfColumn } from '../table/table.ts';
import { type Cell, isStoredList, isMissing, tally, truthOf } from '../table/words.ts';
import { type LabelContext, type LabelRows, badLabel, missingLabel, readBinaryLabel } from './labels.ts';

const isTruth = (element: Element): boolean => Number.isNaN(element) || truthOf(element) !== undefined;

/** Cells such as 010 and 110, with a space put between their digits. */
function withBitsApart(lists: ListCells): ListCells {
  const texts = [...lists.parsed.keys()].map(String);
  const areBits = texts.every((text) => text.length === texts[0].length && /^[01]{3,}$/.test(text));
  if (!areBits || !texts.some((text) => text.startsWith('0'))) return lists;
  const apart = (text: string) => ({ form: 'list', pieces: [bare(text.split('').join(' '))] }) as const;
  return { ...lists, parsed: new Map(texts.map((text) => [text, apart(text)])) };
}

/** Lists of label numbers are brought to one length with -1s at their ends. */
function withoutPadding(lists: ListCells, known: readonly string[] | undefined): ListCells {
  if (known?.includes('-1') || ![...lists.parsed.keys()].some((cell) => String(cell).includes('-1')))
    return lists;
  const texts = Array.from(
    lists.parsed.values(),
    (each) => (each.form === 'list' ? elementsOf(each)?.join() : undefined) ?? '?',
  );
  const unpadded = texts.map((text) => text.replace(/(?:(?:^|,)-1)+$/, ''));
  if (!unpadded.every((text) => /^[\d,]*$/.test(text)) || !unpadded.some((text) => /[02-9]|11/.test(text)))
    return lists;
  const parsed = [...lists.parsed.keys()].map(
    (cell, i) => [cell, { form: 'list', pieces: [bare(unpadded[i])] }] as const,
  );
  return { ...lists, parsed: new Map(parsed) };
}

/** The length of the cells as vectors of 0s and 1s, if that is what they are. */
function indicatorLength({ table, column, cells, parsed }: ListCells): number | undefined {
  const vectors = new Map<Cell, Element[]>();
  for (const [cell, each] of parsed) {
    const elements = elementsOf(each);
    if (!elements) return undefined;
    if (elements.length > 0) vectors.set(cell, elements);
  }
  const all = [...vectors.values()];
  const { length, isUniform } = usualLength(all);
  const areLists = [...parsed.values()].every(({ form }) => form === 'list');
  const isOutOfPlace = (element: Element): boolean => typeof element === 'number' && !isTruth(element);
  // Label numbers never come twice in a row, as the zeros of a vector do.
  const repeating = all.filter((elements) => new Set(elements).size < elements.length).length;
  if (all.length > 0 && all.every((elements) => elements.every(isTruth))) {
    const isLoneTruth = length === 1 && (!areLists || vectors.size < parsed.size);
    return (isUniform && !isLoneTruth) || repeating > 0 ? length : undefined;
  }
  const hasFractions = all.some((elements) =>
    elements.some((each) => typeof each === 'number' && each % 1 > 0),
  );
  const areScores =
    hasFractions && areLists && all.every((elements) => elements.every((each) => Number(each) <= 1));
  if (!isUniform || length < 2 || !(areScores || 2 * repeating > all.length)) return undefined;
  const row = cells.findIndex((cell) => vectors.get(cell)?.some(isOutOfPlace));
  const fault = `a vector of labels must hold only 0s and 1s, but is ${showCell(cells[row])}.`;
  throw badLabel(table, column, row, fault);
}

const hasSeveral = ({ parsed }: ListCells, separator: string): boolean =>
  [...parsed.values()].some((each) => each.form === 'list' || itemsOf(each, separator).length > 1);

/** One stray word among 0s and 1s is an error in a binary label, and not a third tag. */
function isOneLabel(lists: ListCells, separator: string): boolean {
  if (hasSeveral(lists, separator)) return false;
  const filled = lists.cells.filter((cell) => !isMissing(cell));
  return 2 * filled.filter((cell) => truthOf(cell) !== undefined).length >= filled.length;
}

const countIn = (text: string, pattern: RegExp): number => text.split(pattern).length - 1;

/** Brackets and quotes that are left in a name show that its list was misread. */
function checkLeftovers(lists: ListCells, separator: string, context: LabelContext): void {
  const { table, column, cells } = lists;
  const advice = ` To cut the cells at a character and nothing else, set ${setting('tagSeparator', 'CHARACTER')}.`;
  const suspects = new Set<string>();
  for (const [cell, { form, pieces }] of lists.parsed) {
    const names = itemsOf({ form, pieces: pieces.filter(({ isQuoted }) => !isQuoted) }, separator);
    const cut = names.find((name) => countIn(name, /[[{]/) !== countIn(name, /[\]}]/));
    const reason =
      lists.broken.get(cell) ?? (cut === undefined ? undefined : `a bracket is left in ${show(cut)}`);
    if (reason !== undefined && (context.tagSeparator === undefined || reason === NAMELESS)) {
      const fault = `${showCell(cell)} is not a whole list: ${reason}.${reason === NAMELESS ? '' : advice}`;
      throw badLabel(table, column, cells.indexOf(cell), fault);
    }
    for (const name of names) if (/^[[({<"]|[\]}>"]$|^'.*'$|^\w+\(/s.test(name)) suspects.add(name);
  }
  if (suspects.size > 0)
    context.notes.push(
      `${placeOfColumn(table, column)}: brackets or quotes are kept as part of the tags ${showSome([...suspects])}.`,
    );
}

function labelsOf(
  tagsByRow: readonly string[][],
  names: readonly string[],
  place: string,
  notes: string[],
  declared?: Declared,
): LabelRows[] {
  requireWidth(names.length, place);
  const labels = names.map((name): LabelRows => ({ name, rows: [] }));
  const find = positionFinder(names, declared);
  const unseen = new Set<string>();
  tagsByRow.forEach((tags, row) => {
    for (const tag of tags) {
      const position = find(tag);
      if (position === undefined) unseen.add(tag);
      else if (labels[position].rows.at(-1) !== row) labels[position].rows.push(row);
    }
  });
  if (unseen.size > 0) notes.push(`${place}: unseen tags (${showSome([...unseen])}) are left out of Y.`);
  return labels;
}

/** An empty cell is a row with no label. */
function tagsOfRows({ table, column, cells }: ListCells, items: ReadonlyMap<Cell, string[]>): string[][] {
  const tagsByRow = cells.map((cell, row) => {
    if (typeof cell === 'string' && isMissing(cell)) throw missingLabel(table, column, row, cell);
    return items.get(cell) ?? [];
  });
  if (tagsByRow.every((tags) => tags.length === 0)) throw missingLabel(table, column, 0, NaN);
  return tagsByRow;
}

/** Where a row with no tags is written `[]`, an empty cell may mean that nobody has labelled it. */
function noteEmptyCells({ cells, parsed }: ListCells, place: string, notes: string[]): void {
  const empty = cells.filter(Number.isNaN).length;
  const arePrinted = [...parsed].every(([cell, { form }]) => form === 'list' || isStoredList(cell));
  if (empty === 0 || !arePrinted) return;
  notes.push(
    `${place}: ${count(empty, 'row')} without a list ${empty === 1 ? 'is' : 'are'} read as having no tags. ` +
      'To leave such rows out, set skipMissingLabels (--skip-missing-labels).',
  );
}

/** The labels of one column. They have a `separator` if they are tags, and none if they are binary columns. */
export function readLabelColumn(
  table: Table,
  column: Column,
  context: LabelContext,
): { labels: LabelRows[]; separator?: string } {
  const { notes, known, tagSeparator } = context;
  const asBinary = () => ({ labels: [readBinaryLabel(table, column)] });
  const isBinary = (): boolean =>
    column.tally(table.rows).every(([cell]) => isMissing(cell) || truthOf(cell) !== undefined);
  if (column.use.role === 'label' && (!column.hasText || (isBinary() && !column.zeroPadded)))
    return asBinary();
  const { declared, declaresItems } = column;
  const parsed = parseColumn(table, column);
  const lists = declaresItems ? parsed : withoutPadding(parsed, known?.labelNames);
  const place = placeOfColumn(table, column);
  if (known?.tags) {
    const { labelNames, tags } = known;
    const { items, separator } = knownItemsOf(
      lists,
      labelNames,
      tagSeparator ?? tags.separator,
      !tagSeparator,
    );
    return { labels: labelsOf(tagsOfRows(lists, items), labelNames, place, notes, declared), separator };
  }

  const vectors = withBitsApart(lists);
  const length = declaresItems ? undefined : indicatorLength(vectors);
  if (length !== undefined)
    return { labels: splitVectors(vectors, length).map((part) => readBinaryLabel(table, part)) };
  if (column.use.role === 'label') return asBinary();

  const { separator, note } = tagSeparator ? { separator: tagSeparator } : detectSeparator(lists);
  if (!tagSeparator && isOneLabel(lists, separator)) return asBinary();
  checkLeftovers(lists, separator, context);
  const items = new Map(Array.from(lists.parsed, ([cell, each]) => [cell, itemsOf(each, separator)]));
  const tagsByRow = tagsOfRows(lists, items);
  const allTags = tagsByRow.flat();
  const names = distinctValues(
    tally(allTags),
    (merged) => notes.push(`${place}: ${merged}`),
    declared ?? versionsAmong(allTags),
  );
  const leftover = tagSeparator || bareTextsOf(lists).length === 0 ? undefined : leftoverSeparator(names);
  if (leftover !== undefined) {
    notes.push(
      `${place}: its ${names.length} tags look like combinations of fewer. If they are, set ${separatorSetting(leftover)}.`,
    );
  } else if (note) notes.push(`${place}: ${note}`);
  noteRareTags(table, column, allTags, notes);
  if (column.slots)
    notes.push(
      `${table.header.file}: each cell of ${showSome(column.slots)} is read as one of the row's tags.`,
    );
  else noteEmptyCells(lists, place, notes);
  return { labels: labelsOf(tagsByRow, names, place, notes), separator };
}

/** Whether a column that the user did not name as tags shows several labels in a cell. */
export function showsTags(table: Table, column: Column): boolean {
  if (!column.hasText) return false;
  const lists = parseColumn(table, column);
  return hasSeveral(lists, detectSeparator(lists).separator);
}
