// Logistic regression by Newton's method, with conjugate gradients for each step. It minimises
//
//   Σ row's weight × log loss + ‖W‖² / 2C
//
// The unknowns are one matrix: the weights, and below them a row of intercepts, which are not penalised.
import {
  DenseMatrix,
  type Matrix,
  type SparseMatrix,
  addScaled,
  copyMatrix,
  rowRange,
  totalWeight,
} from '@ortholearn/linalg';
import {
  type LinearSystem,
  addColumns,
  byProblem,
  columnDots,
  conjugateGradients,
  dividedBy,
} from './conjugate-gradients.ts';
import { CentredDesign, type LinearFit, addToRows, columnSums, uncentred, weighRows } from './design.ts';
import { softmaxInPlace, softplus } from './links.ts';

export interface LogisticOptions {
  C: number;
  maxIter: number;
  tolerance: number;
  /** Whether the columns are classes that exclude each other, and not labels of their own. */
  isMultinomial: boolean;
  /** How much each row's loss counts. */
  weights?: Float64Array | undefined;
}

export interface LogisticSolution extends LinearFit {
  iterations: number;
  converged: boolean;
}

const STEP_TOLERANCE = 0.1;
const MAX_STEP_ITERATIONS = 250;
const MAX_HALVINGS = 30;
/** Keeps the preconditioner of an intercept positive when every probability is 0 or 1. */
const LEAST_CURVATURE = 1e-12;

interface Point {
  unknowns: DenseMatrix;
  logits: DenseMatrix;
  probabilities: DenseMatrix;
  losses: Float64Array;
}

class Objective {
  readonly design: CentredDesign;
  readonly totalWeight: number;
  readonly #rowWeights: Float64Array | undefined;
  readonly #truth: DenseMatrix;
  readonly #penalty: number;
  readonly #isMultinomial: boolean;

  constructor(X: Matrix, labels: SparseMatrix, { C, isMultinomial, weights }: LogisticOptions) {
    this.design = new CentredDesign(X, weights);
    this.totalWeight = totalWeight(X.rows, weights);
    this.#rowWeights = weights;
    this.#truth = labels.toDense();
    this.#penalty = 1 / C;
    this.#isMultinomial = isMultinomial;
  }

  split(unknowns: DenseMatrix): LinearFit {
    const last = unknowns.rows - 1;
    return { weights: rowRange(unknowns, 0, last), intercepts: rowRange(unknowns, last, last + 1).data };
  }

  logitsOf(unknowns: DenseMatrix): DenseMatrix {
    const { weights, intercepts } = this.split(unknowns);
    return addToRows(this.design.times(weights), intercepts);
  }

