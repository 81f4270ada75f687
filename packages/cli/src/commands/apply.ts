// predict and embed: a saved model on new rows.
import {
  type AnyData,
  type Label,
  type LoadedModel,
  type Target,
  classesKnownTo,
  countOf,
  predictProbaWith,
  predictWith,
  readTarget,
  requireNumbers,
  rowCount,
  runLater,
  stepAcceptsMissing,
  storedSchema,
  tagsOf,
  transformWith,
  viewEntries,
  writeTarget,
} from '@ortholearn/core';
import { formatCsv } from '@ortholearn/datasets';
import { type Matrix, isMatrix } from '@ortholearn/linalg';
import { loadModel } from '@ortholearn/node';
import { type InputSchema, asRecordSchema, savedSchema } from '@ortholearn/tables';
import { type Command, Option } from 'commander';
import { type CommonFlags, type InputFlags, addCommonFlags, addInputFlags } from '../flags.ts';
import { type AnyLoaded, loadInput, loadItems, tellOfMissing } from '../input.ts';
import { Outputs } from '../outputs.ts';
import { needsOfFitted } from '../pipeline-input.ts';
import { prepare } from '../setup.ts';
import { inPieces, print, tell } from '../terminal.ts';

interface Flags extends CommonFlags, InputFlags {
  out?: string;
  scores?: boolean;
  tags?: boolean;
}

/** Only JSON holds a list as it is. */
type OutputCell = Label | string[];

interface Table {
  header: string[];
  row: (index: number) => OutputCell[];
}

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

const embed: Compute = async (model, X) => {
  const parts: [string, Matrix][] = viewEntries(
    requireNumbers('embed', await runLater(transformWith(model, X))),
  );
  return {
    header: parts.flatMap(([view, { columns }]) => numbered(view ? `${view}:feature` : 'feature', columns)),
    row: (index) => parts.flatMap(([, matrix]) => matrix.getRow(index)),
  };
};

/** A list with an object on each line. */
function* formatJson(
  header: readonly string[],
  rows: Iterable<OutputCell[]>,
  count: number,
): Iterable<string> {
  const keys = header.map((name) => JSON.stringify(name));
  yield '[';
  for (const row of rows)
    yield `  {${row.map((cell, i) => `${keys[i]}: ${JSON.stringify(cell)}`).join(', ')}}${--count > 0 ? ',' : ''}`;
  yield ']';
}

/** The new rows in the form that the model takes, and its saved schema. */
async function loadFor(
  model: LoadedModel,
  files: string[],
  flags: Flags,
): Promise<{ data: AnyLoaded<Target | undefined>; schema: Names | undefined }> {
  const recordSchema = asRecordSchema(storedSchema(model));
  if (recordSchema) return { data: await loadItems(files, flags, recordSchema), schema: recordSchema };
  const schema = storedSchema(model) && savedSchema(model);
  const unlabelled =
    flags.labels === undefined &&
    flags.target === undefined &&
    !files.some((file) => /\.arff(\.gz)?$/i.test(file));
  const reading: Flags = unlabelled ? { ...flags, labels: false } : flags;
  const needs = needsOfFitted(model);
  if (needs) return { data: await loadItems(files, reading, needs), schema };
  if (!schema)
    tell('note: The model was saved without a schema, so columns are taken in the order of the file.');
  const data = await loadInput(files, schema ? flags : reading, {
    schema,
    missing: stepAcceptsMissing(model) ? 'keep' : 'error',
  });
  return { data, schema };
}

async function apply(compute: Compute, path: string, files: string[], flags: Flags): Promise<void> {
  const outputs = await Outputs.check([path, ...files], flags);
  await prepare(flags);
  const model = await loadModel(path);
  const { data, schema } = await loadFor(model, files, flags);
  tellOfMissing(data);

  const table = await compute(model, data.X, schema, flags);
  const { ids } = data;
  const count = rowCount(data.X);
  // A tag may bear the id column's name, and a JSON object would keep only one of the two.
  let idName = ids?.name;
  while (idName !== undefined && table.header.includes(idName)) idName = `_${idName}`;
  const header = idName === undefined ? table.header : [idName, ...table.header];
  function* rows(): Iterable<OutputCell[]> {
    for (let index = 0; index < count; index++)
      yield ids ? [ids.values[index], ...table.row(index)] : table.row(index);
  }
  const lines = flags.json
    ? formatJson(header, rows(), count)
    : formatCsv(header, rows() as Iterable<Label[]>);
  if (flags.out === undefined) return print(lines);
  await outputs.write(flags.out, inPieces(lines));
  await outputs.commit();
  tell(`Wrote ${countOf(count, 'row')} to ${flags.out}.`);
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
      .option('--scores', 'give a score from 0 to 1 for each label or class')
      .addOption(new Option('--tags', "give each row's tags in one cell").conflicts('scores')),
    predict,
  );
  addApplying(
    program.command('embed').description("give the features that the model's classifier sees, as CSV"),
    embed,
  );
}
