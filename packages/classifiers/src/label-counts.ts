import type { SparseMatrix } from '@ortholearn/linalg';
import type { NeighbourOptions } from './neighbour-classifier.ts';
import type { Neighbours } from './neighbours/shortlists.ts';

/** Weights that fall in step with the squared distance, to nearly 0 at the k-th neighbour, and sum to k. */
function fillDistanceWeights(
  weights: Float64Array,
  distances: Float64Array,
  start: number,
  isSquared: boolean,
): void {
  const k = weights.length;
  const farthest = distances[start + k - 1];
  // Cosine distance is already half the squared distance of the unit rows.
  for (let i = 0; i < k; i++) {
    const part = distances[start + i] / farthest;
    weights[i] = 1 - (isSquared ? part : part * part);
  }
  const floor = weights[0] / k;
  let total = 0;
  for (let i = 0; i < k; i++) total += weights[i] = floor > 0 ? weights[i] + floor : 1;
  for (let i = 0; i < k; i++) weights[i] *= k / total;
}

/** Counts how many of a row's k neighbours have each label, at a cost that follows the labels they have. */
export class LabelCounter {
  /** By label; valid for the labels in `present`, and 0 for the rest. */
  readonly counts: Float64Array;
  readonly present: Int32Array;
  #presentCount = 0;
  readonly #labels: SparseMatrix;
  readonly #options: NeighbourOptions;
  readonly #weights: Float64Array;
  readonly #rowWeights: Float64Array | undefined;

  /** With `rowWeights`, each neighbour also counts by its own weight. The counts of a row still sum to k. */
  constructor(labels: SparseMatrix, options: NeighbourOptions, rowWeights?: Float64Array) {
    this.#rowWeights = rowWeights;
    this.#labels = labels;
    this.#options = options;
    this.#weights = new Float64Array(options.k).fill(1);
    this.counts = new Float64Array(labels.columns);
    this.present = new Int32Array(labels.columns + 1);
  }

  /** Gives how many labels are present among the row's neighbours. */
  count({ width, indices, distances }: Neighbours, row: number): number {
    const { counts, present } = this;
    const { rowStarts, columnIndices } = this.#labels;
    const weights = this.#weights;
    if (this.#options.weights === 'distance')
      fillDistanceWeights(weights, distances, row * width, this.#options.metric === 'cosine');
    if (this.#rowWeights) this.#weighRows(indices.subarray(row * width), this.#rowWeights);
    for (let i = 0; i < this.#presentCount; i++) counts[present[i]] = 0;
    let found = 0;
    for (let i = 0; i < weights.length; i++) {
      const neighbour = indices[row * width + i];
      for (let at = rowStarts[neighbour], end = rowStarts[neighbour + 1]; at < end; at++) {
        const label = columnIndices[at];
        // Kept only if new; a branch here would be mispredicted half the time.
        present[found] = label;
        found += Number(counts[label] === 0);
        counts[label] += weights[i];
      }
    }
    return (this.#presentCount = found);
  }

  #weighRows(neighbours: Int32Array, rowWeights: Float64Array): void {
    const weights = this.#weights;
    if (this.#options.weights !== 'distance') weights.fill(1);
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i] *= rowWeights[neighbours[i]];
    for (let i = 0; i < weights.length; i++) weights[i] *= weights.length / total;
  }
}
