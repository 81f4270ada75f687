// One member: its fit on all rows, and its held-out scores, by its own shortcut or else by folds.
import {
  FIT_HELD_OUT,
  MEMBER_SCORES,
  type MemberScores,
  type OwnMember,
  SCORE_KIND,
  type ScoreKind,
  type Training,
  joinFolds,
  takeOutputRows,
} from '@ortholearn/classifiers';
import {
  type AnyData,
  type Label,
  Pipeline,
  type Step,
  type Target,
  type Work,
  activeSteps,
  classIndices,
  classNameOf,
  classesKnownTo,
  classesOf,
  cloneStep,
  fitStep,
  hasMethod,
  isBuiltIn,
  isStep,
  oneHot,
  predictProbaWith,
  predictWith,
  predictedBy,
  requireNumbers,
  show,
  takeDataRows,
} from '@ortholearn/core';
import { DenseMatrix, OrtholearnError, isMatrix, toDense } from '@ortholearn/linalg';
import { type Preparations, fitSteps, ignoresTarget, transformThrough } from './preparations.ts';
import { targetOf } from './training.ts';

/** Fitted steps in a row, of which the last is the classifier. */
export interface Chain {
  steps: Step[];
  /** The classes that it was fitted on, which on a fold may be fewer than the stack's. */
  classes: Label[] | undefined;
}

export interface FittedChain extends Chain {
  /** The fitted steps before these, which other members may share. */
  preparation: Step[];
  heldOut: MemberScores;
  kind: ScoreKind;
}

type Columns = { classes: readonly Label[] | undefined; outputs: number };

const isOwnMember = (step: Step): step is Step & OwnMember => isBuiltIn(step) && MEMBER_SCORES in step;

const stepsOf = (step: Step): Step[] =>
  step instanceof Pipeline && isBuiltIn(step)
    ? activeSteps(step.steps).flatMap(([, each]) => stepsOf(each))
    : [step];

export function requireClassifiers(owner: string, members: readonly (readonly [string, unknown])[]): void {
  const [regressor] = members.find(([, each]) => isStep(each) && predictedBy(each) === 'numbers') ?? [];
  if (regressor !== undefined)
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${owner} weighs classifiers, but ${show(regressor)} is a regressor.`,
    );
  const predicts = (last: unknown): boolean => hasMethod(last, 'predictProba') || hasMethod(last, 'predict');
  const [name] = members.find(([, each]) => !isStep(each) || !predicts(stepsOf(each).at(-1))) ?? [];
  if (name === undefined) return;
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${owner}: a member must have predictProba or predict, but ${show(name)} has neither.`,
  );
}

function* fitChain(templates: readonly Step[], X: AnyData, training: Training, isFold: boolean): Work<Chain> {
  const Y = targetOf(training);
  const { steps, output } = yield* fitSteps(templates.slice(0, -1), X, training, isFold);
  const last = yield* fitStep(templates[templates.length - 1], output, Y, {
    groups: training.groups && Array.from(training.groups),
    isFold,
    sampleWeight: training.weights,
  });
  return {
    steps: [...steps, last],
    classes: isMatrix(Y) ? undefined : (classesKnownTo(last) ?? classesOf(Y)),
  };
}

/** A classifier without probabilities gives its predictions, as 0s and 1s. Some wrappers only know when they are asked. */
function* plainScores(classifier: Step, X: AnyData, classes: readonly Label[] = []): Work<MemberScores> {
  let result: Target;
  try {
    result = yield* predictProbaWith(classifier, X);
  } catch (error) {
    if (!(
      error instanceof OrtholearnError &&
      error.code === 'NOT_SUPPORTED' &&
      hasMethod(classifier, 'predict')
    ))
      throw error;
    result = yield* predictWith(classifier, X);
  }
  const scores = toDense(isMatrix(result) ? result : oneHot(result, classes));
  return [() => scores];
}

/** With a column for each of the stack's labels or classes. A class that the chain never saw gets 0. */
export function* chainScores(
  { steps, classes: own }: Chain,
  X: AnyData,
  { classes, outputs }: Columns,
): Work<MemberScores> {
  const last = steps[steps.length - 1];
  const data = yield* transformThrough(steps.slice(0, -1), X);
  const all = isOwnMember(last)
    ? last[MEMBER_SCORES](requireNumbers(classNameOf(last), data))
    : yield* plainScores(last, data, own);
  const places =
    own && classes && own.some((each, j) => each !== classes[j] || own.length < outputs)
      ? classIndices(own, classes)
      : undefined;
  return all.map((compute) => () => {
    const scores = compute();
    if (scores.columns !== (own?.length ?? outputs)) {
      throw new OrtholearnError(
        'CONTRACT_VIOLATION',
        `${classNameOf(last)} must give a score for each of its ${own?.length ?? outputs} ${own ? 'classes' : 'labels'}, but gave ${scores.columns}.`,
      );
    }
    if (!places) return scores;
    const placed = new DenseMatrix(scores.rows, outputs);
    scores.data.forEach((score, at) =>
      placed.set(Math.floor(at / scores.columns), places[at % scores.columns], score),
    );
    return placed;
  });
}

function* heldOutByFolds(templates: readonly Step[], X: AnyData, training: Training): Work<MemberScores> {
  const { folds, classes, labels } = training;
  const parts: MemberScores[] = [];
  for (const { train, test } of folds) {
    const chain = yield* fitChain(templates, takeDataRows(X, train), takeOutputRows(training, train), true);
    parts.push(yield* chainScores(chain, takeDataRows(X, test), { classes, outputs: labels.columns }));
  }
  return parts[0].map(
    (_, i) => () =>
      joinFolds(
        folds,
        parts.map((part) => part[i]()),
      ),
  );
}

export function* fitMember(
  classifier: Step,
  preparations: Preparations,
  training: Training,
): Work<FittedChain> {
  const all = stepsOf(classifier);
  const prefix = all.findIndex((step) => !ignoresTarget(step));
  const { steps: preparation, output } = yield* preparations.through(all.slice(0, prefix));
  const templates = all.slice(prefix);
  const last = cloneStep(templates[templates.length - 1]);
  const common = { preparation, kind: isOwnMember(last) ? last[SCORE_KIND] : 'shares' };
  // After a step that has seen Y, a shortcut's held-out rows would not be new to the member.
  const byShortcut =
    templates.length === 1 &&
    isOwnMember(last) &&
    last[FIT_HELD_OUT](requireNumbers(classNameOf(last), output), training);
  if (byShortcut) return { ...common, steps: [last], classes: training.classes, heldOut: byShortcut };
  const heldOut = yield* heldOutByFolds(templates, output, training);
  return { ...common, ...(yield* fitChain(templates, output, training, false)), heldOut };
}
