import { OrtholearnError } from '@ortholearn/linalg';
import type { Transformation } from '../compose/async-transformer.ts';
import type { FitOptions } from '../input/fit-options.ts';
import { recordReaders } from '../input/record-reader.ts';
import type { AnyInput, Label, Output, TargetInput, Prediction } from '../input/types.ts';
import { type OptionSpec, checkOptions, record } from '../options.ts';
import { show } from '../platform.ts';
import { predictedBy } from '../predicts.ts';
import { type Step, isStep } from '../step.ts';
import { READER_OF_SCHEMA } from '../symbols.ts';
import { Encoder } from './encode.ts';
import { fromPackedJson, toPackedJson } from './packed-json.ts';
import type { BuiltInClass } from './registry.ts';
import { invalidModel, readContainer, writeContainer } from './safetensors.ts';
import { decodeContainer } from './serialise.ts';

export interface SaveOptions {
  /** The input's column names and encodings: a data set's `schema`. By default the one that the model was loaded with. */
  schema: object | undefined;
}

/** What a model from a file may offer. One that was saved with a schema also takes records. Name its type, as in `loadModel<OCCA>(path)`, for more. */
export interface LoadedModel extends Step {
  /** Fits it again, on new rows. */
  fit(X: AnyInput, Y?: TargetInput, options?: FitOptions): unknown;
  /** Gives the features of new rows. */
  transform<I extends AnyInput>(X: I): Transformation<Step, I>;
  /** Gives classes, tag lists or a 0/1 matrix, as Y was. Records that the schema encodes get classes or tag lists. */
  predict<I extends AnyInput>(X: I): Prediction<Step, I>;
  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I>;
  /** `transform`, waiting for any step that is asynchronous. Only a pipeline and a search have such methods. */
  transformAsync<I extends AnyInput>(X: I): Promise<Transformation<Step, I>>;
  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput>(X: I): Promise<Prediction<Step, I>>;
  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>>;
  /** The classes or the tags, in the order of `predictProba`'s columns. */
  readonly classes?: Label[] | undefined;
}

const OPTIONS: OptionSpec<SaveOptions> = { schema: record };
const schemas = new WeakMap<object, object>();

/** The schema that a loaded model was saved with, if any. */
export function storedSchema(model: object): object | undefined {
  return schemas.get(model);
}

/** `owner` is the function that messages name. */
export function encodeModel(owner: string, model: Step, options?: Partial<SaveOptions>): Uint8Array {
  if (!isStep(model))
    throw new OrtholearnError('INVALID_INPUT', `${owner} takes an estimator first, but got ${show(model)}.`);
  const { schema = storedSchema(model) } = checkOptions(owner, OPTIONS, options);
  const encoder = new Encoder({ purpose: 'model' });
  const metadata = {
    model: JSON.stringify(encoder.encode(model)),
    ...(schema && { schema: toPackedJson(schema) }),
  };
  return writeContainer({ metadata, arrays: encoder.arrays });
}

/**
 * Gives a model as the contents of its file, which `modelFromBytes` and `loadModel` read. Unlike `saveModel`, it
 * works in a browser.
 *
 * @example
 * const bytes = modelToBytes(new KNeighborsClassifier().fit([[0], [10]], ['low', 'high']));
 * (await modelFromBytes(bytes)).predict([[9]]); // ['high']
 */
export function modelToBytes(model: Step, options?: Partial<SaveOptions>): Uint8Array<ArrayBuffer> {
  return encodeModel('modelToBytes', model, options) as Uint8Array<ArrayBuffer>;
}

function parseSchema(json: string): object {
  try {
    return fromPackedJson(json) as object;
  } catch (cause) {
    throw invalidModel('its schema is not JSON', cause);
  }
}

/** The model's arrays are views of `bytes`. */
export function decodeModel(bytes: Uint8Array, builtIns: readonly BuiltInClass[]): Step {
  const container = readContainer(bytes);
  const model = decodeContainer(container, builtIns);
  if (!isStep(model)) throw invalidModel('it holds no estimator');
  if (container.metadata.schema === undefined) return model;
  const schema = parseSchema(container.metadata.schema);
  schemas.set(model, schema);
  const reader = builtIns.map((each) => each[READER_OF_SCHEMA]?.(schema)).find(Boolean);
  // A regressor's outputs are no tags, whatever the schema calls Y's columns.
  if (reader)
    recordReaders.set(model, predictedBy(model) === 'numbers' ? { ...reader, tags: undefined } : reader);
  return model;
}
