// New ids are often about new subjects. An id held out at random leaves others on its subject among the training
// rows, and tuning then favours a map that knows only those subjects. So ids are held out by regions of like rows.
import { oneHot } from '@ortholearn/core';
import {
  Random,
  centredCrossProduct,
  centredProjection,
  columnMeans,
  indexRange,
  multiplySparse,
  storedColumns,
  transpose,
  withUnitRows,
} from '@ortholearn/linalg';
import type { Examples } from './examples.ts';

const REGIONS = 15;
const ROUNDS = 10;

/** For each row, one row that stands for all that are linked to it through labels and groups. */
function linkedRows({ labels, groups }: Examples): number[] {
  const parents = indexRange(0, labels.rows);
  const rootOf = (row: number): number => {
    while (parents[row] !== row) row = parents[row] = parents[parents[row]];
    return row;
  };
  const firstRows = new Map<number, number>();
  for (const row of parents.keys()) {
    for (const link of [...storedColumns(labels, row), ...(groups ? [-1 - groups[row]] : [])]) {
      if (!firstRows.has(link)) firstRows.set(link, row);
      parents[rootOf(row)] = rootOf(firstRows.get(link) as number);
    }
  }
  return parents.map((_, row) => rootOf(row));
}

/** Each row's region, by k-means on the cosine. The rows of an id or of a group stay together. */
export function regionsOf(examples: Examples, seed: number): Int32Array {
  const linked = linkedRows(examples);
  const members = oneHot(linked, indexRange(0, linked.length));
  const data = { matrix: examples.X, means: columnMeans(examples.X) };
  const dealt = new Map(new Random(seed).shuffled(new Set(linked)).map((root, i) => [root, i % REGIONS]));
  let regions = linked.map((root) => dealt.get(root) as number);
  for (let round = 0; round < ROUNDS; round++) {
    const matrix = oneHot(regions, indexRange(0, Math.min(REGIONS, dealt.size)));
    const centres = withUnitRows(centredCrossProduct({ matrix, means: columnMeans(matrix) }, data));
    const nearness = multiplySparse(members, centredProjection(data, transpose(centres)), true);
    regions = linked.map((root) => nearness.maxRowIndex(root)[1]);
  }
  return Int32Array.from(regions);
}
