// Vectors that a file marks as such. Unlike plain lists they may be sparse, so their zeros are never stored.
import { requireMemory } from '@ortholearn/linalg';
import { Column } from './column.ts';
import { BYTES_PER_CELL } from './table.ts';

/** A value of a record. Without `indices` it is dense. */
export class StoredVector {
  readonly size: number;
  readonly values: ArrayLike<number>;
  readonly indices: ArrayLike<number> | undefined;

  constructor(size: number, values: ArrayLike<number>, indices?: ArrayLike<number>) {
    this.size = size;
    this.values = values;
    this.indices = indices;
  }
}

/** The vectors of one field, which all have one size. */
export class VectorField {
  readonly size: number;
  isSparse = false;
  /** By position, with holes for those that have held only zeros. */
  #parts: (Column | undefined)[] = [];

  constructor(size: number) {
    this.size = size;
  }

  add(row: number, { values, indices }: StoredVector): void {
    this.isSparse ||= indices !== undefined;
    for (let at = 0; at < values.length; at++)
      if (values[at] !== 0) this.#partAt(indices ? indices[at] : at).addNumber(row, values[at]);
  }

  /** Takes the vectors of a later shard, whose first row is `start`. */
  append(next: VectorField, start: number): void {
    this.isSparse ||= next.isSparse;
    next.#parts.forEach((part, position) => part && this.#partAt(position).append(part, start));
  }

  /** A column for each position, with gaps in the rows where `marks` has one. The field starts again, empty. */
  drain(marks: Column, rows: number): Column[] {
    const gaps = marks.cells(rows).flatMap((mark, row) => (Number.isNaN(mark) ? row : []));
    requireMemory(gaps.length * this.size * BYTES_PER_CELL, `The missing vectors in ${marks.name}`);
    const columns = Array.from({ length: this.size }, (_, position) => {
      const part = withGaps(this.#partAt(position), gaps);
      return Object.assign(part, { name: `${marks.name}[${position}]`, field: marks.field ?? marks.name });
    });
    this.#parts = [];
    return columns;
  }

  #partAt(position: number): Column {
    return (this.#parts[position] ??= new Column(''));
  }
}

function withGaps(part: Column, gaps: readonly number[]): Column {
  if (gaps.length === 0) return part;
  const merged = new Column(part.name, part.use);
  let at = 0;
  for (const gap of [...gaps, Infinity]) {
    for (; at < part.length && part.rowAt(at) < gap; at++) merged.add(part.rowAt(at), part.cellAt(at));
    if (gap < Infinity) merged.addNumber(gap, NaN);
  }
  return merged;
}
