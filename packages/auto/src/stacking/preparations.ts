// Steps that never look at Y, such as scalers, are fitted once on all rows, and serve every member that starts with them.
import type { Training } from '@ortholearn/classifiers';
import {
  type AnyData,
  type Step,
  type Work,
  fitTransformStep,
  isBuiltIn,
  runNow,
  settingsKey,
  transformWith,
} from '@ortholearn/core';
import { IGNORES_TARGET } from '@ortholearn/transformers';
import { targetOf } from './training.ts';

export interface Prepared {
  /** Fitted. */
  steps: Step[];
  output: AnyData;
}

export const ignoresTarget = (step: Step): boolean => isBuiltIn(step) && IGNORES_TARGET in step;

export function* transformThrough(steps: readonly Step[], X: AnyData): Work<AnyData> {
  let data = X;
  for (const step of steps) data = yield* transformWith(step, data);
  return data;
}

/** Fits transformers in a row, and gives what they make of the training rows. */
export function* fitSteps(
  templates: readonly Step[],
  X: AnyData,
  training?: Training,
  isFold = false,
): Work<Prepared> {
  const context = { groups: training?.groups && Array.from(training.groups), isFold };
  const prepared: Prepared = { steps: [], output: X };
  for (const template of templates) {
    const { fitted, output } = yield* fitTransformStep(
      template,
      prepared.output,
      training && targetOf(training),
      context,
    );
    prepared.steps.push(fitted);
    prepared.output = output;
  }
  return prepared;
}

export class Preparations {
  readonly X: AnyData;
  readonly #known = new Map<string, Prepared>();

  constructor(X: AnyData) {
    this.X = X;
  }

  /** For steps that are not asynchronous. */
  now(steps: readonly Step[]): Prepared {
    return runNow(this.through(steps), 'fitAsync');
  }

  /** Equal steps give the same object. */
  *through(steps: readonly Step[]): Work<Prepared> {
    const key = settingsKey(steps);
    const known = this.#known.get(key);
    if (known) return known;
    const prepared = yield* fitSteps(steps, this.X);
    this.#known.set(key, prepared);
    return prepared;
  }
}
