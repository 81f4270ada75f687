// Several columns of one name, as Jira exports a field with several values: a column for each, filled from the left.
import { show } from '@ortholearn/core';
import { type Column, LIST_SEPARATOR, invalidFile, isMissing, setting, truthOf } from '@ortholearn/tables';

/** Makes one cell of the columns' cells, and refuses columns that only happen to share their name. */
export class RepeatedColumn {
  readonly #column: Column;
  readonly #place: string;
  /** For each of the columns, the kinds of value that it has held. */
  readonly #kinds: Set<'word' | 'truth' | 'figure'>[];
  /** The column that each value was first seen in, until one is seen in two. */
  #firstSeenIn? = new Map<string, number>();
  #hasShortRow = false;
  #isFilledFromLeft = true;
  #hasRepeat = false;

  constructor(column: Column, repeats: number, place: string) {
    this.#column = column;
    this.#place = place;
    this.#kinds = Array.from({ length: repeats }, () => new Set());
    const { role, isText, holds, isKnown } = column.use;
    const isCalledCategory = role === 'feature' && isText && !holds && !isKnown;
    if (role === 'label' || isCalledCategory) throw this.#refusal();
  }

  /** Empty if all the cells are. */
  join(cells: readonly string[]): string {
    const { role, holds, isText } = this.#column.use;
    const items = cells.filter((cell) => cell !== '' && (holds === 'text' || !isMissing(cell)));
    // A spreadsheet's error stands for an item that is unknown, where NA only fills the row.
    const error = holds === 'text' ? undefined : cells.find((cell) => cell[0] === '#' && isMissing(cell));
    if (error !== undefined || items.length === 0) return error ?? cells.find(Boolean) ?? '';
    const isSingle = role === 'id' || role === 'target' || this.#isNumberInSchema;
    if (isSingle && items.some((item) => item !== items[0])) throw this.#refusal();
    if (isSingle || (role === 'feature' && isText && !holds && items.length === 1)) return items[0];
    if (!holds) this.#observe(cells, items);
    return items.map((item) => item + LIST_SEPARATOR).join('');
  }

  /**
   * Unless an option or a schema says that they are items, the cells must show it. Those of a feature are words
   * that move between the columns, fill them from the left in varying number, and never come twice in a row.
   */
  get refusal(): Error | undefined {
    const { role, isKnown } = this.#column.use;
    const used = this.#kinds.filter(({ size }) => size > 0);
    if (isKnown || used.length === 0) return undefined;
    const areItems =
      role === 'tags'
        ? used.some((kinds) => kinds.has('word')) ||
          (used.some((kinds) => kinds.has('figure')) && this.#isFilledFromLeft && !this.#hasRepeat)
        : used.every((kinds) => kinds.has('word')) &&
          this.#isFilledFromLeft &&
          !this.#hasRepeat &&
          this.#hasShortRow &&
          this.#firstSeenIn === undefined;
    return areItems ? undefined : this.#refusal();
  }

  get #isNumberInSchema(): boolean {
    const { isKnown, isText } = this.#column.use;
    return isKnown !== undefined && !isText;
  }

  #observe(cells: readonly string[], items: readonly string[]): void {
    this.#hasShortRow ||= items.length < cells.length;
    this.#isFilledFromLeft &&= items.every((item, i) => item === cells[i]);
    this.#hasRepeat ||= new Set(items).size < items.length;
    cells.forEach((cell, i) => {
      if (!items.includes(cell)) return;
      this.#kinds[i].add(
        truthOf(cell) !== undefined ? 'truth' : /^[^\p{L}]*\d/u.test(cell) ? 'figure' : 'word',
      );
      if ((this.#firstSeenIn?.get(cell) ?? i) !== i) this.#firstSeenIn = undefined;
      this.#firstSeenIn?.set(cell, i);
    });
  }

  #refusal(): Error {
    const { name, use } = this.#column;
    const isOpen = use.role === 'feature' && !use.isKnown;
    const choices = isOpen
      ? `, set ${setting('lists', 'NAME')} or ${setting('text', 'NAME')} if they hold the items of one field, or set ${setting('ignore', 'NAME')}`
      : '';
    return invalidFile(this.#place, `two columns are named ${show(name)}. Rename one${choices}.`);
  }
}
