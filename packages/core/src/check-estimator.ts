// The estimator contract as checks. A step is called as Pipeline calls it, with checked ml-matrix input;
// the checks on raw input go through a pipeline, which is what guards a user's step.
import {
  DenseMatrix,
  OrtholearnError,
  copyMatrix,
  disposeTensors,
  isMatrix,
  toDense,
  toSparse,
} from '@ortholearn/linalg';
import { dequal } from 'dequal';
import { type OwnData, ROWS, type Sample, halvesOf, samples } from './check-samples.ts';
import { Pipeline } from './compose/pipeline.ts';
import { Configurable } from './configurable.ts';
import { stepTakesWeights } from './fit-context.ts';
import { type AnyData, copyData, mapViews, matricesOf, rowCount, takeDataRows } from './input/data.ts';
import { ItemList } from './input/items.ts';
import { copyTarget } from './input/target.ts';
import type { Data, Target } from './input/types.ts';
import { show } from './platform.ts';
import { fitStep, predictProbaWith, predictWith, stepAcceptsMissing, transformWith } from './run-step.ts';
import { messageOf } from './runtime/context.ts';
import { CannotWaitError, runNow } from './runtime/run-work.ts';
import {
  type Step,
  type StepMethod,
  classNameOf,
  cloneStep,
  isStep,
  step as stepConstraint,
} from './step.ts';
import { isDeclaredAsync, unwrapped } from './user-code.ts';
import { hasMethod, isList } from './values.ts';

const CALLS = { transform: transformWith, predict: predictWith, predictProba: predictProbaWith };

interface NeighbourSearch {
  kneighbors(X: unknown): { indices?: unknown; distances?: unknown } | undefined;
}

function methodsOf(step: Step): StepMethod[] {
  return (Object.keys(CALLS) as StepMethod[]).filter((method) => hasMethod(step, method));
}

/** A neighbour search has no other result. A classifier's `kneighbors` is its own affair, in any form. */
function isNeighbourSearch(step: Step): step is Step & NeighbourSearch {
  return methodsOf(step).length === 0 && hasMethod(step, 'kneighbors');
}

