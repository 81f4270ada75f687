import { type Outputs, ScoringClassifier } from '@ortholearn/classifiers';
import { type Data, isDense, isVector } from '@ortholearn/core';
import {
  type DenseMatrix,
  columnMeans,
  multiplyRows,
  multiplySparse,
  subtractFromRows,
  transpose,
  withUnitRows,
} from '@ortholearn/linalg';
import { weighRows } from '@ortholearn/solvers';

interface Model {
  centre: Float64Array;
  /** Columns × classes, each of length 1. */
  directions: DenseMatrix;
}

const directionsOf = (X: Data, centre: Float64Array): DenseMatrix =>
  withUnitRows(subtractFromRows(X as DenseMatrix, centre));

/** The cosine between a row and each class's mean row, in a few dense columns. It keeps no training row. */
export class ClassMeans extends ScoringClassifier<Record<never, never>, Model> {
  static readonly builtInName: string = 'ClassMeans';

  constructor(options?: Record<never, never>) {
    super({}, options);
  }

  protected override learn(X: Data, { labels, weights }: Outputs): Model {
    const centre = columnMeans(X as DenseMatrix);
    const sums = multiplySparse(labels, weighRows(directionsOf(X, centre), weights), true);
    return { centre, directions: transpose(withUnitRows(sums)) };
  }

  protected override score(X: Data): DenseMatrix {
    return multiplyRows(directionsOf(X, this.model.centre), this.model.directions);
  }

  protected override isValidModel(
    { centre, directions }: Model,
    [width]: readonly number[],
    outputs: number,
  ): boolean {
    return isVector(centre, width) && isDense(directions, width, outputs);
  }
}
