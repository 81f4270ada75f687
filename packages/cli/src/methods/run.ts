// Runs a method under a line of progress.
import {
  type AnyData,
  type AnyInput,
  type Pipeline,
  type Target,
  fitStep,
  runLater,
  writeData,
} from '@ortholearn/core';
import type { SearchOptions } from '@ortholearn/model-selection';
import { type ProgressListeners, withProgress } from '../terminal.ts';
import { expectingWarnings } from '../warnings.ts';
import type { AnySearch, Method } from './method.ts';

interface Rows {
  X: AnyData;
  Y: Target | undefined;
}

export function runMethod<T>(
  method: Method | undefined,
  label: string,
  work: (listeners: ProgressListeners) => Promise<T>,
): Promise<T> {
  return expectingWarnings(method?.expectedWarnings, () => withProgress(label, work));
}

export function searchOn(
  method: Method,
  label: string,
  { X, Y }: Rows,
  options: Partial<SearchOptions>,
): Promise<AnySearch> {
  return runMethod(method, label, async (listeners) => {
    const search = method.search({ ...options, ...listeners });
    await search.fit(writeData(X, false) as AnyInput, Y);
    return search;
  });
}

/** A fitted clone of the pipeline, with no search around it. */
export function fitOn(
  method: Method | undefined,
  label: string,
  pipeline: Pipeline,
  { X, Y }: Rows,
): Promise<Pipeline> {
  return runMethod(method, label, ({ onShareDone }) =>
    runLater(fitStep(pipeline, X, Y), { onShare: onShareDone }),
  );
}
