import { rowCount } from '@ortholearn/core';
import { type ErrorCode, OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { type MetricName, checkMetric } from '@ortholearn/metrics';
import {
  type Fold,
  type FoldAnswers,
  type Plan,
  type SearchOptions,
  fitKeepingAnswers,
  validateKeepingAnswers,
} from '@ortholearn/model-selection';
import { makeMultilabel } from '@ortholearn/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Ties, checkRows } from '../checks/checks.ts';
import { FILES_HELP, type SearchFlags, addSearchFlags, listed, wholeNumber } from '../flags.ts';
import {
  fitsInMemory,
  hasRareClass,
  pooled,
  rareClassesAsJson,
  rareClassesIn,
  withIntervals,
} from '../held-out.ts';
import { EXAMPLES } from '../help.ts';
import {
  type Loaded,
  describeData,
  loadInput,
  requireLabels,
  tellOfLabels,
  tellOfMissing,
} from '../input.ts';
import type { Method } from '../methods/method.ts';
import { METHODS_HELP, checkMethodNames, methodsNamed } from '../methods/names.ts';
import { runMethod, withTies } from '../methods/run.ts';
import { Outputs } from '../outputs.ts';
import { type Evaluated, leadOf, rankedBy, reportOfEvaluation } from '../report/of-evaluation.ts';
import { type MethodResult, bestResult, formatResults, goalOf, mainMetricsFor } from '../results.ts';
import { type Running, prepare, runningOf } from '../setup.ts';
import { describeSplits, innerFoldsFor, splitsForEvaluate } from '../splits.ts';
import { BAD_INPUT } from '../supervision/messages.ts';
import { type ProgressListeners, asParagraphs, print, printable, tell } from '../terminal.ts';
import { evaluateModel } from './evaluate-model.ts';

interface Flags extends SearchFlags {
  method?: string[];
  protocol: keyof typeof PROTOCOLS;
  splits: number;
  trainSize?: number;
  model?: string;
  demo?: boolean;
}

const PROTOCOLS = {
  nested: "Settings were tuned on each split's training rows only.",
  paper:
    "As in the paper, each method's best setting was picked on the test rows, so these scores are optimistic.",
};

const NEED_A_FIT = [
  'method',
  'protocol',
  'splits',
  'trainSize',
  'components',
  'demo',
  'tuneFor',
  'compact',
  'groups',
  'time',
  'checkpoint',
];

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
  flags: Flags,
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
      result: cv.length === 1 ? await withIntervals(result, heldOut, data.Y, ties) : result,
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
function innerSearch(ties: Ties, splits: readonly Fold[], { scoring, seed }: Flags): Partial<SearchOptions> {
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

async function evaluateMethod(
  method: Method,
  design: Design,
  flags: Flags,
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
async function evaluateEach(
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

async function evaluate(files: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  if (flags.model !== undefined) return evaluateModel(flags.model, files, flags);
  checkMethodNames(flags.method ?? [flags.demo ? 'all' : 'auto'], flags);
  const outputs = await Outputs.check(files, flags);
  const running = runningOf(flags, signal);
  await prepare(flags);
  const isGenerated = flags.demo && files.length === 0 && !flags.view;
  const data = isGenerated
    ? { ...makeMultilabel({ seed: flags.seed }), name: 'generated data', missingCells: 0, notes: [] }
    : requireLabels(await loadInput(files, flags, { ignoreCounters: true }));
  for (const metric of flags.scoring ?? []) checkMetric(metric, data.Y);
  tellOfMissing(data);
  if (!isGenerated) tellOfLabels(data);

  const { seed, protocol, splits, components, tuneFor, compact } = flags;
  const isTable = isMatrix(data.X);
  const trainSize = flags.trainSize ?? (isTable ? 0.4 : 0.3);
  const { ties, checks } = checkRows(data, {
    ...flags,
    fixedBy: protocol === 'paper' ? "The paper's protocol" : undefined,
  });
  const folds = splitsForEvaluate(rowCount(data.X), ties, { nSplits: splits, trainSize, seed });
  const impute = data.missingCells > 0;
  const setting = {
    data,
    rows: Math.min(...folds.map(({ train }) => train.length)),
    seed,
    impute,
    components,
    tuneFor,
    compact,
  };
  const compared = isTable
    ? ['mlknn', 'occa-scf', 'occa-scf-aug', 'auto']
    : ['views', 'concat', 'mcca', 'auto'];
  const methods = methodsNamed(flags.method ?? (flags.demo ? compared : ['auto']), setting);

  const evaluated = await evaluateEach(methods, (method, listeners) =>
    evaluateMethod(method, { data, ties, cv: folds }, flags, { ...running, ...listeners }),
  );
  const results = evaluated.map(({ result }) => result);
  if (results.length === 0) return;

  const design = describeSplits(folds, ties, seed);
  const deciding = (flags.scoring ?? mainMetricsFor(data, folds))[0];
  const [best] = rankedBy(evaluated, deciding);
  const summary = {
    data: data.name,
    rows: rowCount(data.X),
    missingCells: data.missingCells,
    protocol,
    note: PROTOCOLS[protocol],
    splits: folds.length,
    seed,
    results: evaluated.map(({ result, rare }) => ({ ...result, rareClasses: rareClassesAsJson(rare) })),
    checks: checks.filter(({ level }) => level !== 'passed'),
  };
  const lead = leadOf(best, flags).map((text) =>
    results.length > 1 ? `Under ${best.method.name}: ${text}` : text,
  );
  const heading = [
    printable(`${data.name}: ${describeData(data)}`),
    ...(lead.length > 0 ? [...asParagraphs(lead), ''] : []),
    folds.length > 1
      ? `Mean ± deviation over ${design}.`
      : `Score ± the margin of a 95% interval, on ${design}.`,
  ];
  await print(
    flags.json
      ? [JSON.stringify(summary, null, 2)]
      : [...heading, summary.note, '', ...formatResults(results)],
  );

  if (flags.report === undefined) return;
  const searches = methods.some(({ selfTuning }) => !selfTuning) || !isTable;
  const options = { ...running, ...(searches && innerSearch(ties, folds, flags)) };
  // A lone auto is judged by what it was tuned for.
  const goal =
    results.length === 1 && best.method.name === 'auto' && !flags.scoring
      ? goalOf(data.Y, tuneFor)
      : undefined;
  const evaluation = {
    setting,
    folds,
    ties,
    evaluated,
    deciding: goal && goal in best.result.metrics ? goal : deciding,
    design,
    protocol: summary.note,
    options,
  };
  await outputs.write(
    flags.report,
    await reportOfEvaluation({ data, files, flags, ties, checks }, evaluation),
  );
  await outputs.commit();
  tell(`Wrote the report to ${flags.report}.`);
}

function share(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError('It must be a number between 0 and 1.');
}

export function addEvaluate(program: Command, signal: AbortSignal): void {
  const command = program
    .command('evaluate')
    .description('compare methods over splits of your data, or score a saved model')
    .argument('[files...]', FILES_HELP)
    .option(
      '--method <names>',
      "with commas between, or 'all' (default: auto)",
      (text, earlier?: string[]) => [...(earlier ?? []), ...listed(text)],
    )
    .addOption(
      new Option('--protocol <name>', "'nested' tunes on training rows; 'paper' picks on test rows")
        .choices(Object.keys(PROTOCOLS))
        .default('nested'),
    )
    .option('--splits <count>', 'how many random splits to average over', wholeNumber(1, 10_000), 10)
    .option(
      '--train-size <share>',
      'the share of the rows to train on (default: 0.4, or 0.3 for views)',
      share,
    )
    .addOption(
      new Option('--model <file>', 'score this saved model on the rows, and fit nothing').conflicts(
        NEED_A_FIT,
      ),
    )
    .option('--demo', 'compare a few methods, on generated data if no file is given')
    .addHelpText('after', `${METHODS_HELP}\n${EXAMPLES.evaluate}`);
  addSearchFlags(command).action((files: string[], flags: Flags) => evaluate(files, flags, signal));
}
