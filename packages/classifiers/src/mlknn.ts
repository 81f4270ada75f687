// ML-kNN (Zhang and Zhou, 2007). For each label, Bayes's rule turns the number c of a row's k neighbours
// that have it into a posterior. With smoothing s, and n₁ of the n training rows having the label:
//
//   P(has) = (s + n₁) / (2s + n)      P(c | has) = (s + rows that have it and saw c) / (s (k + 1) + n₁)
import {
  type Data,
  type Input,
  type OptionSpec,
  type Output,
  type Target,
  integer,
  isDense,
  nonNegative,
  oneOf,
  probability,
  requireLabelSets,
} from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  SparseMatrix,
  storedCounts,
  sum,
} from '@ortholearn/linalg';
import { LabelCounter } from './label-counts.ts';
import {
  NeighbourClassifier,
  type NeighbourOptions,
  keptCopy,
  neighbourOptions,
} from './neighbour-classifier.ts';
import type { Neighbours } from './neighbours/shortlists.ts';

/** The options of `MLkNN`. */
export interface MLkNNOptions extends NeighbourOptions {
  /**
   * How many neighbours are counted.
   * @default 10
   */
  k: number;
  /**
   * With 'distance', a neighbour's weight falls in step with its squared distance, to nearly 0 at the k-th.
   * @default 'uniform'
   */
  weights: 'uniform' | 'distance';
  /**
   * Added to every count, so that no probability is 0 or 1.
   * @default 1
   */
  smoothing: number;
  /**
   * 'bayes' is Zhang and Zhou's posterior. 'vote' is the label's share of the neighbours, with `smoothing` more
   * of them at its prior.
   * @default 'bayes'
   */
  rule: 'bayes' | 'vote';
  /**
   * A label with this probability or more is predicted. A change keeps the fit.
   * @default 0.5
   */
  threshold: number;
  /**
   * A row is given at least this many labels, its most probable. A change keeps the fit.
   * @default 0
   */
  minLabels: number;
}

const OPTIONS: OptionSpec<MLkNNOptions> = {
  ...neighbourOptions(10),
  smoothing: { ...nonNegative, default: 1 },
  rule: { ...oneOf('bayes', 'vote'), default: 'bayes' },
  threshold: { ...probability, default: 0.5, afterFit: true },
  minLabels: { ...integer(0), default: 0, afterFit: true },
};

interface State {
  points: Matrix;
  labels: SparseMatrix;
  /** Labels × (k + 1): the posterior at each count. A weighted count is read between its neighbours here. */
  posteriors: DenseMatrix;
}

/** Adds a label's count to its k + 1 bins. A weighted count is shared between the two nearest. */
function record(histogram: Float64Array, label: number, given: number, k: number): void {
  const count = Math.min(k, given);
  const whole = Math.floor(count);
  histogram[label * (k + 1) + whole] += 1 - (count - whole);
  if (count > whole) histogram[label * (k + 1) + whole + 1] += count - whole;
}

/** By label and count, how many rows saw that count: all rows (only for counts above 0), and those that have the label. */
function countHistograms(
  labels: SparseMatrix,
  neighbours: Neighbours,
  options: NeighbourOptions,
): Float64Array[] {
  const { rows, columns, rowStarts, columnIndices } = labels;
  const { k } = options;
  const [seen, seenWith] = [new Float64Array(columns * (k + 1)), new Float64Array(columns * (k + 1))];
  const counter = new LabelCounter(labels, options);
  const { counts, present } = counter;
  for (let row = 0; row < rows; row++) {
    for (let i = counter.count(neighbours, row) - 1; i >= 0; i--)
      record(seen, present[i], counts[present[i]], k);
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++)
      record(seenWith, columnIndices[at], counts[columnIndices[at]], k);
  }
  return [seen, seenWith];
}

/**
 * ML-kNN gives each row any number of labels, from how many of its k nearest training rows have each: by default
 * 10 rows, by Euclidean distance. X is rows × features, dense or sparse, and Y is tag lists or a 0/1 matrix of
 * rows × labels.
 *
 * @example
 * const knn = new MLkNN({ k: 2, rule: 'vote' }).fit([[0], [1], [9], [10]], [['cold'], ['cold'], ['hot', 'dry'], ['hot', 'dry']]);
 * knn.predict([[8]]); // [['dry', 'hot']]
 */
export class MLkNN extends NeighbourClassifier<MLkNNOptions, State> {
  static readonly builtInName: string = 'MLkNN';

  constructor(options?: Partial<MLkNNOptions>) {
    super(OPTIONS, options);
  }

  /** The tags, sorted as `predictProba`'s columns are, if it was fitted on tag lists. */
  get classes(): string[] | undefined {
    return this.fitted?.tags?.slice() ?? this.schemaTags;
  }

