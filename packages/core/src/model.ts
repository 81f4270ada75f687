import { OrtholearnError, isMatrix, withTensorBackend } from '@ortholearn/linalg';
import { Configurable, type Snapshot } from './configurable.ts';
import { holdsTensor, mapViews, readData, writeData } from './input/data.ts';
import { readMatrix } from './input/matrix.ts';
import { type InputShape, matchShape } from './input/shape.ts';
import type { Data, Label } from './input/types.ts';
import type { Step } from './step.ts';
import { invalidModel } from './storage/safetensors.ts';
import { FITTED_COPY, IS_FITTED, RESTORE, SNAPSHOT } from './symbols.ts';

/** What a fit leaves. `state` is saved as it stands, so its field names are part of the model format. */
export interface Fitted<S> {
  shape: InputShape;
  state: S;
}

function isLabelList(result: Data | readonly Label[]): result is readonly Label[] {
  return Array.isArray(result) && !isMatrix(result[0]);
}

/** Something that holds a fit, and applies it to new rows. */
export abstract class Model<O extends object, S> extends Configurable<O> {
  protected fitted: Fitted<S> | undefined;

  /** Whether NaN in X stands for a missing value, instead of being an error. */
  get acceptsMissing(): boolean {
    return false;
  }

  protected get state(): S {
    return this.#requireFit().state;
  }

  protected get shape(): InputShape {
    return this.#requireFit().shape;
  }

  /** The edge for fitted methods: X is checked and converted once, and the result goes back in X's form. */
  protected apply(
    X: unknown,
    compute: (data: Data) => Data | readonly Label[],
    allowsSubset = false,
  ): unknown {
    const { shape } = this;
    const data = matchShape(
      this.title,
      readData(X, { acceptsMissing: this.acceptsMissing, expectsViews: typeof shape !== 'number' }),
      shape,
      allowsSubset,
    );
    return this.deliver(X, () => compute(data));
  }

  /** Computes on the backend that `input` calls for, and gives tensors for tensors. */
  protected deliver(input: unknown, compute: () => Data | readonly Label[]): unknown {
    const asTensors = holdsTensor(input);
    const result = withTensorBackend(asTensors, compute);
    if (isLabelList(result)) return result;
    mapViews(result, (matrix) => readMatrix(matrix, `The result of ${this.title}`));
    return writeData(result, asTensors);
  }

  /** Whether a state from a file is one that a fit on views of these widths could leave. It may throw for false. */
  protected abstract isValidState(state: S, widths: readonly number[]): boolean;

  protected override discardFit(): void {
    this.fitted = undefined;
  }

  override get [IS_FITTED](): boolean {
    return this.fitted !== undefined;
  }

  override [FITTED_COPY](copyStep: <T extends Step>(step: T) => T): this {
    const copy = super[FITTED_COPY](copyStep);
    copy.fitted = this.fitted;
    return copy;
  }

  override [SNAPSHOT](): Snapshot {
    return { ...super[SNAPSHOT](), fitted: this.fitted };
  }

  override [RESTORE](snapshot: Snapshot): void {
    super[RESTORE](snapshot);
    const fitted = snapshot.fitted as Fitted<S> | undefined;
    if (fitted !== undefined) {
      const widths =
        typeof fitted.shape === 'number' ? [fitted.shape] : Object.values<number>(fitted.shape as number[]);
      const hasWidths = widths.length > 0 && widths.every((width) => Number.isInteger(width) && width > 0);
      if (!hasWidths || !this.isValidState(fitted.state, widths))
        throw invalidModel(`the parts of its ${this.title} do not fit together`);
    }
    this.fitted = fitted;
  }

  #requireFit(): Fitted<S> {
    if (this.fitted !== undefined) return this.fitted;
    throw new OrtholearnError(
      'NOT_FITTED',
      `${this.title} is not fitted. Call fit first (a search's must be awaited), and again after changing its parameters.`,
    );
  }
}
