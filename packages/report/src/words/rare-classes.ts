// How a model does on a rare class, in plain words.
import { formatCount, show } from '@ortholearn/core';
import { formatPercent } from '../numbers.ts';
import { formatValue } from './scores.ts';

export interface Catch {
  /** The rows that were given the class, and those of them that have it. */
  given: number;
  found: number;
}

export interface RareClass extends Catch {
  name: string;
  /** The rows that have it, among `allRows`. */
  rows: number;
  allRows: number;
  rocAuc: number | undefined;
  /** The same if the model were tuned for macro-F1. */
  retuned: Catch | undefined;
}

/** Tuning is worth naming if it finds this much more of a class. */
const WORTHWHILE_GAIN = 0.1;
/** Chance gives a ROC AUC this many deviations over a half about once in forty times. */
const DEVIATIONS = 2;

/** Whether the probabilities set the class apart better than chance would, by the Mann-Whitney test. */
export const isRankedWell = ({ rocAuc = 0, rows, allRows }: RareClass): boolean =>
  rocAuc > 0.5 + DEVIATIONS * Math.sqrt((allRows + 1) / (12 * rows * (allRows - rows)));

function describeCatch({ name, rows, allRows, given, found, rocAuc }: RareClass): string {
  const precision =
    given === 0
      ? 'since it gives that answer for no row'
      : `and is right in ${formatPercent(found / given)} of the ${formatCount(given)} that it calls so`;
  return [
    `${show(name)} is rare, with ${formatPercent(rows / allRows)} of the rows.`,
    `The model finds ${formatCount(found)} of ${formatCount(rows)} (recall ${formatPercent(found / rows)}), ${precision}${given === 0 ? '' : ' (precision)'}.`,
    ...(rocAuc === undefined ? [] : [`Its ROC AUC is ${formatValue(rocAuc)}, where chance has 0.5.`]),
  ].join(' ');
}

/** A paragraph for each class. `retuning` says how to tune for macro-F1, unless that was done. */
export function describeRareClasses(classes: readonly RareClass[], retuning: string | undefined): string[] {
  return classes.map((each) => {
    const { retuned, found, rows } = each;
    if (!retuning || !retuned || !isRankedWell(each) || retuned.found < found + WORTHWHILE_GAIN * rows)
      return describeCatch(each);
    const precision = formatPercent(retuned.found / retuned.given);
    return `${describeCatch(each)} With ${retuning} it would find about ${formatCount(retuned.found)}, and be right in ${precision}.`;
  });
}
