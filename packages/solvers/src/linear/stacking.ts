// Weighs a few kinds of evidence about cells (row–label pairs), with one weight for each kind, shared by all
// labels. A cell's logit is the weighted sum. There are so few weights that Newton's method is cheap.
import { DenseMatrix, innerProduct, sum } from '@ortholearn/linalg';
import { sigmoid, softmaxInPlace, softplus } from './links.ts';

export interface Cells {
  /** 1 where the row has the label. */
  truth: Float64Array;
  /** How many cells each stands for. In a row of classes, all have the same count. */
  counts: Float64Array;
  /** For classes, the number of consecutive cells that make a row, of which exactly one is true. */
  classCount: number | undefined;
}

export interface Evidence {
  /** One for each cell. */
  values: Float64Array;
  /**
   * For a classifier's scores: its part in the blend unless the cells say otherwise. Its weight is not negative.
   * Other evidence has none, and may count either way.
   */
  share?: number;
  /** How strongly the weight is held near 0. */
  penalty?: number;
}

export interface StackOptions {
  /** 'squared' is the squared error of the probabilities, which heeds the likely labels more. It is not for classes. */
  loss?: 'log' | 'squared';
  start?: Float64Array | undefined;
}

/** Keeps the weights finite where the scores part the cells perfectly. */
const PENALTY = 0.01;
/** How strongly the classifiers' parts in the logit's spread are held near their shares. */
const SHRINKAGE = 10;
/** Brings the squared error to about the size of the log loss, so that the penalties mean the same. */
const SQUARED_LOSS_FACTOR = 3;
const MAX_ITERATIONS = 40;

/** A loss with its gradient and its Hessian, or Gauss and Newton's stand-in for it. */
interface Expansion {
  loss: number;
  gradient: Float64Array;
  hessian: DenseMatrix;
}

export function logitsOf(
  evidence: readonly Pick<Evidence, 'values'>[],
  weights: ArrayLike<number>,
): Float64Array {
  const logits = new Float64Array(evidence[0].values.length);
  evidence.forEach(({ values }, kind) => {
    const weight = weights[kind];
    for (let at = 0; at < logits.length; at++) logits[at] += weight * values[at];
  });
  return logits;
}

/** The standard deviation of some evidence over the cells. */
export function spreadOver({ counts }: Cells, values: Float64Array): number {
  const total = sum(counts) || 1;
  const mean = innerProduct(counts, values) / total;
  let squares = 0;
  for (let at = 0; at < values.length; at++)
    squares += counts[at] * (values[at] - mean) * (values[at] - mean);
  return Math.sqrt(squares / total);
}

/** The loss, and its first two derivatives by each cell's logit. Classes' curvatures lack their row's coupling. */
function cellTerms(
  { truth, counts, classCount }: Cells,
  logits: Float64Array,
  isSquared: boolean,
): { loss: number; slopes: Float64Array; curvatures: Float64Array } {
  const [slopes, curvatures] = [new Float64Array(logits.length), new Float64Array(logits.length)];
  let loss = 0;
  for (let at = 0; classCount && at < logits.length; at += classCount) {
    for (let cell = at; cell < at + classCount; cell++) loss -= counts[at] * truth[cell] * logits[cell];
    loss += counts[at] * softmaxInPlace(logits, at, at + classCount);
  }
  for (let at = 0; at < logits.length; at++) {
    const probability = classCount ? logits[at] : sigmoid(logits[at]);
    const error = probability - truth[at];
    const variance = classCount ? probability : probability * (1 - probability);
    const factor = counts[at] * (isSquared ? 2 * SQUARED_LOSS_FACTOR * variance : 1);
    slopes[at] = factor * error;
    curvatures[at] = factor * variance;
    if (isSquared) loss += counts[at] * SQUARED_LOSS_FACTOR * error * error;
    else if (!classCount) loss += counts[at] * softplus(truth[at] ? -logits[at] : logits[at]);
  }
  return { loss, slopes, curvatures };
}

