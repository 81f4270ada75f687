// Runs a method under a line of progress.
import { type AnyData, type Pipeline, type Target, fitStep, runLater } from '@ortholearn/core';
import {
  type FoldAnswers,
  type JobData,
  type Plan,
  type SearchOptions,
  fitKeepingAnswers,
} from '@ortholearn/model-selection';
import type { Ties } from '../checks/checks.ts';
import { type ProgressListeners, withProgress } from '../terminal.ts';
import { expectingWarnings } from '../warnings.ts';
import type { AnySearch, Method } from './method.ts';

/** The rows, with what a step that holds some out should know of them. */
export function withTies({ X, Y }: { X: AnyData; Y: Target | undefined }, { groups, copies }: Ties): JobData {
  return { X, Y, groups: groups && Array.from(groups), copies };
}

export function runMethod<T>(
  method: Method | undefined,
  label: string,
  work: (listeners: ProgressListeners) => Promise<T>,
): Promise<T> {
  return expectingWarnings(method?.expectedWarnings, () => withProgress(label, work));
}

/** Gives the fitted search, and its best candidate's folds. */
export function searchOn(
  method: Method,
  label: string,
  data: JobData,
  options: Partial<SearchOptions>,
  wantsAnswers: (plan: Plan) => boolean = () => false,
): Promise<{ search: AnySearch; folds: FoldAnswers[] }> {
  return runMethod(method, label, async (listeners) => {
    const search = method.search({ ...options, ...listeners });
    const foldsOf = await fitKeepingAnswers(search, data, wantsAnswers);
    return { search, folds: foldsOf(search.results.findIndex(({ rank }) => rank === 1)) };
  });
}

/** A fitted clone of the pipeline, with no search around it. */
export function fitOn(
  method: Method | undefined,
  label: string,
  pipeline: Pipeline,
  data: JobData,
): Promise<Pipeline> {
  return runMethod(method, label, ({ onShareDone }) =>
    runLater(fitStep(pipeline, data.X, data.Y, data), { onShare: onShareDone }),
  );
}
