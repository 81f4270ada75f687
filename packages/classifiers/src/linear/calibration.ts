// Turns scores of about 0 to 1 into logits, by one logistic fit on held-out scores that all labels share.
// It rises with the score, so it keeps each row's order.
import { DenseMatrix, totalWeight } from '@ortholearn/linalg';
import { type Evidence, fitStack } from '@ortholearn/solvers';
import { type HeldOutCells, heldOutCells, valuesAt } from './held-out-cells.ts';
import type { Outputs } from '../outputs.ts';

/** The weights of the score, of its logarithm, of the row's best score, and of 1. */
export type Calibration = Float64Array;
export const CALIBRATION_TERMS = 4;

/** Scores and votes below this say little more than that the label is unlikely. */
const SCORE_FLOOR = 0.02;
const LOG_OF_FLOOR = Math.log(SCORE_FLOOR);
/** Keeps the scores' order even where the held-out ones show no use in them. */
const LEAST_SLOPE = 1e-3;
const COMPARED_CELLS = 10_000;

export const logScore = (score: number): number => (score > 0 ? Math.log(score + SCORE_FLOOR) : LOG_OF_FLOOR);

/** Each row's best score. A lone label has no rival, and gets 0. */
function bestScores({ rows, columns, data }: DenseMatrix): Float64Array {
  const best = new Float64Array(rows);
  for (let row = 0; row < rows && columns > 1; row++) {
    best[row] = -Infinity;
    for (let at = row * columns; at < (row + 1) * columns; at++)
      if (data[at] > best[row]) best[row] = data[at];
  }
  return best;
}

/** What is the same for all of a row's labels: its best score, and 1. Classes do not feel either. */
export function rowEvidence({ places, classCount }: HeldOutCells, scores: DenseMatrix): Evidence[] {
  if (classCount) return [];
  const best = bestScores(scores);
  const values = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) values[i] = best[Math.floor(places[i] / scores.columns)];
  return [{ values }, { values: new Float64Array(places.length).fill(1) }];
}

/** The evidence that a calibration weighs, with `share` parted between the score and its logarithm. */
export function calibrationEvidence(cells: HeldOutCells, scores: DenseMatrix, share: number): Evidence[] {
  const values = valuesAt(cells, scores);
  return [
    { values, share: share / 2 },
    { values: values.map(logScore), share: share / 2 },
    ...rowEvidence(cells, scores),
  ];
}

/** With fewer rows than this, held-out scores say too little to go by alone. */
const TRUSTED_ROWS = 30;
/** Takes a score at about its face value, with a half as the threshold. */
export const PLAIN_CALIBRATION = [5, 0, 0, -2.5];

/** From 0 to 1: how far what is tuned on this many rows replaces its plain setting. */
export const trustIn = (rows: number): number => Math.min(1, Math.max(0, (rows - 2) / (TRUSTED_ROWS - 2)));

/** From the weights that were fitted to `calibrationEvidence` on this many rows. */
export function calibrationOf(weights: Float64Array, rows: number): Calibration {
  const trust = trustIn(rows);
  const calibration = Float64Array.from(
    PLAIN_CALIBRATION,
    (plain, i) => trust * (weights[i] ?? 0) + (1 - trust) * plain,
  );
  calibration[0] = Math.max(calibration[0], LEAST_SLOPE);
  return calibration;
}

export function fitCalibration(outputs: Outputs, heldOut: DenseMatrix): Calibration {
  const { labels, weights } = outputs;
  // Weights that are shares of a whole must not make the rows seem fewer than they are.
  const total = totalWeight(labels.rows, weights);
  const rows = Math.max(labels.rows, total);
  const cells = heldOutCells(
    { ...outputs, weights: weights?.map((weight) => weight * (rows / total)) },
    heldOut,
  );
  return calibrationOf(fitStack(cells, calibrationEvidence(cells, heldOut, 1)).weights, rows);
}

/** The log loss of held-out scores once they are calibrated, by which their settings are compared. */
export function calibratedLoss(outputs: Outputs, heldOut: DenseMatrix): number {
  const cells = heldOutCells(outputs, heldOut, COMPARED_CELLS);
  return fitStack(cells, calibrationEvidence(cells, heldOut, 1)).loss;
}

export function calibratedLogits(
  [ofScore, ofLog, ofBest, bias]: Calibration,
  scores: DenseMatrix,
): DenseMatrix {
  const { rows, columns, data } = scores;
  const logits = new DenseMatrix(rows, columns);
  bestScores(scores).forEach((best, row) => {
    for (let at = row * columns; at < (row + 1) * columns; at++)
      logits.data[at] = ofScore * data[at] + ofLog * logScore(data[at]) + ofBest * best + bias;
  });
  return logits;
}
