import { requireLabelSets } from '@ortholearn/core';
import { stratifyLabels } from './iterative-stratification.ts';
import { dealtSizes } from './k-folds.ts';
import { type Arrange, Partitioner, type Samples } from './splitter.ts';

/**
 * Folds of `KFold`'s sizes that keep the share of each label, by iterative stratification. Y is a 0/1 matrix or
 * tag lists.
 *
 * @example
 * const { X, Y } = makeMultilabel({ rows: 100 });
 * [...new MultilabelStratifiedKFold().split(X, Y)][0].test.length; // 20
 */
export class MultilabelStratifiedKFold extends Partitioner {
  static readonly builtInName: string = 'MultilabelStratifiedKFold';

  protected override assign({ rows, Y }: Samples, arrange: Arrange): Int32Array {
    const sizes = dealtSizes(rows, this.options.nSplits);
    const shares = sizes.map(() => 1);
    return stratifyLabels(requireLabelSets(this.title, Y), sizes, shares, arrange);
  }
}
