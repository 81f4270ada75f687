import { show, suggest } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Plan, fold, invalidFile, setting, showSome } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { type SheetRow, readCells } from './cells.ts';
import type { Sheet, Workbook } from './workbook.ts';

const HEADER_ROWS = 20;

export function namedSheet({ sheets }: Workbook, choice: string | number, file: string): Sheet {
  const names = sheets.map(({ name }) => name);
  const found = [
    names.indexOf(String(choice)),
    names.map(fold).indexOf(fold(String(choice))),
    Number(choice) - 1,
  ];
  const position = found.slice(typeof choice === 'number' ? 2 : 0).find((each) => each in names);
  if (position !== undefined) return sheets[position];
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${file} has no sheet ${show(choice)}, only ${showSome(names, 10)}.${suggest(String(choice), names)}`,
  );
}

/** The first visible sheet among those that have most of the columns which the user named. */
export async function likeliestSheet(book: Workbook, source: Source, plan: Plan): Promise<Sheet> {
  const expected = new Set(plan.expectedNames.filter((name) => name !== 'id').map(fold));
  const hitsIn = ({ cells }: SheetRow): number =>
    cells.filter((cell) => typeof cell === 'string' && expected.has(fold(cell))).length;
  const filled: { sheet: Sheet; hits: number }[] = [];
  for (const sheet of book.sheets) {
    if (!sheet.part || sheet.isHidden) continue;
    const { rows } = await readCells(sheet.part, book, source, HEADER_ROWS);
    if (rows.length > 0) filled.push({ sheet, hits: Math.max(...rows.slice(0, HEADER_ROWS).map(hitsIn)) });
  }
  const hidden = book.sheets.filter(({ part, isHidden }) => part && isHidden).map(({ name }) => name);
  const choice = setting('sheet', 'NAME');
  if (filled.length === 0) {
    const ofHidden = `its visible sheets have no rows. For the hidden ${showSome(hidden)}, set ${choice}.`;
    throw invalidFile(source.name, hidden.length > 0 ? ofHidden : 'it has no rows.');
  }
  const { sheet: chosen } = filled.reduce((best, each) => (each.hits > best.hits ? each : best));
  const others = filled.filter(({ sheet }) => sheet !== chosen).map(({ sheet }) => sheet.name);
  const passedOver = [showSome(others), hidden.length > 0 && `the hidden ${showSome(hidden)}`].filter(
    Boolean,
  );
  if (passedOver.length > 0)
    source.note(
      `read the sheet ${show(chosen.name)}, and not ${passedOver.join(' or ')}. For another, set ${choice}.`,
    );
  return chosen;
}
