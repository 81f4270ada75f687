// Refines a projection W so that rows with a common label become each other's neighbours. With z_i = x_i W at
// length 1, and e_ij = exp(z_i · z_j / τ), a batch of rows has the loss
//
//   L = − Σ_i log( Σ_{j matches i} e_ij / Σ_{j ≠ i} e_ij )
//
// The sum over the matches is inside the logarithm, as in neighbourhood components analysis: a row needs some of its
// matches near it, not all. So a label may keep several clusters, and rows with several tags are not torn apart.
import {
  DenseMatrix,
  Random,
  type SparseMatrix,
  blendInto,
  copyMatrix,
  crossProduct,
  decay,
  dot,
  frobeniusNorm,
  multiply,
  reciprocals,
  scaleRows,
  squaredRowLengths,
  storedColumns,
  storedRow,
  takeRows,
  transposeSparse,
} from '@ortholearn/linalg';
import { inLabelRuns } from './label-runs.ts';

export const CONTRASTIVE_BATCH = 256;
/** τ. */
export const TEMPERATURE = 0.1;
/** A step's length over that of the starting weights. */
const STEP = 0.1;
/** How much of its past each running mean keeps: the gradients', their squared lengths', and the weights'. */
const [MOMENTUM, LENGTH_MEMORY, AVERAGING] = [0.9, 0.99, 0.9];

/** ∂L/∂(z_i · z_j) times τ. A row with no match in the batch adds nothing. */
function pullsOf(z: DenseMatrix, labels: SparseMatrix): DenseMatrix {
  const distances = multiply(z, z, { transposeB: true });
  for (let at = 0; at < distances.data.length; at++) distances.data[at] = Math.max(0, 1 - distances.data[at]);
  // This is e over a constant, which cancels.
  const pulls = decay(distances, 1 / TEMPERATURE);
  const rowsByLabel = transposeSparse(labels);
  const matches = new Uint8Array(labels.rows);
  for (let i = 0; i < labels.rows; i++) {
    matches.fill(0);
    for (const label of storedColumns(labels, i))
      for (const j of storedColumns(rowsByLabel, label)) matches[j] = 1;
    const row = storedRow(pulls, i);
    row[i] = 0;
    let [ofAll, ofMatches] = [0, 0];
    for (let j = 0; j < row.length; j++) {
      ofAll += row[j];
      ofMatches += matches[j] * row[j];
    }
    const [toAll, toMatches] = ofMatches > 0 ? [1 / ofAll, 1 / ofMatches] : [0, 0];
    for (let j = 0; j < row.length; j++) row[j] *= toAll - matches[j] * toMatches;
  }
  return pulls;
}

/** ∂L/∂W times τ, for one batch. */
export function contrastiveGradient(
  rows: DenseMatrix,
  labels: SparseMatrix,
  weights: DenseMatrix,
): DenseMatrix {
  const projected = multiply(rows, weights);
  const inverseLengths = squaredRowLengths(projected).map((square) => (square > 0 ? square ** -0.5 : 0));
  const z = scaleRows(projected, inverseLengths);
  const pulls = pullsOf(z, labels);
  const ofZ = blendInto(multiply(pulls, z), 1, 1, crossProduct(pulls, z));
  // A row's length does not matter, so the part of its gradient along it goes.
  const along = new Float64Array(z.rows);
  for (let at = 0; at < z.data.length; at++) along[Math.floor(at / z.columns)] += z.data[at] * ofZ.data[at];
  return crossProduct(rows, scaleRows(blendInto(ofZ, 1, -1, scaleRows(z, along)), inverseLengths));
}

export interface ContrastiveProblem {
  /** Centred, in coordinates that are uncorrelated. */
  rows: DenseMatrix;
  variances: Float64Array;
  labels: SparseMatrix;
  /** The variance of the noise that is added to each coordinate, which does here what a ridge does in OCCA. */
  ridge: number;
  seed: number;
}

/**
 * Descends on batches by Adam, with one step length for all weights. Each call of the result takes that many more
 * steps, and gives the running mean of the weights.
 */
export function contrastiveDescent(
  { rows, variances, labels, ridge, seed }: ContrastiveProblem,
  start: DenseMatrix,
): (steps: number) => DenseMatrix {
  const random = new Random(seed);
  const height = Math.min(CONTRASTIVE_BATCH, rows.rows);
  const noisy = new DenseMatrix(height, rows.columns);
  const cells = noisy.data.length;
  // Drawing noise takes longer than a step, so each batch takes a window of one long draw, at unit variance.
  const noise = new Float64Array(2 * cells).map(() => Math.sqrt(12) * (random.uniform() - 0.5));
  // Halfway to whitening. Whitening in full would move the faintest coordinates most, and those fit noise.
  const scales = variances.map((variance) => (variance + ridge) ** -0.25);
  const point = scaleRows(start, reciprocals(scales));
  const stepLength = STEP * frobeniusNorm(point);
  const [average, momentum] = [copyMatrix(point), new DenseMatrix(point.rows, point.columns)];
  let [taken, squaredLength] = [0, 0];
  let waiting: number[] = [];

  const step = (): void => {
    if (waiting.length < height) waiting = inLabelRuns(labels, 2, random);
    const batch = waiting.splice(-height);
    batch.forEach((row, i) => noisy.data.set(storedRow(rows, row), i * rows.columns));
    const from = random.integer(cells);
    blendInto(
      noisy,
      1,
      Math.sqrt(ridge),
      new DenseMatrix(height, rows.columns, noise.subarray(from, from + cells)),
    );
    const gradient = scaleRows(
      contrastiveGradient(noisy, takeRows(labels, batch), scaleRows(point, scales)),
      scales,
    );
    taken++;
    blendInto(momentum, MOMENTUM, 1 - MOMENTUM, gradient);
    squaredLength = LENGTH_MEMORY * squaredLength + (1 - LENGTH_MEMORY) * dot(gradient, gradient);
    const usualLength = Math.sqrt(squaredLength / (1 - LENGTH_MEMORY ** taken));
    if (usualLength > 0) blendInto(point, 1, -stepLength / (usualLength * (1 - MOMENTUM ** taken)), momentum);
    blendInto(average, AVERAGING, 1 - AVERAGING, point);
  };
  return (steps) => {
    for (let i = 0; i < steps; i++) step();
    return scaleRows(average, scales);
  };
}
