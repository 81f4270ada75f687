// How the description of columns follows them through steps, joins and selections.
import { DenseMatrix, type Matrix, isMatrix, joinColumns, takeColumns } from '@ortholearn/linalg';
import { type ColumnInfo, type ColumnKind, columnInfoOf, withColumnInfo } from './columns.ts';
import { type AnyData, viewEntries } from './data.ts';
import { ItemList } from './items.ts';

/** A description that is built when it is first read, so that a call on one row does not pay for every column. */
export function lazyColumnInfo(
  kindsOf: () => readonly ColumnKind[],
  names?: ColumnInfo['names'],
  dateColumns?: ColumnInfo['dateColumns'],
): ColumnInfo {
  let kinds: readonly ColumnKind[] | undefined;
  return {
    get kinds() {
      return (kinds ??= kindsOf());
    },
    names,
    dateColumns,
  };
}

/** Gives each bare matrix of a step's output the description of the input in its place, if they are equally wide. */
export function keepColumnInfo(input: AnyData, output: AnyData): void {
  if (input instanceof ItemList || output instanceof ItemList || isMatrix(input) !== isMatrix(output)) return;
  const sources = new Map(viewEntries(input));
  for (const [name, matrix] of viewEntries(output)) {
    const source = sources.get(name);
    if (source?.columns === matrix.columns && !columnInfoOf(matrix))
      withColumnInfo(matrix, columnInfoOf(source));
  }
}

/** Beside described blocks, a bare dense one, such as an embedding, is measurements. A bare sparse one could be anything. */
export function joinedColumnInfo(blocks: readonly Matrix[]): ColumnInfo | undefined {
  const parts = blocks.map((block) => ({ info: columnInfoOf(block), length: block.columns }));
  const isKnown = blocks.every((block, i) => parts[i].info || block instanceof DenseMatrix);
  return isKnown && parts.some(({ info }) => info) ? joinParts(parts) : undefined;
}

function joinParts(parts: readonly { info: ColumnInfo | undefined; length: number }[]): ColumnInfo {
  let end = 0;
  const dateColumns = parts.flatMap(({ info, length }) => {
    end += length;
    return info?.dateColumns?.map((column) => end - length + column) ?? [];
  });
  return lazyColumnInfo(
    () => parts.flatMap(({ info, length }) => info?.kinds ?? Array<ColumnKind>(length).fill('measurement')),
    () =>
      parts
        .flatMap(({ info, length }) => info?.names?.() ?? Array<string>(length).fill(''))
        .map((name, column) => name || `feature${column + 1}`),
    dateColumns,
  );
}

export const joinDescribed = (blocks: readonly Matrix[]): Matrix =>
  withColumnInfo(joinColumns(blocks), joinedColumnInfo(blocks));

export function takeDescribed(matrix: Matrix, columns: readonly number[]): Matrix {
  const info = columnInfoOf(matrix);
  const names = info?.names;
  const pick = <T>(all: readonly T[]): T[] => columns.map((column) => all[column]);
  return withColumnInfo(
    takeColumns(matrix, columns),
    info &&
      lazyColumnInfo(
        () => pick(info.kinds),
        names && (() => pick(names())),
        info.dateColumns?.map((column) => columns.indexOf(column)).filter((place) => place >= 0),
      ),
  );
}
