// What could make a held-out score wrong, looked for before any fit.
import { type Outputs, copiesAmong, groupBy, groupNumbers, joinGroups } from '@ortholearn/classifiers';
import {
  type Copies,
  type Label,
  type Target,
  classesOf,
  oneHot,
  countOf,
  formatCount,
  rowCount,
  show,
} from '@ortholearn/core';
import { indexRange, isMatrix, toSparse } from '@ortholearn/linalg';
import type { Check } from '@ortholearn/report';
import { showSome } from '@ortholearn/tables';
import type { AnyLoaded } from '../input.ts';
import { usageError } from '../setup.ts';
import { inShell, tell } from '../terminal.ts';
import { type Features, type SourceColumn, featuresOf, namesMany, valuesOf } from './features.ts';
import { checkLeaks } from './leaks.ts';

/** Which rows a split must keep together, and in order. */
export interface Ties {
  /** The user's groups joined with the copies. Each goes by its first row. */
  groups?: Int32Array | undefined;
  /** Whether the user gave groups, which may then be large and uneven. */
  hasGivenGroups?: boolean;
  copies?: Copies | undefined;
  times?: readonly number[] | undefined;
}

export interface Checked {
  ties: Ties;
  checks: Check[];
}

interface Settings {
  groups?: string | undefined;
  time?: string | undefined;
  columns?: unknown;
  method?: string | string[] | undefined;
  /** Names what makes the splits, if that is not free to keep copies together. */
  fixedBy?: string | undefined;
}

/** Fewer groups cannot show a leak, so all their rows are used. */
const LEAST_INDEPENDENT = 30;
const LEAST_RISING = 30;
/** The report's list stays short. */
const MOST_OF_A_KIND = 5;

const repeatsIn = (groups: Int32Array): number => groups.length - new Set(groups).size;

function describeCopies({ exact, near }: Copies, groups: Int32Array): string {
  const repeats = repeatsIn(groups);
  const kind = [...(exact.length > 0 ? ['copies'] : []), ...(near.length > 0 ? ['near copies'] : [])].join(
    ' or ',
  );
  const are = repeats > 1 ? `are ${kind} of other rows` : `is a ${kind.replace('ies', 'y')} of another`;
  return `${formatCount(repeats)} of the ${formatCount(groups.length)} rows ${are}`;
}

function checkCopies(
  copies: Copies,
  groups: Int32Array | undefined,
  areParted: boolean,
  { fixedBy }: Settings,
): Check {
  if (!groups) return { level: 'passed', text: 'No copies or near copies were found among the rows.' };
  const found = describeCopies(copies, groups);
  if (fixedBy)
    return {
      level: repeatsIn(groups) >= groups.length / 100 ? 'warning' : 'note',
      text: `${found}. ${fixedBy} makes its own splits, which may part them and so flatter the score.`,
    };
  const exception = areParted ? ', unless that would join two large groups' : '';
  return { level: 'note', text: `${found}. Every split keeps them on one side${exception}.` };
}

/** The id column, and features that seem to be ids, where rows that are not already together share a value. */
function checkIds(
  { ids }: Pick<AnyLoaded, 'ids'>,
  features: Features | undefined,
  rows: readonly number[],
): Check[] {
  const named = (features?.columns ?? []).filter((column) => namesMany(column, rows));
  const candidates = [
    ...(ids ? [{ name: ids.name, values: rows.map((row) => ids.values[row]) }] : []),
    ...named.map((column) => ({ name: column.name, values: [...valuesOf(column, rows)] })),
  ];
  return candidates.slice(0, MOST_OF_A_KIND).flatMap(({ name, values }): Check[] => {
    const filled = (values as unknown[]).filter((value) => value !== '' && !Number.isNaN(value));
    const distinct = new Set(filled).size;
    if (distinct === filled.length || distinct < 2) return [];
    const text =
      `${show(name)} repeats: ${countOf(filled.length, 'row')} have ${formatCount(distinct)} values of it. ` +
      `If new rows will have other values, the score may be too high: give --groups ${inShell(name)} to score on those.`;
    return [{ level: distinct <= 0.9 * filled.length ? 'warning' : 'note', text }];
  });
}

/** Ids with wide gaps look like a measurement that the file is sorted by, so they are not left out unasked. */
function checkRising({ columns }: Features, rows: number): Check[] {
  const isRising = ({ matrix, start }: SourceColumn): boolean => {
    const direction = Math.sign(matrix.get(1, start) - matrix.get(0, start));
    for (let row = 1; row < rows; row++) {
      const step = direction * (matrix.get(row, start) - matrix.get(row - 1, start));
      if (!(Number.isInteger(step) && step > 0)) return false;
    }
    return true;
  };
  const numbers =
    rows >= LEAST_RISING && columns.length > 1
      ? columns.filter(({ isCategories, isDate }) => !isCategories && !isDate)
      : [];
  return numbers
    .filter(isRising)
    .slice(0, MOST_OF_A_KIND)
    .map(({ name }) => ({
      level: 'warning',
      text:
        `The rows are in the order of ${show(name)}, a different whole number in each. If it only numbers them, it can flatter the score: ` +
        `leave it out with --ignore ${inShell(name)}, or give --time ${inShell(name)}.`,
    }));
}

