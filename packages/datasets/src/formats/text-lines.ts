// A text on each line: with fastText's labels, as in `__label__bug it crashes`, or bare, as new rows for a model of text.
import { type OpenTable, type Plan, RecordTable, atLine, count, fold } from '@ortholearn/tables';
import type { LoadOptions } from '../options.ts';
import type { Source } from '../source/bytes.ts';
import type { LineBatch } from '../source/lines.ts';
import { textColumnsFor } from './text-columns.ts';

const LABEL = /(?:^|\s)__label__(\S+)/g;
const SNIFFED_LINES = 20;

const isLabelled = (line: string): boolean => line.search(LABEL) >= 0;

/** Prose has a space after each comma or semicolon, and no tabs. A table has as many delimiters in one line as in the next. */
function looksLikeTable(lines: readonly string[]): boolean {
  const unquoted = lines.map((line) => line.replace(/"[^"]*"/g, 'x'));
  return [/\t/, /,(?! )/, /;(?! )/, /\|/].some((delimiter) => {
    const [first, ...others] = unquoted.map((line) => line.split(delimiter).length);
    return first > 1 && others.length > 0 && others.every((cells) => cells === first);
  });
}

export function looksLikeTextLines(
  opening: readonly string[],
  extension: string,
  plan: Plan,
  { header, delimiter, skipLines }: LoadOptions,
): boolean {
  const lines = opening.filter((line) => line.trim() !== '').slice(0, SNIFFED_LINES);
  if (lines.length === 0 || [header, delimiter, skipLines].some((option) => option !== undefined))
    return false;
  // Whoever names columns by position has read the file as a table.
  if (plan.expectedNames.some((name) => /^column\d+$/i.test(name))) return false;
  if (plan.schemaColumns && plan.schemaColumns.loneText === undefined) return false;
  const isNamedTable = /^[ct]sv$/.test(extension);
  if (isLabelled(lines[0])) return !(isNamedTable && /__label__\S*[,;]\S/.test(lines[0]));

  const names = new Set([...plan.expectedNames, ...Object.values(textColumnsFor(plan))].map(fold));
  const isName = (cell: string): boolean => names.has(fold(cell.replaceAll('"', '')));
  const hasHeader = (line: string): boolean =>
    line.split(/[,;\t|]/).some(isName) || line.trim().split(/ +/).every(isName);
  if (isNamedTable || hasHeader(lines[0])) return false;
  if (2 * lines.filter(isLabelled).length >= lines.length) return !lines[0].includes('\t');
  // A table's header may stand below a title, or below Excel's `sep=` line.
  const hasLaterHeader = lines.slice(1, 4).some((line) => /[,;\t|]\S/.test(line) && hasHeader(line));
  return plan.schemaColumns !== undefined && !hasLaterHeader && !looksLikeTable(lines);
}

export async function readTextLines(
  batches: AsyncIterable<LineBatch>,
  source: Source,
  plan: Plan,
): Promise<OpenTable> {
  const { text, label } = textColumnsFor(plan);
  const table = new RecordTable(source, plan, (line) => atLine(source.name, line));
  const describe = (role: 'target' | 'tags'): void => {
    table.description = { texts: [text], names: new Map([[label, []]]), y: { name: label, role } };
  };
  describe('target');
  const gaps: number[] = [];
  let lastLine = 0;
  for await (const { lines, first } of batches) {
    if (first === 1 && !lines.some(isLabelled)) source.note('each of its lines is read as a text.');
    lines.forEach((line, i) => {
      if (line.trim() === '') return void gaps.push(first + i);
      const labels = [...new Set(Array.from(line.matchAll(LABEL), ([, name]) => name))];
      if (labels.length > 1 && table.description.y?.role === 'target') describe('tags');
      lastLine = first + i;
      table.addValues([text, label], [line.replace(LABEL, ''), labels.length > 0 ? labels : null], lastLine);
    });
    await table.offerRows();
  }
  const skipped = gaps.filter((line) => line < lastLine);
  if (skipped.length > 0)
    source.note(`skipped ${count(skipped.length, 'empty line')}, the first at line ${skipped[0]}.`);
  return table;
}
