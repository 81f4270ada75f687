// Notes on categories, classes and tags that seldom repeat. They are likely ids or free text, and teach a model nothing.
import { LIMITS } from '../limits.ts';
import { count, setting } from '../messages.ts';
import type { Column } from '../table/column.ts';
import { type Table, placeOfColumn, settingFor } from '../table/table.ts';
import { type Cell, type Tally, isMissing, tally, totalOf } from '../table/words.ts';

/** With fewer, real categories may each come once. */
const FEWEST_VALUES = 10;

/** Says how many different values there are, if they come less than twice on average. */
function rarityOf(cells: Tally): string | undefined {
  const filled = cells.filter(([cell]) => !isMissing(cell));
  if (filled.length < FEWEST_VALUES || 2 * filled.length <= totalOf(filled)) return undefined;
  return `it has ${filled.length} different values among ${totalOf(filled)}, like ids or free text`;
}

/** The note for a one-hot feature, if its values seldom repeat or are very many. */
export function rareCategoriesNote(table: Table, column: Column, categories: number): string | undefined {
  const reason =
    rarityOf(column.tally(table.rows)) ??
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
  const reason = column.use.isText ? undefined : rarityOf(tally(classes));
  if (!reason) return;
  notes.push(
    `${placeOfColumn(table, column)}: taken as classes, but ${reason}. Set ${setting('target', 'NAME')} to another column, ` +
      `or ${setting('categories', 'NAME')} to keep it without this note.`,
  );
}

export function noteRareTags(table: Table, column: Column, tags: readonly string[], notes: string[]): void {
  const reason = rarityOf(tally(tags));
  if (!reason) return;
  notes.push(
    `${placeOfColumn(table, column)}: each tag is a label, but ${reason}. Check ${setting('labels', 'NAMES')}, ` +
      `and set ${setting('tagSeparator', 'CHARACTER')} if a cell holds several tags.`,
  );
}
