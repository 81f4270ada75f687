// From a plan to a fitted stack: the recipe's members, their trial, the stack, and the embedding.
import type { Step, Work } from '@ortholearn/core';
import type { DenseMatrix } from '@ortholearn/linalg';
import { Preparations, fitSteps } from '../stacking/preparations.ts';
import { type Member, type Stack, fitStack } from '../stacking/stack.ts';
import { recipeFor } from './members.ts';
import type { Plan } from './plan.ts';
import { SHARE_OF_TUNING } from './ridge-tuning.ts';
import { type Rows, firstRows, holdTrial } from './trial.ts';

export interface AutoModel {
  stack: Stack;
  /** The fitted steps that give `transform`. */
  embedding: Step[];
  /** Whether they take the blend's scores, and not X. */
  embedsBlend?: boolean;
}

interface Choices {
  seed: number;
  exclude: readonly string[];
  /** Each takes the place of any member of its name. */
  include: readonly Member[];
}

/** More rows than this hardly move an embedding that no member needs. */
const MOST_EMBEDDED_ROWS = 20_000;
/** About the part of a fit's time that has passed when a trial ends. */
const SHARE_AFTER_TRIAL = 0.7;

/** Also gives the logits of the held-out rows. */
export function* fitRecipe(
  all: Rows,
  plan: Plan,
  { seed, exclude, include }: Choices,
): Work<{ model: AutoModel; heldOut: DenseMatrix }> {
  const sample = firstRows(all, plan.sampleRows, seed);
  const recipe = recipeFor(sample, plan, seed);
  const leftOut = [...exclude, ...include.map(({ name }) => name)];
  const own = recipe.members
    .filter((member) => member !== false)
    .filter(({ name }) => !leftOut.includes(name));
  const hasTrial = sample !== all && !plan.isWide && own.length > 1;
  const { passed, failed } = hasTrial
    ? yield* holdTrial(own, all, sample, [SHARE_OF_TUNING, SHARE_AFTER_TRIAL])
    : { passed: own, failed: [] };
  const { stack, heldOut, blended, tried } = yield* fitStack(
    [...passed, ...include],
    all.preparations,
    all.training,
    [hasTrial ? SHARE_AFTER_TRIAL : SHARE_OF_TUNING, 1],
  );
  stack.results.push(...failed);

  const { steps, readsBlend: embedsBlend } = recipe.embedding;
  const occa = tried.find(({ name }) => name === 'occa' && !leftOut.includes(name));
  if (occa)
    return { model: { stack, embedding: [...occa.preparation, occa.steps[0]], embedsBlend }, heldOut };
  const source = embedsBlend ? { ...all, preparations: new Preparations(blended) } : all;
  const { preparations, training } = firstRows(source, Math.min(blended.rows, MOST_EMBEDDED_ROWS), seed);
  const { steps: embedding } = yield* fitSteps(steps, preparations.X, training);
  return { model: { stack, embedding, embedsBlend }, heldOut };
}
