import {
  type Data,
  type OptionSpec,
  either,
  fraction,
  integer,
  oneOf,
  requireMatrix,
  seed,
} from '@ortholearn/core';
import type { DenseMatrix, Matrix } from '@ortholearn/linalg';
import type { Outputs } from '../outputs.ts';
import { ScoringClassifier } from '../linear/scoring-classifier.ts';
import type { MemberScores, Training } from '../member.ts';
import { fitForest } from './fit-forest.ts';
import { type Forest, forestScores, isValidForest } from './forest.ts';

/** The options of `ExtraTreesClassifier`. */
export interface ExtraTreesClassifierOptions {
  /**
   * How many trees to grow. 'auto' grows 100, or 300 under 200 rows, and as few as 40 where trees are slow, as on
   * wide sparse data. It counts work and not seconds, so it is the same on any machine.
   * @default 100
   */
  nTrees: number | 'auto';
  /**
   * How many columns each node tries a random cut in: a number, a share below 1, or 'sqrt' for the root of their
   * number. With 'auto', trees take turns at that root and at three times it, which suits data in which few
   * columns matter.
   * @default 'auto'
   */
  maxFeatures: number | 'sqrt' | 'auto';
  /**
   * The fewest rows in a leaf. More give smoother probabilities and a smaller model.
   * @default 1
   */
  minRowsPerLeaf: number;
  /**
   * A node with fewer rows than this is a leaf.
   * @default 2
   */
  minRowsToSplit: number;
  /** Each tree is grown on at most this many rows, drawn at random. By default on all. */
  maxRows: number | undefined;
  /**
   * Seeds the cuts, and any drawing of rows.
   * @default 0
   */
  seed: number;
}

const OPTIONS: OptionSpec<ExtraTreesClassifierOptions> = {
  nTrees: { ...either(integer(1), oneOf('auto')), default: 100 },
  maxFeatures: { ...either(integer(1), fraction, oneOf('sqrt', 'auto')), default: 'auto' },
  minRowsPerLeaf: { ...integer(1), default: 1 },
  minRowsToSplit: { ...integer(2), default: 2 },
  maxRows: integer(1),
  seed: { ...seed, default: 0 },
};

/**
 * Extremely randomised trees, for labels or classes. They need no scaling, and find the few columns that matter
 * among many, where distances cannot. X is one matrix, dense or sparse. A probability is the label's share of the
 * training rows in the row's leaves, by their `sampleWeight` if they have one.
 *
 * @example
 * const model = new ExtraTreesClassifier().fit([[0], [1], [4], [5]], ['low', 'low', 'high', 'high']);
 * model.predict([[4.5]]); // ['high']
 */
export class ExtraTreesClassifier extends ScoringClassifier<ExtraTreesClassifierOptions, Forest> {
  static readonly builtInName: string = 'ExtraTreesClassifier';

  constructor(options?: Partial<ExtraTreesClassifierOptions>) {
    super(OPTIONS, options);
  }

  protected override learn(X: Data, outputs: Outputs): Forest {
    return fitForest(requireMatrix(this.title, X), { ...outputs, heldOutRows: 0 }, this.options).forest;
  }

  protected override learnHeldOut(X: Data, training: Training): { model: Forest; heldOut: MemberScores } {
    const { forest, heldOut } = fitForest(requireMatrix(this.title, X), training, this.options);
    return { model: forest, heldOut: [() => heldOut] };
  }

  protected override score(X: Data): DenseMatrix {
    return forestScores(this.model, X as Matrix);
  }

  protected override isValidModel(forest: Forest, [width]: readonly number[], outputs: number): boolean {
    return isValidForest(forest, width, outputs);
  }
}
