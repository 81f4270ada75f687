import {
  type AnyInput,
  FIT_OPTIONS,
  type Label,
  type OptionSpec,
  type Step,
  type TargetInput,
  checkOptions,
  predictedBy,
  show,
  step,
  stepAcceptsMissing,
} from '@ortholearn/core';
import { OrtholearnError, sum } from '@ortholearn/linalg';
import type { JobData } from '../execution/job.ts';
import { runJob } from '../execution/run-job.ts';
import type { SearchContext } from '../execution/task-runner.ts';
import {
  EVALUATION_OPTIONS,
  type EvaluationOptions,
  type Summary,
  atTopLevel,
  errorFrom,
  failureAmong,
  jobOf,
  readJobData,
  summarise,
} from './evaluation.ts';

/** The options of `crossValidate`. */
export interface CrossValidateOptions<E = never> extends EvaluationOptions<E> {
  /** A label for each row. Folds keep a group together, and so does an estimator that holds out rows. */
  groups: ArrayLike<Label> | undefined;
  /** How much each row counts in the fits. The scores are not weighted. */
  sampleWeight?: ArrayLike<number> | undefined;
}

const OPTIONS: OptionSpec<CrossValidateOptions> = { ...EVALUATION_OPTIONS, ...FIT_OPTIONS };

/** What `crossValidate` gives. */
export interface CrossValidateResult {
  /** For each metric, its `mean`, its `std` and its `scores` on the folds. */
  metrics: Record<string, Summary>;
  /** The time of the fits and the scoring, summed over the folds. */
  seconds: number;
  /** If the estimator is a search: what it chose on each fold, with steps by their class names. */
  bestParams?: Record<string, unknown>[];
}

export const checkValidation = (options: unknown): CrossValidateOptions =>
  checkOptions('crossValidate', OPTIONS, options);

export function validate(
  estimator: Step,
  data: JobData,
  checked: CrossValidateOptions,
  context: SearchContext,
): Promise<CrossValidateResult> {
  const job = jobOf(
    { estimator, candidates: [{}], predicted: predictedBy(estimator) },
    data,
    checked,
    context,
  );
  return runJob(job, checked, context, ({ outcomes: [outcomes] }) => {
    const failure = failureAmong(outcomes);
    if (failure) throw errorFrom(failure, `Fold ${outcomes.findIndex(({ error }) => error)} failed.`);
    const bestParams = outcomes.flatMap((outcome) => (outcome.bestParams ? [outcome.bestParams] : []));
    return {
      metrics: summarise(job, outcomes),
      seconds: sum(outcomes.map(({ seconds }) => seconds)),
      ...(bestParams.length > 0 && { bestParams }),
    };
  });
}

/**
 * Estimates how well an estimator does on new rows. It fits a clone on each fold's training rows, by default of
 * 5 folds, and scores it on the rest. A search is tuned afresh on each fold, so its score is not optimistic.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * const { metrics } = await crossValidate(new MLkNN(), X, Y, { scoring: ['averagePrecision', 'f1Micro'] });
 * metrics.f1Micro.scores.length; // 5
 */
export async function crossValidate<E extends Step>(
  estimator: E,
  X: AnyInput,
  Y: TargetInput | undefined,
  options?: Partial<CrossValidateOptions<E>>,
): Promise<CrossValidateResult> {
  if (!step.accepts(estimator))
    throw new OrtholearnError(
      'INVALID_INPUT',
      `crossValidate(estimator, X, Y, options) needs ${step.expected}, but got ${show(estimator)}.`,
    );
  const checked = checkValidation(options);
  const { sampleWeight, groups } = checked;
  const data = readJobData(X, Y, { sampleWeight, groups }, stepAcceptsMissing(estimator));
  return atTopLevel(X, (context) => validate(estimator, data, checked, context));
}
