// Where a table starts, and whether its first row is names or data.
import {
  INDEX_NAME,
  type Plan,
  ambiguousFile,
  atLine,
  count,
  fold,
  isMissing,
  isNumeral,
  positionalName,
  requireWidth,
  setting,
  tidyName,
} from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { type SampleRow, filledWidth, isFilled, usualWidth } from './sample.ts';

const MOST_TITLE_ROWS = 20;
const HEADER_SETTING = setting('header', 'or --no-header');

const isWord = (cell: string) => isFilled(cell) && !isNumeral(cell) && !isMissing(cell);

export interface HeaderRow {
  readonly file: string;
  readonly place: string;
  /** One for each cell, so a name may come several times. */
  readonly names: readonly string[];
  readonly isPositional: boolean;
  /** 0 if the first row is data. */
  readonly lastLine: number;
  /** A row has a cell for each column up to the last that has a name. */
  readonly fewestCells: number;
  /** It may fill those after it too, as far as the first row has empty cells. */
  readonly mostCells: number;
}

/** `knownWidth` is how many columns are filled, where all the rows have been seen. */
export function findHeader(
  sample: readonly SampleRow[],
  source: Source,
  { expectedNames, isLabelsFile }: Plan,
  chosen?: boolean,
  knownWidth = 0,
): HeaderRow {
  const expected = new Set(expectedNames.map(fold));
  const titles = chosen === false ? 0 : countTitleRows(sample, expected);
  const rows = sample.slice(titles);
  const [top, ...rest] = rows;
  const place = atLine(source.name, top.line);
  requireWidth(top.cells.length, place);
  if (titles > 0)
    source.note(`skipped ${count(titles, 'line')} of text above the header on line ${top.line}.`);

  const isLabel = isLabelsFile && !expected.has(fold(top.cells[0])) && isRecurringLabel(top, rest);
  const hasHeader = chosen ?? (titles > 0 || (!isLabel && isHeader(top, rest, expected)));
  if (hasHeader === undefined) {
    throw ambiguousFile(
      place,
      `this could be column names or data. Set ${HEADER_SETTING}, or ${setting('skipLines', 'N')} if it is a title.`,
    );
  }
  if (chosen === undefined && (!hasHeader || top.cells.some(isNumeral))) {
    source.note(
      `line ${top.line} is read as ${hasHeader ? 'column names' : 'data'}. If that is wrong, set ${HEADER_SETTING}.`,
    );
  }
  // Spreadsheets leave empty columns at the end of each row.
  const filled = Math.min(top.cells.length, Math.max(knownWidth, ...rows.map(filledWidth)));
  const wanted =
    top.cells.findLastIndex((_, i) => i < filled || (hasHeader && expected.has(positionalName(i)))) + 1;
  const cells = top.cells.slice(0, wanted);
  return {
    file: source.name,
    place,
    names: hasHeader ? namesOf(cells) : cells.map((_, i) => positionalName(i)),
    isPositional: !hasHeader,
    lastLine: hasHeader ? top.line : 0,
    fewestCells: hasHeader ? filledWidth(top) : filled,
    mostCells: top.cells.length,
  };
}

function namesOf(cells: readonly string[]): string[] {
  const names = cells.map((cell, i) => tidyName(cell) || (i === 0 ? INDEX_NAME : positionalName(i)));
  if (!isCounting(cells)) return names;
  // A number that comes again becomes 0.1, 0.2, …, as in pandas.
  const repeats = new Map<string, number>();
  return names.map((name) => {
    const earlier = repeats.get(name) ?? 0;
    repeats.set(name, earlier + 1);
    return earlier === 0 ? name : `${name}.${earlier}`;
  });
}

/** pandas names columns 0, 1, 2, …, and starts again for each frame that was joined on. */
function isCounting(row: readonly string[]): boolean {
  const cells = row.filter(isFilled);
  const goesOn = (cell: string, i: number) =>
    cell === '0' || isWord(cell) || cell === String(Number(cells[i - 1]) + 1);
  return cells.slice(0, 3).join() === '0,1,2' && cells.every(goesOn);
}

/** Rows above the first that names every column are a title, unless one of them looks like part of the table. */
function countTitleRows(sample: readonly SampleRow[], expected: ReadonlySet<string>): number {
  const width = usualWidth(sample);
  const regular = sample.filter(({ cells }) => cells.length === width);
  const isUsed = Array.from({ length: width }, (_, i) => regular.some(({ cells }) => isFilled(cells[i])));
  const namesAll = ({ cells }: SampleRow) => isUsed.every((used, i) => i === 0 || !used || Boolean(cells[i]));
  const titles = sample.slice(0, MOST_TITLE_ROWS + 1).findIndex(namesAll);
  if (titles <= 0 || sample[titles].cells.some(isNumeral)) return 0;

  const hits = ({ cells }: SampleRow) => cells.filter((cell) => expected.has(fold(cell))).length;
  const isTableRow = (row: SampleRow) =>
    hits(row) > hits(sample[titles]) ||
    (row.cells.length === width && !isWord(row.cells.find(isFilled) ?? ''));
  // Only numbers under the names, or a name that the user gave, tell a header from a row of text.
  const isProven =
    hits(sample[titles]) > 0 || sample.slice(titles + 1).some(({ cells }) => cells.some(isNumeral));
  return isProven && !sample.slice(0, titles).some(isTableRow) ? titles : 0;
}

/** In a list of labels, a first line is data if its words come again. */
function isRecurringLabel(top: SampleRow, rest: readonly SampleRow[]): boolean {
  const wordsOf = ({ cells }: SampleRow): string[] => cells[0].match(/[\p{L}\p{N}_]+/gu) ?? [];
  const later = new Set(rest.flatMap(wordsOf));
  return top.cells.length === 1 && wordsOf(top).every((word) => later.has(word));
}

/** Undefined where the rows cannot tell. */
function isHeader(
  top: SampleRow,
  rest: readonly SampleRow[],
  expected: ReadonlySet<string>,
): boolean | undefined {
  const { cells } = top;
  const known = [...new Set(cells.filter((cell) => expected.has(fold(cell))))];
  // One number that is also a name proves nothing, but most of a row does.
  if (isCounting(cells) || known.some(isWord) || known.length > Math.max(2, cells.length / 2)) return true;
  const words = [...cells.keys()].filter((i) => isWord(cells[i]));
  const numerals = cells.filter(isNumeral);
  if (words.length === 0) return false;

  const under = (i: number) => rest.map((row) => row.cells[i] ?? '');
  const overNumbers = words.filter((i) => under(i).some(isNumeral) && !under(i).some(isWord)).length;
  const recurs = words.some((i) => under(i).includes(cells[i]));
  if (numerals.length === 0) return overNumbers > 0 || !recurs ? true : undefined;
  if (overNumbers > 0) return overNumbers > numerals.length ? true : undefined;
  // Whole numbers beside a word may be years or wavelengths that name their columns.
  return recurs || numerals.some((cell) => /\D/.test(cell)) ? false : undefined;
}
