import { totalDeviation } from '@ortholearn/linalg';
import type { AnyData } from '../input/data.ts';
import type { FitContext } from '../input/fit-options.ts';
import type { Target } from '../input/types.ts';
import { type OptionSpec, boolean, checkOptions } from '../options.ts';
import { stepAcceptsMissing } from '../run-step.ts';
import type { Work } from '../runtime/work.ts';
import { isNumberList } from '../storage/state-checks.ts';
import { ARGUMENTS, FROM_OPTIONS, PRECOMPUTE } from '../symbols.ts';
import { AsyncTransformer, type Learned } from './async-transformer.ts';
import { balancingFactors, joinScaled } from './balance.ts';
import {
  type Branch,
  asOneMatrix,
  fitBranches,
  mapBranches,
  precomputeBranches,
  requireTransformers,
} from './branches.ts';
import { type StepList, type StepsByName, declareSteps } from './step-list.ts';

/** The options of `FeatureUnion`. */
export interface FeatureUnionOptions {
  /**
   * Scales each step's output to a total training variance of 1, so that a wide one does not drown the others.
   * @default false
   */
  balance: boolean;
}

const OPTIONS: OptionSpec<FeatureUnionOptions> = { balance: { ...boolean, default: false } };

/**
 * Gives the same input to several steps, from a list of `[name, step]`, and sets their outputs side by side. The
 * result is sparse if any output is.
 *
 * @example
 * const texts = new FeatureUnion([
 *   ['words', new TfidfVectorizer()],
 *   ['spelling', new TfidfVectorizer({ analyzer: 'char', ngramRange: [2, 4] })],
 * ]);
 * texts.setParams({ words__minCount: 1 }).fitTransform(['charged twice', 'cannot log in']);
 */
export class FeatureUnion<const S extends StepList = StepList> extends AsyncTransformer<
  StepsByName<S> & FeatureUnionOptions,
  { factors: number[] },
  'matrix'
> {
  static readonly builtInName: string = 'FeatureUnion';

  constructor(steps: S, options?: Partial<FeatureUnionOptions>) {
    const spec = declareSteps('FeatureUnion', steps, {
      parts: ['name', 'step'],
      optionNames: Object.keys(OPTIONS),
    });
    super({ ...spec, ...OPTIONS } as never, {
      ...Object.fromEntries(steps),
      ...checkOptions('FeatureUnion', OPTIONS, options),
    });
    this.checkTogether(this.children);
  }

  static override [FROM_OPTIONS]({ balance, ...steps }: Record<string, unknown>): unknown {
    return new this(Object.entries(steps) as unknown as StepList, { balance } as FeatureUnionOptions);
  }

  /** The union's own clones of the steps, fitted after `fit`. */
  get steps(): Readonly<StepsByName<S>> {
    return this.exposedChildren() as StepsByName<S>;
  }

  override get acceptsMissing(): boolean {
    return Object.values(this.children).every((each) => each !== 'passthrough' && stepAcceptsMissing(each));
  }

  protected override checkTogether(steps: object): void {
    requireTransformers(this.title, steps);
  }

  protected override *learn(
    X: AnyData,
    Y: Target | undefined,
    isOutputWanted: boolean,
    context: FitContext,
  ): Work<Learned<{ factors: number[] }>> {
    const { balance } = this.options;
    const branches = this.#branches(X);
    const { fitted, outputs } = yield* fitBranches(branches, Y, isOutputWanted || balance, context);
    const blocks = outputs?.map(asOneMatrix) ?? [];
    const factors = balance ? balancingFactors(blocks.map(totalDeviation)) : branches.map(() => 1);
    this.adopt(fitted);
    return { state: { factors }, output: isOutputWanted ? joinScaled(blocks, factors) : undefined };
  }

  protected override *map(X: AnyData): Work<AnyData> {
    const { factors } = this.state;
    return joinScaled((yield* mapBranches(this.#branches(X))).map(asOneMatrix), factors);
  }

  protected override isValidState({ factors }: { factors: number[] }): boolean {
    return isNumberList(factors) && factors.length === Object.keys(this.children).length;
  }

  [PRECOMPUTE](X: AnyData): Work<undefined> {
    return precomputeBranches(this.#branches(X));
  }

  override [ARGUMENTS](): unknown[] {
    return [Object.entries(this.children), ...(this.options.balance ? [{ balance: true }] : [])];
  }

  #branches(input: AnyData): Branch[] {
    return Object.entries(this.children).map(([name, step]) => ({ name, step, input }));
  }
}
