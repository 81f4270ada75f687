// Bins the columns once, and runs a booster on each fold, on as many threads as there are.
import { warnIfSlow } from '@ortholearn/core';
import {
  DenseMatrix,
  type Matrix,
  OrtholearnError,
  Random,
  activeHelpers,
  indexRange,
  requireMemory,
  sharedIntegers,
} from '@ortholearn/linalg';
import { dealFolds } from '../deal-folds.ts';
import { groupsToHoldOut } from '../copies/copies.ts';
import { scoreCount } from '../two-classes.ts';
import type { HeldOutFold } from '../member.ts';
import type { Outputs } from '../outputs.ts';
import { binColumns, packBins } from './bins.ts';
import { type BoostedTrees, joinBoosters } from './boosted-trees.ts';
import { type Booster, type BoostingJob, runBoosters } from './booster.ts';
import type { GradientBoostingClassifierOptions as Options } from './options.ts';
import { dealingFor, leastRowsFor, rangesFor, roundWork, settingsFor } from './plan.ts';
import { paddedRows } from './workspace.ts';

/** A round with less work than this is over before a thread could help. */
const LEAST_SHARED_WORK = 1e5;
/** About how many rounds 'auto' takes, times its learning rate. */
const USUAL_DISTANCE = 20;
/** A step of `roundWork` takes as long as this many operations of a matrix product. */
const OPERATIONS_A_STEP = 7;

type Targets = Pick<BoostingJob, 'outputs' | 'isExclusive' | 'positives' | 'weights'>;

function targetsOf({ labels, isClasses, weights }: Outputs): Targets {
  const { rows, rowStarts, columnIndices } = labels;
  const outputs = scoreCount(labels.columns, isClasses);
  const positives: number[] = [];
  for (let row = 0; row < rows; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const output = columnIndices[at] - (labels.columns - outputs);
      if (output >= 0) positives.push(output * paddedRows(rows) + row);
    }
  }
  // Only the weights' ratios should count against the ridge.
  const mean = weights?.reduce((total, weight) => total + weight / rows, 0) ?? 1;
  return {
    outputs,
    isExclusive: isClasses && outputs > 1,
    positives: Int32Array.from(positives),
    weights: weights ? Float32Array.from(weights, (weight) => weight / mean) : new Float32Array(rows).fill(1),
  };
}

/** The scores that give each output its share of the rows. One that none or all have is taken to be a little off that. */
function baseScoresOf(
  { outputs, isExclusive, positives, weights }: Targets,
  rows: readonly number[],
): Float64Array {
  const height = paddedRows(weights.length);
  const [own, totals] = [new Float32Array(height), new Float64Array(outputs)];
  let all = 0;
  for (const row of rows) all += own[row] = weights[row];
  for (const cell of positives) totals[Math.floor(cell / height)] += own[cell % height];
  const logOf = (weight: number): number => Math.log(Math.max(weight, 0.01));
  return totals.map((total) => logOf(total) - logOf(isExclusive ? all : all - total));
}

/** A given number of trees needs no held-out rows, and so one booster takes them all. */
function foldsFor(
  title: string,
  X: Matrix,
  training: Outputs,
  work: number,
  { nTrees, seed }: Options,
): HeldOutFold[] {
  if (nTrees !== 'auto') return [{ train: indexRange(0, X.rows), test: [] }];
  // A held-out row whose copy stays in would reward trees that learn rows by heart.
  const joined = groupsToHoldOut(X, training);
  const groups = training.groups || joined?.some(Boolean) ? joined : undefined;
  const units = groups ? new Set(groups).size : X.rows;
  if (units < 2) {
    throw new OrtholearnError(
      'TOO_FEW_SAMPLES',
      `${title} needs two or more ${groups ? 'groups' : 'rows'}, so that one can be held out. Or give nTrees a number.`,
    );
  }
  return dealFolds({ ...training, groups }, { ...dealingFor(X.rows, units, work), seed });
}

/** Without `given` folds it makes its own, if it needs any. `testScores` has the log odds of each fold's test rows. */
export function fitBoosting(
  title: string,
  X: Matrix,
  training: Outputs,
  options: Options,
  given?: readonly HeldOutFold[],
): { model: BoostedTrees; testScores: () => DenseMatrix[] } {
  const outputs = scoreCount(training.labels.columns, training.isClasses);
  const name = `${title} on ${X.rows} × ${X.columns} with ${training.labels.columns} outputs`;
  requireMemory(8 * X.rows * outputs, name);
  const targets = targetsOf(training);
  const columns = binColumns(X, rangesFor(options, X.rows), leastRowsFor(options, X.rows));
  let [entries, binCount] = [0, 0];
  for (const { codes, edges } of columns) {
    for (let i = 0; i < codes.length; i++) entries += Number(codes[i] > 0);
    binCount += edges.length;
  }
  const work = roundWork(X.rows, entries, binCount, outputs);
  const folds = given ?? foldsFor(title, X, training, work, options);
  const settings = settingsFor(options, X.rows, outputs, folds.length * work);
  const rounds = Math.min(settings.mostRounds, settings.patience + USUAL_DISTANCE / settings.learningRate);
  warnIfSlow(
    OPERATIONS_A_STEP * rounds * folds.length * work,
    name,
    'A sample of the rows, or a linear model, is quicker.',
  );
  const [trees, { maxLeaves }] = [settings.mostRounds * outputs, settings];
  requireMemory(16 * folds.length * trees * maxLeaves, name, 'Ask for fewer trees or leaves.');

  const helpers = folds.length > 1 && work >= LEAST_SHARED_WORK ? activeHelpers() : undefined;
  const integers = helpers ? sharedIntegers : (length: number) => new Int32Array(length);
  const floats = (length: number): Float32Array => new Float32Array(integers(length).buffer);
  const random = new Random(options.seed);
  const boosters = folds.map(({ train, test }): Booster => ({
    train: new Int32Array(train),
    test: new Int32Array(test),
    seed: random.integer(2 ** 31),
    baseScores: baseScoresOf(targets, train),
    leafCounts: integers(trees),
    splits: integers(3 * trees * (maxLeaves - 1)),
    values: floats(trees * maxLeaves),
    testScores: floats(test.length * outputs),
  }));
  const job: BoostingJob = { ...targets, bins: packBins(columns, X.rows, integers), settings, boosters };
  const run = runBoosters(job, 0);
  if (helpers) helpers.run('runBoosters', job, boosters.length, run);
  else boosters.forEach((_, part) => run(part));
  return {
    model: joinBoosters(boosters, columns, job.bins.firstBins),
    testScores: () =>
      boosters.map(
        ({ test, testScores }) => new DenseMatrix(test.length, outputs, Float64Array.from(testScores)),
      ),
  };
}
