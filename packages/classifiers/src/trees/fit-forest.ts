// Extremely randomised trees. They find the few columns that matter among many, where distances cannot.
// For held-out scores, each tree leaves out a part of the rows, which are scored by the trees that left them out.
import { type DenseMatrix, type Matrix, Random } from '@ortholearn/linalg';
import { partsFor } from '../deal-folds.ts';
import type { Outputs } from '../outputs.ts';
import { ForestBuilder } from './forest-builder.ts';
import { type TreeSettings, withGrower } from './forest-growth.ts';
import { type Forest, forestScores } from './forest.ts';

interface Options extends Omit<TreeSettings, 'maxRows'> {
  nTrees: number | 'auto';
  maxFeatures: number | 'sqrt' | 'auto';
  maxRows: number | undefined;
}

/** With 'auto', trees are grown up to the most, as long as the work allows, and never fewer than the least. */
const AUTO_TREES = { least: 40, most: 100, mostForFewRows: 300 };
const FEW_ROWS = 200;
/** In `Grower.work`'s unit. Dense data needs about this much for all its trees, and wide sparse data gets fewer. */
const WORK_PER_ROW = 40_000;
/** In place of a part, for a row or a group that no tree leaves out, and for one that awaits its part. */
const [ALWAYS_KEPT, UNDEALT] = [-1, -2];

function cutCountFor(maxFeatures: Options['maxFeatures'], columns: number, round: number): number {
  if (typeof maxFeatures === 'number')
    return Math.ceil(maxFeatures < 1 ? maxFeatures * columns : maxFeatures);
  return Math.ceil((maxFeatures === 'auto' && round % 2 === 1 ? 3 : 1) * Math.sqrt(columns));
}

/** Deals the undealt units to the parts, in the order of their rows. Gives the part at each place of that order. */
function deal(
  order: Int32Array,
  groups: Int32Array | undefined,
  partOfUnit: Int8Array,
  parts: number,
): Int8Array {
  const partAt = new Int8Array(order.length);
  for (let place = 0, dealt = 0; place < order.length; place++) {
    const unit = groups ? groups[order[place]] : order[place];
    if (partOfUnit[unit] === UNDEALT) partOfUnit[unit] = dealt++ % parts;
    partAt[place] = partOfUnit[unit];
  }
  return partAt;
}

/** The rows outside a part, sorted. If they are too many, each part takes another stretch of the order. */
function rowsWithout(
  part: number,
  parts: number,
  order: Int32Array,
  partAt: Int8Array,
  most: number,
): Int32Array {
  let kept = 0;
  for (let place = 0; place < order.length; place++) kept += Number(partAt[place] !== part);
  const rows = new Int32Array(Math.min(kept, most));
  let place = 0;
  for (let skip = Math.floor((part / parts) * (kept - rows.length)); skip > 0; place++)
    skip -= Number(partAt[place] !== part);
  for (let i = 0; i < rows.length; i += Number(partAt[place++] !== part)) rows[i] = order[place];
  return rows.sort();
}

/** Trees come in rounds. In each, every held-out row is left out of one tree, together with its group. */
export function fitForest(
  X: Matrix,
  { labels, weights, groups, heldOutRows }: Outputs & { heldOutRows: number },
  { nTrees, maxFeatures, maxRows = X.rows, seed, ...limits }: Options,
): { forest: Forest; heldOut: DenseMatrix } {
  const random = new Random(seed);
  const unitOf = (row: number): number => (groups ? groups[row] : row);
  const undealt = new Int8Array(X.rows).fill(ALWAYS_KEPT);
  for (let row = 0; row < heldOutRows; row++) undealt[unitOf(row)] = UNDEALT;
  const heldOutUnits = undealt.reduce((count, part) => count + Number(part === UNDEALT), 0);
  // A few rows cannot spare a fifth, and their trees cost little.
  const isFew = X.rows < FEW_ROWS;
  const parts = Math.max(
    1,
    Math.min(heldOutUnits, partsFor({ labels, groups }, heldOutRows, isFew ? 10 : 5)),
  );
  const wantsMore = (count: number, work: number): boolean =>
    nTrees === 'auto'
      ? count < AUTO_TREES.least ||
        (count < (isFew ? AUTO_TREES.mostForFewRows : AUTO_TREES.most) &&
          work < WORK_PER_ROW * Math.max(maxRows, 1000))
      : count < nTrees;

  const builder = new ForestBuilder({ labels, weights });
  const all = new Int32Array(X.rows).map((_, row) => row);
  const rounds: Int8Array[] = [];
  withGrower(X, { labels, weights }, { ...limits, maxRows, seed: random.integer(2 ** 31) }, (grower) => {
    while (wantsMore(builder.size, grower.work())) {
      const cutCount = cutCountFor(maxFeatures, X.columns, rounds.length);
      const order = heldOutRows > 0 || maxRows < X.rows ? random.shuffle(all.slice()) : all;
      const partOfUnit = undealt.slice();
      const partAt = deal(order, groups, partOfUnit, parts);
      rounds.push(partOfUnit.slice(0, heldOutRows));
      for (let row = 0; groups && row < heldOutRows; row++)
        rounds[rounds.length - 1][row] = partOfUnit[groups[row]];
      for (let part = 0; part < parts; part++)
        builder.add(grower.grow(rowsWithout(part, parts, order, partAt, maxRows), cutCount));
    }
  });
  const forest = builder.build();
  return { forest, heldOut: forestScores(forest, X, { parts, rounds }) };
}
