import { open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { OrtholearnError, requireMemory } from '@ortholearn/linalg';
import { messageOf, withContext } from '../context.ts';
import type { Input, Label, Output, TargetInput } from '../input/types.ts';
import { type OptionSpec, checkOptions, record, show } from '../options.ts';
import { type Step, isStep } from '../step.ts';
import { Encoder } from './encode.ts';
import { headerLength, invalidModel, readContainer, writeContainer } from './safetensors.ts';
import { decodeContainer } from './serialise.ts';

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

export function pathOf(path: string | URL): string {
  if (typeof path === 'string' && path !== '') return path;
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `A path must be a string or a file URL, but got ${show(path)}.`,
  );
}

export function fileError(action: string, path: string, cause: unknown): OrtholearnError {
  // Node's message goes on to name the system call and a temporary file.
  return new OrtholearnError(
    'FILE_ACCESS',
    `Cannot ${action} ${show(path)}: ${messageOf(cause).replace(/^E[A-Z]+: ([^,]+).*/s, '$1')}.`,
    { cause },
  );
}

/** Writes beside the file and renames, so that a reader, or a crash, meets the old file or the new one whole. */
export async function writeFileWhole(path: string, contents: string | Buffer): Promise<void> {
  const { default: writeFileAtomic } = await import('write-file-atomic');
  try {
    await writeFileAtomic(path, contents);
  } catch (cause) {
    throw fileError('write', path, cause);
  }
}

export async function saveModel(
  model: Step,
  path: string | URL,
  options?: Partial<SaveOptions>,
): Promise<void> {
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
  await writeFileWhole(pathOf(path), writeContainer({ metadata, arrays: encoder.arrays }));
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
