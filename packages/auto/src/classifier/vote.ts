// The labels of a row's nearest training rows, at a few sizes of neighbourhood.
import { LabelCounter, NeighbourIndex } from '@ortholearn/classifiers';
import { DenseMatrix, SparseMatrix } from '@ortholearn/linalg';

export interface Voters {
  points: DenseMatrix;
  labels: SparseMatrix;
}

const NEIGHBOUR_COUNTS = [10, 40, 160];

/** The sizes that leave a neighbourhood much smaller than the data. */
export function neighbourCountsFor(rows: number): number[] {
  const counts = NEIGHBOUR_COUNTS.filter((k) => k < rows / 3);
  return counts.length > 0 ? counts : [Math.max(1, Math.floor(rows / 6))];
}

/** Directions tell more than distances, unless there are too few dimensions to have many. */
const metricOf = ({ points }: Voters): 'cosine' | 'euclidean' =>
  points.columns > 2 ? 'cosine' : 'euclidean';

const indices = new WeakMap<DenseMatrix, NeighbourIndex>();

/**
 * One search for the neighbours of the queries, or without any, of each voter among the others. It gives a
 * function from k, up to `mostNeighbours`, to each label's share of the vote.
 */
export function votesOf(
  voters: Voters,
  queries: DenseMatrix | undefined,
  mostNeighbours: number,
): (k: number) => DenseMatrix {
  const { points, labels } = voters;
  const metric = metricOf(voters);
  const index = indices.get(points) ?? new NeighbourIndex(points, metric);
  indices.set(points, index);
  const neighbours = queries ? index.search(queries, mostNeighbours) : index.nearestOthers(mostNeighbours);
  return (k) => {
    const votes = new DenseMatrix((queries ?? points).rows, labels.columns);
    const counter = new LabelCounter(labels, { k, metric, weights: 'distance' });
    for (let row = 0; row < votes.rows; row++) {
      for (let i = counter.count(neighbours, row) - 1; i >= 0; i--)
        votes.data[row * labels.columns + counter.present[i]] = counter.counts[counter.present[i]] / k;
    }
    return votes;
  };
}

export function areValidVoters({ points, labels }: Voters, dimensions: number, outputs: number): boolean {
  return (
    points instanceof DenseMatrix &&
    labels instanceof SparseMatrix &&
    points.columns === dimensions &&
    labels.rows === points.rows &&
    labels.columns === outputs
  );
}
