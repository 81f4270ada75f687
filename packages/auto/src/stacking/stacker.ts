// The last stage: one logistic fit, shared by all labels, weighs the blend's score, the other members'
// scores and the label's prior. All of them are held-out scores.
import {
  type Calibration,
  type HeldOutCells,
  type Outputs,
  calibrationEvidence,
  calibrationOf,
  labelTotals,
  trustIn,
} from '@ortholearn/classifiers';
import { type DenseMatrix, sum } from '@ortholearn/linalg';
import { type Evidence, fitStack, logitsOf, spreadOver } from '@ortholearn/solvers';

interface Weighing {
  calibration: Calibration;
  /** What each label's prior adds to its logit. */
  offsets: Float64Array;
  /** The weight of each further member's log score. */
  weights: number[];
  /** The part of the logit's spread that comes from the blend, and then from each further member. */
  parts: number[];
}

/** Against the further members' shares. */
const BLEND_SHARE = 0.4;
/** Priors that are nearly all alike would let a free weight read a held-out row's label from them. */
const PRIOR_PENALTY = 1;
/** A member with a smaller part is not worth its time at prediction. */
const LEAST_PART = 0.015;

const logOdds = (count: number, rows: number): number => Math.log((count + 0.5) / (rows - count + 0.5));

/**
 * A rare label's count leaves the row itself out, or it would give the answer away. But that gives it away too
 * where the labels are about equally common, and then the prior is no evidence.
 */
function priorEvidence(outputs: Outputs, cells: HeldOutCells): Evidence[] {
  const [{ labels, isClasses, weights }, { places, truth }] = [outputs, cells];
  const counts = labelTotals(outputs);
  const weightAt = (place: number): number => weights?.[Math.floor(place / labels.columns)] ?? 1;
  const [whole, values] = [0, isClasses ? 0 : 1].map((own) =>
    truth.map((isTrue, i) =>
      logOdds(counts[places[i] % labels.columns] - own * isTrue * weightAt(places[i]), labels.rows),
    ),
  );
  const ofOwnRow = values.map((value, i) => value - whole[i]);
  return spreadOver(cells, whole) > 2 * spreadOver(cells, ofOwnRow)
    ? [{ values, penalty: PRIOR_PENALTY }]
    : [];
}

/** Weighs some further members, whose evidence is their log scores at the cells, against the blend. */
export class Stacker {
  readonly #outputs: Outputs;
  readonly #cells: HeldOutCells;
  readonly #ofBlend: Evidence[];
  readonly #members: readonly Evidence[];
  /** Each fit starts where the last one ended. */
  readonly #lastWeights = new Map<Evidence, number>();

  constructor(outputs: Outputs, cells: HeldOutCells, blendScores: DenseMatrix, members: readonly Evidence[]) {
    this.#outputs = outputs;
    this.#cells = cells;
    this.#ofBlend = calibrationEvidence(cells, blendScores, BLEND_SHARE);
    this.#members = members;
  }

  /** A fit without the labels' priors, and one with them if they are any evidence. */
  fits(): Weighing[] {
    const prior = priorEvidence(this.#outputs, this.#cells);
    return [this.#fit([]), ...(prior.length > 0 ? [this.#fit(prior)] : [])];
  }

  /** Fits again without the members whose part is slight, until none is. */
  #fit(prior: readonly Evidence[]): Weighing {
    const [{ labels }, cells, ofBlend, members] = [this.#outputs, this.#cells, this.#ofBlend, this.#members];
    let kept = members;
    for (;;) {
      const fitted = this.#weigh([...ofBlend, ...kept, ...prior]);
      const weights = members.map((member) =>
        kept.includes(member) ? fitted[ofBlend.length + kept.indexOf(member)] : 0,
      );
      const spreads = [
        spreadOver(cells, logitsOf(ofBlend.slice(0, 2), fitted)),
        ...members.map(({ values }, i) => weights[i] * spreadOver(cells, values)),
      ];
      const parts = spreads.map((spread, i) => (sum(spreads) > 0 ? spread / sum(spreads) : Number(i === 0)));
      kept = members.filter((_, i) => parts[i + 1] >= LEAST_PART);
      if (members.some((member, i) => weights[i] > 0 && !kept.includes(member))) continue;

      const trust = trustIn(labels.rows);
      const ofPrior = prior.length > 0 ? trust * fitted[fitted.length - 1] : 0;
      const offsets = Float64Array.from(
        labelTotals(this.#outputs),
        (count) => ofPrior * logOdds(count, labels.rows),
      );
      return {
        calibration: calibrationOf(fitted.subarray(0, ofBlend.length), labels.rows),
        offsets,
        weights: weights.map((weight) => trust * weight),
        parts: parts.map((part, i) => trust * part + (i === 0 ? 1 - trust : 0)),
      };
    }
  }

  /**
   * With many labels the log loss is mostly about pairs that are plainly false. So for labels the weights go on
   * to the least squared error, which heeds the top of each row, and the log loss then sets only slope and bias.
   */
  #weigh(evidence: readonly Evidence[]): Float64Array {
    const cells = this.#cells;
    let weights: Float64Array = Float64Array.from(evidence, (each) => this.#lastWeights.get(each) ?? 0);
    if (cells.classCount || this.#lastWeights.size === 0)
      ({ weights } = fitStack(cells, evidence, { start: weights }));
    if (!cells.classCount) ({ weights } = fitStack(cells, evidence, { loss: 'squared', start: weights }));
    evidence.forEach((each, i) => this.#lastWeights.set(each, weights[i]));
    if (cells.classCount) return weights;

    const constant = this.#ofBlend[this.#ofBlend.length - 1];
    const line = [{ values: logitsOf(evidence, weights), share: 1 }, constant];
    const [slope, bias] = fitStack(cells, line, { start: Float64Array.of(1, 0) }).weights;
    return weights.map((weight, i) => slope * weight + (evidence[i] === constant ? bias : 0));
  }
}
