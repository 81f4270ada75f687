// A matrix as `scipy.sparse.save_npz` writes it.
import { show } from '@ortholearn/core';
import { requireMemory } from '@ortholearn/linalg';
import { BYTES_PER_CELL, type Plan, type Table, invalidFile } from '@ortholearn/tables';
import type { Source } from '../../source/bytes.ts';
import { type NamedArray, tableShape } from './header.ts';
import { emptyTable, forEachValue, matrixHeader, requireFinite } from './read.ts';

export const isSparseMatrix = (arrays: readonly NamedArray[]): boolean =>
  ['format', 'shape', 'data'].every((part) => arrays.some(({ name }) => name === part)) &&
  arrays.some(({ name, layout }) => name === 'format' && layout.shape.length === 0);

/** The row of each value, from where each row starts. For compressed columns, it is the column. */
function expand(starts: Float64Array, lines: number, size: number): Float64Array | undefined {
  const ascends = starts.every((start, i) => Number.isInteger(start) && start >= (starts[i - 1] ?? 0));
  if (starts.length !== lines + 1 || starts[0] !== 0 || starts[lines] !== size || !ascends) return undefined;
  const indices = new Float64Array(size);
  for (let line = 0; line < lines; line++) indices.fill(line, starts[line], starts[line + 1]);
  return indices;
}

function orderByRow(rowOf: Float64Array, rows: number): Int32Array {
  const next = new Int32Array(rows + 1);
  for (const row of rowOf) next[row + 1]++;
  for (let row = 0; row < rows; row++) next[row + 1] += next[row];
  const order = new Int32Array(rowOf.length);
  rowOf.forEach((row, at) => (order[next[row]++] = at));
  return order;
}

export async function readSparseMatrix(
  arrays: readonly NamedArray[],
  source: Source,
  plan: Plan,
): Promise<Table> {
  const damaged = () => invalidFile(source.name, 'the parts of its sparse matrix do not fit together.');
  const partNamed = (name: string): NamedArray => {
    const part = arrays.find((each) => each.name === name);
    if (!part) throw damaged();
    return part;
  };
  const numbersOf = async (name: string): Promise<Float64Array> => {
    const { layout, entry, place } = partNamed(name);
    // The entry's size has been held to the limits, and the shape has not.
    const size = layout.shape.reduce((product, length) => product * length, 1);
    if (size > entry.size) throw damaged();
    requireMemory(2 * size * BYTES_PER_CELL, `Reading ${source.name}`);
    const numbers = new Float64Array(size);
    await forEachValue(layout, entry.bytes(), place, (value, at) => void (numbers[at] = Number(value)));
    return numbers;
  };

  let format = '';
  const part = partNamed('format');
  await forEachValue(part.layout, part.entry.bytes(), part.place, (value) => void (format = String(value)));
  if (!['csr', 'csc', 'coo'].includes(format))
    throw invalidFile(source.name, `its sparse format is ${show(format)}. Save matrix.tocsr() instead.`);
  const shape = Array.from(await numbersOf('shape'));
  if (!shape.every((length) => Number.isInteger(length) && length >= 0)) throw damaged();
  const [rows, width] = tableShape(shape, source.name);
  const values = await numbersOf('data');
  const indicesOf = async (axis: 'row' | 'col', length: number): Promise<Float64Array> => {
    const indices =
      format === 'coo'
        ? await numbersOf(axis)
        : (format === 'csr') === (axis === 'row')
          ? expand(await numbersOf('indptr'), length, values.length)
          : await numbersOf('indices');
    if (
      indices?.length !== values.length ||
      !indices.every((at) => Number.isInteger(at) && at >= 0 && at < length)
    )
      throw damaged();
    return indices;
  };
  const [rowOf, columnOf] = [await indicesOf('row', rows), await indicesOf('col', width)];

  const table = emptyTable(matrixHeader(source.name, width), plan, rows, true);
  // Values at one place add up, so each waits here until its column has moved on to another row.
  const [heldRows, heldValues] = [new Int32Array(width).fill(-1), new Float64Array(width)];
  const store = (j: number): void => {
    const column = table.columns[j];
    if (heldRows[j] < 0 || column.use.role === 'ignored') return;
    requireFinite(table, column, heldRows[j], heldValues[j]);
    column.addNumber(heldRows[j], heldValues[j]);
  };
  for (const at of orderByRow(rowOf, rows)) {
    const j = columnOf[at];
    if (heldRows[j] !== rowOf[at]) {
      store(j);
      heldRows[j] = rowOf[at];
      heldValues[j] = 0;
    }
    heldValues[j] += values[at];
  }
  for (let j = 0; j < width; j++) store(j);
  return table;
}
