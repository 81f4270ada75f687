// What could make a held-out score wrong, looked for before any fit.
import { type Outputs, copiesAmong, groupBy, groupNumbers, joinGroups } from '@ortholearn/classifiers';
import {
  type Copies,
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
import { endsInId, showSome } from '@ortholearn/tables';
import type { AnyLoaded } from '../input.ts';
import { inShell, tell } from '../terminal.ts';
import { type Features, featuresOf, valuesOf } from './features.ts';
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
  /** Names what makes the splits, if that is not free to keep copies together. */
  fixedBy?: string | undefined;
}

/** A feature with fewer values than this is more likely a category than a name, whatever it is called. */
const LEAST_IDS = 10;
/** Fewer groups cannot show a leak, so all their rows are used. */
const LEAST_INDEPENDENT = 30;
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

/** The id column, and features that are named as ids, where rows that are not already together share a value. */
function checkIds(
  { ids }: Pick<AnyLoaded, 'ids'>,
  features: Features | undefined,
  rows: readonly number[],
): Check[] {
  const named = (features?.columns ?? []).filter(({ name }) => endsInId(name));
  const candidates = [
    ...(ids ? [{ name: ids.name, values: rows.map((row) => ids.values[row]), isFeature: false }] : []),
    ...named.map((column) => ({ name: column.name, values: [...valuesOf(column, rows)], isFeature: true })),
  ];
  return candidates.slice(0, MOST_OF_A_KIND).flatMap(({ name, values, isFeature }): Check[] => {
    const filled = (values as unknown[]).filter((value) => value !== '' && !Number.isNaN(value));
    const distinct = new Set(filled).size;
    if (distinct === filled.length || distinct < (isFeature ? LEAST_IDS : 2)) return [];
    const text =
      `${show(name)} repeats: ${countOf(filled.length, 'row')} have ${formatCount(distinct)} values of it. ` +
      `If new rows will have other values, the score may be too high: give --groups ${inShell(name)} to score on those.`;
    return [{ level: distinct <= 0.9 * filled.length ? 'warning' : 'note', text }];
  });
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
export function checkNewRows(data: AnyLoaded): Checked {
  const [features, outputs] = [featuresOf(data), asLabels(data.Y)];
  const copies = features && copiesAmong(features.views, outputs);
  const groups = copies && joinGroups(outputs, [...copies.exact, ...copies.near]);
  if (!groups) return { ties: {}, checks: [] };
  const text = `${describeCopies(copies, groups)}. They count in the score, but do not make it surer.`;
  tell(`note: ${text}`);
  return { ties: { groups }, checks: [{ level: 'note', text }] };
}
