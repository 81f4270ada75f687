// Rows are grouped by label set (the label powerset) or by class.
import { type Target, requireLabelSets } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import { namesFor } from '../../checks.ts';
import { compareNames } from '../../numbers.ts';

export interface Group {
  readonly name: string;
  readonly rows: number[];
  /** How many labels the set has. A class counts as one. */
  readonly size: number;
}

function groupRows(
  count: number,
  keyOf: (row: number) => string,
  nameOf = keyOf,
  sizeOf: (row: number) => number = () => 1,
): Group[] {
  const groups = new Map<string, Group>();
  for (let row = 0; row < count; row++) {
    const key = keyOf(row);
    const group = groups.get(key) ?? { name: nameOf(row), rows: [], size: sizeOf(row) };
    groups.set(key, group);
    group.rows.push(row);
  }
  return [...groups.values()].sort((a, b) => b.rows.length - a.rows.length);
}

/** The order of a legend: single labels before their combinations, and then by name. */
export const compareGroups = (a: Group, b: Group): number => a.size - b.size || compareNames(a.name, b.name);

/** The most frequent first. */
export function groupsOf(owner: string, target: Target, labelNames?: readonly string[]): Group[] {
  if (!isMatrix(target)) return groupRows(target.length, (row) => String(target[row]));
  const { rows, columns, rowStarts, columnIndices } = requireLabelSets(owner, target);
  const names = namesFor(owner, 'label', columns, labelNames);
  const labelsOf = (row: number) => Array.from(columnIndices.subarray(rowStarts[row], rowStarts[row + 1]));
  const nameOf = (labels: number[]) =>
    labels.length === 0 ? 'no label' : labels.map((label) => names[label]).join(' + ');
  return groupRows(
    rows,
    (row) => labelsOf(row).join(),
    (row) => nameOf(labelsOf(row)),
    (row) => labelsOf(row).length,
  );
}
