// Scores each method on the splits of evaluate.
import { type ErrorCode, OrtholearnError } from '@ortholearn/linalg';
import type { MetricName } from '@ortholearn/metrics';
import {
  type Fold,
  type FoldAnswers,
  type Plan,
  type SearchOptions,
  fitKeepingAnswers,
  validateKeepingAnswers,
} from '@ortholearn/model-selection';
import type { Ties } from '../checks/checks.ts';
import type { SearchFlags } from '../flags.ts';
import { fitsInMemory, hasRareClass, pooled, rareClassesIn, withIntervals } from '../held-out.ts';
import type { Loaded } from '../input.ts';
import type { Evaluated } from '../report/of-evaluation.ts';
import { type MethodResult, bestResult, mainMetricsFor } from '../results.ts';
import type { Running } from '../setup.ts';
import { innerFoldsFor } from '../splits.ts';
import { BAD_INPUT } from '../supervision/messages.ts';
import { type ProgressListeners, tell } from '../terminal.ts';
import type { Method } from './method.ts';
import { runMethod, withTies } from './run.ts';

type Settings = SearchFlags & { protocol: 'nested' | 'paper' };

const DATA_FAULTS: ErrorCode[] = [
  'RANK_TOO_LOW',
  'TOO_FEW_SAMPLES',
  'INVALID_LABELS',
  'NUMERICAL_FAILURE',
  'LIMIT_EXCEEDED',
];

interface Design {
  data: Loaded;
  ties: Ties;
  cv: Fold[];
}

async function scoreMethod(
  method: Method,
  { data, ties, cv }: Design,
  flags: Settings,
  running: Running & { scoring: MetricName[] },
): Promise<Evaluated> {
  const [{ name, selfTuning }, options, rows] = [method, { ...running, cv }, withTies(data, ties)];
  // The answers tell of a rare class, and of one split's uncertainty. Several splits show theirs by their spread.
  const wantsAnswers = (plan: Plan): boolean =>
    (cv.length === 1 || hasRareClass(data.Y)) && fitsInMemory(plan, data.labelNames.length);
  const judged = async (result: MethodResult, folds: readonly FoldAnswers[]): Promise<Evaluated> => {
    const heldOut = pooled(folds, data.Y);
    const rare = rareClassesIn(heldOut, data);
    return {
      method,
      rare,
      result:
        cv.length === 1
          ? await withIntervals(result, heldOut, data.Y, ties, flags.protocol === 'paper')
          : result,
    };
  };
  if (flags.protocol === 'paper') {
    // Only a refit shows which pipeline the best setting stands for, and only the report needs that.
    const refit = flags.report !== undefined;
    const search = method.search({ ...options, refit });
    const foldsOf = await fitKeepingAnswers(search, rows, wantsAnswers);
    const { results } = search;
    return {
      ...(await judged(bestResult(name, results), foldsOf(results.findIndex(({ rank }) => rank === 1)))),
      ...(refit && { picked: { results, pipeline: search.bestEstimator.clone() } }),
    };
  }
  const estimator = selfTuning?.pipeline ?? method.search(innerSearch(ties, cv, flags));
  const {
    metrics,
    bestParams = [],
    folds,
  } = await validateKeepingAnswers(estimator, rows, options, wantsAnswers);
  const params = selfTuning ? cv.map(() => selfTuning.params) : bestParams;
  return judged({ method: name, metrics, params }, folds);
}

/** The options of a search within a split's training rows. */
export function innerSearch(
  ties: Ties,
  splits: readonly Fold[],
  { scoring, seed }: Settings,
): Partial<SearchOptions> {
  const cv = innerFoldsFor(ties, splits, seed);
  return { ...(cv && { cv }), ...(scoring && { scoring: scoring[0] }) };
}

/** Whether a checkpoint holds any work of this run. It is tried with an executor that does none. */
async function hasFinishedWork(run: (running: Running) => Promise<unknown>): Promise<boolean> {
  let resumed = 0;
  const idle = new Error('No work is to be done.');
  await run({
    onProgress: (progress) => void ({ resumed } = progress),
    executor: { open: () => Promise.reject(idle) },
  }).catch((error: unknown) => {
    if (error !== idle) throw error;
  });
  return resumed > 0;
}

export async function evaluateMethod(
  method: Method,
  design: Design,
  flags: Settings,
  running: Running,
): Promise<Evaluated> {
  const run = (scoring: MetricName[], more?: Running): Promise<Evaluated> =>
    scoreMethod(method, design, flags, { ...running, ...more, scoring });
  if (flags.scoring) return run(flags.scoring);
  const main = mainMetricsFor(design.data, design.cv);
  const all = [...new Set<MetricName>([...main, 'f1Micro', 'f1Macro'])];
  // Version 0.1 kept the main metrics alone, and the others could be had only by fitting everything again.
  if (flags.checkpoint === undefined || !(await hasFinishedWork((idle) => run(main, idle)))) return run(all);
  tell(
    `note: The checkpoint's work on ${method.name} has no ${all.slice(main.length).join(' or ')}. For that, name another checkpoint.`,
  );
  return run(main);
}

/** A method that cannot be fitted on this data does not cost the others their results. */
export async function evaluateEach(
  methods: readonly Method[],
  evaluateOne: (method: Method, listeners: ProgressListeners) => Promise<Evaluated>,
): Promise<Evaluated[]> {
  const evaluated: Evaluated[] = [];
  for (const [i, method] of methods.entries()) {
    const label = methods.length > 1 ? `${method.name} (${i + 1} of ${methods.length})` : method.name;
    try {
      evaluated.push(await runMethod(method, label, (listeners) => evaluateOne(method, listeners)));
    } catch (error) {
      if (methods.length === 1 || !(error instanceof OrtholearnError) || !DATA_FAULTS.includes(error.code))
        throw error;
      tell(`error: ${method.name}: ${error.message}`);
      process.exitCode = BAD_INPUT;
    }
  }
  return evaluated;
}
