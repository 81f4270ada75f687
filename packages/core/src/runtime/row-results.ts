// What row-wise functions have given during one search. A row counts by its content, so a result serves every
// fold that holds the row, and is never used for a row that an earlier step has changed.
import { type Matrix, SparseMatrix, joinRows, storedColumns, storedRow } from '@ortholearn/linalg';
import { type AnyData, mapViews, matricesOf, rowCount, takeDataRows, viewEntries } from '../input/data.ts';
import { ItemList } from '../input/items.ts';
import { matchShape, shapeOf } from '../input/shape.ts';
import type { Data } from '../input/types.ts';
import { sha256 } from '../platform.ts';
import { isList, isPlainObject, rawBytes } from '../values.ts';
import { currentScope } from './scope.ts';
import { identityOf } from './work-cache.ts';
import type { Work } from './work.ts';

/** One function's results, as plain data that can be sent to a worker. */
export interface RowTable {
  transform: object;
  keys: string[];
  /** A row for each key. */
  outputs: AnyData;
}

function keyOfItem(value: unknown): string {
  if (isList(value)) return `[${Array.from(value, keyOfItem).join()}]`;
  if (isPlainObject(value)) return `{${keyOfItem(Object.entries(value))}}`;
  return value instanceof Date ? `date:${value.getTime()}` : identityOf(value);
}

function bytesOfRow(matrix: Matrix, row: number): Uint8Array[] {
  const columns = matrix instanceof SparseMatrix ? storedColumns(matrix, row) : undefined;
  const sizes = Int32Array.of(matrix.columns, columns?.length ?? -1);
  return [sizes, storedRow(matrix, row), columns ?? sizes].map(rawBytes);
}

function keysOf(X: AnyData): string[] {
  if (X instanceof ItemList) return X.items.map(keyOfItem);
  const [names, matrices] = [JSON.stringify(viewEntries(X).map(([name]) => name)), matricesOf(X)];
  return Array.from(
    { length: rowCount(X) },
    (_, row) => names + sha256(...matrices.flatMap((matrix) => bytesOfRow(matrix, row))),
  );
}

function appendRows(source: string, known: AnyData, added: AnyData): AnyData {
  const more = matchShape(source, added, shapeOf(known));
  if (known instanceof ItemList) return new ItemList([...known.items, ...(more as ItemList).items]);
  return mapViews(known, (matrix, _, view) => joinRows([matrix, matricesOf(more as Data)[view]]));
}

/** For each key, its row of the outputs. */
type Table = { rows: Map<string, number>; outputs: AnyData };

export class RowResults {
  readonly #tables = new Map<object, Table>();
  #isClosed = false;

  constructor(tables: readonly RowTable[] = []) {
    for (const { transform, keys, outputs } of tables)
      this.#tables.set(transform, { rows: new Map(keys.map((key, row) => [key, row])), outputs });
  }

  get tables(): RowTable[] {
    return Array.from(this.#tables, ([transform, { rows, outputs }]) => ({
      transform,
      keys: [...rows.keys()],
      outputs,
    }));
  }

  /** Frees the results at the end of a search, although its fitted steps still point here. */
  close(): void {
    this.#tables.clear();
    this.#isClosed = true;
  }

  /** The results of `transform` for X. `compute` is given only the rows that it has not met, each once. */
  *resultsFor(transform: object, X: AnyData, compute: (X: AnyData) => Work<AnyData>): Work<AnyData> {
    if (this.#isClosed) return yield* compute(X);
    const keys = keysOf(X);
    const isNew = (key: string): boolean => !this.#tables.get(transform)?.rows.has(key);
    const wanted = [...new Map(keys.flatMap((key, row) => (isNew(key) ? [[key, row]] : []))).values()];
    if (wanted.length > 0) {
      const computed = yield* compute(takeDataRows(X, wanted));
      if (this.#isClosed) return yield* compute(X);
      // Another call may have added some of them meanwhile.
      const added = [...wanted.keys()].filter((i) => isNew(keys[wanted[i]]));
      const [known, fresh] = [this.#tables.get(transform), takeDataRows(computed, added)];
      const rows = known?.rows ?? new Map<string, number>();
      const outputs = known ? appendRows('A row-wise function', known.outputs, fresh) : fresh;
      this.#tables.set(transform, { rows, outputs });
      for (const i of added) rows.set(keys[wanted[i]], rows.size);
    }
    const { rows, outputs } = this.#tables.get(transform) as Table;
    const places = keys.map((key) => rows.get(key) as number);
    return takeDataRows(outputs, places);
  }
}

export const currentRowResults = (): RowResults | undefined =>
  currentScope().rowResults as RowResults | undefined;
