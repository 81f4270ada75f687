// A stack from end to end: fits the members, weighs them by their held-out scores, and applies them to new rows.
// The regressions among them are first averaged into a blend. The blend and the other members then give the logits.
import {
  CALIBRATION_TERMS,
  type Calibration,
  type MemberScores,
  type Outputs,
  type Training,
  calibratedLogits,
  heldOutCells,
  logScore,
  takeOutputRows,
  valuesAt,
} from '@ortholearn/classifiers';
import {
  type AnyData,
  type Step,
  type Work,
  inStep,
  isNumberList,
  isStep,
  isVector,
  reportShare,
} from '@ortholearn/core';
import { type DenseMatrix, rowRange, subtractFromRows, sum } from '@ortholearn/linalg';
import { accuracy, averagePrecision, rocAuc } from '@ortholearn/metrics';
import { blendWeights, weightedSum } from './blend.ts';
import { likeliestColumns } from './decision-rule.ts';
import { type Chain, type FittedChain, chainScores, fitMember } from './fit-member.ts';
import { Preparations, transformThrough } from './preparations.ts';
import { Stacker } from './stacker.ts';
import { withMeanWeightOne } from './training.ts';

export interface Member {
  name: string;
  /** Any classifier, or a pipeline that ends in one. */
  classifier: Step;
  /** Its part unless the held-out scores say otherwise, against 0.4 for the blend. */
  share?: number;
  /** Its X is the blend's scores. */
  readsBlend?: boolean;
}

/** What a fit found of one member. */
export interface MemberResult {
  /** The name that it was given. */
  name: string;
  /** Its part in the prediction. The weights sum to 1, and a member of weight 0 is not kept. */
  weight: number;
  /** On training rows that it was not fitted on: accuracy for classes, average precision for labels, or ROC AUC if no row has labels to rank. */
  score: number;
}

/** One of a member's matrices of scores in the logits. */
interface Term {
  output: number;
  /** Whether the scores count by their logarithm. */
  isLog: boolean;
  weight: number;
}

interface KeptMember extends Chain {
  name: string;
  /** Its place in the stack's `preparations`. */
  preparation: number;
  readsBlend: boolean;
  blendWeight: number;
  terms: Term[];
}

export interface Stack {
  preparations: Step[][];
  members: KeptMember[];
  calibration: Calibration;
  offsets: Float64Array;
  results: MemberResult[];
}

type Columns = Parameters<typeof chainScores>[2];

const USUAL_SHARE = 0.25;

/** How well the scores of the first rows order them. Labels that never vary give nothing to measure, and 0.5. */
function heldOutScore({ labels: all, isClasses }: Outputs, scores: DenseMatrix): number {
  const labels = rowRange(all, 0, scores.rows);
  if (isClasses) return accuracy(labels.columnIndices, likeliestColumns(scores));
  const { rows, columns, rowStarts, nonZeros } = labels;
  if (rowStarts.some((start) => start % columns !== 0)) return averagePrecision(labels, scores);
  return nonZeros.length % (rows * columns) === 0 ? 0.5 : rocAuc(labels, scores, { average: 'micro' });
}

export function logitsFrom(
  { calibration, offsets }: Pick<Stack, 'calibration' | 'offsets'>,
  blended: DenseMatrix,
  members: readonly { terms: readonly Term[]; scores: MemberScores }[],
): DenseMatrix {
  const logits = subtractFromRows(
    calibratedLogits(calibration, blended),
    offsets.map((offset) => -offset),
  );
  for (const { terms, scores } of members) {
    for (const { output, isLog, weight } of terms) {
      const { data } = scores[output]();
      for (let at = 0; at < data.length; at++)
        logits.data[at] += weight * (isLog ? logScore(data[at]) : data[at]);
    }
  }
  return logits;
}

/** Several matrices from one member already let the stack bend its curve. A lone one also counts as it is. */
const termsFor = ({ length }: MemberScores): Omit<Term, 'weight'>[] =>
  length > 1
    ? Array.from({ length }, (_, output) => ({ output, isLog: true }))
    : [false, true].map((isLog) => ({ output: 0, isLog }));

type Tried = Member & FittedChain;

/** The weight of each member's terms, and its part in the logits' spread, after the blend's. */
function weighMembers(training: Training, blended: DenseMatrix, members: readonly Tried[]) {
  const cells = heldOutCells(training, blended);
  const candidates = members.flatMap((member) =>
    termsFor(member.heldOut).map((term, _, all) => {
      const scores = member.heldOut[term.output]();
      const values = valuesAt(cells, scores);
      const share = (member.share ?? USUAL_SHARE) / all.length;
      return {
        term,
        member,
        share,
        score: heldOutScore(training, scores),
        values: term.isLog ? values.map(logScore) : values,
      };
    }),
  );
  const stacker = new Stacker(training, cells, blended, candidates);
  const [plain, withPrior] = [false, true].map((usesPrior) => {
    const { calibration, offsets, weights, parts } = stacker.fit(usesPrior);
    const weighed = members.map((member) => {
      const own = [...candidates.keys()].filter((i) => candidates[i].member === member);
      return {
        scores: member.heldOut,
        terms: own
          .map((i) => ({ ...candidates[i].term, weight: weights[i] }))
          .filter(({ weight }) => weight > 0),
        part: sum(own.map((i) => parts[i + 1])),
        score: Math.max(...own.map((i) => candidates[i].score)),
      };
    });
    const heldOut = logitsFrom({ calibration, offsets }, blended, weighed);
    return { calibration, offsets, weighed, partOfBlend: parts[0], heldOut };
  });
  // The prior reorders a row's labels, so it counts only if the order is no worse for it.
  return heldOutScore(training, withPrior.heldOut) >= heldOutScore(training, plain.heldOut)
    ? withPrior
    : plain;
}

