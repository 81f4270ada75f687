import { type Data, Estimator, type Input, type TargetInput, matricesOf } from '@ortholearn/core';
import { type Matrix, joinColumns, takeColumns } from '@ortholearn/linalg';
import { IGNORES_TARGET } from '@ortholearn/transformers';
import { tableColumnsOf } from './column-blocks.ts';

/** For each view, the columns to keep, or nothing for all. */
type State = (Int32Array | undefined)[];

/** The views side by side, unscaled and without the terms of texts, as trees take them. */
export class TableColumns extends Estimator<Record<never, never>, State> {
  static readonly builtInName: string = 'TableColumns';

  constructor(options?: Record<never, never>) {
    super({}, options);
  }

  get [IGNORES_TARGET](): true {
    return true;
  }

  fit(X: Input, Y?: TargetInput): this {
    return this.train(X, Y, (data: Data) => matricesOf(data).map(tableColumnsOf));
  }

  transform(X: Input): Matrix {
    return this.apply('transform', X, (data) => {
      const parts = matricesOf(data).flatMap((view, i) => {
        const columns = this.state[i];
        return columns?.length === 0 ? [] : [columns ? takeColumns(view, columns) : view];
      });
      return parts.length === 1 ? parts[0] : joinColumns(parts);
    }) as Matrix;
  }

  protected override isValidState(state: State, widths: readonly number[]): boolean {
    return widths.every((width, i) => (state[i] ?? new Int32Array(0)).every((j) => j >= 0 && j < width));
  }
}
