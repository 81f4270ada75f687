// What the report works out from a model's predictions.
import { type DenseMatrix, sum } from '@ortholearn/linalg';
import type { Mistake } from '../page/mistakes.ts';
import type { CalibrationBin } from '../plots/calibration.ts';
import type { ThresholdPoint } from '../plots/threshold.ts';
import { type Predictions, labelsOfRow } from './predictions.ts';

const BINS = 10;
const STEPS = 100;
const MOST_MISTAKES = 10;

/** Visits each row's probability for every label or, with classes, for the likeliest one. */
function forEachClaim(
  { truth, isClasses }: Predictions,
  probabilities: DenseMatrix,
  visit: (probability: number, isTrue: boolean) => void,
): void {
  for (let row = 0; row < truth.rows; row++) {
    const [own, values] = [new Set(labelsOfRow(truth, row)), probabilities.getRow(row)];
    const labels = isClasses ? [probabilities.maxRowIndex(row)[1]] : values.keys();
    for (const label of labels) visit(values[label], own.has(label));
  }
}

/** The bins of a tenth that hold any claims. */
export function calibrationOf(predictions: Predictions, probabilities: DenseMatrix): CalibrationBin[] {
  const bins = Array.from({ length: BINS }, () => ({ total: 0, hits: 0, count: 0 }));
  forEachClaim(predictions, probabilities, (probability, isTrue) => {
    const bin = bins[Math.min(BINS - 1, Math.floor(probability * BINS))];
    bin.total += probability;
    bin.hits += Number(isTrue);
    bin.count++;
  });
  return bins
    .filter(({ count }) => count > 0)
    .map(({ total, hits, count }) => ({ predicted: total / count, observed: hits / count, count }));
}

/** Precision, recall and F1 over all labels, at each hundredth at which any label is given. */
export function tradeOffOf(predictions: Predictions, probabilities: DenseMatrix): ThresholdPoint[] {
  const [given, hits] = [new Float64Array(STEPS + 1), new Float64Array(STEPS + 1)];
  forEachClaim(predictions, probabilities, (probability, isTrue) => {
    // The product can round to just below a whole number that the probability itself reaches.
    const nearest = Math.round(probability * STEPS);
    const step = probability >= nearest / STEPS ? nearest : nearest - 1;
    given[step]++;
    hits[step] += Number(isTrue);
  });
  const actual = sum(hits);
  return Array.from({ length: STEPS - 1 }, (_, i) => i + 1).flatMap((step) => {
    const [predicted, both] = [sum(given.subarray(step)), sum(hits.subarray(step))];
    if (predicted === 0 || actual === 0) return [];
    const f1 = (2 * both) / (actual + predicted);
    return { threshold: step / STEPS, precision: both / predicted, recall: both / actual, f1 };
  });
}

/** The wrong rows, by how sure the model was of its wrong decisions. `describe` names a row for the reader. */
export function mistakesOf(
  { names, truth, predicted, probabilities }: Predictions,
  describe: (row: number) => Pick<Mistake, 'name' | 'text'>,
): { wrongRows: number; worst: Mistake[] } {
  const wrong = Array.from({ length: truth.rows }, (_, row) => {
    const [own, given] = [labelsOfRow(truth, row), labelsOfRow(predicted, row)];
    const probabilityOf = (label: number): number =>
      probabilities?.get(row, label) ?? Number(given.includes(label));
    const [missed, added] = [
      own.filter((label) => !given.includes(label)),
      given.filter((label) => !own.includes(label)),
    ];
    const error = sum(missed.map((label) => 1 - probabilityOf(label))) + sum(added.map(probabilityOf));
    return { row, missed, added, error };
  }).filter(({ missed, added }) => missed.length + added.length > 0);
  const worst = wrong.toSorted((a, b) => b.error - a.error).slice(0, MOST_MISTAKES);
  return {
    wrongRows: wrong.length,
    worst: worst.map(({ row, missed, added }) => {
      const claimOf = (label: number) => ({
        label: names[label],
        probability: probabilities?.get(row, label),
      });
      return { ...describe(row), missed: missed.map(claimOf), added: added.map(claimOf) };
    }),
  };
}