/** Also gives the logits of the held-out rows, and every member's fit, whether it is kept or not. */
export function* fitStack(
  members: readonly Member[],
  preparations: Preparations,
  training: Training,
  shareDone = 0,
): Work<{ stack: Stack; heldOut: DenseMatrix; tried: Tried[] }> {
  const tried: Tried[] = [];
  function* tryAll(readsBlend: boolean, from: Preparations, on: Training): Work<void> {
    for (const member of members.filter((each) => Boolean(each.readsBlend) === readsBlend)) {
      tried.push({ ...member, ...(yield* inStep(member.name, fitMember(member.classifier, from, on))) });
      reportShare(shareDone + ((1 - shareDone) * tried.length) / (members.length + 1));
    }
  }
  yield* tryAll(false, preparations, training);
  const hasRegression = tried.some(({ isRegression }) => isRegression);
  const inBlend = tried.filter(({ isRegression }) => isRegression === hasRegression);
  const blendedScores = inBlend.map(({ heldOut }) => heldOut[0]());
  const judged = withMeanWeightOne(training);
  const shares = blendWeights(judged, blendedScores);
  const blended = weightedSum(shares, (i) => blendedScores[i]);

  // Such members learn from held-out scores, which are spread as new rows' scores will be.
  const scored = Array.from({ length: blended.rows }, (_, row) => row);
  const folds = training.folds.map(({ train, test }) => ({
    train: train.filter((row) => row < blended.rows),
    test,
  }));
  yield* tryAll(true, new Preparations(blended), { ...takeOutputRows(training, scored), folds });

  const ordered = members.map(({ name }) => tried.find((each) => each.name === name) as Tried);
  const others = ordered.filter(({ isRegression, readsBlend }) => !isRegression || readsBlend);
  const { calibration, offsets, weighed, partOfBlend, heldOut } = weighMembers(judged, blended, others);
  const stack: Stack = { preparations: [], members: [], calibration, offsets, results: [] };
  for (const member of ordered) {
    const { name, steps, classes, preparation, readsBlend = false } = member;
    const [place, own] = [
      inBlend.indexOf(member),
      weighed[others.indexOf(member)] as (typeof weighed)[number] | undefined,
    ];
    const [blendWeight, terms] = [shares[place] ?? 0, own?.terms ?? []];
    const score = own?.score ?? heldOutScore(training, blendedScores[place]);
    stack.results.push({ name, weight: blendWeight * partOfBlend + (own?.part ?? 0), score });
    if (blendWeight === 0 && terms.length === 0) continue;
    if (!stack.preparations.includes(preparation)) stack.preparations.push(preparation);
    stack.members.push({
      name,
      steps,
      classes,
      preparation: stack.preparations.indexOf(preparation),
      readsBlend,
      blendWeight,
      terms,
    });
  }
  return { stack, heldOut, tried };
}

export function* stackLogits(stack: Stack, X: AnyData, columns: Columns): Work<DenseMatrix> {
  const prepared = new Map<number, AnyData>();
  const scored: (KeptMember & { scores: MemberScores })[] = [];
  function* scoreAll(readsBlend: boolean, input: AnyData): Work<void> {
    for (const member of stack.members.filter((each) => each.readsBlend === readsBlend)) {
      const data =
        prepared.get(member.preparation) ??
        (yield* transformThrough(stack.preparations[member.preparation], input));
      prepared.set(member.preparation, data);
      scored.push({ ...member, scores: yield* inStep(member.name, chainScores(member, data, columns)) });
    }
  }
  yield* scoreAll(false, X);
  const blended = weightedSum(
    scored.map(({ blendWeight }) => blendWeight),
    (i) => scored[i].scores[0](),
  );
  yield* scoreAll(true, blended);
  return logitsFrom(stack, blended, scored);
}

export function isValidStack(
  { preparations, members, calibration, offsets }: Stack,
  outputs: number,
): boolean {
  const isValidMember = ({ steps, preparation, blendWeight, terms }: KeptMember): boolean =>
    steps.length > 0 &&
    [...preparations[preparation], ...steps].every(isStep) &&
    isNumberList([blendWeight, ...terms.flatMap(({ output, weight }) => [output, weight])]);
  return (
    members.some(({ blendWeight }) => blendWeight > 0) &&
    members.every(isValidMember) &&
    isVector(calibration, CALIBRATION_TERMS) &&
    isVector(offsets, outputs)
  );
}
