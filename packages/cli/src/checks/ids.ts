// Columns that name or number the rows, or the groups that they belong to.
import { groupBy } from '@ortholearn/classifiers';
import { type Target, countOf, formatCount, show } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import type { Check } from '@ortholearn/report';
import type { AnyLoaded } from '../input.ts';
import { inShell } from '../terminal.ts';
import { type Features, type SourceColumn, namesMany, valuesOf } from './features.ts';

/** Fewer rows may be in order by chance. */
const LEAST_RISING = 30;

/** The id column, and features that seem to be ids, where rows that are not already together share a value. */
export function checkIds(
  { ids }: Pick<AnyLoaded, 'ids'>,
  features: Features | undefined,
  rows: readonly number[],
): Check[] {
  const named = (features?.columns ?? []).filter((column) => namesMany(column, rows));
  const candidates = [
    ...(ids ? [{ name: ids.name, values: rows.map((row) => ids.values[row]) }] : []),
    ...named.map((column) => ({ name: column.name, values: [...valuesOf(column, rows)] })),
  ];
  return candidates.flatMap(({ name, values }): Check[] => {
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
export function checkRising({ columns }: Features, rows: number): Check[] {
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

    .map(({ name }) => ({
      level: 'warning',
      text:
        `The rows are in the order of ${show(name)}, a different whole number in each. If it only numbers them, it can flatter the score: ` +
        `leave it out with --ignore ${inShell(name)}, or give --time ${inShell(name)}.`,
    }));
}

/** A model that is never shown a row's class cannot give it. */
export function checkGroupsOfClasses({ groups, Y }: AnyLoaded<Target | undefined>): Check[] {
  if (!groups || !Y || isMatrix(Y)) return [];
  const isWithinOne = (rows: number[]): boolean => rows.every((row) => groups[row] === groups[rows[0]]);
  const lone = groupBy(Y.keys(), (row) => Y[row]).filter(isWithinOne);
  const rows = lone.flat().length;
  if (rows < Y.length / 10) return [];
  const text = `${countOf(rows, 'row')} are of classes that only one group has, such as ${show(Y[lone[0][0]])}. When that group is held out, the model cannot give its class.`;
  return [{ level: 'warning', text }];
}
