import { type Pipeline, type Target, countOf, modelToBytes, rowCount } from '@ortholearn/core';
import { ShuffleSplit } from '@ortholearn/model-selection';
import { type Command, Option } from 'commander';
import { type Config, readConfig } from '../config.ts';
import { type SearchFlags, addSearchFlags } from '../flags.ts';
import { type Loaded, describeData, loadInput, requireLabels, tellOfMissing } from '../input.ts';
import { type Method, type Setting, checkMethodNames, methodsNamed } from '../methods.ts';
import { checkRoomForModel, writeModel } from '../model-output.ts';
import { Outputs } from '../outputs.ts';
import { buildReport } from '../report.ts';
import { type MethodResult, bestResult, formatParams, formatSummary } from '../results.ts';
import { type Running, prepare, runningOf, usageError } from '../setup.ts';
import { print, printable, tell, withProgress } from '../terminal.ts';

interface Flags extends SearchFlags {
  out: string;
  method?: string;
  config?: string;
}

const NOTE =
  'This score chose the setting, so it is a little optimistic. ortholearn evaluate gives one that is not.';

/** A model always gets an imputer, since new files may have gaps where the training file had none. */
function settingOf(data: Loaded<Target | undefined>, { seed }: Flags): Setting {
  return { data: requireLabels(data), rows: rowCount(data.X), seed, impute: true };
}

function namedMethod(name: string, setting: Setting): Method {
  if (name === 'all' || name === 'views')
    throw usageError(
      `fit saves one model, but --method ${name} stands for several. Compare them with evaluate.`,
    );
  return methodsNamed([name], setting)[0];
}

async function tune(
  method: Method,
  { X, Y }: Loaded,
  running: Running,
): Promise<{ model: Pipeline; result: MethodResult }> {
  const { bestEstimator, results } = await withProgress(method.name, async (onProgress) =>
    method.search({ ...running, onProgress }).fit(X, Y),
  );
  return { model: bestEstimator, result: bestResult(method.name, results) };
}

function summaryOf(
  data: Loaded<Target | undefined>,
  result: MethodResult | undefined,
  flags: Flags,
): string[] {
  if (flags.json) {
    const summary = {
      model: flags.out,
      rows: rowCount(data.X),
      missingCells: data.missingCells,
      method: result?.method,
      params: result?.params[0],
      metrics: result?.metrics,
    };
    return [JSON.stringify(summary, null, 2)];
  }
  return [
    `${data.name}: ${describeData(data)}`,
    ...(result ? [`Best setting of ${result.method}: ${formatParams(result.params[0])}`] : []),
    ...Object.entries(result?.metrics ?? {}).map(
      ([name, summary]) =>
        `${name}: ${formatSummary(summary)} over ${countOf(summary.scores.filter(Number.isFinite).length, 'fold')}`,
    ),
    `Saved the model to ${flags.out}.`,
  ].map(printable);
}

function reportOf(
  whole: Setting,
  config: Config | undefined,
  result: MethodResult | undefined,
  flags: Flags,
  running: Running,
): Promise<string> {
  const [fold] = new ShuffleSplit({ nSplits: 1, testSize: 0.25, seed: flags.seed }).split(whole.data.X);
  const setting = { ...whole, rows: fold.train.length };
  return buildReport({
    setting,
    facts: result ? [['Saved model', formatParams(result.params[0])]] : [],
    notes: result ? [NOTE] : [],
    results: result ? [result] : [],
    method: config ? config.method : namedMethod(flags.method ?? 'auto', setting),
    fold,
    running,
  });
}

async function fit(files: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  checkMethodNames([flags.method ?? 'auto']);
  const outputs = await Outputs.check(files, flags);
  const running = runningOf(flags, signal);
  await prepare(flags);
  const config = flags.config === undefined ? undefined : await readConfig(flags.config, flags.seed);
  const data = await loadInput(files, flags);
  const report =
    flags.report === undefined ? undefined : { path: flags.report, setting: settingOf(data, flags) };
  tellOfMissing(data);
  await checkRoomForModel(outputs, flags.out, data.X, config === undefined);

  const method = config ? config.method : namedMethod(flags.method ?? 'auto', settingOf(data, flags));
  const { model, result } = method
    ? await tune(method, requireLabels(data), running)
    : { model: (await config?.pipeline.fitAsync(data.X, data.Y)) as Pipeline, result: undefined };
  await writeModel(outputs, flags.out, modelToBytes(model, { schema: data.schema }));
  try {
    if (report)
      await outputs.write(report.path, await reportOf(report.setting, config, result, flags, running));
  } finally {
    // A report that fails must not cost the model, but a stop must replace nothing.
    if (!signal.aborted) {
      await outputs.commit();
      await print(summaryOf(data, result, flags));
    }
  }
  if (report && !signal.aborted) tell(`Wrote the report to ${report.path}.`);
}

export function addFit(program: Command, signal: AbortSignal): void {
  const command = program
    .command('fit')
    .description('tune a model on all rows, and save it')
    .argument('[files...]', 'ARFF, CSV, TSV, JSON Lines or .npy; several are joined')
    .requiredOption('--out <file>', 'where to save the model')
    .addOption(new Option('--method <name>', "one of evaluate's methods (default: auto)").conflicts('config'))
    .option('--config <file>', 'a pipeline and a grid, as JSON');
  addSearchFlags(command).action((files: string[], flags: Flags) => fit(files, flags, signal));
}