function neighboursOf(step: NeighbourSearch, X: AnyData): unknown[][][] {
  const { indices, distances } = step.kneighbors(unwrapped(X)) ?? {};
  return [indices, distances].map((lists) => {
    if (Array.isArray(lists) && lists.length === rowCount(X) && lists.every(isList))
      return lists.map((list) => Array.from(list));
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${classNameOf(step)}.kneighbors must give { indices, distances }, with a list for each row of X.`,
    );
  });
}

/** Every method's result as rows of plain values. A composite may have methods that its steps cannot serve. */
function resultsOf(step: Step, X: AnyData): unknown[][][] {
  if (isNeighbourSearch(step)) return neighboursOf(step, X);
  return methodsOf(step).flatMap((method) => {
    try {
      const result = runNow<AnyData | Target>(CALLS[method](step, X), `${method}Async`);
      if (result instanceof ItemList) return [result.items.map((item) => [JSON.stringify(item)])];
      const isLabels = Array.isArray(result) && !isMatrix(result[0]);
      return isLabels
        ? [result.map((label: unknown) => [label])]
        : matricesOf(result as Data).map((matrix) => toDense(matrix).to2DArray());
    } catch (error) {
      if (error instanceof OrtholearnError && error.code === 'NOT_SUPPORTED') return [];
      throw error;
    }
  });
}

function isClose(a: unknown[][][], b: unknown[][][]): boolean {
  const [left, right] = [a.flat(2), b.flat(2)];
  const isNear = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-4 * (1 + Math.abs(x));
  return (
    left.length === right.length &&
    left.every((value, i) => value === right[i] || isNear(Number(value), Number(right[i])))
  );
}

/** Parameters with steps replaced by their classes, since clones hold clones. */
function comparableParams(step: Step): unknown {
  return Object.entries(step.getParams()).map(([key, value]: [string, unknown]) => [
    key,
    isStep(value) ? value.constructor : value,
  ]);
}

function fitted(step: Step, { X, Y }: Sample, sampleWeight?: Float64Array): Step {
  return runNow(fitStep(step, X, Y, { sampleWeight }), 'fitAsync');
}

/** On X as it stands, where a pipeline would give a user's step a checked copy. */
function fittedDirectly(step: Step, { X, Y }: { X: unknown; Y: Target }): Step {
  const clone = cloneStep(step);
  clone.fit(unwrapped(X as AnyData) as never, Y as never);
  return clone;
}

function fails(work: () => unknown, code?: string): boolean {
  try {
    work();
    return false;
  } catch (error) {
    return code === undefined || (error instanceof OrtholearnError && error.code === code);
  }
}

interface Subject extends Sample {
  step: Step;
  /** The step itself if it checks raw input, or else a pipeline around it. */
  guarded: Step;
  /** Other data of the same kind. */
  other: Sample;
  expected: unknown[][][];
}

const copyOf = ({ X, Y }: Sample): Sample => ({ X: copyData(X), Y: copyTarget(Y) });
const applyRaw = (step: Step, X: unknown, method: string = methodsOf(step).at(0) ?? 'kneighbors'): unknown =>
  (step as unknown as Record<string, (X: unknown) => unknown>)[method](X);

const RULES: Record<string, (subject: Subject) => boolean> = {
  'it gives a result from transform, predict, predictProba or kneighbors, with no NaN': ({ expected }) =>
    expected.length > 0 && !expected.flat(2).some(Number.isNaN),
  'fit returns the estimator'({ step, X, Y }) {
    const clone = cloneStep(step);
    return clone.fit(unwrapped(X) as never, Y as never) === clone;
  },
  'clone keeps the parameters': ({ step }) =>
    dequal(comparableParams(cloneStep(step)), comparableParams(step)),
  'setParams takes what getParams gives, and returns the estimator'({ step }) {
    const clone = cloneStep(step);
    return (
      clone.setParams(step.getParams() as never) === clone &&
      dequal(comparableParams(clone), comparableParams(step))
    );
  },
  'fit leaves the parameters as they were': (subject) =>
    dequal(comparableParams(fitted(subject.step, subject)), comparableParams(subject.step)),
  'nothing changes its input'(subject) {
    const copy = copyOf(subject);
    const model = fittedDirectly(subject.step, copy);
    for (const method of isNeighbourSearch(model) ? ['kneighbors'] : methodsOf(model))
      fails(() => disposeTensors(applyRaw(model, unwrapped(copy.X), method)));
    return dequal(copy, copyOf(subject));
  },
  'a later change to the training data does not reach the fit'(subject) {
    const copy = copyOf(subject);
    const model = fittedDirectly(subject.step, copy);
    for (const matrix of [...(copy.X instanceof ItemList ? [] : matricesOf(copy.X)), copy.Y])
      if (matrix instanceof DenseMatrix) matrix.data.fill(0);
    return dequal(resultsOf(model, subject.other.X), subject.expected);
  },
  'the same data gives the same result, whatever was fitted before'({ step, X, Y, other, expected }) {
    const model = fitted(step, copyOf(other));
    model.fit(unwrapped(X) as never, Y as never);
    return dequal(resultsOf(model, other.X), expected);
  },
  "a row's result does not depend on the other rows"(subject) {
    const rows = [7, 2, 7];
    return isClose(
      resultsOf(fitted(subject.step, subject), takeDataRows(subject.other.X, rows)),
      subject.expected.map((result) => rows.map((row) => result[row])),
    );
  },
  'weights of 1 change nothing, if the estimator takes weights'({ step, X, Y, other, expected }) {
    if (!stepTakesWeights(step)) return true;
    return isClose(
      resultsOf(fitted(step, { X, Y }, new Float64Array(rowCount(X)).fill(1)), other.X),
      expected,
    );
  },
  'a clone of a fitted estimator holds nothing of the fit'(subject) {
    const [fresh, clone] = [cloneStep(subject.step), cloneStep(fitted(subject.step, subject))];
    // A step that learns nothing may work unfitted, but then its clones all work alike.
    if (fails(() => resultsOf(fresh, subject.other.X))) return fails(() => resultsOf(clone, subject.other.X));
    return dequal(resultsOf(fresh, subject.other.X), subject.expected);
  },
  'rows, typed arrays and sparse matrices give the same result'({ guarded, X, Y, other }) {
    if (X instanceof ItemList) return true;
    const expected = resultsOf(fittedDirectly(guarded, { X, Y }), other.X);
    const forms = [
      mapViews(X, (matrix) => matrix.to2DArray()),
      mapViews(X, (matrix) => matrix.to2DArray().map((row) => Float64Array.from(row))),
      mapViews(X, toSparse),
    ];
    return forms.every((form) =>
      isClose(resultsOf(fittedDirectly(guarded, { X: form, Y }), other.X), expected),
    );
  },
  'use before fit is an error': ({ guarded, X }) =>
    fails(() => applyRaw(cloneStep(guarded), X), 'NOT_FITTED'),
  'an unknown parameter is an error': ({ guarded }) =>
    fails(() => cloneStep(guarded).setParams({ noSuchParameter: 1 } as never), 'UNKNOWN_OPTION'),
  'X and Y of different lengths are an error': ({ guarded, X, Y }) =>
    fails(() => fittedDirectly(guarded, { X: takeDataRows(X, [0, 1, 2]), Y }), 'SHAPE_MISMATCH'),
  'NaN is an error, unless the estimator accepts missing values'({ guarded, X, Y }) {
    if (X instanceof ItemList || stepAcceptsMissing(guarded)) return true;
    const withGap = mapViews(X, (matrix) => copyMatrix(toDense(matrix)).set(1, 0, NaN));
    return fails(() => fittedDirectly(guarded, { X: withGap, Y }), 'NOT_FINITE');
  },
  'the wrong width after fit is an error'({ guarded, X, Y }) {
    if (X instanceof ItemList) return true;
    const model = fittedDirectly(guarded, { X, Y });
    const wider = mapViews(X, (matrix) => new DenseMatrix(2, matrix.columns + 1));
    return fails(() => applyRaw(model, wider), 'SHAPE_MISMATCH');
  },
};

function subjectOn(step: Step, sample: Sample, other: Sample): Subject {
  const guarded = step instanceof Configurable ? step : new Pipeline([['step', step]]);
  const expected = resultsOf(fitted(step, copyOf(sample)), copyOf(other).X);
  return { ...sample, step, guarded, other, expected };
}

/** The subject on the user's data, or on the first kind of generated data that the estimator can be fitted on. */
function subjectOf(step: Step, data: OwnData | undefined): Subject {
  const others = samples(1);
  const pairs = data ? [halvesOf(data)] : samples(0).map((sample, kind) => [sample, others[kind]]);
  const faults: unknown[] = [];
  for (const [sample, other] of pairs) {
    try {
      return subjectOn(step, sample, other);
    } catch (error) {
      if (error instanceof CannotWaitError) throw synchronousOnly(`a part of ${classNameOf(step)}`);
      faults.push(error);
    }
  }
  const what = data
    ? 'fails on the data given'
    : `works on none of the sample data (${ROWS} rows, as a matrix, as views a, b and c, as strings, or as records with the numbers a, b and c and the word kind). Give it your own, as checkEstimator(estimator, { X, Y }). The errors`;
  const reasons = [...new Set(faults.map(messageOf))].map((reason) => `\n- ${reason}`).join('');
  throw new OrtholearnError('CONTRACT_VIOLATION', `${classNameOf(step)} ${what}:${reasons}`, {
    cause: faults[0],
  });
}

function synchronousOnly(part: string): OrtholearnError {
  return new OrtholearnError(
    'CONTRACT_VIOLATION',
    `checkEstimator checks synchronous steps only, but ${part} is asynchronous.`,
  );
}

/**
 * Holds a synchronous estimator to the contract that pipelines rely on, and throws with every rule that it
 * breaks. It uses generated data. For a step that reads particular fields, give `{ X, Y }` with at least 20 rows
 * of your own.
 *
 * @example
 * checkEstimator(new StandardScaler());
 */
export function checkEstimator(estimator: Step, data: OwnData): void;
/** Holds a synchronous estimator to the contract, on generated data. Throws with every rule that it breaks. */
export function checkEstimator(estimator: Step): void;
export function checkEstimator(estimator: Step, data?: OwnData): void {
  if (!isStep(estimator))
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `checkEstimator needs ${stepConstraint.expected}, but got ${show(estimator)}.`,
    );
  if (isDeclaredAsync(Reflect.get(estimator, 'fit'))) throw synchronousOnly(`${classNameOf(estimator)}.fit`);
  // As a callback of forEach, this is handed an index.
  const subject = subjectOf(estimator, typeof data === 'object' ? data : undefined);
  const broken: string[] = [];
  for (const [rule, holds] of Object.entries(RULES)) {
    try {
      if (!holds({ ...subject, ...copyOf(subject), other: copyOf(subject.other) })) broken.push(rule);
    } catch (error) {
      broken.push(`${rule} (${messageOf(error)})`);
    }
  }
  if (broken.length === 0) return;
  throw new OrtholearnError(
    'CONTRACT_VIOLATION',
    `${classNameOf(estimator)} breaks the estimator contract, by which:\n- ${broken.join('\n- ')}`,
  );
}
