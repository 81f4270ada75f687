import { withTensorBackend } from '@ortholearn/linalg';
import { holdsTensor, isListOfLoneRows, readData, rowCount } from './input/data.ts';
import { matchShape, shapeOf } from './input/shape.ts';
import { readTarget, readTargetFor, targetRows } from './input/target.ts';
import type { Data, Input, Output, SameForm, Target, TargetInput } from './input/types.ts';
import { type Fitted, Model } from './model.ts';
import { withWarningsOnce } from './warnings.ts';

type Learn<S> = (X: Data, Y: Target | undefined, previous: S | undefined) => S;

/** A model that is fitted synchronously. A fit that throws leaves the earlier one in place. */
export abstract class Estimator<O extends object, S> extends Model<O, S> {
  fit(X: Input, Y?: TargetInput): this {
    return this.#train(X, Y, undefined, (data, target) => this.learn(data, target));
  }

  /** X and Y are checked, and may be the caller's own: keep copies, not them. */
  protected abstract learn(X: Data, Y: Target | undefined): S;

  /** `fitTransform` for a composite, whose steps give their training rows' features as they are fitted. */
  protected fitWithOutput(
    X: Input,
    Y: TargetInput | undefined,
    learn: (X: Data, Y: Target | undefined) => [S, Data],
  ): unknown {
    let output: Data;
    this.#train(X, Y, undefined, (data, target) => {
      const learned = learn(data, target);
      output = learned[1];
      return learned[0];
    });
    return this.deliver(X, () => output);
  }

  /** Checks a batch for `partialFit`, and hands `learn` the state so far. */
  protected continueFit(X: Input, Y: TargetInput | undefined, learn: Learn<S>): this {
    return this.#train(X, Y, this.fitted, learn, true);
  }

  /** Whether a list of lone rows, with no Y to count them by, is the views of one sample. */
  protected takesViewsOfOneRow(_isBatch: boolean): boolean {
    return false;
  }

  #train(
    X: Input,
    Y: TargetInput | undefined,
    previous: Fitted<S> | undefined,
    learn: Learn<S>,
    isBatch = false,
  ): this {
    const expectsViews =
      isListOfLoneRows(X) &&
      (previous
        ? typeof previous.shape !== 'number'
        : Y !== undefined
          ? X.length > 1 && targetRows(readTarget(Y)) === 1
          : this.takesViewsOfOneRow(isBatch));
    let data = readData(X, { acceptsMissing: this.acceptsMissing, expectsViews });
    if (previous) data = matchShape(this.title, data, previous.shape);
    const target = readTargetFor(rowCount(data), Y);
    const state = withWarningsOnce(() =>
      withTensorBackend(holdsTensor(X), () => learn(data, target, previous?.state)),
    );
    this.fitted = { shape: previous?.shape ?? shapeOf(data), state };
    return this;
  }
}

/** `KeepsViews` says whether views come out as views, or fused into one matrix. */
export abstract class Transformer<O extends object, S, KeepsViews extends boolean = false> extends Estimator<
  O,
  S
> {
  transform<I extends Input>(X: I): KeepsViews extends true ? SameForm<I> : Output<I> {
    return this.apply(X, (data) => this.map(data)) as never;
  }

  fitTransform<I extends Input>(X: I, Y?: TargetInput): KeepsViews extends true ? SameForm<I> : Output<I> {
    return this.fit(X, Y).transform(X);
  }

  /** X has the training shape, and its views are in the training order. */
  protected abstract map(X: Data): Data;
}