  /** A 0/1 matrix of rows × labels, or tag lists if it was fitted on those. */
  predict<I extends Input>(X: I): Output<I> {
    return this.apply('predict', X, (data) => this.#decide(this.scoresOf(data))) as Output<I>;
  }

  protected override learn(X: Data, Y: Target | undefined): State {
    const given = requireLabelSets(this.title, Y);
    this.#checkMinLabels(given.columns);
    const labels = keptCopy(given);
    const isBayes = this.options.rule === 'bayes';
    const index = this.indexRows(X, isBayes);
    return {
      points: index.points,
      labels,
      posteriors: isBayes
        ? this.#bayesTable(labels, index.nearestOthers(this.options.k))
        : this.#voteTable(labels),
    };
  }

  protected override score(neighbours: Neighbours, rows: number): DenseMatrix {
    const { k } = this.options;
    const { labels, posteriors } = this.state;
    const table = posteriors.data;
    const counter = new LabelCounter(labels, this.options);
    const atZero = Float64Array.from(posteriors.getColumn(0));
    const scores = new DenseMatrix(rows, labels.columns);
    for (let row = 0; row < rows; row++) {
      scores.data.set(atZero, row * labels.columns);
      for (let i = counter.count(neighbours, row) - 1; i >= 0; i--) {
        const label = counter.present[i];
        const count = Math.min(k, counter.counts[label]);
        const whole = Math.floor(count);
        const at = label * (k + 1) + whole;
        scores.data[row * labels.columns + label] =
          count === whole ? table[at] : table[at] + (count - whole) * (table[at + 1] - table[at]);
      }
    }
    return scores;
  }

  protected override isValidState(state: State, widths: readonly number[]): boolean {
    const { points, labels, posteriors } = state;
    return (
      super.isValidState(state, widths) &&
      labels instanceof SparseMatrix &&
      labels.rows === points.rows &&
      isDense(posteriors, labels.columns, this.options.k + 1)
    );
  }

  #bayesTable(labels: SparseMatrix, neighbours: Neighbours): DenseMatrix {
    const { k, smoothing: s } = this.options;
    const { rows } = labels;
    const [seen, seenWith] = countHistograms(labels, neighbours, this.options);
    return this.#table(labels, (label, positives) => {
      const all = seen.subarray(label * (k + 1), (label + 1) * (k + 1));
      all[0] = rows - sum(all.subarray(1));
      const negatives = rows - positives;
      return (count) => {
        const withLabel = seenWith[label * (k + 1) + count];
        // Cross-multiplied, so that whole counts give exact products and an even chance is exactly 0.5.
        const has = (s + positives) * (s + withLabel) * (s * (k + 1) + negatives);
        const lacks = (s + negatives) * (s + Math.max(0, all[count] - withLabel)) * (s * (k + 1) + positives);
        return has + lacks > 0 ? has / (has + lacks) : positives / rows;
      };
    });
  }

  #voteTable(labels: SparseMatrix): DenseMatrix {
    const { k, smoothing: s } = this.options;
    return this.#table(
      labels,
      (_, positives) => (count) => (count + (s * (s + positives)) / (2 * s + labels.rows)) / (k + s),
    );
  }

  #table(
    labels: SparseMatrix,
    posteriorFor: (label: number, positives: number) => (count: number) => number,
  ): DenseMatrix {
    const table = new DenseMatrix(labels.columns, this.options.k + 1);
    storedCounts(labels).forEach((positives, label) => {
      const posteriorAt = posteriorFor(label, positives);
      for (let count = 0; count < table.columns; count++) table.set(label, count, posteriorAt(count));
    });
    return table;
  }

  #checkMinLabels(labels: number): void {
    if (this.options.minLabels <= labels) return;
    throw new OrtholearnError(
      'INVALID_OPTION',
      `MLkNN: minLabels must be at most ${labels}, the number of labels, but is ${this.options.minLabels}.`,
    );
  }

  #decide({ rows, columns, data: scores }: DenseMatrix): DenseMatrix {
    const { threshold, minLabels } = this.options;
    this.#checkMinLabels(columns);
    const decided = new DenseMatrix(rows, columns);
    const { data } = decided;
    for (let start = 0; start < data.length; start += columns) {
      let given = 0;
      for (let at = start; at < start + columns; at++) given += data[at] = Number(scores[at] >= threshold);
      for (; given < minLabels; given++) {
        let best = -1;
        for (let at = start; at < start + columns; at++)
          if (data[at] === 0 && (best < 0 || scores[at] > scores[best])) best = at;
        data[best] = 1;
      }
    }
    return decided;
  }
}
