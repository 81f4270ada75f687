// What 'auto' stands for. Every limit counts work and never seconds, so the same data gives the same model on any machine.
import { MOST_RANGES } from './bins.ts';
import type { BoosterSettings } from './booster.ts';
import type { GradientBoostingClassifierOptions as Options } from './options.ts';

const MOST_FOLDS = 5;
/** A single booster holds out a tenth of the rows, and no more than this many. */
const MOST_HELD_OUT = 50_000;
/** The work of one round of all boosters, past which they become fewer, and past which their steps become longer. */
const [WORK_FOR_FOLDS, WORK_FOR_RATE] = [1e8, 5e6];
/** A fit stops at this much work, which takes a minute or two, but not before the least rounds. */
const [MOST_WORK, LEAST_ROUNDS] = [6e10, 50];
const [LEAST_RATE, MOST_RATE] = [0.06, 0.3];
/** More rows than this hardly make a tree better. */
const MOST_DRAWN = 150_000;

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

export function leastRowsFor({ minRowsPerLeaf }: Options, rows: number): number {
  return minRowsPerLeaf === 'auto' ? clamp(Math.floor(rows / 40), 1, 5) : minRowsPerLeaf;
}

/** On few rows, fine ranges cost more than the rows do, and only fit noise. */
export function rangesFor({ nTrees }: Options, rows: number): number {
  return nTrees === 'auto' ? clamp(Math.round(2 * Math.sqrt(rows)), 32, MOST_RANGES) : MOST_RANGES;
}

/** About the steps that one booster takes in a round: each tree sorts the rows, sums their entries, and reads its nodes' bins. */
export const roundWork = (rows: number, entries: number, bins: number, outputs: number): number =>
  outputs * (15 * rows + entries + 50 * bins);

export function settingsFor(options: Options, rows: number, outputs: number, work: number): BoosterSettings {
  const { nTrees, learningRate: rate, maxLeaves: leaves } = options;
  // Many rows get long steps and large trees, whose small leaves would then follow the noise of the samples.
  const usualRidge = nTrees === 'auto' ? clamp(rows / 5000 - 4, 1, 30) : 1;
  const ridge = options.ridge === 'auto' ? usualRidge : options.ridge;
  const minRowsPerLeaf = leastRowsFor(options, rows);
  const wanted = leaves === 'auto' ? clamp(Math.round(Math.cbrt(rows)), 24, 64) : leaves;
  const common = { maxLeaves: clamp(Math.floor(rows / minRowsPerLeaf), 1, wanted), minRowsPerLeaf, ridge };
  if (nTrees !== 'auto') {
    const learningRate = rate === 'auto' ? 0.1 : rate;
    const everything = { rowShare: Infinity, columnShare: 1, leastGain: 0, patience: Infinity };
    return { ...common, ...everything, learningRate, longestStep: 100 * learningRate, mostRounds: nTrees };
  }
  // Each output has its own trees, so with many the steps are longer, to keep the model small.
  const haste = Math.max(1, Math.sqrt(work / WORK_FOR_RATE), Math.cbrt(outputs));
  const learningRate = rate === 'auto' ? Math.min(MOST_RATE, LEAST_RATE * haste) : rate;
  const affordable = rate === 'auto' ? MOST_WORK / work : 10_000;
  return {
    ...common,
    learningRate,
    rowShare: Math.min(0.4, MOST_DRAWN / rows),
    columnShare: 0.5,
    leastGain: 0.01,
    longestStep: 8 * learningRate,
    patience: Math.max(10, Math.ceil(3 / learningRate)),
    mostRounds: Math.ceil(clamp(100 / learningRate, LEAST_ROUNDS, affordable)),
  };
}

/** How a fit that is given no folds deals its `units`, which are its groups or else its rows. */
export function dealingFor(rows: number, units: number, work: number): { parts: number; count: number } {
  const count = clamp(Math.floor(WORK_FOR_FOLDS / work), 1, Math.min(MOST_FOLDS, units));
  return { count, parts: count > 2 ? MOST_FOLDS : Math.max(10, Math.ceil(rows / MOST_HELD_OUT)) };
}
