// Notes on categories, classes and tags that seldom repeat. They are likely ids or free text, and teach a model nothing.
import { LIMITS } from '../limits.ts';
import { count, setting } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfColumn, settingFor } from '../table/table.ts';
import { type Cell, isMissing } from '../table/words.ts';

/** With fewer, real categories may each come once. */
const FEWEST_VALUES = 10;

/** Says how many different values there are, if they come less than twice on average. */
function rarityOf(cells: readonly Cell[]): string | undefined {
  const filled = cells.filter((cell) => !isMissing(cell));
  const { size } = new Set(filled);
  if (size < FEWEST_VALUES || 2 * size <= filled.length) return undefined;
  return `it has ${size} different values among ${filled.length}, like ids or free text`;
}

/** The note for a one-hot feature, if its values seldom repeat or are very many. */
export function rareCategoriesNote(table: Table, column: Column, categories: number): string | undefined {
  const reason =
    rarityOf(column.cells(table.rows)) ??
    (categories > LIMITS.inferredCategories ? 'it declares that many values' : undefined);
  if (!reason) return undefined;
  const first = table.isRecords
    ? 'text to encode it by TF-IDF'
    : `${setting('text', 'NAME')} to encode it by TF-IDF, ${setting('id', 'NAME')} if it names the rows`;
  return (
    `${placeOfColumn(table, column)}: encoded one-hot, as ${count(categories, 'feature')}; ${reason}. ` +
    `Set ${first}, ${settingFor(table, 'ignore')} to leave it out, ` +
    `or ${settingFor(table, 'categories')} to keep it without this note.`
  );
}

export function noteRareClasses(
  table: Table,
  column: Column,
  classes: readonly Cell[],
  notes: string[],
): void {
  const reason = column.use.isText ? undefined : rarityOf(classes);
  if (!reason) return;
  notes.push(
    `${placeOfColumn(table, column)}: taken as classes, but ${reason}. Set ${setting('target', 'NAME')} to another column, ` +
      `or ${setting('categories', 'NAME')} to keep it without this note.`,
  );
}

export function noteRareTags(table: Table, column: Column, tags: readonly string[], notes: string[]): void {
  const reason = rarityOf(tags);
  if (!reason) return;
  notes.push(
    `${placeOfColumn(table, column)}: each tag is a label, but ${reason}. Check ${setting('labels', 'NAMES')}, ` +
      `and set ${setting('tagSeparator', 'CHARACTER')} if a cell holds several tags.`,
  );
}
