import {
  type Data,
  Estimator,
  type Input,
  type Label,
  type OptionSpec,
  type Params,
  RESTORE,
  SNAPSHOT,
  type Snapshot,
  type Target,
  callable,
  classIndices,
  classesOf,
  hasMethod,
  isPlainObject,
  record,
  requireClasses,
  requireMatrix,
  show,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';

interface MljsModel {
  predict(rows: number[][]): unknown;
}

/** An mljs class of either style: `new C(rows, labels, options)`, or `new C(options)` and then `train(rows, labels)`. */
export type MljsClass = new (...parameters: never[]) => { predict(rows: never): unknown };

export interface MljsClassifierOptions {
  classifier: MljsClass;
  /** The class's own options. Search over one as `options__name`. */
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
  /** A file holds its JSON. */
  model: MljsModel;
}

/** An mljs classifier, such as ml-knn, as a step. It is trained on class numbers, which every mljs class takes. */
export class MljsClassifier extends Estimator<MljsClassifierOptions, State> {
  constructor(options: { classifier: MljsClass; options?: MljsClassifierOptions['options'] }) {
    super(OPTIONS, options);
  }

  get classes(): Label[] {
    return [...this.state.classes];
  }

  override getParams(): MljsParams {
    const inner = Object.entries(this.options.options).map(([name, value]): [string, unknown] => [
      PREFIX + name,
      value,
    ]);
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

  predict(X: Input): Label[] {
    return this.apply(X, (data) => {
      const { state } = this;
      return Array.from(
        state.model.predict((data as Matrix).to2DArray()) as ArrayLike<number>,
        (index, row) => {
          if (state.classes[index] !== undefined) return state.classes[index];
          throw new OrtholearnError(
            'CONTRACT_VIOLATION',
            `${this.options.classifier.name} predicted ${show(index)} for row ${row}, which is no class that it was given.`,
          );
        },
      );
    }) as Label[];
  }

  protected override learn(X: Data, Y: Target | undefined): State {
    const rows = requireMatrix(this.title, X).to2DArray();
    const labels = requireClasses(this.title, Y);
    const classes = classesOf(labels);
    const targets = Array.from(classIndices(labels, classes));
    const Classifier = this.options.classifier as new (
      ...parameters: unknown[]
    ) => MljsModel & { train(rows: number[][], labels: number[]): void };
    const options = { ...this.options.options };
    if (!hasMethod(Classifier.prototype, 'train'))
      return { classes, model: new Classifier(rows, targets, options) };
    const model = new Classifier(options);
    model.train(rows, targets);
    return { classes, model };
  }

  protected override isSound({ classes, model }: State): boolean {
    return Array.isArray(classes) && hasMethod(model, 'predict');
  }

  override [SNAPSHOT](): Snapshot {
    const snapshot = super[SNAPSHOT]();
    if (!this.fitted) return snapshot;
    if (!hasMethod(this.options.classifier, 'load')) {
      throw new OrtholearnError(
        'NOT_SUPPORTED',
        `Cannot save ${this.options.classifier.name}: it has no static load method to read its JSON.`,
      );
    }
    return {
      ...snapshot,
      fitted: { ...this.fitted, state: { ...this.state, model: JSON.stringify(this.state.model) } },
    };
  }

  override [RESTORE](snapshot: Snapshot): void {
    const fitted = snapshot.fitted as { state: { model: string } } | undefined;
    const classifier = this.options.classifier as unknown as { load(json: unknown): MljsModel };
    super[RESTORE]({
      ...snapshot,
      fitted: fitted && {
        ...fitted,
        state: { ...fitted.state, model: classifier.load(JSON.parse(fitted.state.model)) },
      },
    });
  }
}
