// Class numbers from mljs models: from one model that names them, or from models that answer -1 or 1.
import { show } from '@ortholearn/core';
import { OrtholearnError, indexRange } from '@ortholearn/linalg';
import { type Learner, type Trained, answersOf, hasMargins, marginOf, train } from './mljs-calls.ts';
import { labelKindOf } from './mljs-labels.ts';

export interface MljsFit {
  /** One model, or one for each class against the rest. */
  readonly models: readonly Trained[];
  /** Whether they were trained on -1 and 1. A lone model's 1 is then the second class. */
  readonly usesSigns: boolean;
}

const SAMPLE_ROWS = 32;

/** A few of the rows, spread over all of them. */
export function sampleOf(rows: readonly number[][]): number[][] {
  const length = Math.min(rows.length, SAMPLE_ROWS);
  return Array.from({ length }, (_, i) => [...rows[Math.floor((i * rows.length) / length)]]);
}

/** Whether the class looks like a support vector machine, and proves to learn only -1 and 1. */
function isMarginClassifier(learner: Learner): boolean {
  return hasMargins(learner.classifier.prototype) && labelKindOf(learner) === 'signs';
}

/** Whether the model gives an answer that one with too few labels could not: 0 of two classes, or above 1 of more. */
function showsItsRange(trained: Trained, rows: number[][], targets: number[], classCount: number): boolean {
  const isTelling = (label: unknown) => (classCount > 2 ? Number(label) > 1 : label === 0);
  try {
    return answersOf(trained, sampleOf(rows.filter((_, row) => isTelling(targets[row])))).some(isTelling);
  } catch {
    return false;
  }
}

function onlyTwoClasses({ classifier }: Learner, classCount: number): OrtholearnError {
  const cure =
    classCount < 2
      ? 'Give it rows of both.'
      : 'Use another classifier: each class is set against the rest only for one that learns -1 and 1 and has a marginOne method.';
  return new OrtholearnError(
    'INVALID_LABELS',
    `${classifier.name} tells exactly two classes apart, but Y has ${classCount}. ${cure}`,
  );
}

function trainOnSigns(learner: Learner, rows: number[][], signs: number[]): Trained {
  const trained = train(learner, rows, signs);
  if (!hasMargins(trained.model) || rows.some((row) => Math.abs(marginOf(trained, row)) > 0)) return trained;
  throw new OrtholearnError(
    'NUMERICAL_FAILURE',
    `${learner.classifier.name} learnt nothing: its margin is 0 or NaN on every training row. ` +
      "Leave out constant columns, or turn off its own scaling (ml-svm's whitening: false), which divides by their range. " +
      'Otherwise, weaken its regularisation.',
  );
}

export function fitModels(
  learner: Learner,
  rows: number[][],
  targets: number[],
  classCount: number,
): MljsFit {
  // Most classes prove themselves on the user's own rows, and are spared the trial of their labels.
  if (!isMarginClassifier(learner)) {
    const trained = train(learner, rows, [...targets]);
    const kind = showsItsRange(trained, rows, targets, classCount) ? 'numbers' : labelKindOf(learner);
    if (kind === 'bits' && classCount > 2) throw onlyTwoClasses(learner, classCount);
    if (kind !== 'signs') return { models: [trained], usesSigns: false };
  }
  if (classCount < 2 || (classCount > 2 && !hasMargins(learner.classifier.prototype)))
    throw onlyTwoClasses(learner, classCount);
  const positives = classCount === 2 ? [1] : indexRange(0, classCount);
  const signsFor = (positive: number) => targets.map((target) => (target === positive ? 1 : -1));
  return {
    models: positives.map((positive) => trainOnSigns(learner, rows, signsFor(positive))),
    usesSigns: true,
  };
}

function widestMargin(name: string, models: readonly Trained[], values: number[], row: number): number {
  const margins = models.map((trained) => marginOf(trained, values));
  const index = margins.indexOf(Math.max(...margins));
  if (index >= 0) return index;
  throw new OrtholearnError(
    'NUMERICAL_FAILURE',
    `${name} gave the margins ${show(margins)} for row ${row}. Scale the features.`,
  );
}

/** The position of each row's class among the classes. */
export function predictIndices(
  learner: Learner,
  { models, usesSigns }: MljsFit,
  rows: number[][],
  classCount: number,
): number[] {
  const { name } = learner.classifier;
  if (models.length > 1) return rows.map((values, row) => widestMargin(name, models, values, row));
  if (!usesSigns && isMarginClassifier(learner)) {
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${name} learns only the labels -1 and 1, but an earlier release trained this model on class numbers. Fit it again.`,
    );
  }
  const answers = answersOf(models[0], rows);
  if (answers.length !== rows.length) {
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${name} must predict a list with a class for each of the ${rows.length} rows, but gave ${answers.length}.`,
    );
  }
  const labels = usesSigns ? [-1, 1] : indexRange(0, classCount);
  // Compared as text, because some classes answer with the keys of an object.
  const indices = new Map(labels.map((label, index) => [String(label), index]));
  return answers.map((answer, row) => {
    const index = indices.get(String(answer));
    if (index !== undefined) return index;
    const advice =
      answer === -1
        ? ' It may mean that no class is likely enough: look for an outlier in the row, or a column that is constant within a class.'
        : '';
    throw new OrtholearnError(
      'CONTRACT_VIOLATION',
      `${name} predicted ${show(answer)} for row ${row}, which is no class that it was given.${advice}`,
    );
  });
}
