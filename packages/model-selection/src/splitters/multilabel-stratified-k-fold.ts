import { requireLabelSets } from '@ortholearn/core';
import { stratifyLabels } from './iterative-stratification.ts';
import { dealtSizes } from './k-folds.ts';
import { Partitioner, type Samples } from './splitter.ts';

/** Folds of KFold's sizes that keep the share of each label, by iterative stratification. */
export class MultilabelStratifiedKFold extends Partitioner {
  static readonly builtInName: string = 'MultilabelStratifiedKFold';

  protected override assign({ rows, Y }: Samples, arrange: <T>(items: T[]) => T[]): Int32Array {
    const sizes = dealtSizes(rows, this.options.nSplits);
    return stratifyLabels(
      requireLabelSets(this.title, Y),
      sizes,
      sizes.map(() => 1),
      arrange,
    );
  }
}
