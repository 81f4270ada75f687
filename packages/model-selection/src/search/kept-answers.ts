// Searches and cross-validation that also keep what each candidate said of the test rows, for the command line.
import { type AnyInput, type Step, deserialise } from '@ortholearn/core';
import type { Answers } from '../execution/answers.ts';
import type { JobData, Plan } from '../execution/job.ts';
import { FIT_WITHIN, type SearchContext } from '../execution/task-runner.ts';
import {
  type CrossValidateOptions,
  type CrossValidateResult,
  checkValidation,
  validate,
} from './cross-validate.ts';
import { atTopLevel } from './evaluation.ts';

/** A fold's test rows, with the answers unless they were not kept. */
export interface FoldAnswers {
  train: number[];
  test: number[];
  answers: Answers | undefined;
}

type Wish = (plan: Plan) => boolean;

async function keeping<T>(
  { X }: JobData,
  areWanted: Wish,
  run: (context: SearchContext) => Promise<T>,
): Promise<{ result: T; foldsOf: (candidate: number) => FoldAnswers[] }> {
  const kept = new Map<string, Uint8Array>();
  let folds: Plan['folds'] = [];
  const keeper: SearchContext['keeper'] = {
    wants: (plan) => areWanted(({ folds } = plan)),
    take: (candidate, fold, bytes) => void kept.set(`${candidate} ${fold}`, bytes),
  };
  const result = await atTopLevel(X as AnyInput, (context) => run({ ...context, keeper }));
  const foldsOf = (candidate: number): FoldAnswers[] =>
    folds.map(({ train, test }, fold) => {
      const bytes = kept.get(`${candidate} ${fold}`);
      return { train: [...train], test: [...test], answers: bytes && (deserialise(bytes) as Answers) };
    });
  return { result, foldsOf };
}

/** Fits a search, and gives each candidate's folds. Work that came from a checkpoint or an executor has no answers. */
export async function fitKeepingAnswers(
  search: { [FIT_WITHIN](data: JobData, context: SearchContext): Promise<void> },
  data: JobData,
  areWanted: Wish,
): Promise<(candidate: number) => FoldAnswers[]> {
  return (await keeping(data, areWanted, (context) => search[FIT_WITHIN](data, context))).foldsOf;
}

export async function validateKeepingAnswers(
  estimator: Step,
  data: JobData,
  options: Partial<CrossValidateOptions>,
  areWanted: Wish,
): Promise<CrossValidateResult & { folds: FoldAnswers[] }> {
  const { result, foldsOf } = await keeping(data, areWanted, (context) =>
    validate(estimator, data, checkValidation(options), context),
  );
  return { ...result, folds: foldsOf(0) };
}
