import {
  LabelCounter,
  type MemberScores,
  NeighbourIndex,
  type Outputs,
  ScoringClassifier,
  type Training,
} from '@ortholearn/classifiers';
import { type Data, type OptionSpec, integer, isDense, isVector, listOf, seed } from '@ortholearn/core';
import {
  DenseMatrix,
  Random,
  SparseMatrix,
  cachedFor,
  columnMeans,
  copyMatrix,
  multiplyRows,
  rowRange,
  storedRow,
  subtractFromRows,
} from '@ortholearn/linalg';
import { leadingDirections } from './leading-directions.ts';

export interface VoteOptions {
  /** The sizes of neighbourhood, each of which gives a stack its own scores. */
  sizes: readonly number[];
  seed: number;
}

const OPTIONS: OptionSpec<VoteOptions> = {
  sizes: { ...listOf(integer(1)), required: true },
  seed: { ...seed, default: 0 },
};

export interface Voters {
  points: DenseMatrix;
  labels: SparseMatrix;
  weights?: Float64Array | undefined;
}

export interface VoteModel extends Voters {
  centre: Float64Array;
  /** With many columns, the directions in which they vary most. */
  directions: DenseMatrix | undefined;
}

/** The rows come in random order, and the first vote, so that a search takes time in step with the queries. */
const MOST_VOTERS = 20_000;
const MOST_DIMENSIONS = 128;
/** A larger group is left out by folds, since a search would have to look past all of its rows. */
const MOST_SKIPPED = 40;

/** Directions tell more than distances, unless there are too few dimensions to have many. */
const metricFor = ({ columns }: DenseMatrix): 'cosine' | 'euclidean' =>
  columns > 2 ? 'cosine' : 'euclidean';

/** The cosine does not heed a row's length, so each is stretched to whole numbers, which are saved as bytes. */
function inBytes(points: DenseMatrix): DenseMatrix {
  for (let row = 0; row < points.rows && metricFor(points) === 'cosine'; row++) {
    const values = storedRow(points, row);
    const greatest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (let j = 0; j < values.length; j++) values[j] = Math.round(127 * (values[j] / greatest)) | 0;
  }
  return points;
}

const indexOf = cachedFor((points: DenseMatrix) => new NeighbourIndex(points, metricFor(points)));

function largestGroupOf(groups: Int32Array | undefined): number {
  const sizes = new Int32Array(groups?.length ?? 0);
  return groups?.reduce((most, group) => Math.max(most, ++sizes[group]), 1) ?? 1;
}

/**
 * A function from k to each label's share of the vote among the queries' neighbours or, without queries, among
 * the voters of other `groups`. One search serves every k up to the first.
 */
export function votesOf(
  { points, labels, weights }: Voters,
  queries?: DenseMatrix,
  groups?: Int32Array,
): (k: number) => DenseMatrix {
  const [metric, index] = [metricFor(points), indexOf(points)];
  const skipped = queries ? 0 : largestGroupOf(groups);
  const search = (k: number): ReturnType<NeighbourIndex['search']> =>
    queries
      ? index.search(queries, k)
      : groups
        ? index.nearestOfOtherGroups(k, groups, skipped)
        : index.nearestOthers(k);
  let neighbours: ReturnType<NeighbourIndex['search']> | undefined;
  return (size) => {
    const k = Math.min(size, points.rows - skipped);
    if (!neighbours || neighbours.width < k) neighbours = search(k);
    const votes = new DenseMatrix((queries ?? points).rows, labels.columns);
    const counter = new LabelCounter(labels, { k, metric, weights: 'distance' }, weights);
    for (let row = 0; row < votes.rows; row++) {
      for (let i = counter.count(neighbours, row) - 1; i >= 0; i--)
        votes.data[row * labels.columns + counter.present[i]] = counter.counts[counter.present[i]] / k;
    }
    return votes;
  };
}

export function pointsOf(
  { centre, directions }: Pick<VoteModel, 'centre' | 'directions'>,
  X: DenseMatrix,
): DenseMatrix {
  const centred = subtractFromRows(X, centre);
  return directions ? multiplyRows(centred, directions) : centred;
}

export function areValidVoters(
  { points, labels, weights }: Voters,
  dimensions: number,
  outputs: number,
): boolean {
  return (
    labels instanceof SparseMatrix &&
    labels.columns === outputs &&
    isDense(points, labels.rows, dimensions) &&
    (!weights || isVector(weights, labels.rows))
  );
}

export function isValidVoteModel(model: VoteModel, width: number, outputs: number): boolean {
  const { centre, directions } = model;
  return (
    isVector(centre, width) &&
    (!directions || isDense(directions, width, directions.columns)) &&
    areValidVoters(model, directions?.columns ?? width, outputs)
  );
}

/** The labels of a row's nearest training rows, in a few dense columns, at several sizes of neighbourhood. */
export class Vote extends ScoringClassifier<VoteOptions, VoteModel> {
  static readonly builtInName: string = 'Vote';

  constructor(options: Pick<VoteOptions, 'sizes'> & Partial<VoteOptions>) {
    super(OPTIONS, options);
  }

  protected override learn(X: Data, { labels, weights }: Outputs): VoteModel {
    const voters = Math.min(labels.rows, MOST_VOTERS);
    const matrix = rowRange(X as DenseMatrix, 0, voters);
    const isWide = matrix.columns > MOST_DIMENSIONS;
    const space = {
      centre: columnMeans(matrix),
      directions: isWide
        ? leadingDirections(matrix, MOST_DIMENSIONS, new Random(this.options.seed))
        : undefined,
    };
    return {
      ...space,
      points: inBytes(pointsOf(space, matrix)),
      labels: copyMatrix(rowRange(labels, 0, voters)),
      weights: weights?.slice(0, voters),
    };
  }

  protected override learnHeldOut(
    X: Data,
    training: Training,
  ): { model: VoteModel; heldOut: MemberScores } | undefined {
    const [{ groups, heldOutRows }, { rows }] = [training, training.labels];
    if (Math.min(heldOutRows, MOST_VOTERS) < rows) return undefined;
    if (groups && largestGroupOf(groups) > Math.min(MOST_SKIPPED, rows / 5)) return undefined;
    const model = this.learn(X, training);
    return { model, heldOut: this.#bySize(votesOf(model, undefined, groups)) };
  }

  protected override memberScores(X: Data): MemberScores {
    return this.#bySize(votesOf(this.model, pointsOf(this.model, X as DenseMatrix)));
  }

  protected override score(X: Data): DenseMatrix {
    return this.memberScores(X)[0]();
  }

  protected override isValidModel(model: VoteModel, [width]: readonly number[], outputs: number): boolean {
    return isValidVoteModel(model, width, outputs);
  }

  #bySize(votesAt: (k: number) => DenseMatrix): MemberScores {
    return this.options.sizes.map((size) => () => votesAt(size));
  }
}
