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
  valuesAt,
} from '@ortholearn/classifiers';
import {
  type AnyData,
  type Step,
  type Work,
  inStep,
  invalidModel,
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
import { firstRowsOf, inFolds, withMeanWeightOne } from './training.ts';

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
  /** That logarithm is of the odds, and has no floor to speak of. */
  isOdds?: true;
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
const FOLDS_OF_SCORES = 3;

/** How well the scores of the first rows order them. Labels that never vary give nothing to measure, and 0.5. */
function heldOutScore({ labels: all, isClasses }: Outputs, scores: DenseMatrix): number {
  const labels = rowRange(all, 0, scores.rows);
  if (isClasses) return accuracy(labels.columnIndices, likeliestColumns(scores));
  const { rows, columns, rowStarts, nonZeros } = labels;
  if (rowStarts.some((start) => start % columns !== 0)) return averagePrecision(labels, scores);
  return nonZeros.length % (rows * columns) === 0 ? 0.5 : rocAuc(labels, scores, { average: 'micro' });
}

/** Keeps the logarithm finite. */
const LEAST_PROBABILITY = 1e-9;

/** What a term makes of a score. For classes, the logarithms of the probabilities are log odds already. */
function formOf({ isLog, isOdds }: Omit<Term, 'weight'>, isClasses: boolean): (score: number) => number {
  if (!isOdds) return isLog ? logScore : (score) => score;
  return (score) => Math.log((score + LEAST_PROBABILITY) / (isClasses ? 1 : 1 - score + LEAST_PROBABILITY));
}

export function logitsFrom(
  { calibration, offsets }: Pick<Stack, 'calibration' | 'offsets'>,
  blended: DenseMatrix,
  members: readonly { terms: readonly Term[]; scores: MemberScores }[],
  isClasses = false,
): DenseMatrix {
  const logits = subtractFromRows(
    calibratedLogits(calibration, blended),
    offsets.map((offset) => -offset),
  );
  for (const { terms, scores } of members) {
    for (const term of terms) {
      const [{ data }, form] = [scores[term.output](), formOf(term, isClasses)];
      for (let at = 0; at < data.length; at++) logits.data[at] += term.weight * form(data[at]);
    }
  }
  return logits;
}

/** Several matrices from one member already let the stack bend its curve. A lone one of shares also counts as it is. */
function termsFor({ kind, heldOut: { length } }: FittedChain): Omit<Term, 'weight'>[] {
  if (kind === 'odds') return [{ output: 0, isLog: true, isOdds: true }];
  return length > 1
    ? Array.from({ length }, (_, output) => ({ output, isLog: true }))
    : [false, true].map((isLog) => ({ output: 0, isLog }));
}

export type Tried = Member & FittedChain;

/** The weight of each member's terms, and its part in the logits' spread, after the blend's. */
function weighMembers(training: Training, blended: DenseMatrix, members: readonly Tried[]) {
  const cells = heldOutCells(training, blended);
  const candidates = members.flatMap((member) => {
    const terms = termsFor(member);
    const share = (member.share ?? USUAL_SHARE) / terms.length;
    return member.heldOut.flatMap((compute, output) => {
      const scores = compute();
      const [values, score] = [valuesAt(cells, scores), heldOutScore(training, scores)];
      return terms
        .filter((term) => term.output === output)
        .map((term) => ({
          term,
          member,
          share,
          score,
          values: values.map(formOf(term, training.isClasses)),
        }));
    });
  });
  const fits = new Stacker(training, cells, blended, candidates).fits();
  const [plain, withPrior = plain] = fits.map(({ calibration, offsets, weights, parts }) => {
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
    const heldOut = logitsFrom({ calibration, offsets }, blended, weighed, training.isClasses);
    return { calibration, offsets, weighed, partOfBlend: parts[0], heldOut };
  });
  // The prior reorders a row's labels, so it counts only if the order is no worse for it.
  return withPrior === plain ||
    heldOutScore(training, withPrior.heldOut) >= heldOutScore(training, plain.heldOut)
    ? withPrior
    : plain;
}

/** Also gives the held-out rows' logits and blend, and every member's fit, whether it is kept or not. */
export function* fitStack(
  members: readonly (Member | Tried)[],
  preparations: Preparations,
  training: Training,
  [shareBefore, shareAfter]: readonly number[] = [0, 1],
): Work<{ stack: Stack; heldOut: DenseMatrix; blended: DenseMatrix; tried: Tried[] }> {
  const tried: Tried[] = [];
  function* tryAll(readsBlend: boolean, from: Preparations, on: Training): Work<void> {
    for (const member of members.filter((each) => Boolean(each.readsBlend) === readsBlend)) {
      tried.push(
        'heldOut' in member
          ? member
          : { ...member, ...(yield* inStep(member.name, fitMember(member.classifier, from, on))) },
      );
      reportShare(shareBefore + ((shareAfter - shareBefore) * tried.length) / (members.length + 1));
    }
  }
  yield* tryAll(false, preparations, training);
  const hasRegression = tried.some(({ kind }) => kind === 'regression');
  const inBlend = tried.filter(({ kind }) => kind === 'regression' || !hasRegression);
  const blendedScores = inBlend.map(({ heldOut }) => heldOut[0]());
  const judged = withMeanWeightOne(training);
  const shares = blendWeights(judged, blendedScores);
  const blended = weightedSum(shares, (i) => blendedScores[i]);

  // Such members learn from held-out scores, which are spread as new rows' scores will be.
  yield* tryAll(
    true,
    new Preparations(blended),
    inFolds(firstRowsOf(training, blended.rows), FOLDS_OF_SCORES, 0),
  );

  const ordered = members.map(({ name }) => tried.find((each) => each.name === name) as Tried);
  const others = ordered.filter(({ kind, readsBlend }) => kind !== 'regression' || readsBlend);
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
  return { stack, heldOut, blended, tried };
}

type Scored = KeptMember & { scores: MemberScores };

function* scoreMembers(
  { preparations }: Stack,
  members: readonly KeptMember[],
  X: AnyData,
  columns: Columns,
): Work<Scored[]> {
  const prepared = new Map<number, AnyData>();
  const scored: Scored[] = [];
  for (const member of members) {
    const data =
      prepared.get(member.preparation) ?? (yield* transformThrough(preparations[member.preparation], X));
    prepared.set(member.preparation, data);
    const scores = yield* inStep(member.name, chainScores(member, data, columns));
    if (!member.terms.every(({ output }) => output in scores))
      throw invalidModel(`its member ${member.name} lacks scores that the stack weighs`);
    scored.push({ ...member, scores });
  }
  return scored;
}

const blendOf = (scored: readonly Scored[]): DenseMatrix =>
  weightedSum(
    scored.map(({ blendWeight }) => blendWeight),
    (i) => scored[i].scores[0](),
  );

export function* stackBlend(stack: Stack, X: AnyData, columns: Columns): Work<DenseMatrix> {
  return blendOf(
    yield* scoreMembers(
      stack,
      stack.members.filter(({ blendWeight }) => blendWeight > 0),
      X,
      columns,
    ),
  );
}

export function* stackLogits(stack: Stack, X: AnyData, columns: Columns): Work<DenseMatrix> {
  const reading = (blend: boolean): KeptMember[] =>
    stack.members.filter(({ readsBlend }) => readsBlend === blend);
  const first = yield* scoreMembers(stack, reading(false), X, columns);
  const blended = blendOf(first);
  const second = yield* scoreMembers(stack, reading(true), blended, columns);
  return logitsFrom(stack, blended, [...first, ...second], columns.classes !== undefined);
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
