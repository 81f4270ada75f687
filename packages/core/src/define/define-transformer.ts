import type { Matrix } from '@ortholearn/linalg';
import { AsyncTransformer, type Learned } from '../compose/async-transformer.ts';
import { FUNCTION_FEATURES, type FunctionOutput } from '../compose/function-transformer.ts';
import type { AnyData } from '../input/data.ts';
import type { FitContext } from '../input/fit-options.ts';
import type { Target } from '../input/types.ts';
import { callable, checkOptions } from '../options.ts';
import type { Work } from '../runtime/work.ts';
import { computeWith } from '../user-code.ts';
import {
  DEFINITION_OPTIONS,
  type Definition,
  type Eventually,
  registerDefined,
  specOf,
  stateFrom,
} from './definition.ts';

export interface TransformerDefinition<O, S, In = Matrix> extends Definition<O, S, In> {
  /** Gives the features of some rows: any form of X, or one number for each row. */
  transform(X: In, state: S, options: O): Eventually<FunctionOutput>;
}

export class DefinedTransformer<O extends object, S> extends AsyncTransformer<O, S, 'matrix'> {
  readonly #definition: TransformerDefinition<O, S, never>;

  protected constructor(definition: TransformerDefinition<O, S, never>, options: unknown) {
    super(specOf(definition), options);
    this.#definition = definition;
  }

  /** What `fit` gave. */
  override get state(): S {
    return super.state;
  }

  override get acceptsMissing(): boolean {
    return this.#definition.acceptsMissing === true;
  }

  override get takesWeights(): boolean {
    return this.#definition.takesWeights === true;
  }

  override get takesGroups(): boolean {
    return this.#definition.takesGroups === true;
  }

  protected override get keepsColumns(): boolean {
    return true;
  }

  protected override *learn(
    X: AnyData,
    Y: Target | undefined,
    _isOutputWanted: boolean,
    context: FitContext,
  ): Work<Learned<S>> {
    return { state: yield* stateFrom(this.#definition, X, Y, this.options, context) };
  }

  protected override map(X: AnyData): Work<AnyData> {
    const { state } = this;
    return computeWith(`${this.title}.transform`, FUNCTION_FEATURES, X, (data) =>
      this.#definition.transform(data, state, { ...this.options }),
    );
  }

  protected override isValidState(): boolean {
    return true;
  }
}

/**
 * Makes a transformer class that can be tuned, cloned and saved. Its functions get copies, and may be asynchronous.
 *
 * @example
 * const Shift = defineTransformer({
 *   name: 'Shift',
 *   defaults: { share: 1 },
 *   fit: (X) => X.mean('column'),
 *   transform: (X, means, { share }) => X.subRowVector(means.map((mean) => share * mean)),
 * });
 * new Shift({ share: 0.5 }).fitTransform([[1], [3]]);
 */
export function defineTransformer<O extends object = object, S = undefined, In = Matrix>(
  definition: TransformerDefinition<O, S, In>,
): new (options?: Partial<O>) => DefinedTransformer<O, S> {
  checkOptions(
    'defineTransformer',
    { ...DEFINITION_OPTIONS, transform: { ...callable, required: true } },
    definition,
  );
  class Defined extends DefinedTransformer<O, S> {
    constructor(options?: Partial<O>) {
      super(definition, options);
    }
  }
  return registerDefined(Defined, definition);
}
