// predict and embed: a saved model on new rows.
import {
  type AnyData,
  ItemList,
  type LoadedModel,
  type Target,
  classesKnownTo,
  countOf,
  matricesOf,
  predictProbaWith,
  predictWith,
  predictedBy,
  readTarget,
  requireNumbers,
  rowCount,
  runLater,
  tagsOf,
  takeDataRows,
  transformWith,
  viewEntries,
  writeTarget,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError, indexRange, isMatrix, storedValues } from '@ortholearn/linalg';
import { loadModel } from '@ortholearn/node';
import { type Command, Option } from 'commander';
import { type CommonFlags, type InputFlags, addCommonFlags, addInputFlags } from '../flags.ts';
import { EXAMPLES } from '../help.ts';
import { tellOfMissing } from '../input.ts';
import { type Names, type NewRows, loadFor } from '../new-rows.ts';
import { idFileBeside, writeNpy } from '../npy-output.ts';
import { Outputs } from '../outputs.ts';
import {
  type OutputCell,
  type ResultRows,
  asCsv,
  asJson,
  asVectorLines,
  tagsInOneCell,
} from '../result-rows.ts';
import { prepare, usageError } from '../setup.ts';
import { printText, tell } from '../terminal.ts';

interface Flags extends CommonFlags, InputFlags {
  out?: string;
  scores?: boolean;
  tags?: boolean;
}

type Table = Pick<ResultRows, 'header' | 'row'>;
type Compute = (model: LoadedModel, X: AnyData, schema: Names | undefined, flags: Flags) => Promise<Table>;

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);

const predict: Compute = async (model, X, schema, flags) => {
  const { scores } = flags;
  const isRegressor = predictedBy(model) === 'numbers';
  if (isRegressor && (scores || flags.tags))
    throw usageError(
      `The model predicts numbers, so it has nothing to give for --${scores ? 'scores' : 'tags'}.`,
    );
  const predicted = await runLater<Target>(scores ? predictProbaWith(model, X) : predictWith(model, X));
  // Tag lists name only the tags that they hold, and every tag needs its column.
  const result =
    !scores && tagsOf(predicted)
      ? readTarget(writeTarget(predicted), 'Y', classesKnownTo(model) as string[] | undefined)
      : predicted;
  if (!isMatrix(result))
    return {
      header: [schema?.target?.name ?? (isRegressor ? 'value' : 'class')],
      row: (index) => [result[index]],
    };
  const known = classesKnownTo(model)?.map(String) ?? schema?.labelNames;
  // A schema may be that of X alone, with a regressor's Y taken from elsewhere.
  const names =
    known?.length === result.columns ? known : numbered(isRegressor ? 'value' : 'label', result.columns);
  if (!flags.tags) return { header: names, row: (index) => result.getRow(index) };
  const inOneCell = tagsInOneCell(names, flags.tagSeparator ?? schema?.tags?.separator);
  const cellOf = (tags: string[]): OutputCell => (flags.json ? tags : inOneCell(tags));
  return {
    header: [schema?.tags?.name ?? 'tags'],
    row: (index) => [cellOf(result.getRow(index).flatMap((isOn, label) => (isOn ? names[label] : [])))],
  };
};

const hasGaps = (X: AnyData): boolean =>
  !(X instanceof ItemList) && matricesOf(X).some((view) => storedValues(view).includes(NaN));

const embed: Compute = async (model, X) => {
  const features = await runLater(transformWith(model, X)).catch((error: unknown) => {
    if (!(error instanceof OrtholearnError && error.code === 'NOT_FINITE' && hasGaps(X))) throw error;
    throw usageError(
      'These rows have gaps, and the model does not turn them into numbers: boosting, for one, takes them as they are. For an embedding, fit the method auto.',
    );
  });
  const parts: [string, Matrix][] = viewEntries(requireNumbers('embed', features));
  return {
    header: parts.flatMap(([view, { columns }]) => numbered(view ? `${view}:feature` : 'feature', columns)),
    row: (index) => parts.flatMap(([, matrix]) => matrix.getRow(index)),
  };
};