/** A model that is never shown a row's class cannot give it. */
function checkGroupsOfClasses({ groups, Y }: AnyLoaded<Target | undefined>): Check[] {
  if (!groups || !Y || isMatrix(Y)) return [];
  const isWithinOne = (rows: number[]): boolean => rows.every((row) => groups[row] === groups[rows[0]]);
  const lone = groupBy(Y.keys(), (row) => Y[row]).filter(isWithinOne);
  const rows = lone.flat().length;
  if (rows < Y.length / 10) return [];
  const text = `${countOf(rows, 'row')} are of classes that only one group has, such as ${show(Y[lone[0][0]])}. When that group is held out, the model cannot give its class.`;
  return [{ level: 'warning', text }];
}

const asLabels = (Y: Target): Outputs => ({
  labels: isMatrix(Y) ? toSparse(Y) : oneHot(Y, classesOf(Y)),
  isClasses: !isMatrix(Y),
});

/** Tells of what it finds, and gives all that it looked for to the report. */
export function checkRows(data: AnyLoaded<Target | undefined>, settings: Settings): Checked {
  const { labelNames, times, counters, Y = Array<number>(rowCount(data.X)).fill(0) } = data;
  const [rows, features] = [rowCount(data.X), featuresOf(data)];
  const outputs = { ...asLabels(Y), groups: groupNumbers(data.groups) };
  const copies = features && copiesAmong(features.views, outputs);
  const lists = copies ? [...copies.exact, ...copies.near] : [];
  const ofCopies = joinGroups({ labels: outputs.labels }, lists);
  const all = joinGroups(outputs, lists);
  const areParted = lists.some((list) => list.some((row) => all?.[row] !== all?.[list[0]]));
  const distinct = indexRange(0, rows).filter((row) => (ofCopies?.[row] ?? row) === row);
  // A value that holds for a whole group is one piece of evidence.
  const independent =
    all && new Set(all).size >= LEAST_INDEPENDENT
      ? groupBy(distinct, (row) => all[row]).map(([first]) => first)
      : distinct;

  const found: Check[] = [
    copies
      ? checkCopies(copies, ofCopies, areParted, settings)
      : {
          level: 'note',
          text: 'Only the pipeline can read these records, so copies and leaks were not looked for.',
        },
    ...(data.groups ? [] : checkIds(data, features, distinct)),
    ...(settings.method === 'embedding' ? [] : checkGroupsOfClasses(data)),
    ...(features && !settings.columns ? checkRising(features, rows) : []),
    ...(times && all
      ? [
          {
            level: 'note',
            text: 'A later row is not scored if its copy, or a row of its group, came earlier.',
          } as const,
        ]
      : []),
    ...(features ? checkLeaks(features, Y, labelNames, independent).slice(0, MOST_OF_A_KIND) : []),
  ];
  for (const { level, text } of found) if (level !== 'passed') tell(`${level}: ${text}`);

  const told: (string | false | undefined)[] = [
    data.groups &&
      `The rows of each ${show(settings.groups)} are held out together, so the score is for new ones.`,
    times &&
      `The score is from training on earlier rows and testing on later ones, by ${show(settings.time)}.`,
    counters && `Left out for only counting the rows: ${showSome(counters)}.`,
  ];
  const groups = settings.fixedBy ? joinGroups(outputs, []) : all;
  return {
    ties: { groups, hasGivenGroups: data.groups !== undefined, copies, times },
    checks: [...found, ...told.flatMap((text): Check[] => (text ? [{ level: 'note', text }] : []))],
  };
}

/** For rows that nothing is fitted on, copies only widen the score's interval. */
function checkCopiesOfNewRows(data: AnyLoaded): Checked {
  const [features, outputs] = [featuresOf(data), asLabels(data.Y)];
  const copies = features && copiesAmong(features.views, outputs);
  const groups = copies && joinGroups(outputs, [...copies.exact, ...copies.near]);
  if (!groups) return { ties: {}, checks: [] };
  const text = `${describeCopies(copies, groups)}. They count in the score, but do not make it surer.`;
  return { ties: { groups }, checks: [{ level: 'note', text }] };
}

/** For the rows on which a saved model is scored. `known` is its classes, if it has any. */
export function checkNewRows(data: AnyLoaded, known: readonly Label[] | undefined): Checked {
  const { ties, checks } = checkCopiesOfNewRows(data);
  const names = new Set(known?.map(String));
  const unseen = known && Array.isArray(data.Y) ? data.Y.filter((label) => !names.has(String(label))) : [];
  const classes = `The model knows ${showSome(known ?? [])}, but not ${showSome([...new Set(unseen)])}.`;
  if (unseen.length === rowCount(data.X))
    throw usageError(`${classes} Write the classes as the training file did.`);
  if (unseen.length > 0)
    checks.push({
      level: 'warning',
      text: `${classes} So ${countOf(unseen.length, 'row')} can only be wrong.`,
    });
  for (const { level, text } of checks) tell(`${level}: ${text}`);
  return { ties, checks };
}
