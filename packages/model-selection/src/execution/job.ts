// What an executor is given, and what it gives back.
import {
  type AnyData,
  type FitContext,
  RowResults,
  type ShareListener,
  type Step,
  type Target,
  type Warning,
} from '@ortholearn/core';
import type { BackendChoice, ErrorCode } from '@ortholearn/linalg';
import type { ScorerChoice } from '@ortholearn/metrics';
import type { PackedFold } from '../splitters/cv.ts';

export type Candidate = Readonly<Record<string, unknown>>;

export interface JobData extends FitContext {
  X: AnyData;
  /** Absent only where every scorer is a user's. */
  Y: Target | undefined;
}

export interface Plan {
  estimator: Step;
  candidates: readonly Candidate[];
  folds: readonly PackedFold[];
  scoring: readonly ScorerChoice[];
  backend: BackendChoice;
}

/** Every candidate is to be fitted and scored on every fold. */
export interface Job {
  data: JobData;
  plan: Plan;
  /** What row-wise functions have given so far, in this job or in the search around it. */
  rowResults: RowResults;
}

/** One fold, with candidates that share their first steps. */
export interface Task {
  id: number;
  fold: number;
  candidates: number[];
  /** Whether its result is to have `answers`. */
  keepsAnswers?: boolean;
}

/** An error as plain data, so that it is the same from any executor and can be saved. */
export interface Failure {
  name: string;
  code: ErrorCode | undefined;
  message: string;
}

/** One candidate on one fold. */
export interface Outcome {
  /** One for each scorer, or none after an error. With nothing to rank it is NaN, which comes back from JSON as null. */
  scores: number[];
  seconds: number;
  /** What shared work that earlier candidates did would have added. Older checkpoints lack it. */
  sparedSeconds?: number;
  error?: Failure;
  /** What a nested search chose, with steps by their class names. */
  bestParams?: Record<string, unknown>;
}

export interface TaskResult {
  outcomes: Outcome[];
  warnings: Warning[];
  /** For each candidate that gave them, its serialised answers on the test rows. A checkpoint does not hold them. */
  answers?: (Uint8Array | undefined)[];
}

/** An executor's hold on one job. */
export interface OpenJob {
  /** Calls `onResult` exactly once for each task, in any order. Until then it may tell `onShare` how far the task is. */
  run(
    tasks: readonly Task[],
    onResult: (task: Task, result: TaskResult) => void,
    onShare?: (task: Task, share: number) => void,
  ): Promise<void>;
  /** Fits a candidate on all rows, away from the calling thread. Gives nothing if the fit cannot be sent back. */
  refit?(
    candidate: number,
    onShare?: ShareListener,
  ): Promise<{ model: Step; warnings: Warning[] } | undefined>;
  close(): Promise<void>;
}

/** Where tasks run: inline, on threads or on other machines. */
export interface Executor {
  /** Once `signal` is aborted, the open job's promises reject promptly. */
  open(job: Job, signal: AbortSignal): Promise<OpenJob>;
}

/** The results that a job keeps between runs. */
export interface FinishedWork {
  /** The warnings of the tasks that were finished earlier. */
  readonly warnings: readonly Warning[];
  outcomeOf(fold: number, candidate: number): Outcome | undefined;
  record(task: Task, result: TaskResult): void;
}