/** No more scores than this are held at once. */
const BLOCK_CELLS = 2 ** 22;
/** The first block is small, so that a slow model prints early, and each is twice the last. */
const [FIRST_BLOCK_ROWS, MOST_BLOCK_ROWS] = [2 ** 10, 2 ** 15];

/** The output for each block of the rows, with their ids. */
async function* resultsOf(
  batches: AsyncIterable<NewRows> | NewRows[],
  outputs: number,
  compute: (X: AnyData) => Promise<Table>,
  totals: { rows: number; missingCells: number },
): AsyncIterable<ResultRows> {
  const mostRows = Math.min(MOST_BLOCK_ROWS, Math.ceil(BLOCK_CELLS / outputs));
  let blockRows = Math.min(FIRST_BLOCK_ROWS, mostRows);
  for await (const { X, ids, missingCells } of batches) {
    totals.rows += rowCount(X);
    totals.missingCells += missingCells;
    for (let start = 0; start < rowCount(X);) {
      const rows = indexRange(start, Math.min(start + blockRows, rowCount(X)));
      start += rows.length;
      blockRows = Math.min(2 * blockRows, mostRows);
      yield {
        ...(await compute(rows.length === rowCount(X) ? X : takeDataRows(X, rows))),
        count: rows.length,
        ids: ids && { name: ids.name, values: rows.map((row) => ids.values[row]) },
      };
    }
  }
}

async function apply(compute: Compute, path: string, files: string[], flags: Flags): Promise<void> {
  // Only vectors have other forms than CSV, and --json holds whatever the file is called.
  const named = compute === embed && !flags.json ? (flags.out ?? '') : '';
  const idFile = /\.npy$/i.test(named) ? idFileBeside(named) : undefined;
  const format = flags.json ? asJson : /\.(jsonl|ndjson)$/i.test(named) ? asVectorLines : asCsv;
  const outputs = await Outputs.check([path, ...files], { ...flags, idFile });
  await prepare(flags);
  const model = await loadModel(path);
  const { batches, schema } = await loadFor(model, files, flags);

  const totals = { rows: 0, missingCells: 0 };
  const width = schema?.labelNames.length || 1;
  const results = resultsOf(batches, width, (X) => compute(model, X, schema, flags), totals);
  let ofIds = '';
  if (idFile !== undefined) ofIds = await writeNpy(outputs, named, idFile, results);
  else if (flags.out !== undefined) await outputs.write(flags.out, format(results));
  // Input that is still open would keep the process alive.
  else if (!(await printText(format(results)))) process.exit();
  tellOfMissing(totals);
  if (flags.out === undefined) return;
  await outputs.commit();
  tell(`Wrote ${countOf(totals.rows, 'row')} to ${flags.out}.${ofIds}`);
}

function addApplying(command: Command, compute: Compute): void {
  command
    .argument('<model>', 'a file from fit or saveModel')
    .argument('[files...]', 'new rows, or - for standard input; columns are matched by name')
    .option('--out <file>', 'write here, not to standard output')
    .addOption(
      new Option('--unseen <what>', 'a category that training never met (default: zeros)').choices([
        'zeros',
        'error',
      ]),
    );
  addCommonFlags(addInputFlags(command)).action((model: string, files: string[], flags: Flags) =>
    apply(compute, model, files, flags),
  );
}

export function addPredictAndEmbed(program: Command): void {
  addApplying(
    program
      .command('predict')
      .description("give new rows' labels, as CSV")
      .addHelpText('after', EXAMPLES.predict)
      .option('--scores', 'give a score from 0 to 1 for each label or class')
      .addOption(new Option('--tags', "give each row's tags in one cell").conflicts('scores')),
    predict,
  );
  addApplying(
    program
      .command('embed')
      .description("give the features that the model's classifier sees, as CSV, .npy or JSON Lines")
      .addHelpText('after', EXAMPLES.embed),
    embed,
  );
}
