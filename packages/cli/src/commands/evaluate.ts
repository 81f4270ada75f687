import { rowCount } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { checkMetric } from '@ortholearn/metrics';
import { makeMultilabel } from '@ortholearn/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { checkRows } from '../checks/checks.ts';
import { FILES_HELP, type SearchFlags, addSearchFlags, listed, wholeNumber } from '../flags.ts';
import { rareClassesAsJson } from '../held-out.ts';
import { EXAMPLES } from '../help.ts';
import { describeData, loadInput, requireLabels, tellOfLabels, tellOfMissing } from '../input.ts';
import { evaluateEach, evaluateMethod, innerSearch } from '../methods/compare.ts';
import { METHODS_HELP, checkMethodNames, methodsNamed } from '../methods/names.ts';
import { Outputs } from '../outputs.ts';
import { leadOf, rankedBy, reportOfEvaluation } from '../report/of-evaluation.ts';
import { formatResults, goalOf, mainMetricsFor } from '../results.ts';
import { prepare, runningOf } from '../setup.ts';
import { describeSplits, splitsForEvaluate } from '../splits.ts';
import { asParagraphs, print, printable, tell } from '../terminal.ts';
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
