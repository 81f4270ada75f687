// A vote among the training rows whose ridge scores look most like a row's own. Least squares lets labels mask
// each other, and knows nothing of which go together; the pattern of all a row's scores shows both.
import { isDense, isVector } from '@ortholearn/core';
import {
  type DenseMatrix,
  columnMeans,
  copyMatrix,
  multiplyRows,
  rowRange,
  subtractFromRows,
} from '@ortholearn/linalg';
import { leadingDirections } from './leading-directions.ts';
import type { Training } from './training.ts';
import { type Voters, areValidVoters } from './vote.ts';

export interface ScoreVoters extends Voters {
  /** The labels' shares, which scores are compared around. */
  centre: Float64Array;
  /** With many labels, the directions in which their scores vary most. */
  directions: DenseMatrix | undefined;
}

/** Fewer scores than this have no pattern that the calibration does not see. */
export const LEAST_VOTE_OUTPUTS = 4;
const MOST_DIMENSIONS = 128;

export function scorePoints(
  { centre, directions }: Pick<ScoreVoters, 'centre' | 'directions'>,
  scores: DenseMatrix,
): DenseMatrix {
  const centred = subtractFromRows(scores, centre);
  return directions ? multiplyRows(centred, directions) : centred;
}

/** The voters stand at their held-out scores, which are spread as new rows' scores will be. */
export function scoreVotersOf({ labels, random }: Training, heldOut: DenseMatrix): ScoreVoters {
  const space = {
    centre: columnMeans(labels),
    directions:
      labels.columns > MOST_DIMENSIONS ? leadingDirections(heldOut, MOST_DIMENSIONS, random) : undefined,
  };
  return {
    ...space,
    points: scorePoints(space, heldOut),
    labels: copyMatrix(rowRange(labels, 0, heldOut.rows)),
  };
}

export function areValidScoreVoters(voters: ScoreVoters, outputs: number): boolean {
  const { centre, directions } = voters;
  return (
    isVector(centre, outputs) &&
    (!directions || isDense(directions, outputs, directions.columns)) &&
    areValidVoters(voters, directions?.columns ?? outputs, outputs)
  );
}
