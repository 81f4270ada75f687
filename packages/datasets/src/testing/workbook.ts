import { zipOf } from './zip.ts';

/** A workbook by ECMA-376, from the XML within each sheet. `parts` adds to it, or replaces. */
export function workbookOf(sheets: Record<string, string>, parts: Record<string, string | Buffer> = {}) {
  const names = Object.keys(sheets);
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';
  const listed = names.map((name, i) => `<sheet name="${name}" r:id="r${i}"/>`).join('');
  const related = names
    .map((_, i) => `<Relationship Id="r${i}" Type="${type}" Target="s${i}.xml"/>`)
    .join('');
  return zipOf({
    'xl/workbook.xml': `<workbook><sheets>${listed}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related}</Relationships>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/s${i}.xml`, `<worksheet>${sheets[name]}</worksheet>`])),
    ...parts,
  });
}

/** Rows without addresses. A string that starts with `<` is a cell's XML, and null is an empty cell. */
export function sheetOf(rows: (string | number | null)[][], merges: string[] = []) {
  const cell = (value) => {
    if (value === null) return '<c/>';
    if (typeof value === 'number') return `<c><v>${value}</v></c>`;
    return value.startsWith('<') ? value : `<c t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const data = rows.map((row) => `<row>${row.map(cell).join('')}</row>`).join('');
  return `<sheetData>${data}</sheetData><mergeCells>${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells>`;
}