/** Writes the loss's second derivative by the logits, times `values`, into `result`. */
function weighByCurvature(
  { counts, classCount }: Cells,
  curvatures: Float64Array,
  values: Float64Array,
  result: Float64Array,
): void {
  const width = classCount ?? values.length;
  for (let start = 0; start < values.length; start += width) {
    // Classes feel only how far evidence lies from its row's expectation.
    let expected = 0;
    if (classCount) for (let at = start; at < start + width; at++) expected += curvatures[at] * values[at];
    expected /= counts[start];
    for (let at = start; at < start + width; at++) result[at] = curvatures[at] * (values[at] - expected);
  }
}

function expand(
  cells: Cells,
  evidence: readonly Evidence[],
  penalties: DenseMatrix,
  weights: Float64Array,
  isSquared: boolean,
): Expansion {
  const { loss, slopes, curvatures } = cellTerms(cells, logitsOf(evidence, weights), isSquared);
  const pulls = weights.map((_, i) => innerProduct(Float64Array.from(penalties.getRow(i)), weights));
  const hessian = new DenseMatrix(weights.length, weights.length);
  const weighted = new Float64Array(slopes.length);
  evidence.forEach(({ values }, i) => {
    weighByCurvature(cells, curvatures, values, weighted);
    for (let j = 0; j <= i; j++) {
      const entry = innerProduct(weighted, evidence[j].values) + penalties.get(i, j);
      hessian.set(i, j, entry).set(j, i, entry);
    }
  });
  return {
    loss: loss + innerProduct(pulls, weights) / 2,
    gradient: pulls.map((pull, i) => pull + innerProduct(slopes, evidence[i].values)),
    hessian,
  };
}

/** With u the classifiers' weights times their spreads: SHRINKAGE × Σ (uᵢ − shareᵢ Σ u)², and the plain penalties. */
function penaltiesOf(cells: Cells, evidence: readonly Evidence[]): DenseMatrix {
  const total = sum(evidence.map(({ share = 0 }) => share)) || 1;
  const spreads = evidence.map(({ share, values }) => (share === undefined ? 0 : spreadOver(cells, values)));
  const penalties = new DenseMatrix(evidence.length, evidence.length);
  evidence.forEach(({ share = 0, penalty = PENALTY }, kind) => {
    penalties.data[kind * evidence.length + kind] += penalty;
    const gap = spreads.map((spread, i) => spread * (Number(i === kind) - share / total));
    gap.forEach((x, i) => gap.forEach((y, j) => (penalties.data[i * gap.length + j] += SHRINKAGE * x * y)));
  });
  return penalties;
}

/** The least point of the expansion's quadratic within the bounds, by coordinate descent. */
function newtonStep({ gradient, hessian }: Expansion, leastSteps: Float64Array): Float64Array {
  const size = gradient.length;
  const [step, slopes] = [new Float64Array(size), gradient.slice()];
  for (let sweep = 0, total = 0; sweep < 5000; sweep++) {
    let gain = 0;
    for (let i = 0; i < size; i++) {
      const curvature = hessian.data[i * size + i];
      const move = Math.max(leastSteps[i] - step[i], -slopes[i] / curvature);
      step[i] += move;
      gain += curvature * move * move;
      for (let j = 0; j < size; j++) slopes[j] += move * hessian.data[i * size + j];
    }
    total += gain;
    if (gain <= 1e-9 * total) break;
  }
  return step;
}

/** A weight for each kind of evidence, and the penalised loss that they reach. */
export function fitStack(
  cells: Cells,
  evidence: readonly Evidence[],
  { loss = 'log', start = new Float64Array(evidence.length) }: StackOptions = {},
): { weights: Float64Array; loss: number } {
  const penalties = penaltiesOf(cells, evidence);
  const expandAt = (weights: Float64Array): Expansion =>
    expand(cells, evidence, penalties, weights, loss === 'squared');
  let weights = start;
  let here = expandAt(weights);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const from = weights;
    const step = newtonStep(
      here,
      from.map((weight, i) => (evidence[i].share === undefined ? -Infinity : -weight)),
    );
    if (!(-innerProduct(step, here.gradient) > 1e-5 * here.loss)) break;
    for (let length = 1; weights === from && length > 1e-3; length /= 2) {
      const trial = from.map((weight, i) => weight + length * step[i]);
      const there = expandAt(trial);
      if (there.loss < here.loss) [weights, here] = [trial, there];
    }
    if (weights === from) break;
  }
  return { weights, loss: here.loss };
}
