import { type Pipeline, type Target, countOf, rowCount, saveModel } from '@ortholearn/core';
import { ShuffleSplit } from '@ortholearn/model-selection';
import { type Command, Option } from 'commander';
import { readConfig } from '../config.ts';
import { type SearchFlags, addSearchFlags } from '../flags.ts';
import { type Loaded, describeData, inputFiles, loadInput, requireLabels, tellOfMissing } from '../input.ts';
import { type Method, type Setting, checkMethodNames, methodsNamed } from '../methods.ts';
import { writeReport } from '../report.ts';
import { type MethodResult, bestResult, formatParams, formatSummary } from '../results.ts';
import { type Running, checkOutputs, prepare, runningOf, usageError } from '../setup.ts';
import { print, printable, withProgress } from '../terminal.ts';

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

async function fit(files: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  checkMethodNames([flags.method ?? 'auto']);
  await checkOutputs(
    [flags.out, flags.report, flags.checkpoint],
    [...inputFiles(files, flags), flags.config],
  );
  const running = runningOf(flags, signal);
  await prepare(flags);
  const config = flags.config === undefined ? undefined : await readConfig(flags.config, flags.seed);
  const data = await loadInput(files, flags);
  const reportSetting = flags.report === undefined ? undefined : settingOf(data, flags);
  tellOfMissing(data);

  const method = config ? config.method : namedMethod(flags.method ?? 'auto', settingOf(data, flags));
  const { model, result } = method
    ? await tune(method, requireLabels(data), running)
    : { model: config?.pipeline.fit(data.X, data.Y) as Pipeline, result: undefined };
  await saveModel(model, flags.out, { schema: data.schema });

  const lines = [
    `${data.name}: ${describeData(data)}`,
    ...(result ? [`Best setting of ${result.method}: ${formatParams(result.params[0])}`] : []),
    ...Object.entries(result?.metrics ?? {}).map(
      ([name, summary]) =>
        `${name}: ${formatSummary(summary)} over ${countOf(summary.scores.length, 'fold')}`,
    ),
    `Saved the model to ${flags.out}.`,
  ];
  const summary = {
    model: flags.out,
    rows: rowCount(data.X),
    missingCells: data.missingCells,
    method: result?.method,
    params: result?.params[0],
    metrics: result?.metrics,
  };
  await print(flags.json ? [JSON.stringify(summary, null, 2)] : lines.map(printable));

  if (flags.report === undefined || reportSetting === undefined) return;
  const [fold] = new ShuffleSplit({ nSplits: 1, testSize: 0.25, seed: flags.seed }).split(data.X);
  const setting = { ...reportSetting, rows: fold.train.length };
  await writeReport({
    path: flags.report,
    setting,
    facts: result ? [['Saved model', formatParams(result.params[0])]] : [],
    notes: result ? [NOTE] : [],
    results: result ? [result] : [],
    method: config ? method : namedMethod(flags.method ?? 'auto', setting),
    fold,
    running,
  });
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
