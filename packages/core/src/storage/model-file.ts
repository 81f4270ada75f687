import { open } from 'node:fs/promises';
import { OrtholearnError, requireMemory } from '@ortholearn/linalg';
import { withContext } from '../context.ts';
import type { Input, Label, Output, TargetInput } from '../input/types.ts';
import { type OptionSpec, checkOptions, record, show } from '../options.ts';
import { type Step, isStep } from '../step.ts';
import { Encoder } from './encode.ts';
import { fileError, pathOf } from './paths.ts';
import { headerLength, invalidModel, readContainer, writeContainer } from './safetensors.ts';
import { decodeContainer } from './serialise.ts';
import { writeFileWhole } from './whole-file.ts';

export interface SaveOptions {
  /** The input's column names and encodings: a data set's `schema`. By default the one that the model was loaded with. */
  schema: object | undefined;
}

/** What a model from a file may offer. Name its type, as in `loadModel<OCCA>(path)`, for more. */
export interface LoadedModel extends Step {
  fit(X: Input, Y?: TargetInput): unknown;
  transform<I extends Input>(X: I): Output<I>;
  predict<I extends Input>(X: I): Output<I> | Label[];
  predictProba<I extends Input>(X: I): Output<I>;
  readonly classes?: Label[] | undefined;
}

const OPTIONS: OptionSpec<SaveOptions> = { schema: record };
const schemas = new WeakMap<object, object>();

/** The schema that a loaded model was saved with, if any. */
export function storedSchema(model: object): object | undefined {
  return schemas.get(model);
}

/** The contents of a model's file. */
export function encodeModel(model: Step, options?: Partial<SaveOptions>): Uint8Array {
  if (!isStep(model))
    throw new OrtholearnError(
      'INVALID_INPUT',
      `saveModel takes an estimator and then a path, but got ${show(model)}.`,
    );
  const { schema = storedSchema(model) } = checkOptions('saveModel', OPTIONS, options);
  const encoder = new Encoder({ purpose: 'model' });
  const metadata = {
    model: JSON.stringify(encoder.encode(model)),
    ...(schema && { schema: JSON.stringify(schema) }),
  };
  return writeContainer({ metadata, arrays: encoder.arrays });
}

export async function saveModel(
  model: Step,
  path: string | URL,
  options?: Partial<SaveOptions>,
): Promise<void> {
  const bytes = encodeModel(model, options);
  await writeFileWhole(pathOf(path), bytes);
}

async function readModelBytes(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer, bytesRead } = await file.read(Buffer.alloc(9), 0, 9, 0);
    withContext(show(path), () => headerLength(buffer.subarray(0, bytesRead), size));
    requireMemory(size, `Loading ${show(path)}`);
    const bytes = Buffer.alloc(size);
    for (let at = 0, read = 1; at < size && read > 0; at += read) {
      ({ bytesRead: read } = await file.read(bytes, at, Math.min(size - at, 2 ** 30), at));
    }
    return bytes;
  } finally {
    await file.close();
  }
}

function parseSchema(json: string): object {
  try {
    return JSON.parse(json) as object;
  } catch (cause) {
    throw invalidModel('its schema is not JSON', cause);
  }
}

export async function loadModel<M extends Step = LoadedModel>(path: string | URL): Promise<M> {
  const file = pathOf(path);
  const bytes = await readModelBytes(file).catch((cause: unknown) => {
    throw cause instanceof OrtholearnError ? cause : fileError('read', file, cause);
  });
  return withContext(show(file), () => {
    const container = readContainer(bytes);
    const model = decodeContainer(container);
    if (!isStep(model)) throw invalidModel('it holds no estimator');
    if (container.metadata.schema !== undefined) schemas.set(model, parseSchema(container.metadata.schema));
    return model as M;
  });
}
