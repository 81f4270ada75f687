// mljs models as the JSON that their own `toJSON` writes and their class's `load` reads.
import { hasMethod, messageOf } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Learner, type MljsModel, type Trained, answersOf } from './mljs-calls.ts';
import type { MljsFit } from './mljs-fit.ts';

/** These field names are part of the model format. */
export type SavedFit = ({ model: string } | { signModels: string[] }) & { takesMatrices?: true };

/** How often a model must repeat its answers before a copy that differs is blamed on the JSON, not on chance. */
const REPEATS = 10;

/** JSON holds no functions, so `load` may ask for one of the options again, as ml-knn's does for `distance`. */
function loadModel({ classifier, options }: Learner, json: string): MljsModel {
  const loader = classifier as unknown as { load(json: unknown, ...rest: unknown[]): MljsModel };
  const functions = Object.values(options).filter((value) => typeof value === 'function');
  const errors = [];
  for (const rest of [[], ...functions.map((each) => [each])]) {
    try {
      return loader.load(JSON.parse(json), ...rest);
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

export function loadFit(learner: Learner, saved: SavedFit): MljsFit {
  const usesSigns = 'signModels' in saved;
  const takesMatrices = saved.takesMatrices === true;
  const texts = usesSigns ? saved.signModels : [saved.model];
  return { models: texts.map((json) => ({ model: loadModel(learner, json), takesMatrices })), usesSigns };
}

/** The rows, and as many with their columns taken from different rows, since a model may know its own by heart. */
function withMixedRows(rows: readonly number[][]): number[][] {
  const mixed = rows.map((values, row) =>
    values.map((_, column) => rows[(row + column) % rows.length][column]),
  );
  return [...rows, ...mixed];
}

function outcomesOf(trained: Trained, rows: readonly number[][]): string[] {
  return rows.map((row) => {
    try {
      return String(answersOf(trained, [[...row]]));
    } catch {
      return 'an error';
    }
  });
}

function predictsAlike(original: Trained, copy: Trained, rows: readonly number[][]): boolean {
  const expected = outcomesOf(original, rows);
  const repeats = (trained: Trained) =>
    outcomesOf(trained, rows).every((each, row) => each === expected[row]);
  return repeats(copy) || !Array.from({ length: REPEATS }, () => original).every(repeats);
}

/** Refuses a fit that does not load back, or that then predicts otherwise on `sample`. */
export function saveFit(learner: Learner, fit: MljsFit, sample: readonly number[][]): SavedFit {
  const refuse = (fault: string, options?: ErrorOptions) =>
    new OrtholearnError('NOT_SUPPORTED', `Cannot save ${learner.classifier.name}: ${fault}.`, options);
  const cure = 'Its toJSON and load must carry all that it predicts from, and JSON holds no functions';
  if (!hasMethod(learner.classifier, 'load')) throw refuse('it has no static load method to read its JSON');

  let saved: SavedFit;
  let copies: readonly Trained[];
  try {
    const texts = fit.models.map(({ model }) => JSON.stringify(model));
    saved = {
      ...(fit.usesSigns ? { signModels: texts } : { model: texts[0] }),
      ...(fit.models[0].takesMatrices && { takesMatrices: true }),
    };
    copies = loadFit(learner, saved).models;
  } catch (cause) {
    throw refuse(`it does not load back from its own JSON (${messageOf(cause)}). ${cure}`, { cause });
  }
  const rows = withMixedRows(sample);
  const isFaithful = (copy: Trained, i: number) =>
    hasMethod(copy.model, 'predict') && predictsAlike(fit.models[i], copy, rows);
  if (copies.every(isFaithful)) return saved;
  throw refuse(`loaded back from its own JSON, it does not predict as before. ${cure}`);
}
