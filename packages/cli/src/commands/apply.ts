// predict and embed: a saved model on new rows.
import { GradientBoostingClassifier } from '@ortholearn/classifiers';
import {
  type AnyData,
  ItemList,
  type LoadedModel,
  Pipeline,
  type Target,
  classesKnownTo,
  countOf,
  matricesOf,
  predictProbaWith,
  predictWith,
  readTarget,
  requireNumbers,
  rowCount,
  runLater,
  stepAcceptsMissing,
  storedSchema,
  tagsOf,
  takeDataRows,
  transformWith,
  viewEntries,
  writeTarget,
} from '@ortholearn/core';
import { type Batch, loadBatches, loadOptionsAmong, loadRecordBatches } from '@ortholearn/datasets';
import { type Matrix, indexRange, isMatrix, storedValues } from '@ortholearn/linalg';
import { loadModel } from '@ortholearn/node';
import { type InputSchema, asRecordSchema, savedSchema } from '@ortholearn/tables';
import { SimpleImputer } from '@ortholearn/transformers';
import { type Command, Option } from 'commander';
import { type CommonFlags, type InputFlags, addCommonFlags, addInputFlags } from '../flags.ts';
import { EXAMPLES } from '../help.ts';
import { loadInput, loadItems, requireTable, tellOfMissing } from '../input.ts';
import { Outputs } from '../outputs.ts';
import { needsOfFitted } from '../pipeline-input.ts';
import { type OutputCell, type ResultRows, asCsv, asJson } from '../result-rows.ts';
import { prepare, usageError } from '../setup.ts';
import { printText, tell } from '../terminal.ts';

interface Flags extends CommonFlags, InputFlags {
  out?: string;
  scores?: boolean;
  tags?: boolean;
}

type Table = Omit<ResultRows, 'count'>;

type Names = Pick<InputSchema, 'target' | 'tags' | 'labelNames'>;
type Compute = (model: LoadedModel, X: AnyData, schema: Names | undefined, flags: Flags) => Promise<Table>;

const numbered = (prefix: string, count: number): string[] =>
  Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);

