import { sharedUpTo, warnIfSlow } from '@ortholearn/core';
import {
  type DenseMatrix,
  type HelperTask,
  type Matrix,
  type SharedMatrix,
  SparseMatrix,
  activeBackend,
  activeHelpers,
  fromShared,
  inUnit,
  requireMemory,
  sharedFloats,
  sharedIntegers,
  toDense,
  toShared,
  toSparse,
  unitOf,
} from '@ortholearn/linalg';
import { Measure, type Metric, type Rows, prepareRows } from './metric.ts';
import { sparseScreen, tensorScreen } from './product-screens.ts';
import { type Neighbours, type Screen, Shortlists } from './shortlists.ts';
import { simdScreen } from './simd-screen.ts';
import { suitsTree, treeScreen } from './tree-screen.ts';

const QUERY_BLOCK = 256;
/** With fewer pairs of a query and a point, the search is over before a helper has its own index. */
const LEAST_SHARED_PAIRS = 5e6;
/** About the time that ruling out a pair takes, apart from its columns. */
const OPERATIONS_A_PAIR = 10;
const SCREENS = { sparse: sparseScreen, tree: treeScreen, tensor: tensorScreen, simd: simdScreen };
export type ScreenName = keyof typeof SCREENS;
/** Each screen takes the kind of matrix for which the index picks it. */
type Builder = (points: Matrix) => (queries: Matrix) => Screen;

/** Keeps the first k of each row's neighbours that are neither the row nor of its group, in place. */
function withoutOwnRows(
  { width, indices, distances }: Neighbours,
  k: number,
  groups?: Int32Array,
): Neighbours {
  for (let row = 0, to = 0; row * width < indices.length; row++) {
    for (let from = row * width; to < (row + 1) * k; from++) {
      if (groups ? groups[indices[from]] === groups[row] : indices[from] === row) continue;
      distances[to] = distances[from];
      indices[to++] = indices[from];
    }
  }
  return { width: k, indices, distances };
}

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
    return sharedUpTo(['other neighbours', this.points, this.#metric], k, () =>
      withoutOwnRows(this.search(this.points, k + 1), k),
    );
  }

  /** The same among the points of other groups. No group has more than `largestGroup` points. */
  nearestOfOtherGroups(k: number, groups: Int32Array, largestGroup: number): Neighbours {
    return withoutOwnRows(this.search(this.points, k + largestGroup), k, groups);
  }

  search(queries: Matrix, k: number, screenName = this.#screenName()): Neighbours {
    requireMemory(12 * queries.rows * k, `Listing ${k} neighbours for each of ${queries.rows} rows`);
    const pairs = queries.rows * this.points.rows;
    if (screenName !== 'tree') {
      const job = `Finding neighbours for ${queries.rows} rows among ${this.points.rows}`;
      const ofPair = screenName === 'sparse' ? 0 : this.points.columns / 2;
      warnIfSlow(
        pairs * (OPERATIONS_A_PAIR + ofPair),
        job,
        'AutoClassifier and RidgeClassifier grow only linearly with the rows.',
      );
    }
    const [size, blocks] = [queries.rows * k, Math.ceil(queries.rows / QUERY_BLOCK)];
    const isLarge = blocks > 2 && pairs >= LEAST_SHARED_PAIRS;
    const helpers = isLarge && screenName !== 'tensor' ? activeHelpers() : undefined;
    const result = helpers
      ? { width: k, indices: sharedIntegers(size), distances: sharedFloats(size) }
      : { width: k, indices: new Int32Array(size), distances: new Float64Array(size) };
    const searchBlock = this.blockSearcher(queries, screenName, result);
    if (helpers) {
      const points = toShared(this.points);
      const search = {
        points,
        queries: queries === this.points ? undefined : toShared(queries),
        metric: this.#metric,
        screenName,
        result,
      };
      helpers.run('findNeighbours', search satisfies SharedSearch, blocks, searchBlock);
      [result.indices, result.distances] = [result.indices.slice(), result.distances.slice()];
    } else for (let block = 0; block < blocks; block++) searchBlock(block);
    if (this.#unit !== 1) result.distances = result.distances.map((distance) => distance * this.#unit);
    return result;
  }

  /** Gives a function that fills in the result for one block of the queries. */
  blockSearcher(queries: Matrix, screenName: ScreenName, result: Neighbours): (block: number) => void {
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
      result.width,
      new Measure(rows, points, this.#metric),
    );
    return (block) => {
      lists.open(block * QUERY_BLOCK, Math.min(QUERY_BLOCK, queries.rows - block * QUERY_BLOCK));
      screen(lists);
      lists.close(result);
    };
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

interface SharedSearch {
  points: SharedMatrix;
  /** The queries are left out if they are the points themselves. */
  queries: SharedMatrix | undefined;
  metric: Metric;
  screenName: ScreenName;
  result: Neighbours;
}

export const findNeighbours: HelperTask<SharedSearch> = ({ points, queries, metric, screenName, result }) => {
  const index = new NeighbourIndex(fromShared(points), metric);
  return index.blockSearcher(queries ? fromShared(queries) : index.points, screenName, result);
};
