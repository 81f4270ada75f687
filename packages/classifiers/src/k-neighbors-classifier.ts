import {
  type Data,
  type Input,
  type Label,
  type Target,
  classIndices,
  classesOf,
  requireClasses,
} from '@ortholearn/core';
import { DenseMatrix, type Matrix, sum } from '@ortholearn/linalg';
import { NeighbourClassifier, type NeighbourOptions, neighbourOptions } from './neighbour-classifier.ts';
import type { Neighbours } from './neighbours/shortlists.ts';

interface State {
  points: Matrix;
  classes: Label[];
  /** Each point's place in `classes`. */
  targets: Int32Array;
}

/**
 * Gives the class with the most votes among the k nearest training rows, and by default the nearest row's. A tie
 * goes to the tied class with the nearest neighbour. X is rows × features, and Y has a class for each row.
 *
 * @example
 * new KNeighborsClassifier().fit([[0], [10]], ['low', 'high']).predict([[8]]); // ['high']
 */
export class KNeighborsClassifier extends NeighbourClassifier<NeighbourOptions, State> {
  static readonly builtInName: string = 'KNeighborsClassifier';

  constructor(options?: Partial<NeighbourOptions>) {
    super(neighbourOptions(1), options);
  }

  /** The classes in ascending order, as `predictProba`'s columns are. */
  get classes(): Label[] {
    return [...this.state.classes];
  }

  /** A class for each row. */
  predict(X: Input): Label[] {
    return this.apply('predict', X, (data) => {
      const { classes, targets } = this.state;
      const neighbours = this.neighboursOf(data);
      const { width, indices } = neighbours;
      const votes = this.scoresOf(data, neighbours);
      return Array.from({ length: votes.rows }, (_, row) => {
        let best = targets[indices[row * width]];
        for (let i = 1; i < this.options.k; i++) {
          const rival = targets[indices[row * width + i]];
          if (votes.get(row, rival) > votes.get(row, best)) best = rival;
        }
        return classes[best];
      });
    }) as Label[];
  }

  protected override learn(X: Data, Y: Target | undefined): State {
    const labels = requireClasses(this.title, Y);
    const classes = classesOf(labels);
    return { points: this.indexRows(X).points, classes, targets: classIndices(labels, classes) };
  }

  protected override isValidState(state: State, widths: readonly number[]): boolean {
    const { points, classes, targets } = state;
    return (
      super.isValidState(state, widths) &&
      Array.isArray(classes) &&
      targets.length === points.rows &&
      targets.every((target) => target in classes)
    );
  }

  protected override score({ width, indices, distances }: Neighbours, rows: number): DenseMatrix {
    const { k, weights } = this.options;
    const { classes, targets } = this.state;
    const votes = new DenseMatrix(rows, classes.length);
    for (let row = 0; row < rows; row++) {
      const tally = votes.data.subarray(row * classes.length, (row + 1) * classes.length);
      const nearest = distances[row * width];
      for (let at = row * width; at < row * width + k; at++) {
        // In proportion to 1 / distance, so neighbours at distance 0 share all the weight.
        tally[targets[indices[at]]] +=
          weights === 'uniform' || distances[at] === nearest ? 1 : nearest / distances[at];
      }
      const total = sum(tally);
      for (let i = 0; i < tally.length; i++) tally[i] /= total;
    }
    return votes;
  }
}
