// Copies with a little noise on their numbers. Random trees bring near rows into one leaf, so that only the rows of
// a leaf need be compared.
import { columnInfoOf } from '@ortholearn/core';
import {
  type Matrix,
  Random,
  columnMeans,
  mapStored,
  squaredDeviations,
  sum,
  takeRows,
} from '@ortholearn/linalg';
import { expectedByChance } from './chance.ts';
import { type Cluster, Links, MOST_NEAR_COPIES, tightClusters } from './clusters.ts';
import { forEachNonZero } from './equal-rows.ts';

/** Wider rows are folded into this many numbers, which keeps their distances roughly. */
const WIDTH = 16;
const LEAF_ROWS = 48;
const SAMPLED_ROWS = 1000;
const MOST_LOOSE = 0.4;
/** Oversampling with a little noise makes larger clusters, which are far tighter than those that occur by nature. */
const [MOST_OVERSAMPLED, TIGHT] = [100, 0.1];
/** The share of the clusters that chance may account for. */
const FALSE_SHARE = 0.1;

/** The standardised rows, each as `WIDTH` numbers. A gap counts as 0, and so does a date, since a copy often has its own. */
function sketchOf(views: readonly Matrix[], rows: readonly number[], random: Random): Float32Array {
  const sketch = new Float32Array(views[0].rows * WIDTH);
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  const sampled = rows.filter((_, i) => i % stride === 0);
  let offset = 0;
  for (const matrix of views) {
    const sample = mapStored(takeRows(matrix, sampled), (value) => value || 0);
    const means = columnMeans(sample);
    const factors = squaredDeviations(sample, means).map(
      (squares) => (random.integer(2) ? 1 : -1) / Math.sqrt(squares || 1),
    );
    for (const column of columnInfoOf(matrix)?.dateColumns ?? []) factors[column] = 0;
    // Without its mean, a column such as a time in seconds would leave float32 no digits for the others.
    const centre = new Float64Array(WIDTH);
    means.forEach((mean, column) => (centre[(offset + column) % WIDTH] -= mean * factors[column]));
    const sums = new Float64Array(WIDTH);
    const add = (column: number, value: number): void =>
      void (sums[(offset + column) % WIDTH] += (value || 0) * factors[column]);
    for (const row of rows) {
      sums.set(centre);
      forEachNonZero(matrix, row, add);
      for (let j = 0; j < WIDTH; j++) sketch[row * WIDTH + j] += sums[j];
    }
    offset += matrix.columns;
  }
  return sketch;
}

function squaredDistance(sketch: Float32Array, a: number, b: number): number {
  let total = 0;
  for (let j = 0; j < WIDTH; j++) {
    const difference = sketch[a * WIDTH + j] - sketch[b * WIDTH + j];
    total += difference * difference;
  }
  return total;
}

/** Adds the links of the leaf's shortest spanning tree, which are all that single linkage would use of its pairs. */
function linkLeaf(sketch: Float32Array, leaf: Int32Array, links: Links): void {
  const [nearest, squares] = [Array<number>(leaf.length).fill(0), Array<number>(leaf.length).fill(Infinity)];
  for (let left = leaf.length - 1; left > 0; left--) {
    let best = 0;
    for (let i = 0; i < left; i++) {
      const square = squaredDistance(sketch, leaf[left], leaf[i]);
      if (square < squares[i]) {
        squares[i] = square;
        nearest[i] = leaf[left];
      }
      if (squares[i] < squares[best]) best = i;
    }
    const joined = leaf[best];
    links.add(joined, nearest[best], Math.sqrt(squares[best]));
    leaf[best] = leaf[left - 1];
    nearest[best] = nearest[left - 1];
    squares[best] = squares[left - 1];
    leaf[left - 1] = joined;
  }
}

/** Moves the rows that are nearer to the first of two random ones to the front, and counts them. */
function splitRows(sketch: Float32Array, rows: Int32Array, random: Random, direction: Float64Array): number {
  const a = rows[random.integer(rows.length)] * WIDTH;
  const b = rows[random.integer(rows.length)] * WIDTH;
  let middle = 0;
  for (let j = 0; j < WIDTH; j++) {
    direction[j] = sketch[a + j] - sketch[b + j];
    middle += (direction[j] * (sketch[a + j] + sketch[b + j])) / 2;
  }
  let front = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    let along = 0;
    for (let j = 0; j < WIDTH; j++) along += direction[j] * sketch[row * WIDTH + j];
    if (along <= middle) continue;
    rows[i] = rows[front];
    rows[front++] = row;
  }
  return front % rows.length || rows.length >> 1;
}

/**
 * By chance, the rows of clusters up to some looseness are at most as many as those from there to twice as loose,
 * whatever the data's dimension. Copies stand apart, with few just above them.
 */
function standingApart(clusters: readonly Cluster[]): Cluster[] {
  const rowsUpTo = (limit: number): number =>
    sum(clusters.map(({ rows, looseness }) => (looseness <= limit ? rows.length : 0)));
  for (let limit = MOST_LOOSE; limit > 1e-3; limit *= 0.7) {
    if (rowsUpTo(limit) > 0.75 * rowsUpTo(2 * limit))
      return clusters.filter(({ looseness }) => looseness <= limit);
  }
  return [];
}

/** The sets of `rows` that lie far nearer to each other than to any other row, and than chance would have them. */
export function noisyCopies(views: readonly Matrix[], rows: readonly number[]): number[][] {
  const random = new Random(0);
  const sketch = sketchOf(views, rows, random);
  const [links, direction] = [new Links(), new Float64Array(WIDTH)];
  // Each tree parts a few copies. Few rows can afford many trees.
  const trees = rows.length > LEAF_ROWS ? Math.max(2, Math.min(8, Math.floor(3e4 / rows.length))) : 1;
  const parts = Array.from({ length: trees }, () => Int32Array.from(rows));
  for (let part = parts.pop(); part; part = parts.pop()) {
    if (part.length <= LEAF_ROWS) linkLeaf(sketch, part, links);
    else {
      const front = splitRows(sketch, part, random, direction);
      parts.push(part.subarray(0, front), part.subarray(front));
    }
  }
  const clusters = standingApart(
    tightClusters(views[0].rows, links, {
      mostRows: MOST_OVERSAMPLED,
      mostLoose: 2 * MOST_LOOSE,
      farthest: Infinity,
    }).filter((cluster) => cluster.rows.length <= MOST_NEAR_COPIES || cluster.looseness <= TIGHT),
  );
  const [from, to] = [links.from, links.to].map((ends) => clusters.map(({ link }) => ends[link]));
  const expected = expectedByChance(views, rows, from, to);
  // As in Benjamini and Hochberg's procedure: the more clusters are unlikely, the less unlikely each need be.
  let [bound, counted] = [0, 0];
  for (const i of [...clusters.keys()].sort((a, b) => expected[a] - expected[b])) {
    counted += clusters[i].rows.length;
    if (expected[i] * rows.length <= FALSE_SHARE * counted) bound = expected[i];
  }
  return clusters.filter((_, i) => expected[i] <= bound).map((cluster) => cluster.rows);
}
