// Multinomial naive Bayes on the weights of terms. It heeds the rare terms that an SVM's penalty shrinks, so with
// few classes the two do better together.
import {
  type MemberScores,
  type Outputs,
  type PackedWeights,
  SCORE_KIND,
  type ScoreKind,
  ScoringClassifier,
  type Training,
  areValidWeights,
  joinFolds,
  packWeights,
  writeDecisions,
} from '@ortholearn/classifiers';
import { type Data, integer, isVector } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  type SparseMatrix,
  storedRow,
  sum,
  takeRows,
  toSparse,
} from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';

interface Model {
  /** For each class, the log probability of a term that it has not seen. */
  ofUnseen: Float64Array;
  /** How much greater that is for each term. */
  weights: PackedWeights;
}

/** Added to each count. A term's weight in a row of length 1 is a few times this. */
const SMOOTHING = 0.03;

function countTerms(X: SparseMatrix, { labels, weights }: Outputs, rows: Iterable<number>): Model {
  const { rowStarts, columnIndices, nonZeros } = X;
  const classes = labels.columns;
  const [values, totals] = [new Float32Array(X.columns * classes), new Float64Array(classes)];
  for (const row of rows) {
    const [label, weight] = [labels.columnIndices[row], weights?.[row] ?? 1];
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const count = weight * Math.max(0, nonZeros[at]);
      values[columnIndices[at] * classes + label] += count;
      totals[label] += count;
    }
  }
  for (let at = 0; at < values.length; at++)
    if (values[at] > 0) values[at] = Math.log1p(values[at] / SMOOTHING);
  return {
    ofUnseen: totals.map((total) => -Math.log1p(total / (SMOOTHING * X.columns))),
    weights: { values, unit: 1, intercepts: new Float32Array(classes), sparse: undefined },
  };
}

/** Terms are far from independent, so a long row's evidence counts by the root of its length. */
function probabilitiesUnder({ ofUnseen, weights }: Model, X: Matrix): DenseMatrix {
  const logits = new DenseMatrix(X.rows, ofUnseen.length);
  writeDecisions(weights, X, logits, 0);
  for (let row = 0; row < X.rows; row++) {
    const [own, length] = [storedRow(logits, row), sum(storedRow(X, row))];
    ofUnseen.forEach((unseen, j) => (own[j] = (own[j] + length * unseen) / Math.sqrt(Math.abs(length) || 1)));
  }
  return probabilitiesOf(logits, true);
}

/** It takes classes. It learns nothing from a value below 0, which a scaler may have made of a term. */
export class NaiveBayes extends ScoringClassifier<{ maxWeights: number }, Model> {
  static readonly builtInName: string = 'NaiveBayes';

  constructor(options: { maxWeights: number }) {
    super({ maxWeights: { ...integer(1), required: true } }, options);
  }

  override get [SCORE_KIND](): ScoreKind {
    return 'odds';
  }

  protected override learn(X: Data, outputs: Outputs): Model {
    const terms = toSparse(X as Matrix);
    const { ofUnseen, weights } = countTerms(terms, outputs, Array(terms.rows).keys());
    const { values, intercepts } = weights;
    const all = {
      values: values as Float32Array,
      intercepts,
      stride: intercepts.length,
      columns: terms.columns,
    };
    return { ofUnseen, weights: packWeights(all, this.options.maxWeights) };
  }

  /** The same as a fit on each fold, without a copy of its rows. */
  protected override learnHeldOut(X: Data, training: Training): { model: Model; heldOut: MemberScores } {
    const [terms, { folds }] = [toSparse(X as Matrix), training];
    const parts = folds.map(({ train, test }) =>
      probabilitiesUnder(countTerms(terms, training, train), takeRows(terms, test)),
    );
    const heldOut = joinFolds(folds, parts);
    return { model: this.learn(terms, training), heldOut: [() => heldOut] };
  }

  protected override score(X: Data): DenseMatrix {
    return probabilitiesUnder(this.model, X as Matrix);
  }

  protected override isValidModel(
    { ofUnseen, weights }: Model,
    [width]: readonly number[],
    outputs: number,
  ): boolean {
    return (
      isVector(ofUnseen, outputs) && weights.intercepts.length === outputs && areValidWeights(weights, width)
    );
  }
}
