// How to build, train and ask an mljs model. The packages differ, so each call has a second form to fall back on.
import { hasMethod, messageOf, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { Matrix } from 'ml-matrix';

/** An mljs class of either style: `new C(rows, labels, options)`, or `new C(options)` and then `train(rows, labels)`. */
export type MljsClass = new (...parameters: never[]) => { predict(rows: never): unknown };

export type MljsOptions = Readonly<Record<string, unknown>>;

/** A class with the user's options for it. */
export interface Learner {
  readonly classifier: MljsClass;
  readonly options: MljsOptions;
}

export interface MljsModel {
  predict(rows: number[][] | Matrix): unknown;
}

export interface Trained {
  readonly model: MljsModel;
  /** Whether it takes ml-matrix objects in place of lists, as ml-logistic-regression does. */
  readonly takesMatrices: boolean;
}

type Constructor = new (
  ...parameters: unknown[]
) => MljsModel & { train(rows: unknown, labels: unknown): void };

/** Some constructors, such as ml-naivebayes's, take any argument for a saved model, even `{}`. */
function construct({ classifier, options }: Learner): InstanceType<Constructor> {
  const Classifier = classifier as Constructor;
  try {
    return new Classifier({ ...options });
  } catch (cause) {
    if (Object.keys(options).length === 0) return new Classifier();
    if (cause instanceof OrtholearnError) throw cause;
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${classifier.name} cannot be built with the options ${show(options)} (${messageOf(cause)}). ` +
        'Correct them, or leave them out if it takes none.',
      { cause },
    );
  }
}

function trainOn(learner: Learner, rows: unknown, labels: unknown): MljsModel {
  const { classifier, options } = learner;
  if (!hasMethod(classifier.prototype, 'train'))
    return new (classifier as Constructor)(rows, labels, { ...options });
  const model = construct(learner);
  model.train(rows, labels);
  return model;
}

/** Lists are tried first. A class that wants matrices fails at once, on a method that lists lack. */
export function train(learner: Learner, rows: number[][], labels: number[]): Trained {
  try {
    return { model: trainOn(learner, rows, labels), takesMatrices: false };
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    try {
      return { model: trainOn(learner, new Matrix(rows), Matrix.columnVector(labels)), takesMatrices: true };
    } catch (second) {
      // Two type errors mean that the form of the data was not the fault, and the first is the truer report.
      throw second instanceof TypeError ? error : second;
    }
  }
}

/** What the model predicts, unchecked, as a list. */
export function answersOf(trained: Trained, rows: number[][]): unknown[] {
  let answers;
  try {
    answers = trained.model.predict(trained.takesMatrices ? new Matrix(rows) : rows);
  } catch (error) {
    // ml-naivebayes's GaussianNB refuses a batch that has exactly one more row than it has columns.
    if (!(error instanceof RangeError) || rows.length < 2) throw error;
    return rows.flatMap((row) => answersOf(trained, [row]));
  }
  if (hasMethod(answers, 'to1DArray')) return (answers as Matrix).to1DArray();
  return Array.from((answers ?? []) as ArrayLike<unknown>);
}

/** Whether a model, or a class's prototype, tells how far a row is from its boundary. */
export const hasMargins = (model: unknown): boolean => hasMethod(model, 'marginOne');

/** One row at a time, because ml-svm's `margin` of a batch scales only the first row. */
export function marginOf({ model }: Trained, row: number[]): number {
  return (model as MljsModel & { marginOne(row: number[]): number }).marginOne(row);
}
