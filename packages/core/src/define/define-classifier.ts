import { type Matrix, OrtholearnError, isMatrix, toDense } from '@ortholearn/linalg';
import { Estimator } from '../estimator.ts';
import type { AnyData } from '../input/data.ts';
import type { FitContext, FitOptions } from '../input/fit-options.ts';
import { classesOf, likeliestLabels, requireTarget } from '../input/target.ts';
import type {
  AnyInput,
  FittedOn,
  KeptLabels,
  Label,
  MatrixInput,
  Output,
  Target,
  TargetInput,
} from '../input/types.ts';
import { callable, checkOptions } from '../options.ts';
import type { Work } from '../runtime/work.ts';
import { ACCEPTS_ITEMS, HAS_ASYNC_METHODS } from '../symbols.ts';
import { PREDICTIONS, SCORES, computeWith } from '../user-code.ts';
import {
  DEFINITION_OPTIONS,
  type Definition,
  type Eventually,
  registerDefined,
  specOf,
  stateFrom,
} from './definition.ts';

export interface ClassifierDefinition<O, S, P, In = Matrix> extends Omit<Definition<O, S, In>, 'fit'> {
  /** Gives the state. Y is a list of classes or a 0/1 matrix. */
  fit(X: In, Y: Target, options: O, fitOptions: FitOptions): Eventually<S>;
  /** Gives a list of classes or a 0/1 matrix. By default the likeliest class, or the labels that score 0.5 or more. */
  predict?(X: In, state: S, options: O): Eventually<P>;
  /** Gives rows × labels, or rows × classes with the classes ascending. */
  predictProba?(X: In, state: S, options: O): Eventually<MatrixInput>;
}

/** What `predict` gives, from what the user's function gives. */
type Predicted<P, I> = P extends readonly Label[]
  ? P
  : [P] extends [MatrixInput]
    ? Output<I>
    : Output<I> | Label[];

export class DefinedClassifier<O extends object, S, P> extends Estimator<
  O,
  { learned: S; classes: Label[] | undefined },
  AnyData
> {
  readonly #definition: ClassifierDefinition<O, S, P, never>;

  protected constructor(definition: ClassifierDefinition<O, S, P, never>, options: unknown) {
    super(specOf(definition), options);
    this.#definition = definition;
  }

  get [HAS_ASYNC_METHODS](): true {
    return true;
  }

  override get [ACCEPTS_ITEMS](): boolean {
    return true;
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

  /** The classes or the tags, ascending, as `predictProba`'s columns are. */
  get classes(): Label[] | undefined {
    return (this.fitted?.tags ?? this.fitted?.state.classes)?.slice() ?? this.schemaTags;
  }

  fit<T extends KeptLabels>(X: AnyInput, Y: T, options?: FitOptions): FittedOn<this, T>;
  fit(X: AnyInput, Y: TargetInput, options?: FitOptions): this;
  fit(X: AnyInput, Y: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target, context) => this.#learn(data, target, context), options);
  }

  fitAsync<T extends KeptLabels>(X: AnyInput, Y: T, options?: FitOptions): Promise<FittedOn<this, T>>;
  fitAsync(X: AnyInput, Y: TargetInput, options?: FitOptions): Promise<this>;
  fitAsync(X: AnyInput, Y: TargetInput, options?: FitOptions): Promise<this> {
    return this.trainAsync(X, Y, (data, target, context) => this.#learn(data, target, context), options);
  }

  /** Gives classes, tag lists or a 0/1 matrix, as Y was. */
  predict<I extends AnyInput>(X: I): Predicted<P, I> {
    return this.apply('predict', X, (data) => this.#labels(data)) as never;
  }

  /** `predict`, waiting for any step that is asynchronous. */
  predictAsync<I extends AnyInput>(X: I): Promise<Predicted<P, I>> {
    return this.applyAsync('predict', X, (data) => this.#labels(data)) as never;
  }

  /** The probabilities, as rows × labels or rows × classes, in the order of `classes`. */
  predictProba<I extends AnyInput>(X: I): Output<I> {
    return this.apply('predictProba', X, (data) => this.#scores(data)) as never;
  }

  /** `predictProba`, waiting for any step that is asynchronous. */
  predictProbaAsync<I extends AnyInput>(X: I): Promise<Output<I>> {
    return this.applyAsync('predictProba', X, (data) => this.#scores(data)) as never;
  }

  protected override isValidState({ classes }: { classes: unknown }): boolean {
    return classes === undefined || Array.isArray(classes);
  }

  *#learn(
    X: AnyData,
    Y: Target | undefined,
    context: FitContext,
  ): Work<{ learned: S; classes: Label[] | undefined }> {
    const target = requireTarget(this.title, Y);
    const learned = yield* stateFrom<O, S>(this.#definition, X, target, this.options, context);
    return { learned, classes: isMatrix(target) ? undefined : classesOf(target) };
  }

  *#labels(X: AnyData): Work<Target> {
    const { learned, classes } = this.state;
    if (!this.#definition.predict) return likeliestLabels(yield* this.#scores(X), classes);
    return yield* computeWith(`${this.title}.predict`, PREDICTIONS, X, (data) =>
      this.#definition.predict?.(data, learned, { ...this.options }),
    );
  }

  *#scores(X: AnyData): Work<Matrix> {
    const { learned, classes = this.fitted?.tags } = this.state;
    const source = `${this.title}.predictProba`;
    if (!this.#definition.predictProba)
      throw new OrtholearnError('NOT_SUPPORTED', `${this.title} has no predictProba method.`);
    const scores = yield* computeWith(source, SCORES, X, (data) =>
      this.#definition.predictProba?.(data, learned, { ...this.options }),
    );
    if (!classes || scores.columns === classes.length) return toDense(scores);
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${source} must give a column for each of the ${classes.length} classes, but gave ${scores.columns}.`,
    );
  }
}

/**
 * Makes a classifier class that can be tuned, cloned and saved, from `predict`, `predictProba` or both.
 *
 * @example
 * const Threshold = defineClassifier({
 *   name: 'Threshold',
 *   defaults: { column: 0 },
 *   fit: (X, Y, { column }) => X.mean('column')[column],
 *   predict: (X, mean, { column }) => X.getColumn(column).map((value) => (value > mean ? 'high' : 'low')),
 * });
 * new Threshold().fit([[1], [3]], ['low', 'high']).predict([[4]]);
 */
export function defineClassifier<
  S,
  O extends object = object,
  P extends TargetInput = TargetInput,
  In = Matrix,
>(definition: ClassifierDefinition<O, S, P, In>): new (options?: Partial<O>) => DefinedClassifier<O, S, P> {
  const predict = { ...callable, ...(!definition?.predictProba && { required: true as const }) };
  checkOptions(
    'defineClassifier',
    { ...DEFINITION_OPTIONS, fit: { ...callable, required: true }, predict, predictProba: callable },
    definition,
  );
  class Defined extends DefinedClassifier<O, S, P> {
    constructor(options?: Partial<O>) {
      super(definition, options);
    }
  }
  return registerDefined(Defined, definition);
}
