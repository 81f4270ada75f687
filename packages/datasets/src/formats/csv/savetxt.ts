// Tables of numbers as `numpy.savetxt` writes them: comments above and below, names in the last comment above,
// and perhaps columns that are lined up with spaces.
import { type Plan, fold, isMissing, plainNumber } from '@ortholearn/tables';
import type { LoadOptions } from '../../options.ts';
import type { Source } from '../../source/bytes.ts';
import type { LineBatch } from '../../source/lines.ts';
import { DELIMITERS } from './dialect.ts';

interface Commented {
  /** The first lines, with the names in their comment's place. */
  opening: LineBatch;
  hasNames: boolean;
  delimiter: string;
  /** Empties the comments, so that every line keeps its number. */
  tidy(batch: LineBatch): LineBatch;
}

const SAMPLED_LINES = 50;

/** A row may start with a spreadsheet's error, such as #N/A. */
const isComment = (line: string): boolean => line.startsWith('#') && !isMissing(line.split(/[,\t;| ]/, 1)[0]);
const cellsOf = (line: string, delimiter: string): string[] =>
  line
    .trim()
    .split(delimiter === ' ' ? / +/ : delimiter)
    .map((cell) => cell.trim());
const isNumber = (cell: string): boolean => isMissing(cell) || !Number.isNaN(plainNumber(cell));

/** `#,a,b` and `# of rooms,price` are plain headers, and so is one whose first name is expected with its mark. */
function isPlainHeader(comment: string, delimiter: string, width: number, plan: Plan): boolean {
  const cells = cellsOf(comment, delimiter);
  if (cells.length !== width) return false;
  if (plan.expectedNames.some((name) => fold(name) === fold(cells[0]))) return true;
  return delimiter !== ' ' && width > 1 && (!cells[0].startsWith('# ') || /^# of /i.test(cells[0]));
}

/** Undefined unless the file is numbers alone, which comments may follow, or is lined up with spaces. */
export function withoutComments(
  batch: LineBatch,
  source: Source,
  plan: Plan,
  options: LoadOptions,
): Commented | undefined {
  const { lines } = batch;
  const start = lines.findIndex((line) => line.trim() !== '' && !isComment(line));
  if (start < 0) return undefined;
  const sample = lines
    .slice(start, start + SAMPLED_LINES)
    .filter((line) => line.trim() !== '' && !isComment(line));
  const delimiter =
    options.delimiter ?? DELIMITERS.find((each) => sample.at(-1)?.trim().includes(each)) ?? ' ';
  const rows = sample.map((line) => cellsOf(line, delimiter));
  const width = rows[0].length;
  // With comments='', the names stand on a line of their own.
  const hasOwnNames = rows.length > 1 && !rows[0].every(isNumber);
  if (!rows.slice(Number(hasOwnNames)).every((cells) => cells.length === width && cells.every(isNumber)))
    return undefined;

  const last = lines.slice(0, start).findLastIndex(isComment);
  const isAligned = delimiter === ' ' && sample.some((line) => /^ | {2}/.test(line));
  if (last >= 0 && !hasOwnNames && isPlainHeader(lines[last], delimiter, width, plan)) return undefined;
  if (hasOwnNames && !isAligned) return undefined;

  const tidyLine = (line: string): string =>
    isComment(line) ? '' : isAligned ? cellsOf(line, ' ').join(' ') : line;
  const tidy = (each: LineBatch): LineBatch => ({ ...each, lines: each.lines.map(tidyLine) });
  const opening = tidy(batch);
  const comment = last < 0 || hasOwnNames || options.header === false ? '' : lines[last].replace(/^#+/, '');
  const names = [...(delimiter === ' ' ? [] : [delimiter]), ...DELIMITERS]
    .map((each) => cellsOf(comment, each))
    .find((cells) => cells.length === width && cells.every(Boolean));
  if (names) {
    opening.lines[last] = names.map((name) => `"${name.replaceAll('"', '""')}"`).join(delimiter);
    source.note(`the comment on line ${batch.first + last} is read as column names.`);
  } else if (last >= 0) source.note('skipped the comments, which start with #.');
  return { opening, hasNames: names !== undefined, delimiter, tidy };
}
