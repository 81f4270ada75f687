// What could make a held-out score wrong, looked for before any fit.
import { groupNumbers, joinGroups } from '@ortholearn/classifiers';
import { type Copies, type Target, rowCount, show } from '@ortholearn/core';
import { indexRange } from '@ortholearn/linalg';
import type { Check } from '@ortholearn/report';
import { showSome } from '@ortholearn/tables';
import type { AnyLoaded } from '../input.ts';
import { tell } from '../terminal.ts';
import { asLabels, checkCopies, copiesIn } from './copies.ts';
import { featuresOf } from './features.ts';
import { checkGroupsOfClasses, checkIds, checkRising } from './ids.ts';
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
/** The report's list stays short. */
const MOST_OF_A_KIND = 5;

/** Those that are false or undefined are left out. */
const notes = (...texts: (string | false | undefined)[]): Check[] =>
  texts.flatMap((text) => (text ? [{ level: 'note', text }] : []));

const firstsOf = (groups: Int32Array | undefined, rows: number): number[] =>
  indexRange(0, rows).filter((row) => (groups?.[row] ?? row) === row);

export function tellOf(checks: readonly Check[]): void {
  for (const { level, text } of checks) if (level !== 'passed') tell(`${level}: ${text}`);
}

/** Tells of what it finds, and gives all that it looked for to the report. */
export function checkRows(data: AnyLoaded<Target | undefined>, settings: Settings): Checked {
  const [rows, features] = [rowCount(data.X), featuresOf(data)];
  const { labelNames, times, counters, Y = Array<number>(rows).fill(0) } = data;
  const found = features && copiesIn(features, Y);
  const given = { ...asLabels(Y), groups: groupNumbers(data.groups) };
  const together = joinGroups(given, found?.lists ?? []);
  // A value that holds for a whole group is one piece of evidence.
  const [distinct, ofGroups] = [firstsOf(found?.groups, rows), firstsOf(together, rows)];
  const independent = ofGroups.length >= LEAST_INDEPENDENT ? ofGroups : distinct;

  const checks = [
    found
      ? [checkCopies(found, together, settings.fixedBy)]
      : notes('Only the pipeline can read these records, so copies and leaks were not looked for.'),
    data.groups ? [] : checkIds(data, features, distinct),
    settings.method === 'embedding' ? [] : checkGroupsOfClasses(data),
    features && !settings.columns ? checkRising(features, rows) : [],
    notes(times && together && 'A later row is not scored if its copy, or a row of its group, came earlier.'),
    features ? checkLeaks(features, Y, labelNames, independent) : [],
  ].flatMap((ofKind) => ofKind.slice(0, MOST_OF_A_KIND));
  tellOf(checks);

  // The reader's notes and the summary tell the terminal of these.
  const forReport = notes(
    data.groups &&
      `The rows of each ${show(settings.groups)} are held out together, so the score is for new ones.`,
    times &&
      `The score is from training on earlier rows and testing on later ones, by ${show(settings.time)}.`,
    counters && `Left out for only counting the rows: ${showSome(counters)}.`,
  );
  const groups = settings.fixedBy ? joinGroups(given, []) : together;
  return {
    ties: { groups, hasGivenGroups: data.groups !== undefined, copies: found?.copies, times },
    checks: [...checks, ...forReport],
  };
}
