import { ItemList, type Pipeline, type Target, modelToBytes, rowCount } from '@ortholearn/core';
import { checkMetric } from '@ortholearn/metrics';
import { ignoring } from '@ortholearn/report';
import { type Command, Option } from 'commander';
import { checkRows } from '../checks/checks.ts';
import { type ConfigFile, readConfig } from '../config.ts';
import { FILES_HELP, type SearchFlags, addSearchFlags, wholeNumber } from '../flags.ts';
import { writeHeldOut } from '../held-out-file.ts';
import { EXAMPLES } from '../help.ts';
import {
  type AnyLoaded,
  inputBytes,
  loadInput,
  loadItems,
  requireLabels,
  tellOfLabels,
  tellOfMissing,
} from '../input.ts';
import { type Method, type Setting, termWeighting } from '../methods/method.ts';
import { COMPACT_METHODS, METHODS_HELP, checkMethodNames, methodsNamed } from '../methods/names.ts';
import { fitOn, withTies } from '../methods/run.ts';
import { tune } from '../methods/tune.ts';
import { checkRoomForModel, writeModel } from '../model-output.ts';
import { Outputs } from '../outputs.ts';
import { TEXTS, mayTakeTexts, needsOf, picksColumns, withUsedColumns } from '../pipeline-input.ts';
import { reportOfFit } from '../report/of-fit.ts';
import { prepare, runningOf, usageError } from '../setup.ts';
import { requireFoldsKeepTies } from '../splits.ts';
import { print, tell } from '../terminal.ts';
import { summaryAsJson, summaryInWords } from './fit-summary.ts';

interface Flags extends SearchFlags {
  out: string;
  method?: string;
  config?: string;
  folds?: number;
  heldOut?: string;
}

function namedMethod(
  data: AnyLoaded<Target | undefined>,
  { method: name = 'auto', seed, tuneFor, compact, components }: Flags,
): Method {
  if (name === 'all' || name === 'views')
    throw usageError(
      `fit saves one model, but --method ${name} stands for several. Compare them with evaluate.`,
    );
  // A model always gets an imputer, since new files may have gaps where the training file had none.
  const setting = {
    data: requireLabels(data),
    rows: rowCount(data.X),
    seed,
    impute: true,
    tuneFor,
    compact,
    components,
  };
  // Only a config's pipeline is given records, so a named method's data is numbers.
  return methodsNamed([name], setting as Setting)[0];
}

/**
 * A step that weighs the terms leaves a second copy of X in memory, and texts grow thirtyfold as features. So from
 * this size the reader weighs them for the single fit of auto. Below it, the step makes the smaller model file.
 */
const LARGE_INPUT_BYTES = 2 ** 22;

/** The file in the form that the first step of the config's pipeline takes. */
async function loadFor(
  config: ConfigFile | undefined,
  files: string[],
  given: Flags,
): Promise<AnyLoaded<Target | undefined>> {
  const flags = { ...given, ignoreCounters: !config || !picksColumns(config.pipeline) };
  const isOneFit =
    !config && (flags.method ?? 'auto') === 'auto' && flags.folds === undefined && flags.time === undefined;
  if (isOneFit)
    return loadInput(files, flags, { idf: (await inputBytes(files, flags)) >= LARGE_INPUT_BYTES });
  const needs = config && needsOf(config.pipeline, flags.view !== undefined);
  if (needs) return loadItems(files, flags, needs);
  if (!config || flags.view || !mayTakeTexts(config.pipeline)) return loadInput(files, flags);
  // A function does not say what it takes, so it gets texts if the only feature is a column of words.
  const texts = await loadItems(files, flags, { ...TEXTS, requiresWords: true }).catch(ignoring());
  return texts ?? loadInput(files, flags);
}

async function fit(files: string[], flags: Flags, signal: AbortSignal): Promise<void> {
  checkMethodNames([flags.method ?? 'auto'], flags);
  const outputs = await Outputs.check(files, flags);
  const running = runningOf(flags, signal);
  await prepare(flags);
  const file = flags.config === undefined ? undefined : await readConfig(flags.config, flags.seed);
  const data = await loadFor(file, files, flags);
  const config = data.X instanceof ItemList ? file : file?.forNumbers(termWeighting(data));
  const report = flags.report === undefined ? undefined : { path: flags.report, data: requireLabels(data) };
  for (const metric of flags.scoring ?? []) checkMetric(metric, requireLabels(data).Y);
  tellOfMissing(data);
  tellOfLabels(data);
  const keepsRows = !config && !COMPACT_METHODS.includes(flags.method ?? 'auto');
  if (!(data.X instanceof ItemList)) await checkRoomForModel(outputs, flags.out, data.X, keepsRows);

  const method = config ? config.method : namedMethod(data, flags);
  if (method?.ownFolds) requireFoldsKeepTies(method.ownFolds, data);
  if (flags.heldOut !== undefined) requireLabels(data);
  const fixedBy = method?.ownFolds ? "The config's cv" : undefined;
  const { ties, checks } = checkRows(data, { ...flags, fixedBy });
  const pipeline = config?.pipeline as Pipeline;
  const fitted = method
    ? await tune(method, config?.hasOwnScorer ? data : requireLabels(data), ties, flags, running)
    : { model: await fitOn(undefined, 'config', pipeline, withTies(data, ties)), tuning: undefined };
  const { model } = fitted;
  const schema = data.recordSchema ? withUsedColumns(data.recordSchema, model) : data.schema;
  await writeModel(outputs, flags.out, modelToBytes(model, { schema }));
  const input = { files, flags, ties, checks };
  let ofHeldOut: string | undefined;
  try {
    if (flags.heldOut !== undefined)
      ofHeldOut = await writeHeldOut(
        outputs,
        flags.heldOut,
        { ...input, data: requireLabels(data) },
        fitted,
        running,
      );
    if (report)
      await outputs.write(
        report.path,
        await reportOfFit({ ...input, data: report.data }, fitted, flags.seed),
      );
  } finally {
    // A report that fails must not cost the model, but a stop must replace nothing.
    if (!signal.aborted) {
      await outputs.commit();
      await print(
        flags.json
          ? [summaryAsJson(data, fitted, checks, flags.out)]
          : summaryInWords(data, fitted, checks, flags),
      );
    }
  }
  if (ofHeldOut && !signal.aborted) tell(ofHeldOut);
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
    .addOption(
      new Option('--folds <count>', 'score by this many folds (default: by the method and the rows)')
        .argParser(wholeNumber(2, 10_000))
        .conflicts('config'),
    )
    .option('--held-out <file>', "write each row's held-out prediction as CSV, the surest mistakes first")
    .addHelpText('after', `${METHODS_HELP}\n${EXAMPLES.fit}`);
  addSearchFlags(command).action((files: string[], flags: Flags) => fit(files, flags, signal));
}
