import { sharedUpTo } from '@ortholearn/core';
import {
  type DenseMatrix,
  type Matrix,
  SparseMatrix,
  activeBackend,
  inUnit,
  requireMemory,
  toDense,
  toSparse,
  unitOf,
} from '@ortholearn/linalg';
import { type Metric, type Rows, measureOf, prepareRows } from './metric.ts';
import { sparseScreen, tensorScreen } from './product-screens.ts';
import { type Neighbours, type Screen, Shortlists } from './shortlists.ts';
import { simdScreen } from './simd-screen.ts';
import { suitsTree, treeScreen } from './tree-screen.ts';

const QUERY_BLOCK = 256;
const SCREENS = { sparse: sparseScreen, tree: treeScreen, tensor: tensorScreen, simd: simdScreen };
export type ScreenName = keyof typeof SCREENS;
/** Each screen takes the kind of matrix for which the index picks it. */
type Builder = (points: Matrix) => (queries: Matrix) => Screen;

/** Exact nearest neighbours among fixed points. A fast screen rules most out; the rest are measured in float64. */
export class NeighbourIndex {
  readonly points: Matrix;
  readonly #metric: Metric;
  /** What rows are divided by, so that the squares of tiny differences do not all come to 0. */
  readonly #unit: number;
  readonly #screens = new Map<ScreenName, (queries: Matrix) => Screen>();
  #rows: Rows | undefined;
  #suitsTree: boolean | undefined;

  constructor(points: Matrix, metric: Metric) {
    this.points = points;
    this.#metric = metric;
    this.#unit = metric === 'euclidean' ? (unitOf(points) ?? 1) : 1;
  }

  /** At least the k nearest points of each query. In a search, one query serves every smaller k. */
  nearest(queries: Matrix, k: number): Neighbours {
    return sharedUpTo(['neighbours', this.points, queries, this.#metric], k, () => this.search(queries, k));
  }

  /** The same for each point among the others. A point is left out by its row number, so its duplicates stay. */
  nearestOthers(k: number): Neighbours {
    return sharedUpTo(['other neighbours', this.points, this.#metric], k, () => {
      const { indices, distances } = this.search(this.points, k + 1);
      for (let row = 0, to = 0; row < this.points.rows; row++) {
        for (let from = row * (k + 1); to < (row + 1) * k; from++) {
          if (indices[from] === row) continue;
          distances[to] = distances[from];
          indices[to++] = indices[from];
        }
      }
      return { width: k, indices, distances };
    });
  }

  search(queries: Matrix, k: number, screenName = this.#screenName()): Neighbours {
    requireMemory(12 * queries.rows * k, `Listing ${k} neighbours for each of ${queries.rows} rows`);
    const points = this.#prepared();
    const rows =
      queries === this.points
        ? points
        : prepareRows(
            inUnit(this.points instanceof SparseMatrix ? toSparse(queries) : toDense(queries), this.#unit),
            this.#metric,
          );
    const bind = this.#screens.get(screenName) ?? (SCREENS[screenName] as Builder)(points.screened);
    this.#screens.set(screenName, bind);

    const screen = bind(rows.screened);
    const lists = new Shortlists(
      Math.min(QUERY_BLOCK, queries.rows),
      k,
      measureOf(rows, points, this.#metric),
    );
    const result = {
      width: k,
      indices: new Int32Array(queries.rows * k),
      distances: new Float64Array(queries.rows * k),
    };
    for (let start = 0; start < queries.rows; start += QUERY_BLOCK) {
      lists.open(start, Math.min(QUERY_BLOCK, queries.rows - start));
      screen(lists);
      lists.close(result);
    }
    if (this.#unit !== 1) result.distances = result.distances.map((distance) => distance * this.#unit);
    return result;
  }

  #screenName(): ScreenName {
    if (this.points instanceof SparseMatrix) return 'sparse';
    this.#suitsTree ??= suitsTree(this.#prepared().screened as DenseMatrix);
    return this.#suitsTree ? 'tree' : activeBackend().name === 'tfjs' ? 'tensor' : 'simd';
  }

  #prepared(): Rows {
    return (this.#rows ??= prepareRows(inUnit(this.points, this.#unit), this.#metric));
  }
}
