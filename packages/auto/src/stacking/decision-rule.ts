// From probabilities to predictions, by a rule that is tuned on the held-out probabilities.
import { type Outputs, labelTotals, trustIn } from '@ortholearn/classifiers';
import { DenseMatrix, scaleColumns, sum } from '@ortholearn/linalg';

export const TUNING_GOALS = ['f1Micro', 'f1Macro', 'hammingLoss'] as const;
export type TuningGoal = (typeof TUNING_GOALS)[number];

/** Thresholds are tried in hundredths. */
const STEPS = 100;
/** A threshold is judged with its neighbours this far, so that it does not follow a few rows' luck. */
const SMOOTHING = { f1Micro: 6, f1Macro: 4, hammingLoss: 15 };
const PRIOR_POWERS = [0, 0.25, 0.5, 0.75, 1];

/** From each label's true rows, its predicted rows, and those that are both. */
const macroF1 = (actual: number[], predicted: number[], both: number[]): number =>
  sum(both.map((count, label) => (2 * count) / (actual[label] + predicted[label] || 1))) / both.length;

/** The goal, greater being better, at each threshold. */
function goalCurve(
  { rows, columns, data }: DenseMatrix,
  { labels, weights }: Outputs,
  goal: TuningGoal,
): number[] {
  // By step and label: the pairs whose probability lies in that step, and the true ones among them.
  const [given, hits] = [new DenseMatrix(STEPS + 1, columns), new DenseMatrix(STEPS + 1, columns)];
  const placeOf = (row: number, label: number): number =>
    Math.floor(data[row * columns + label] * STEPS) * columns + label;
  for (let row = 0; row < rows; row++) {
    const weight = weights?.[row] ?? 1;
    for (let label = 0; label < columns; label++) given.data[placeOf(row, label)] += weight;
    for (let at = labels.rowStarts[row]; at < labels.rowStarts[row + 1]; at++)
      hits.data[placeOf(row, labels.columnIndices[at])] += weight;
  }
  for (const counts of [given.data, hits.data])
    for (let at = STEPS * columns - 1; at >= 0; at--) counts[at] += counts[at + columns];

  const actual = hits.getRow(0);
  return Array.from({ length: STEPS + 1 }, (_, step) => {
    const [predicted, both] = [given.getRow(step), hits.getRow(step)];
    if (goal === 'hammingLoss') return (2 * sum(both) - sum(predicted)) / data.length;
    if (goal === 'f1Micro') return (2 * sum(both)) / (sum(actual) + sum(predicted) || 1);
    return macroF1(actual, predicted, both);
  });
}

/** Among equally good thresholds, the nearest to a half. */
export function tuneThreshold(probabilities: DenseMatrix, outputs: Outputs, goal: TuningGoal): number {
  const curve = goalCurve(probabilities, outputs, goal);
  const smoothed = (step: number): number => {
    const reach = Math.min(SMOOTHING[goal], step, STEPS - step);
    const weights = curve.map((_, other) => Math.max(0, reach - Math.abs(other - step)));
    return sum(curve.map((value, other) => value * weights[other])) / sum(weights);
  };
  const steps = Array.from({ length: STEPS - 1 }, (_, i) => i + 1).sort(
    (a, b) => Math.abs(a - STEPS / 2) - Math.abs(b - STEPS / 2),
  );
  const best = steps.reduce((leader, step) => (smoothed(step) > smoothed(leader) + 1e-12 ? step : leader));
  return Math.round(STEPS / 2 + trustIn(outputs.labels.rows) * (best - STEPS / 2)) / STEPS;
}

export const likeliestColumns = (scores: DenseMatrix): number[] =>
  Array.from({ length: scores.rows }, (_, row) => scores.maxRowIndex(row)[1]);

/**
 * What each class's probability is multiplied by before the greatest is taken. The likeliest class is best for
 * accuracy, which micro-F1 and Hamming loss come to. Macro-F1 may gain from favouring small classes.
 */
export function tuneClassFactors(
  probabilities: DenseMatrix,
  outputs: Outputs,
  goal: TuningGoal,
): Float64Array {
  const { labels, weights } = outputs;
  const sizes = labelTotals(outputs);
  const rules = (goal === 'f1Macro' ? PRIOR_POWERS : [0]).map((power) =>
    sizes.map((size) => (size || 1) ** -power),
  );
  const scores = rules.map((factors) => {
    const [actual, predicted, both] = [0, 1, 2].map(() => Array<number>(labels.columns).fill(0));
    likeliestColumns(scaleColumns(probabilities, factors)).forEach((column, row) => {
      const [truth, weight] = [labels.columnIndices[row], weights?.[row] ?? 1];
      actual[truth] += weight;
      predicted[column] += weight;
      if (column === truth) both[column] += weight;
    });
    return macroF1(actual, predicted, both);
  });
  return rules[scores.indexOf(Math.max(...scores))];
}
