import {
  type Data,
  Estimator,
  type FitOptions,
  type FittedOn,
  type Input,
  type KeptLabels,
  type Label,
  type OptionSpec,
  type Params,
  RESTORE,
  REVISION,
  SNAPSHOT,
  type Snapshot,
  type Target,
  type TargetInput,
  callable,
  classIndices,
  classesOf,
  hasMethod,
  isPlainObject,
  record,
  requireClasses,
  requireMatrix,
} from '@ortholearn/core';
import type { Matrix } from '@ortholearn/linalg';
import { type MljsClass, hasMargins } from './mljs-calls.ts';
import { type MljsFit, fitModels, predictIndices, sampleOf } from './mljs-fit.ts';
import { type SavedFit, loadFit, saveFit } from './mljs-storage.ts';

/** The options of `MljsClassifier`. */
export interface MljsClassifierOptions {
  /** The mljs class itself, not an instance. Pass it to `register` to save the step or run it on workers. */
  classifier: MljsClass;
  /**
   * The class's own options. Search over one as `options__name`.
   *
   * @default {}
   */
  options: Readonly<Record<string, unknown>>;
}

type MljsParams = Params<MljsClassifierOptions> & Record<`options__${string}`, unknown>;

const OPTIONS: OptionSpec<MljsClassifierOptions> = {
  classifier: { ...callable, required: true },
  options: { ...record, default: {} },
};
const PREFIX = 'options__';

interface State {
  classes: Label[];
  fit: MljsFit;
  /** A few training rows, on which a saved copy is tried. They are not saved themselves. */
  sample: number[][];
}

/**
 * An mljs classifier as a step: ml-knn, ml-cart, ml-random-forest, ml-fnn, ml-naivebayes,
 * ml-logistic-regression, ml-svm, or a class like one of them. It takes a matrix and a list of classes, and
 * predicts a list of classes. A class that learns only -1 and 1, such as ml-svm, sets each of three or more
 * classes against the rest. Any other class that learns only two is refused. ml-naivebayes 4.0.0's `GaussianNB`
 * uses only the first two features.
 *
 * @example
 * import KNN from 'ml-knn';
 *
 * const knn = new MljsClassifier({ classifier: KNN, options: { k: 1 } });
 * knn.fit([[0, 1], [1, 0], [4, 5], [5, 4]], ['low', 'low', 'high', 'high']).predict([[5, 5]]); // ['high']
 */
export class MljsClassifier extends Estimator<MljsClassifierOptions, State> {
  static readonly builtInName: string = 'MljsClassifier';

  constructor(options: Pick<MljsClassifierOptions, 'classifier'> & Partial<MljsClassifierOptions>) {
    super(OPTIONS, options);
  }

  /** The classes, in ascending order. */
  get classes(): Label[] {
    return [...this.state.classes];
  }

  override getParams(): MljsParams {
    const inner = Object.entries(this.options.options).map(
      ([name, value]) => [PREFIX + name, value] as const,
    );
    return { ...super.getParams(), ...Object.fromEntries(inner) };
  }

  override setParams(params: Partial<MljsParams>): this {
    const entries = Object.entries(isPlainObject(params) ? params : {});
    const inner = entries
      .filter(([key]) => key.startsWith(PREFIX))
      .map(([key, value]): [string, unknown] => [key.slice(PREFIX.length), value]);
    if (inner.length === 0) return super.setParams(params);
    const options = { ...(params.options ?? this.options.options), ...Object.fromEntries(inner) };
    return super.setParams({
      ...Object.fromEntries(entries.filter(([key]) => !key.startsWith(PREFIX))),
      options,
    });
  }

  /** Trains the mljs model on a class for each row, and gives this estimator. */
  fit<T extends KeptLabels>(X: Input, Y: T, options?: FitOptions): FittedOn<this, T>;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this;
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data, target) => this.#learn(data, target), options);
  }

  /** A class for each row. */
  predict(X: Input): Label[] {
    return this.apply('predict', X, (data) => {
      const { classes, fit } = this.state;
      const rows = (data as Matrix).to2DArray();
      return predictIndices(this.options, fit, rows, classes.length).map((index) => classes[index]);
    }) as Label[];
  }

  /** At revision 0 a class that learns -1 and 1 was given class numbers. */
  [REVISION](): number {
    return Number(hasMargins(this.options.classifier.prototype));
  }

  #learn(X: Data, Y: Target | undefined): State {
    const rows = requireMatrix(this.title, X).to2DArray();
    const labels = requireClasses(this.title, Y);
    const classes = classesOf(labels);
    const targets = Array.from(classIndices(labels, classes));
    const sample = sampleOf(rows);
    return { classes, fit: fitModels(this.options, rows, targets, classes.length), sample };
  }

  protected override isValidState({ classes, fit: { models, usesSigns } }: State): boolean {
    if (!Array.isArray(classes) || !models.every(({ model }) => hasMethod(model, 'predict'))) return false;
    return usesSigns && classes.length > 2
      ? models.length === classes.length && models.every(({ model }) => hasMargins(model))
      : models.length === 1;
  }

  override [SNAPSHOT](): Snapshot {
    const snapshot = super[SNAPSHOT]();
    if (!this.fitted) return snapshot;
    const { classes, fit, sample } = this.state;
    const state = { classes, ...saveFit(this.options, fit, sample) };
    return { ...snapshot, fitted: { ...this.fitted, state } };
  }

  override [RESTORE](snapshot: Snapshot): void {
    const fitted = snapshot.fitted as { state: SavedFit & Pick<State, 'classes'> } | undefined;
    super[RESTORE]({
      ...snapshot,
      fitted: fitted && {
        ...fitted,
        state: { classes: fitted.state.classes, fit: loadFit(this.options, fitted.state), sample: [] },
      },
    });
  }
}
