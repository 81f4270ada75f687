import { AutoClassifier, ONE_FOLD_ROWS } from '@ortholearn/auto';
import {
  type AnyInput,
  ItemList,
  type Pipeline,
  type Target,
  countOf,
  modelToBytes,
  rowCount,
  writeData,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { checkMetric } from '@ortholearn/metrics';
import { ShuffleSplit } from '@ortholearn/model-selection';
import { type Command, Option } from 'commander';
import { type Config, type ConfigFile, readConfig } from '../config.ts';
import { FILES_HELP, type SearchFlags, addSearchFlags } from '../flags.ts';
import {
  type AnyLoaded,
  describeData,
  loadInput,
  loadItems,
  requireLabels,
  tellOfLabels,
  tellOfMissing,
} from '../input.ts';
import { type Method, type Setting, termWeighting } from '../methods/method.ts';
import { METHODS_HELP, checkMethodNames, methodsNamed } from '../methods/names.ts';
import { checkRoomForModel, writeModel } from '../model-output.ts';
import { Outputs } from '../outputs.ts';
import { TEXTS, mayTakeTexts, needsOf, withUsedColumns } from '../pipeline-input.ts';
import { type ReportRequest, buildReport } from '../report.ts';
import { type MethodResult, bestResult, formatParams, formatSummary } from '../results.ts';
import { type Running, prepare, runningOf, usageError } from '../setup.ts';
import { print, printable, tell, withProgress } from '../terminal.ts';

interface Flags extends SearchFlags {
  out: string;
  method?: string;
  config?: string;
}

type AnySetting = ReportRequest['setting'];

const NOTE =
  'This score chose the setting, so it is a little optimistic. ortholearn evaluate gives one that is not.';

/** A model always gets an imputer, since new files may have gaps where the training file had none. */
function settingOf(data: AnyLoaded<Target | undefined>, { seed, tuneFor }: Flags): AnySetting {
  return { data: requireLabels(data), rows: rowCount(data.X), seed, impute: true, tuneFor };
}

/** Only a config's pipeline is given records, so a named method's data is numbers. */
function namedMethod(name: string, setting: AnySetting): Method {
  if (name === 'all' || name === 'views')
    throw usageError(
      `fit saves one model, but --method ${name} stands for several. Compare them with evaluate.`,
    );
  return methodsNamed([name], setting as Setting)[0];
}

/** The file in the form that the first step of the config's pipeline takes. */
async function loadFor(
  config: ConfigFile | undefined,
  files: string[],
  flags: Flags,
): Promise<AnyLoaded<Target | undefined>> {
  const needs = config && needsOf(config.pipeline, flags.view !== undefined);
  if (needs) return loadItems(files, flags, needs);
  if (!config || flags.view || !mayTakeTexts(config.pipeline)) return loadInput(files, flags);
  // A function does not say what it takes, so it gets texts if the only feature is a column of words.
  const texts = await loadItems(files, flags, { ...TEXTS, requiresWords: true }).catch((error: unknown) => {
    if (!(error instanceof OrtholearnError)) throw error;
  });
  return texts ?? loadInput(files, flags);
}

async function tune(
  method: Method,
  { X, Y }: AnyLoaded<Target | undefined>,
  running: Running,
): Promise<{ model: Pipeline; result: MethodResult }> {
  const { bestEstimator, results } = await withProgress(method.name, async (onProgress) => {
    // One held-out fit leaves workers nothing to share out, and they would each hold a copy of the data.
    const isOneFit = method.selfTuning !== undefined && rowCount(X) >= ONE_FOLD_ROWS;
    const search = method.search({ ...running, ...(isOneFit && { workers: 1 }), onProgress });
    await search.fit(writeData(X, false) as AnyInput, Y);
    return search;
  });
  return { model: bestEstimator, result: bestResult(method.name, results) };
}

/** What a pipeline that ends in an AutoClassifier settled on. */
function blendOf({ steps }: Pipeline): Pick<AutoClassifier, 'members' | 'threshold'> | undefined {
  const last: unknown = Object.values(steps).at(-1);
  return last instanceof AutoClassifier ? { members: last.members, threshold: last.threshold } : undefined;
}

function formatBlend({ members, threshold }: NonNullable<ReturnType<typeof blendOf>>): string[] {
  const used = members.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  return [
    `Members: ${used.map(({ name, weight }) => `${name} ${Math.round(100 * weight)}%`).join(', ')}`,
    ...(threshold === undefined ? [] : [`Threshold: ${threshold}`]),
  ];
}

function summaryOf(
  data: AnyLoaded<Target | undefined>,
  model: Pipeline,
  result: MethodResult | undefined,
  flags: Flags,
): string[] {
  const blend = blendOf(model);
  if (flags.json) {
    const summary = {
      model: flags.out,
      rows: rowCount(data.X),
      missingCells: data.missingCells,
      method: result?.method,
      params: result?.params[0],
      metrics: result?.metrics,
      ...blend,
    };
    return [JSON.stringify(summary, null, 2)];
  }
  return [
    `${data.name}: ${describeData(data)}`,
    ...(result ? [`Best setting of ${result.method}: ${formatParams(result.params[0])}`] : []),
    ...(blend ? formatBlend(blend) : []),
    ...Object.entries(result?.metrics ?? {}).map(
      ([name, summary]) =>
        `${name}: ${formatSummary(summary)} over ${countOf(summary.scores.filter(Number.isFinite).length, 'fold')}`,
    ),
    `Saved the model to ${flags.out}.`,
  ].map(printable);
}

function reportOf(
  whole: AnySetting,
  config: Config | undefined,
  result: MethodResult | undefined,
  flags: Flags,
  running: Running,
): Promise<string> {
  const [fold] = new ShuffleSplit({ nSplits: 1, testSize: 0.25, seed: flags.seed }).split(
    writeData(whole.data.X, false) as AnyInput,
  );
  const setting = { ...whole, rows: fold.train.length };
  const method = config ? config.method : namedMethod(flags.method ?? 'auto', setting);
  return buildReport({
    setting,
    facts: result ? [['Saved model', formatParams(result.params[0])]] : [],
    notes: result && !method?.selfTuning ? [NOTE] : [],
    results: result ? [result] : [],
    method,
    fold,
    running,
  });
}

async function fit(files: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  checkMethodNames([flags.method ?? 'auto'], flags);
  const outputs = await Outputs.check(files, flags);
  const running = { ...runningOf(flags, signal), ...(flags.scoring && { scoring: flags.scoring }) };
  await prepare(flags);
  const file = flags.config === undefined ? undefined : await readConfig(flags.config, flags.seed);
  const data = await loadFor(file, files, flags);
  const config = data.X instanceof ItemList ? file : file?.forNumbers(termWeighting(data));
  if (flags.report !== undefined && data.X instanceof ItemList && !config?.method)
    throw usageError(
      'On records or texts, --report shows a search. Give the config a grid, a scoring or a cv.',
    );
  const report =
    flags.report === undefined ? undefined : { path: flags.report, setting: settingOf(data, flags) };
  for (const metric of flags.scoring ?? []) checkMetric(metric, requireLabels(data).Y);
  tellOfMissing(data);
  tellOfLabels(data);
  if (!(data.X instanceof ItemList))
    await checkRoomForModel(outputs, flags.out, data.X, config === undefined);

  const method = config ? config.method : namedMethod(flags.method ?? 'auto', settingOf(data, flags));
  const { model, result } = method
    ? await tune(method, config?.hasOwnScorer ? data : requireLabels(data), running)
    : {
        model: (await config?.pipeline.fitAsync(writeData(data.X, false) as AnyInput, data.Y)) as Pipeline,
        result: undefined,
      };
  const schema = data.recordSchema ? withUsedColumns(data.recordSchema, model) : data.schema;
  await writeModel(outputs, flags.out, modelToBytes(model, { schema }));
  try {
    if (report)
      await outputs.write(report.path, await reportOf(report.setting, config, result, flags, running));
  } finally {
    // A report that fails must not cost the model, but a stop must replace nothing.
    if (!signal.aborted) {
      await outputs.commit();
      await print(summaryOf(data, model, result, flags));
    }
  }
  if (report && !signal.aborted) tell(`Wrote the report to ${report.path}.`);
}

export function addFit(program: Command, signal: AbortSignal): void {
  const command = program
    .command('fit')
    .description('tune a model on all rows, and save it')
    .argument('[files...]', FILES_HELP)
    .requiredOption('--out <file>', 'where to save the model')
    .addOption(new Option('--method <name>', 'one of the methods below (default: auto)').conflicts('config'))
    .option('--config <file>', 'a pipeline and a grid, as JSON')
    .addHelpText('after', METHODS_HELP);
  addSearchFlags(command).action((files: string[], flags: Flags) => fit(files, flags, signal));
}
