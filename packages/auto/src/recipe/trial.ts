// On many rows, a member must show on a sample that it adds something, before it is fitted on all.
import type { Training } from '@ortholearn/classifiers';
import { type Work, inStep, takeDataRows } from '@ortholearn/core';
import { indexRange, rowRange } from '@ortholearn/linalg';
import { fitMember } from '../stacking/fit-member.ts';
import { Preparations } from '../stacking/preparations.ts';
import { type Member, type MemberResult, type Tried, fitStack } from '../stacking/stack.ts';
import { firstRowsOf, inFolds } from '../stacking/training.ts';

export interface Rows {
  preparations: Preparations;
  training: Training;
}

export interface Candidate extends Member {
  skipsTrial?: boolean;
}

const FOLDS = 3;
/** A smaller part of the prediction decides only a few rows in ten thousand. */
const LEAST_WEIGHT = 0.1;

/** The rows are in random order, so the first are a sample. */
export function firstRows(all: Rows, rows: number, seed: number): Rows {
  const { labels, groups } = all.training;
  // One group would leave no rows to fit on when it is held out.
  if (rows >= labels.rows || groups?.subarray(0, rows).every((group) => group === 0)) return all;
  return {
    preparations: new Preparations(takeDataRows(all.preparations.X, indexRange(0, rows))),
    training: inFolds(firstRowsOf(all.training, rows), FOLDS, seed),
  };
}

/**
 * The members that skip the trial are fitted on all rows first, so that the others are measured by what they add to
 * the final model. Those that fail have a result, of weight 0.
 */
export function* holdTrial(
  candidates: readonly Candidate[],
  all: Rows,
  sample: Rows,
  [shareBefore, shareAfter]: readonly number[],
): Work<{ passed: (Member | Tried)[]; failed: MemberResult[] }> {
  const members: (Member | Tried)[] = [];
  for (const each of candidates) {
    const fit =
      each.skipsTrial &&
      (yield* inStep(each.name, fitMember(each.classifier, all.preparations, all.training)));
    members.push({ ...each, ...fit });
  }
  const onSample = members.map((member) =>
    'heldOut' in member
      ? {
          ...member,
          heldOut: member.heldOut.map((scores) => () => rowRange(scores(), 0, sample.training.heldOutRows)),
        }
      : member,
  );
  const { results } = (yield* fitStack(onSample, sample.preparations, sample.training, [
    (shareBefore + shareAfter) / 2,
    shareAfter,
  ])).stack;
  // One that reads the blend needs another to give it.
  const ofFirstStage = results.filter((_, i) => !candidates[i].readsBlend).map(({ weight }) => weight);
  const least = Math.min(LEAST_WEIGHT, Math.max(...ofFirstStage));
  const passes = results.map(({ weight }, i) => weight >= least || candidates[i].skipsTrial);
  return {
    passed: members.filter((_, i) => passes[i]),
    failed: results.filter((_, i) => !passes[i]).map((result) => ({ ...result, weight: 0 })),
  };
}
