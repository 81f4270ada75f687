// NumPy's .npz: a zip archive of named .npy arrays, which stand side by side as a table.
import { show } from '@ortholearn/core';
import { requireMemory, sum } from '@ortholearn/linalg';
import {
  BYTES_PER_CELL,
  type Header,
  type Plan,
  type Table,
  ambiguousFile,
  fold,
  invalidFile,
  requireDistinct,
  requireWidth,
  setting,
  showSome,
  tidyName,
} from '@ortholearn/tables';
import { type Source, peek } from '../../source/bytes.ts';
import type { ZipEntry } from '../../source/zip.ts';
import { NPY_MAGIC, type NamedArray, itemReader, readNpyHeader, tableShape } from './header.ts';
import { emptyTable, fillColumns, readNpy } from './read.ts';
import { isSparseMatrix, readSparseMatrix } from './sparse.ts';

const USUAL_Y = new Set(['y', 'label', 'labels', 'target', 'targets']);

async function describe(entry: ZipEntry, source: Source): Promise<NamedArray> {
  const name = tidyName(entry.name.replace(/\.npy$/, ''));
  const place = `${source.name}, array ${show(name)}`;
  const [first, chunks] = await peek(entry.bytes());
  await chunks.return(undefined);
  if (!first?.toString('latin1', 0, NPY_MAGIC.length).startsWith(NPY_MAGIC))
    throw invalidFile(place, 'it does not start as a .npy file does.');
  return { name, place, layout: readNpyHeader(first, place), entry };
}

/** The arrays with a row for each sample. Those that the user named, or else the tables among them, say how many that is. */
function arraysOfSamples(arrays: readonly NamedArray[], source: Source, plan: Plan): NamedArray[] {
  const expected = new Set(plan.expectedNames.map(fold));
  const withRows = arrays.filter(({ name, layout }) => layout.shape.length > 0 && !plan.skips?.(name));
  const deciding = [
    withRows.filter(({ name }) => expected.has(fold(name))),
    withRows.filter(({ layout }) => layout.shape.length > 1),
    withRows,
  ].find(({ length }) => length > 0);
  if (!deciding)
    throw invalidFile(
      source.name,
      `it has no array to read among ${showSome(arrays.map(({ name }) => name))}.`,
    );
  const [rows] = deciding[0].layout.shape;
  if (deciding.some(({ layout }) => layout.shape[0] !== rows)) {
    const sizes = deciding.slice(0, 8).map(({ name, layout }) => `${show(name)} has ${layout.shape[0]}`);
    throw ambiguousFile(
      source.name,
      `its arrays differ in their rows: ${sizes.join(', ')}. Choose among them with ${setting('columns', 'NAMES')} and ${setting('labels', 'NAME')} or ${setting('target', 'NAME')}.`,
    );
  }
  const others = arrays.filter((array) => !plan.skips?.(array.name) && array.layout.shape[0] !== rows);
  if (others.length > 0)
    source.note(`left out ${showSome(others.map(({ name }) => name))}, for not having ${rows} rows.`);
  return withRows.filter(({ layout }) => layout.shape[0] === rows);
}

function columnNamesOf({ name, place, layout }: NamedArray): string[] {
  itemReader(layout, place);
  const [, width] = tableShape(layout.shape, place);
  return width === 1 ? [name] : Array.from({ length: width }, (_, i) => `${name}[${i}]`);
}

export async function readNpz(entries: readonly ZipEntry[], source: Source, plan: Plan): Promise<Table> {
  const all: NamedArray[] = [];
  for (const entry of entries) all.push(await describe(entry, source));
  if (isSparseMatrix(all)) return readSparseMatrix(all, source, plan);
  if (all.length === 1 && !plan.expectedNames.some((name) => fold(name) === fold(all[0].name)))
    return readNpy(all[0].layout, all[0].entry.bytes(), source.name, plan);

  // Options that choose no array are refused by the plan, which suggests what they may mean.
  if (all.every(({ name }) => plan.skips?.(name)))
    plan.uses({ file: source.name, names: all.map(({ name }) => name) });
  const arrays = arraysOfSamples(all, source, plan);
  const [rows] = arrays[0].layout.shape;
  const width = sum(arrays.map(({ layout }) => layout.shape[1] ?? 1));
  requireWidth(width, source.name);
  requireMemory(rows * width * BYTES_PER_CELL, `Reading ${source.name} (${rows} × ${width})`);
  const namesByArray = arrays.map(columnNamesOf);
  const starts = namesByArray.map((_, i) => sum(namesByArray.slice(0, i).map(({ length }) => length)));
  // The arrays that are not read are named all the same, so that an option which leaves them out finds them.
  const names = [...namesByArray.flat(), ...all.map(({ name }) => name).filter((name) => plan.skips?.(name))];
  requireDistinct(names, source.name);
  const y = arrays.findIndex(({ name }) => USUAL_Y.has(fold(name)));
  const declaredY: Header['declaredY'] =
    y < 0
      ? undefined
      : {
          positions: namesByArray[y].map((_, i) => starts[y] + i),
          role: namesByArray[y].length > 1 ? 'label' : 'target',
        };

  const table = emptyTable({ file: source.name, names, declaredY }, plan, rows);
  for (const [i, { name, layout, entry, place }] of arrays.entries()) {
    const columns = table.columns.slice(starts[i], starts[i] + namesByArray[i].length);
    if (columns.length > 1) for (const column of columns) column.field = name;
    await fillColumns(table, columns, layout, entry.bytes(), place);
  }
  return table;
}
