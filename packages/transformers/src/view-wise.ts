import {
  type Data,
  Estimator,
  type FitOptions,
  type Input,
  type SameForm,
  type TargetInput,
  mapViews,
} from '@ortholearn/core';
import type { Matrix } from '@ortholearn/linalg';

/** A number for each column; with views, those of each view. */
export type ByColumn = number[] | number[][] | Record<string, number[]>;

/** Marks a transformer that never looks at Y, so that rows which are held out later may take part in its fit. */
export const IGNORES_TARGET: unique symbol = Symbol('ignoresTarget');

/** A transformer that treats each view by itself, so views come out as views. */
export abstract class ViewWise<O extends object, S> extends Estimator<O, S[]> {
  /** Tells the compiler that views come out as views. It does not exist at run time. */
  declare readonly keepsViews: true;

  get [IGNORES_TARGET](): true {
    return true;
  }

  /**
   * Learns from X, which has a row for each sample, and gives this estimator. A fit that throws leaves the
   * earlier one in place.
   */
  fit(X: Input, Y?: TargetInput, options?: FitOptions): this {
    return this.train(X, Y, (data) => this.learn(data), options);
  }

  /** Gives the features of new rows, which must have the form and the columns of the training rows. */
  transform<I extends Input>(X: I): SameForm<I> {
    return this.apply('transform', X, (data) => this.map(data)) as never;
  }

  /** Fits, and gives the features of the training rows. */
  fitTransform<I extends Input>(X: I, Y?: TargetInput, options?: FitOptions): SameForm<I> {
    return this.fit(X, Y, options).transform(X);
  }

  protected abstract learn(X: Data): S[];
  protected abstract mapView(matrix: Matrix, state: S): Matrix;

  protected abstract isValidViewState(state: S, width: number): boolean;

  protected override get keepsColumns(): boolean {
    return true;
  }

  protected override isValidState(states: S[], widths: readonly number[]): boolean {
    return Array.isArray(states) && widths.every((width, view) => this.isValidViewState(states[view], width));
  }

  protected map(X: Data): Data {
    return mapViews(X, (matrix, _, view) => this.mapView(matrix, this.state[view]));
  }

  /** Fitted values in the form of the training input. */
  protected byColumn(pick: (state: S) => Float64Array): ByColumn {
    const { shape } = this;
    const values = this.state.map((state) => Array.from(pick(state)));
    if (typeof shape === 'number') return values[0];
    return Array.isArray(shape)
      ? values
      : Object.fromEntries(Object.keys(shape).map((name, view) => [name, values[view]]));
  }
}
