import { classesOf, requireClasses } from '@ortholearn/core';
import { OrtholearnError, indexRange } from '@ortholearn/linalg';
import { type Arrange, Partitioner, type Samples, rowsByLabel } from './splitter.ts';

/** How many of `count` rows each fold gets when they are dealt in turn, after `dealt` others. */
export function dealtSizes(count: number, folds: number, dealt = 0): number[] {
  return indexRange(0, folds).map(
    (fold) => Math.floor(count / folds) + Number((fold - (dealt % folds) + folds) % folds < count % folds),
  );
}

function assignInRuns(foldOf: Int32Array, rows: readonly number[], sizes: readonly number[]): void {
  let next = 0;
  sizes.forEach((size, fold) => {
    for (const end = next + size; next < end; next++) foldOf[rows[next]] = fold;
  });
}

/**
 * Cuts the rows into runs, by default 5 and in order, and tests each once. The first runs are a row longer where
 * the rows do not divide.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new KFold({ nSplits: 2 }).split(X)].map(({ test }) => test); // [[0, 1], [2, 3]]
 */
export class KFold extends Partitioner {
  static readonly builtInName: string = 'KFold';

  protected override assign({ rows }: Samples, arrange: Arrange): Int32Array {
    const foldOf = new Int32Array(rows);
    assignInRuns(foldOf, arrange(indexRange(0, rows)), dealtSizes(rows, this.options.nSplits));
    return foldOf;
  }
}

/**
 * Folds that keep the share of each class. Y has a class for each row.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new StratifiedKFold({ nSplits: 2 }).split(X, ['a', 'a', 'b', 'b'])].map(({ test }) => test); // [[0, 2], [1, 3]]
 */
export class StratifiedKFold extends Partitioner {
  static readonly builtInName: string = 'StratifiedKFold';

  protected override assign({ rows, Y }: Samples, arrange: Arrange): Int32Array {
    const foldOf = new Int32Array(rows);
    let dealt = 0;
    for (const members of rowsByLabel(requireClasses(this.title, Y)).values()) {
      assignInRuns(foldOf, arrange(members), dealtSizes(members.length, this.options.nSplits, dealt));
      dealt += members.length;
    }
    return foldOf;
  }
}

/**
 * Folds that never part a group, such as the rows of one customer. The largest groups go first, each to the fold
 * with the fewest rows.
 *
 * @example
 * const X = [[0], [1], [2], [3]];
 * [...new GroupKFold({ nSplits: 2 }).split(X, undefined, [7, 7, 7, 9])].map(({ test }) => test); // [[0, 1, 2], [3]]
 */
export class GroupKFold extends Partitioner {
  static readonly builtInName: string = 'GroupKFold';

  protected override assign({ rows, groups }: Samples, arrange: Arrange): Int32Array {
    if (groups === undefined) {
      throw new OrtholearnError(
        'INVALID_INPUT',
        'GroupKFold needs groups: split(X, Y, groups), or { groups } in a search.',
      );
    }
    const members = rowsByLabel(groups);
    this.requireEnough(members.size, 'groups');
    const sizes = Array<number>(this.options.nSplits).fill(0);
    const foldOf = new Int32Array(rows);
    const ordered = arrange(classesOf(groups).reverse()).map((group) => members.get(group) as number[]);
    for (const group of ordered.sort((a, b) => b.length - a.length)) {
      const fold = sizes.indexOf(Math.min(...sizes));
      sizes[fold] += group.length;
      for (const row of group) foldOf[row] = fold;
    }
    return foldOf;
  }
}
