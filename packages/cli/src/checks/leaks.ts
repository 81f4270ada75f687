// A column that all but gives the target away is most often made from it, and new rows will not have it.
// Each column is tried alone, as a classifier that never sees the row that it judges.
import { groupBy } from '@ortholearn/classifiers';
import { type Target, show } from '@ortholearn/core';
import { Random, indexRange, isMatrix, sum } from '@ortholearn/linalg';
import { type Check, formatPercent } from '@ortholearn/report';
import { inShell } from '../terminal.ts';
import { type Features, type SourceColumn, namesMany, valuesOf } from './features.ts';

const [MOST_CELLS, LEAST_SAMPLED, MOST_SAMPLED] = [300_000, 200, 5000];
/** With fewer rows that a guess would get wrong, one of many columns may get them right by chance. */
const LEAST_MISSES = 10;
/** Up to this many labels are also tried one by one. */
const FEW_LABELS = 20;
/** A row with a value of its own goes by this many rows on either side of it. */
const NEIGHBOURS = 3;

// A column's strength is the share of a guess's mistakes that it avoids.
/** A code so strong is a leak, whatever the other columns do. */
const CERTAIN = 0.95;
/** A measurement may be so strong in an easy problem, but then another is not far behind. */
const [STRONG, FAR_BEHIND] = [0.9, 0.8];

interface Trial {
  column: SourceColumn;
  accuracy: number;
  strength: number;
  /** It holds categories, or one value, such as 0 or a gap, for nearly all the rows of some class. */
  isCode: boolean;
}

function countsOf(classes: Int32Array, rows: readonly number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const row of rows) counts.set(classes[row], (counts.get(classes[row]) ?? 0) + 1);
  return counts;
}

/** The rows in lists of equal value, in ascending order, with the gaps last. */
function inRuns(values: Float64Array): number[][] {
  const valueOf = ([row]: number[]): number => (Number.isNaN(values[row]) ? Infinity : values[row]);
  return groupBy(values.keys(), (row) => values[row]).sort((a, b) => valueOf(a) - valueOf(b));
}

/** Whether more of the other rows around a lone value have its class than not. */
function agreesWithNeighbours(classes: Int32Array, order: readonly number[], place: number): boolean {
  let votes = 0;
  for (let step = 1; step <= NEIGHBOURS; step++) {
    // The nearest count for a little more, which settles a tie at the border of two classes.
    const weight = 1 + 1 / step;
    if (place >= step) votes += classes[order[place - step]] === classes[order[place]] ? weight : -weight;
    if (place + step < order.length)
      votes += classes[order[place + step]] === classes[order[place]] ? weight : -weight;
  }
  return votes >= 0;
}

function tryColumn(
  column: SourceColumn,
  runs: readonly number[][],
  classes: Int32Array,
  sizes: Map<number, number>,
): Trial {
  const order = runs.flat();
  const most = [...sizes.values()].reduce((a, b) => Math.max(a, b));
  let [hits, place, isCode] = [0, 0, column.isCategories];
  for (const run of runs) {
    if (run.length === 1) {
      hits += Number(
        column.isCategories
          ? sizes.get(classes[run[0]]) === most
          : agreesWithNeighbours(classes, order, place),
      );
    } else {
      const [[first, lead], [, next] = [0, 0]] = [...countsOf(classes, run)].sort((a, b) => b[1] - a[1]);
      // Without its own vote, a row of the leading class must still have the lead.
      hits += lead - 1 > next ? lead : 0;
      isCode ||= lead >= LEAST_MISSES && lead >= 0.9 * (sizes.get(first) as number);
    }
    place += run.length;
  }
  return { column, accuracy: hits / order.length, strength: (hits - most) / (order.length - most), isCode };
}

function leaksAmong(trials: readonly Trial[], mayBeMeasurement: boolean): Trial[] {
  const certain = trials.filter(({ isCode, strength }) => isCode && strength >= CERTAIN);
  const [first, second] = trials
    .filter((trial) => !certain.includes(trial))
    .sort((a, b) => b.strength - a.strength) as (Trial | undefined)[];
  const standsAlone =
    mayBeMeasurement &&
    first &&
    first.strength >= STRONG &&
    (second?.strength ?? 0) < Math.min(FAR_BEHIND, 1 - 3 * (1 - first.strength));
  return standsAlone ? [...certain, first] : certain;
}

/** A number for each row's class or set of labels, and then for each of a few labels. */
function targetsOf(
  Y: Target,
  rows: readonly number[],
  names: readonly string[],
): [name: string, classes: Int32Array][] {
  const numbered = (keyOf: (row: number) => unknown): Int32Array => {
    const numbers = new Map<unknown, number>();
    return Int32Array.from(
      rows.map(keyOf),
      (key) => numbers.get(key) ?? numbers.set(key, numbers.size).size - 1,
    );
  };
  if (!isMatrix(Y)) return [['the target', numbered((row) => Y[row])]];
  const labelsOf = (row: number): string =>
    Y.getRow(row)
      .flatMap((isOn, label) => (isOn ? label : []))
      .join();
  const singles = Y.columns > 1 && Y.columns <= FEW_LABELS ? indexRange(0, Y.columns) : [];
  return [
    ['the labels', numbered(labelsOf)],
    ...singles.map((label): [string, Int32Array] => [
      `the label ${show(names[label])}`,
      numbered((row) => Y.get(row, label)),
    ]),
  ];
}

/** `rows` are independent of each other, since a row's copy would make any column look telling. */
export function checkLeaks(
  { columns, hasText }: Features,
  Y: Target,
  labelNames: readonly string[],
  rows: readonly number[],
): Check[] {
  // The only feature is meant to tell the target.
  if (columns.length + Number(hasText) < 2) return [];
  const width = sum(columns.map(({ start, end }) => end - start));
  const count = Math.max(LEAST_SAMPLED, Math.min(MOST_SAMPLED, MOST_CELLS / width));
  const sample = new Random(0).shuffled(rows).slice(0, count);
  const targets = targetsOf(Y, sample, labelNames)
    .map(([name, classes], i) => {
      const sizes = countsOf(classes, indexRange(0, sample.length));
      return { name, classes, sizes, isWhole: i === 0, trials: [] as Trial[] };
    })
    .filter(({ sizes }) => [...sizes.values()].every((size) => size <= sample.length - LEAST_MISSES));
  if (targets.length === 0 || columns.length === 0) return [];
  for (const column of columns) {
    const runs = inRuns(valuesOf(column, sample));
    for (const { classes, sizes, trials } of targets) trials.push(tryColumn(column, runs, classes, sizes));
  }
  const warnings = new Map<string, Check>();
  for (const { name, trials, isWhole } of targets) {
    for (const { column, accuracy } of leaksAmong(trials, isWhole).filter(
      (leak) => !warnings.has(leak.column.name),
    )) {
      const text =
        `The column ${show(column.name)} alone tells ${name} in ${formatPercent(accuracy)} of the rows. ` +
        `If it is not known until the answer is, the score will not hold: leave it out with --ignore ${inShell(column.name)}.` +
        (namesMany(column, sample)
          ? ` If it names a customer, a patient or the like, give --groups ${inShell(column.name)} instead.`
          : '');
      warnings.set(column.name, { level: 'warning', text });
    }
  }
  const passed: Check = { level: 'passed', text: 'No single column gives the answer away.' };
  return warnings.size > 0 ? [...warnings.values()] : [passed];
}
