// Tag lists are worked on as a 0/1 matrix with a column for each tag, which remembers its tags' names.
import {
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  indexRange,
  storedColumns,
  toNonZeros,
} from '@ortholearn/linalg';
import { show } from '../platform.ts';
import type { TagLists } from './types.ts';

const tagsByHolder = new WeakMap<object, readonly string[]>();

/** The tags that a matrix's columns stand for, or that some tag lists were drawn from. */
export const tagsOf = (holder: unknown): readonly string[] | undefined => tagsByHolder.get(holder as object);

export function withTags<T extends object>(holder: T, tags: readonly string[] | undefined): T {
  if (tags) tagsByHolder.set(holder, tags);
  return holder;
}

/** Lists that are all empty count too: a model may predict no tag at all. */
export function isTagLists(input: unknown): input is TagLists {
  if (!Array.isArray(input) || !Array.isArray(input[0])) return false;
  const first = input.find((row) => !Array.isArray(row) || row.length > 0) as unknown[] | null | undefined;
  return first === undefined || typeof first?.[0] === 'string';
}

/** The distinct tags of all the lists, by code unit. */
export const vocabularyOf = (lists: TagLists): string[] => [...new Set(lists.flat())].sort();

/** A tag that stands twice in a row counts once. */
export function encodeTags(lists: TagLists, tags: readonly string[], name = 'Y'): SparseMatrix {
  const columns = new Map(tags.map((tag, column) => [tag, column]));
  const rows = lists.map((list, row) =>
    Array.from(new Set(list), (tag) => {
      const column = columns.get(tag);
      if (column !== undefined) return column;
      throw new OrtholearnError(
        'INVALID_LABELS',
        `${name} has the tag ${show(tag)} at row ${row}, which is not among the known tags ${show(tags)}.`,
      );
    }),
  );
  return withTags(labelSetsOf(rows, tags.length), tags);
}

/** The 0/1 matrix with a 1 in each of a row's columns, which are distinct. */
export function labelSetsOf(rows: readonly (readonly number[])[], columns: number): SparseMatrix {
  const rowStarts = new Int32Array(rows.length + 1);
  rows.forEach(({ length }, row) => (rowStarts[row + 1] = rowStarts[row] + length));
  const columnIndices = Int32Array.from(rows.flatMap((row) => row.toSorted((a, b) => a - b)));
  const nonZeros = new Float64Array(columnIndices.length).fill(1);
  return new SparseMatrix(rows.length, columns, { rowStarts, columnIndices, nonZeros });
}

export function decodeTags(labels: Matrix, tags: readonly string[]): string[][] {
  const sparse = toNonZeros(labels);
  return indexRange(0, sparse.rows).map((row) =>
    Array.from(storedColumns(sparse, row), (column) => tags[column]),
  );
}

export function readTagLists(lists: TagLists, name: string): SparseMatrix {
  for (const [row, list] of (lists as readonly unknown[]).entries()) {
    if (Array.isArray(list) && Array.from(list).every((tag) => typeof tag === 'string')) continue;
    throw new OrtholearnError(
      'INVALID_LABELS',
      `${name} must hold a list of strings for each row, but row ${row} is ${show(list)}. A row with no tag is [].`,
    );
  }
  return encodeTags(lists, vocabularyOf([tagsOf(lists) ?? []].concat(lists)), name);
}
