// What FeatureUnion and ColumnTransformer share: steps side by side, each on its own part of the input.
import { type Matrix, OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { type AnyData, matricesOf, readData, requireNumbers } from '../input/data.ts';
import type { FitContext } from '../input/fit-options.ts';
import { ItemList, kindOfItems } from '../input/items.ts';
import { joinDescribed } from '../input/kept-columns.ts';
import type { Data, Target } from '../input/types.ts';
import { show } from '../platform.ts';
import { fitStep, fitTransformStep, precomputeWith, stepAcceptsMissing, transformWith } from '../run-step.ts';
import { inStep } from '../runtime/context.ts';
import type { Work } from '../runtime/work.ts';
import { type Step, type StepOrPassthrough, isBuiltIn } from '../step.ts';
import { hasMethod } from '../values.ts';
import { warnIfClassifierIgnored } from './pipeline.ts';
import { activeSteps } from './step-list.ts';

export interface Branch {
  name: string;
  step: StepOrPassthrough;
  input: AnyData;
}

export function requireTransformers(owner: string, steps: object): void {
  const other = activeSteps(steps).find(([, each]) => !hasMethod(each, 'transform'));
  if (other)
    throw new OrtholearnError(
      'INVALID_OPTION',
      `${owner}: every step must have a transform method, but ${show(other[0])} has none.`,
    );
}

/** The composite may have let NaN in for another step, so a user's step has its input checked here. Ours check their own. */
function checkedFor(step: Step, input: AnyData): AnyData {
  if (isBuiltIn(step) || stepAcceptsMissing(step) || input instanceof ItemList) return input;
  return readData(input, { expectsViews: true });
}

function* fitBranch(
  { name, step, input }: Branch,
  Y: Target | undefined,
  isOutputWanted: boolean,
  context: FitContext,
): Work<{ fitted?: Step; output?: Data }> {
  if (step === 'passthrough') return { output: requireNumbers(show(step), input) };
  warnIfClassifierIgnored(name, step);
  if (!isOutputWanted) return { fitted: yield* fitStep(step, checkedFor(step, input), Y, context) };
  const { fitted, output } = yield* fitTransformStep(step, checkedFor(step, input), Y, context);
  return { fitted, output: numbersFrom(output) };
}

function numbersFrom(output: AnyData): Data {
  if (!(output instanceof ItemList)) return output;
  throw new OrtholearnError(
    'INVALID_INPUT',
    `It must give numbers, but gave ${kindOfItems(output)}. Put it in a Pipeline before a step that encodes those.`,
  );
}

/** The fitted clones by name and, if wanted, each branch's features of the training rows. */
export function* fitBranches(
  branches: readonly Branch[],
  Y: Target | undefined,
  isOutputWanted: boolean,
  context: FitContext,
): Work<{ fitted: Map<string, Step>; outputs: Data[] | undefined }> {
  const fitted = new Map<string, Step>();
  const outputs: Data[] = [];
  for (const branch of branches) {
    const result = yield* inStep(branch.name, fitBranch(branch, Y, isOutputWanted, context));
    if (result.fitted) fitted.set(branch.name, result.fitted);
    if (result.output) outputs.push(result.output);
  }
  return { fitted, outputs: isOutputWanted ? outputs : undefined };
}

function* mapBranch({ step, input }: Branch): Work<Data> {
  return step === 'passthrough'
    ? requireNumbers(show(step), input)
    : numbersFrom(yield* transformWith(step, checkedFor(step, input)));
}

export function* mapBranches(branches: readonly Branch[]): Work<Data[]> {
  const outputs: Data[] = [];
  for (const branch of branches) outputs.push(yield* inStep(branch.name, mapBranch(branch)));
  return outputs;
}

export function* precomputeBranches(branches: readonly Branch[]): Work<undefined> {
  for (const { step, input } of branches) yield* precomputeWith(step, input);
  return undefined;
}

/** A branch's output as one matrix: any views in it are set side by side. */
export const asOneMatrix = (output: Data): Matrix =>
  isMatrix(output) ? output : joinDescribed(matricesOf(output));
