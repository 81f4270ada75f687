// What a model says of some rows, which can then be scored without the model.
import {
  type AnyData,
  type Label,
  type Step,
  type Target,
  type Work,
  classesKnownTo,
  predictProbaWith,
  predictWith,
} from '@ortholearn/core';
import { type Matrix, OrtholearnError } from '@ortholearn/linalg';

export interface Answers {
  /** The classes or tags that the model knows, in the order of the probabilities. */
  classes: Label[] | undefined;
  predicted: Target;
  /** Absent if the model gives none. */
  probabilities: Matrix | undefined;
}

export function* answersOf(model: Step, X: AnyData): Work<Answers> {
  const answers = { classes: classesKnownTo(model), predicted: yield* predictWith(model, X) };
  try {
    return { ...answers, probabilities: yield* predictProbaWith(model, X) };
  } catch (error) {
    if (!(error instanceof OrtholearnError) || error.code !== 'NOT_SUPPORTED') throw error;
    return { ...answers, probabilities: undefined };
  }
}
