// The rows that a saved model is applied to, read in batches where their form allows.
import { type LoadedModel, stepAcceptsMissing, storedSchema } from '@ortholearn/core';
import {
  type Batch,
  loadBatches,
  loadOptionsAmong,
  loadRecordBatches,
  loadRecordsBySchema,
} from '@ortholearn/datasets';
import { type InputSchema, asRecordSchema, savedSchema, showSome } from '@ortholearn/tables';
import type { InputFlags } from './flags.ts';
import { type AnyLoaded, asItems, loadInput, loadItems, requireLabels, requireTable } from './input.ts';
import { needsOfFitted } from './pipeline-input.ts';
import { usageError } from './setup.ts';
import { tell } from './terminal.ts';

/** What a schema says of the labels. */
export type Names = Pick<InputSchema, 'target' | 'tags' | 'labelNames'>;

export type NewRows = Omit<Batch, 'notes'>;

const NO_SCHEMA =
  'note: The model was saved without a schema, so columns are taken in the order of the file.';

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
export async function loadFor(
  model: LoadedModel,
  files: string[],
  flags: InputFlags,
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
  const reading: InputFlags = unlabelled ? { ...flags, labels: false } : flags;
  const needs = needsOfFitted(model);
  if (needs) return { batches: [await loadItems(files, reading, needs)], schema };
  if (!schema) tell(NO_SCHEMA);
  const missing = stepAcceptsMissing(model) ? 'keep' : 'error';
  if (schema && files.length === 1 && !flags.view)
    return { batches: tellingNotes(loadBatches(files[0], schema, { ...options, missing })), schema };
  return { batches: [await loadInput(files, schema ? flags : reading, { schema, missing })], schema };
}

/** The same all at once, with their labels. A model with no schema needs flags that name them. */
export async function loadLabelledFor(
  model: LoadedModel,
  files: string[],
  flags: InputFlags,
): Promise<AnyLoaded> {
  const recordSchema = asRecordSchema(storedSchema(model));
  const schema = recordSchema || !storedSchema(model) ? undefined : savedSchema(model);
  const needs = needsOfFitted(model);
  if (recordSchema) requireTable(files, flags, recordSchema.input);
  else if (!needs && !schema) tell(NO_SCHEMA);
  const data = recordSchema
    ? asItems(files, await loadRecordsBySchema(files, recordSchema, loadOptionsAmong(flags)))
    : needs
      ? await loadItems(files, flags, needs)
      : await loadInput(files, flags, { schema, missing: stepAcceptsMissing(model) ? 'keep' : 'error' });
  const known = recordSchema ?? schema;
  if (data.Y !== undefined || !known?.labelNames.length) return requireLabels(data);
  const columns = known.target?.name ?? known.tags?.name;
  throw usageError(
    `evaluate needs every row's labels in ${showSome(columns === undefined ? known.labelNames : [columns])}, but ${data.name} lacks some or all. ` +
      'Give --labels-file if they are elsewhere, or --skip-missing-labels to score the other rows.',
  );
}