  at(unknowns: DenseMatrix, logits: DenseMatrix): Point {
    const { weights } = this.split(unknowns);
    const losses = columnDots(weights, weights, false).map((squares) => (squares * this.#penalty) / 2);
    const probabilities = copyMatrix(logits);
    const [{ columns, data }, shares, truth] = [logits, probabilities.data, this.#truth.data];
    for (let at = 0; at < data.length;) {
      const weight = this.#rowWeights?.[at / columns] ?? 1;
      if (this.#isMultinomial) losses[0] += weight * softmaxInPlace(shares, at, at + columns);
      for (let j = 0; j < columns; j++, at++) {
        const normaliser = this.#isMultinomial ? 0 : softplus(data[at]);
        if (!this.#isMultinomial) shares[at] = Math.exp(data[at] - normaliser);
        losses[j] += weight * (normaliser - truth[at] * data[at]);
      }
    }
    return { unknowns, logits, probabilities, losses: byProblem(losses, this.#isMultinomial) };
  }

  /** The negated gradient. */
  descentAt({ unknowns, probabilities }: Point): DenseMatrix {
    return this.#pullBack(addScaled(this.#truth, -1, probabilities), -this.#penalty, unknowns);
  }

  hessianAt({ unknowns, probabilities }: Point): LinearSystem {
    const { rows, columns, data: shares } = probabilities;
    const variances = shares.map((share) => share * (1 - share));
    const curvatures = columnSums(weighRows(new DenseMatrix(rows, columns, variances), this.#rowWeights));
    const diagonal = new DenseMatrix(unknowns.rows, columns);
    this.design.squares.forEach((square, i) => {
      for (let j = 0; j < columns; j++)
        diagonal.data[i * columns + j] = (square * curvatures[j]) / this.totalWeight + this.#penalty;
    });
    this.split(diagonal).intercepts.set(curvatures.map((curvature) => curvature + LEAST_CURVATURE));

    const apply = (direction: DenseMatrix): DenseMatrix => {
      const changes = this.logitsOf(direction);
      const { data } = changes;
      for (let start = 0; start < data.length; start += columns) {
        let mean = 0;
        if (this.#isMultinomial)
          for (let at = start; at < start + columns; at++) mean += shares[at] * data[at];
        for (let at = start; at < start + columns; at++)
          data[at] = shares[at] * (data[at] - (this.#isMultinomial ? mean : shares[at] * data[at]));
      }
      return this.#pullBack(changes, this.#penalty, direction);
    };
    return { apply, diagonal, isCoupled: this.#isMultinomial };
  }

  /** [X 1]ᵀ R with the rows weighted, plus `factor` times the weights among the unknowns. */
  #pullBack(unweighted: DenseMatrix, factor: number, unknowns: DenseMatrix): DenseMatrix {
    const residuals = weighRows(unweighted, this.#rowWeights);
    const result = new DenseMatrix(unknowns.rows, unknowns.columns);
    const { data } = this.design.transposeTimes(residuals);
    for (let at = 0; at < data.length; at++) result.data[at] = data[at] + factor * unknowns.data[at];
    result.data.set(columnSums(residuals), data.length);
    return result;
  }
}

/** Halves each problem's step until its loss falls. A loss within rounding of the last counts as fallen. */
function searchLine(objective: Objective, from: Point, step: DenseMatrix, gains: Float64Array): Point {
  const change = objective.logitsOf(step);
  const lengths = gains.map((gain) => Number(gain > 0));
  for (let halvings = 0; ; halvings++) {
    const point = objective.at(
      addColumns(copyMatrix(from.unknowns), lengths, step),
      addColumns(copyMatrix(from.logits), lengths, change),
    );
    const tooFar = [...lengths.keys()].filter(
      (j) =>
        lengths[j] > 0 && !(point.losses[j] <= from.losses[j] * (1 + 1e-13) - 1e-4 * lengths[j] * gains[j]),
    );
    if (tooFar.length === 0) return point;
    for (const j of tooFar) lengths[j] = halvings < MAX_HALVINGS ? lengths[j] / 2 : 0;
  }
}

/** Stops when each problem's gradient, scaled by the Hessian's diagonal, is below `tolerance` × √(the rows' weight). */
export function logisticRegression(
  X: Matrix,
  labels: SparseMatrix,
  options: LogisticOptions,
): LogisticSolution {
  const { maxIter, tolerance, isMultinomial } = options;
  const objective = new Objective(X, labels, options);
  const total = objective.totalWeight;
  const start = new DenseMatrix(X.columns + 1, labels.columns);
  const counts = columnSums(weighRows(labels.toDense(), options.weights));
  objective
    .split(start)
    .intercepts.set(
      counts.map((count) => Math.log((count + 0.5) / (isMultinomial ? 1 : total - count + 0.5))),
    );

  let point = objective.at(start, objective.logitsOf(start));
  for (let iterations = 0; ; iterations++) {
    const [descent, hessian] = [objective.descentAt(point), objective.hessianAt(point)];
    const sizes = columnDots(descent, dividedBy(descent, hessian.diagonal), isMultinomial);
    const isOpen = sizes.map((size) => Number(!(size <= tolerance ** 2 * total)));
    const converged = !isOpen.includes(1);
    if (converged || iterations === maxIter)
      return { ...uncentred(objective.split(point.unknowns), objective.design.means), iterations, converged };
    const open = addColumns(new DenseMatrix(descent.rows, descent.columns), isOpen, descent);
    const { solution: step } = conjugateGradients(hessian, open, STEP_TOLERANCE, MAX_STEP_ITERATIONS);
    point = searchLine(objective, point, step, columnDots(open, step, isMultinomial));
  }
}
