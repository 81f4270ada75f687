// What a pipeline takes from a file, going by the steps that get its input.
import {
  ColumnTransformer,
  DefinedTransformer,
  FeatureUnion,
  FunctionTransformer,
  Pipeline,
  type Step,
  type StepOrPassthrough,
  activeSteps,
  isBuiltIn,
  isFittedOnItems,
  isStep,
  stepAcceptsMissing,
  stepsWithin,
  takesOnlyNumbers,
} from '@ortholearn/core';
import type { RecordNeeds } from '@ortholearn/datasets';
import { RecordEncoder, type RecordSchema, TfidfVectorizer, fieldsReadBy } from '@ortholearn/tables';

export const TEXTS: RecordNeeds = { input: 'texts', textColumns: [], numberColumns: [], fields: undefined };

const branchesOf = (step: FeatureUnion | ColumnTransformer): StepOrPassthrough[] => Object.values(step.steps);

/** A user's function, which may take anything and give anything. */
const isFunction = (step: Step): boolean =>
  step instanceof FunctionTransformer || step instanceof DefinedTransformer;

/** The steps that are handed the input as it is. A ColumnTransformer is one step here. */
function firstSteps(step: StepOrPassthrough): StepOrPassthrough[] {
  if (step instanceof Pipeline) return firstSteps(activeSteps(step.steps).at(0)?.[1] ?? 'passthrough');
  return step instanceof FeatureUnion ? branchesOf(step).flatMap(firstSteps) : [step];
}

const needsNumbers = (step: StepOrPassthrough): boolean =>
  step === 'passthrough' || (isBuiltIn(step) && takesOnlyNumbers(step));

/** A ColumnTransformer lets gaps in, and leaves them to its steps. */
export function copesWithGaps(step: StepOrPassthrough): boolean {
  return firstSteps(step).every((first) =>
    first instanceof ColumnTransformer
      ? first.getParams().remainder === 'drop' && branchesOf(first).every(copesWithGaps)
      : first !== 'passthrough' && stepAcceptsMissing(first),
  );
}

/** Whether some step may go by the columns' names or places, so that none may be left out unasked. */
export const picksColumns = (pipeline: Step): boolean =>
  stepsWithin(pipeline).some(
    (step) =>
      step instanceof ColumnTransformer ||
      isFunction(step) ||
      !isBuiltIn(step) ||
      (step instanceof RecordEncoder && step.getParams().columns !== undefined),
  );

export const mayTakeTexts = (step: Step): boolean =>
  firstSteps(step).every((first) => first !== 'passthrough' && isFunction(first));

function needsOfColumns(step: ColumnTransformer): RecordNeeds | undefined {
  const { columns, remainder } = step.getParams() as unknown as {
    columns: Record<string, unknown>;
    remainder: string;
  };
  const needs: RecordNeeds = { input: 'records', textColumns: [], numberColumns: [], fields: [] };
  for (const [name, branch] of Object.entries<StepOrPassthrough>(step.steps)) {
    const fields = [columns[name]].flat().filter((column) => typeof column === 'string');
    const inner = needsOf(branch);
    needs.fields?.push(...fields);
    needs.textColumns.push(...(inner?.input === 'texts' ? [fields] : (inner?.textColumns ?? [])));
    if (firstSteps(branch).some(needsNumbers)) needs.numberColumns.push(...fields);
  }
  if (needs.fields?.length === 0) return undefined;
  return remainder === 'drop' ? needs : { ...needs, takesOthers: true };
}

/** Undefined for a step that takes numbers, or does not say. With views, a ColumnTransformer's names are theirs. */
export function needsOf(step: StepOrPassthrough, hasViews = false): RecordNeeds | undefined {
  if (step instanceof TfidfVectorizer) return TEXTS;
  if (step instanceof ColumnTransformer)
    return hasViews ? undefined : needsOfColumns(step as ColumnTransformer);
  if (step instanceof RecordEncoder) {
    const { text, categories } = step.getParams();
    const textColumns = [text, categories].filter((choice) => choice !== undefined);
    return { input: 'records', textColumns, numberColumns: [], fields: fieldsReadBy(step) };
  }
  if (step instanceof Pipeline) {
    const steps = activeSteps(step.steps).map(([, each]) => each);
    const first = steps.findIndex((each) => !isFunction(each));
    const needs = first < 0 ? undefined : needsOf(steps[first], hasViews);
    if (first <= 0) return needs;
    // A function before an encoder may read any field. Before a ColumnTransformer, it may be making views.
    return needs && !(steps[first] instanceof ColumnTransformer && needs.textColumns.length === 0)
      ? { ...needs, fields: undefined }
      : undefined;
  }
  if (!(step instanceof FeatureUnion)) return undefined;
  const all = branchesOf(step).map((branch) => needsOf(branch, hasViews));
  const known = all.filter((needs) => needs !== undefined);
  if (known.length === 0) return undefined;
  return {
    input: known[0].input,
    textColumns: known.flatMap(({ textColumns }) => textColumns),
    numberColumns: known.flatMap(({ numberColumns }) => numberColumns),
    fields: known.flatMap(({ fields }) => fields ?? []),
    takesOthers: all.some((needs) => !needs?.fields || needs.takesOthers),
  };
}

/** The same for a model that the library saved, whose fit shows whether it takes numbers. */
export function needsOfFitted(model: Step): RecordNeeds | undefined {
  const best = (model as { bestEstimator?: unknown }).bestEstimator;
  if (isStep(best)) return needsOfFitted(best);
  if (!isFittedOnItems(model)) return undefined;
  return { ...(needsOf(model) ?? { ...TEXTS, input: 'records or texts' }), allowsAbsent: true };
}

/** Leaves out the columns that the fitted model never reads, so that a new file need not have them. */
export function withUsedColumns(schema: RecordSchema, model: Step): RecordSchema {
  const needs = needsOf(model);
  if (!needs?.fields || needs.takesOthers) return schema;
  const used = new Set(needs.fields);
  return { ...schema, columns: schema.columns.filter(({ name, field }) => used.has(field ?? name)) };
}
