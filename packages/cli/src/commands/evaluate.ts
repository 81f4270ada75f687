import { countOf, rowCount } from '@ortholearn/core';
import { type ErrorCode, OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { type MetricName, checkMetric } from '@ortholearn/metrics';
import { type Fold, ShuffleSplit, crossValidate } from '@ortholearn/model-selection';
import { makeMultilabel } from '@ortholearn/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { FILES_HELP, type SearchFlags, addSearchFlags, listed, wholeNumber } from '../flags.ts';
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
import { runMethod } from '../methods/run.ts';
import { Outputs } from '../outputs.ts';
import { type Evaluated, reportOfEvaluation } from '../report/of-evaluation.ts';
import { bestResult, formatResults, mainMetricsFor } from '../results.ts';
import { type Running, prepare, runningOf } from '../setup.ts';
import { BAD_INPUT } from '../supervision/messages.ts';
import { type ProgressListeners, print, printable, tell } from '../terminal.ts';

interface Flags extends SearchFlags {
  method?: string[];
  protocol: keyof typeof PROTOCOLS;
  splits: number;
  trainSize?: number;
  components?: number[];
  demo?: boolean;
}

const PROTOCOLS = {
  nested: "Settings were tuned on each split's training rows only.",
  paper:
    "As in the paper, each method's best setting was picked on the test rows, so these scores are optimistic.",
};

const DATA_FAULTS: ErrorCode[] = [
  'RANK_TOO_LOW',
  'TOO_FEW_SAMPLES',
  'INVALID_LABELS',
  'NUMERICAL_FAILURE',
  'LIMIT_EXCEEDED',
];

async function scoreMethod(
  method: Method,
  { X, Y }: Loaded,
  flags: Flags,
  options: Running & { cv: Fold[]; scoring: MetricName[] },
): Promise<Evaluated> {
  const { name, selfTuning } = method;
  if (flags.protocol === 'paper') {
    // Only a refit shows which pipeline the best setting stands for, and only the report needs that.
    const refit = flags.report !== undefined;
    const search = method.search({ ...options, refit });
    await search.fit(X, Y);
    const { results } = search;
    return {
      method,
      result: bestResult(name, results),
      ...(refit && { picked: { results, pipeline: search.bestEstimator.clone() } }),
    };
  }
  const estimator = selfTuning?.pipeline ?? method.search(flags.scoring && { scoring: flags.scoring[0] });
  const { metrics, bestParams = [] } = await crossValidate(estimator, X, Y, options);
  const params = selfTuning ? options.cv.map(() => selfTuning.params) : bestParams;
  return { method, result: { method: name, metrics, params } };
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
  data: Loaded,
  cv: Fold[],
  flags: Flags,
  running: Running,
): Promise<Evaluated> {
  const run = (scoring: MetricName[], more?: Running): Promise<Evaluated> =>
    scoreMethod(method, data, flags, { ...running, ...more, cv, scoring });
  if (flags.scoring) return run(flags.scoring);
  const main = mainMetricsFor(data, cv);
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
  checkMethodNames(flags.method ?? [flags.demo ? 'all' : 'auto'], flags);
  const outputs = await Outputs.check(files, flags);
  const running = runningOf(flags, signal);
  await prepare(flags);
  const isGenerated = flags.demo && files.length === 0 && !flags.view;
  const data = isGenerated
    ? { ...makeMultilabel({ seed: flags.seed }), name: 'generated data', missingCells: 0, notes: [] }
    : requireLabels(await loadInput(files, flags));
  for (const metric of flags.scoring ?? []) checkMetric(metric, data.Y);
  tellOfMissing(data);
  if (!isGenerated) tellOfLabels(data);

  const { seed, protocol, splits, components, tuneFor, compact } = flags;
  const isTable = isMatrix(data.X);
  const trainSize = flags.trainSize ?? (isTable ? 0.4 : 0.3);
  const folds = Array.from(new ShuffleSplit({ nSplits: splits, trainSize, seed }).split(data.X));
  const [{ train, test }] = folds;
  const impute = data.missingCells > 0;
  const setting = { data, rows: train.length, seed, impute, components, tuneFor, compact };
  const compared = isTable
    ? ['mlknn', 'occa-scf', 'occa-scf-aug', 'auto']
    : ['views', 'concat', 'mcca', 'auto'];
  const methods = methodsNamed(flags.method ?? (flags.demo ? compared : ['auto']), setting);

  const evaluated = await evaluateEach(methods, (method, listeners) =>
    evaluateMethod(method, data, folds, flags, { ...running, ...listeners }),
  );
  const results = evaluated.map(({ result }) => result);
  if (results.length === 0) return;

  const design = `${countOf(splits, 'split')} of ${train.length} training and ${test.length} test rows, seed ${seed}`;
  const summary = {
    data: data.name,
    rows: rowCount(data.X),
    missingCells: data.missingCells,
    protocol,
    note: PROTOCOLS[protocol],
    splits,
    seed,
    results,
  };
  const heading = [printable(`${data.name}: ${describeData(data)}`), `Mean ± deviation over ${design}.`];
  await print(
    flags.json
      ? [JSON.stringify(summary, null, 2)]
      : [...heading, summary.note, '', ...formatResults(results)],
  );

  if (flags.report === undefined) return;
  const deciding = (flags.scoring ?? mainMetricsFor(data, folds))[0];
  const options = { ...running, ...(flags.scoring && { scoring: deciding }) };
  const evaluation = { setting, folds, evaluated, deciding, design, protocol: summary.note, options };
  await outputs.write(flags.report, await reportOfEvaluation({ data, files, flags }, evaluation));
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
    .description('compare methods over random splits of your data')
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
    .option(
      '--components <counts>',
      'the numbers of components to try, for the methods that project',
      (text) => listed(text).map(wholeNumber(1)),
    )
    .option('--demo', 'compare a few methods, on generated data if no file is given')
    .addHelpText('after', `${METHODS_HELP}\n${EXAMPLES.evaluate}`);
  addSearchFlags(command).action((files: string[], flags: Flags) => evaluate(files, flags, signal));
}