/** Tags are parted as the training file's were. Where a name would be cut by that, every cell is a JSON list. */
function tagCells(names: readonly string[], given = ';', { json }: Flags): (tags: string[]) => OutputCell {
  const separator = given === 'space' ? ' ' : given;
  if (json) return (tags) => tags;
  const isPlain = (name: string): boolean =>
    !name.includes(separator) && !/^['"]|[;|,\n{}]|^\[.*\]$/s.test(name);
  return names.every(isPlain) ? (tags) => tags.join(separator) : (tags) => JSON.stringify(tags);
}

const predict: Compute = async (model, X, schema, flags) => {
  const { scores } = flags;
  const predicted = await runLater<Target>(scores ? predictProbaWith(model, X) : predictWith(model, X));
  // Tag lists name only the tags that they hold, and every tag needs its column.
  const result =
    !scores && tagsOf(predicted)
      ? readTarget(writeTarget(predicted), 'Y', classesKnownTo(model) as string[] | undefined)
      : predicted;
  if (!isMatrix(result))
    return { header: [schema?.target?.name ?? 'class'], row: (index) => [result[index]] };
  const names = classesKnownTo(model)?.map(String) ?? schema?.labelNames ?? numbered('label', result.columns);
  if (!flags.tags) return { header: names, row: (index) => result.getRow(index) };
  const cellOf = tagCells(names, flags.tagSeparator ?? schema?.tags?.separator, flags);
  return {
    header: [schema?.tags?.name ?? 'tags'],
    row: (index) => [cellOf(result.getRow(index).flatMap((isOn, label) => (isOn ? names[label] : [])))],
  };
};

/** Whether a gap in X would reach the model's classifier, which then has no number for it. */
function keepsGaps(model: LoadedModel): boolean {
  const steps: unknown[] = model instanceof Pipeline ? Object.values(model.steps) : [];
  return (
    steps.at(-1) instanceof GradientBoostingClassifier && !steps.some((step) => step instanceof SimpleImputer)
  );
}

const embed: Compute = async (model, X) => {
  if (
    keepsGaps(model) &&
    !(X instanceof ItemList) &&
    matricesOf(X).some((view) => storedValues(view).includes(NaN))
  )
    throw usageError(
      'These rows have gaps, and boosting takes them as they are, so embed has no numbers to give. For an embedding, fit the method auto.',
    );
  const parts: [string, Matrix][] = viewEntries(
    requireNumbers('embed', await runLater(transformWith(model, X))),
  );
  return {
    header: parts.flatMap(([view, { columns }]) => numbered(view ? `${view}:feature` : 'feature', columns)),
    row: (index) => parts.flatMap(([, matrix]) => matrix.getRow(index)),
  };
};

type NewRows = Omit<Batch, 'notes'>;

/** A note that only repeats an earlier batch's with other places is left out. */
async function* tellingNotes(batches: AsyncIterable<Batch>): AsyncIterable<NewRows> {
  const told = new Set<string>();
  for await (const batch of batches) {
    for (const note of batch.notes) {
      const kind = note.replace(/\d+|\(.*\)/g, '');
      if (!told.has(kind)) tell(`note: ${note}`);
      told.add(kind);
    }
    yield batch;
  }
}

/** The new rows in the form that the model takes, and its saved schema. */
async function loadFor(
  model: LoadedModel,
  files: string[],
  flags: Flags,
): Promise<{ batches: AsyncIterable<NewRows> | NewRows[]; schema: Names | undefined }> {
  const options = loadOptionsAmong(flags);
  const recordSchema = asRecordSchema(storedSchema(model));
  if (recordSchema) {
    requireTable(files, flags, recordSchema.input);
    return { batches: tellingNotes(loadRecordBatches(files, recordSchema, options)), schema: recordSchema };
  }
  const schema = storedSchema(model) && savedSchema(model);
  const unlabelled =
    flags.labels === undefined &&
    flags.target === undefined &&
    !files.some((file) => /\.arff(\.gz)?$/i.test(file));
  const reading: Flags = unlabelled ? { ...flags, labels: false } : flags;
  const needs = needsOfFitted(model);
  if (needs) return { batches: [await loadItems(files, reading, needs)], schema };
  if (!schema)
    tell('note: The model was saved without a schema, so columns are taken in the order of the file.');
  const missing = stepAcceptsMissing(model) ? 'keep' : 'error';
  if (schema && files.length === 1 && !flags.view)
    return { batches: tellingNotes(loadBatches(files[0], schema, { ...options, missing })), schema };
  return { batches: [await loadInput(files, schema ? flags : reading, { schema, missing })], schema };
}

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
      const { header, row } = await compute(rows.length === rowCount(X) ? X : takeDataRows(X, rows));
      // A tag may bear the id column's name, and a JSON object would keep only one of the two.
      let idName = ids?.name;
      while (idName !== undefined && header.includes(idName)) idName = `_${idName}`;
      yield {
        header: idName === undefined ? header : [idName, ...header],
        count: rows.length,
        row: ids ? (i) => [ids.values[rows[i]], ...row(i)] : row,
      };
    }
  }
}

async function apply(compute: Compute, path: string, files: string[], flags: Flags): Promise<void> {
  const outputs = await Outputs.check([path, ...files], flags);
  await prepare(flags);
  const model = await loadModel(path);
  const { batches, schema } = await loadFor(model, files, flags);

  const totals = { rows: 0, missingCells: 0 };
  const width = schema?.labelNames.length || 1;
  const results = resultsOf(batches, width, (X) => compute(model, X, schema, flags), totals);
  const text = flags.json ? asJson(results) : asCsv(results);
  if (flags.out !== undefined) await outputs.write(flags.out, text);
  // Input that is still open would keep the process alive.
  else if (!(await printText(text))) process.exit();
  tellOfMissing(totals);
  if (flags.out === undefined) return;
  await outputs.commit();
  tell(`Wrote ${countOf(totals.rows, 'row')} to ${flags.out}.`);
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
      .description("give the features that the model's classifier sees, as CSV")
      .addHelpText('after', EXAMPLES.embed),
    embed,
  );
}
