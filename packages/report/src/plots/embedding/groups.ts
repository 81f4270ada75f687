// Rows are grouped by label set (the label powerset) or by class.
import { type Label, type Target, requireLabelSets, targetRows } from '@ortholearn/core';
import { isMatrix, storedColumns } from '@ortholearn/linalg';
import { namesFor } from '../../checks.ts';
import { compareNames } from '../../numbers.ts';

export interface Group {
  readonly name: string;
  readonly rows: number[];
  /** How many labels the set has. A class counts as one. */
  readonly size: number;
}

/** The order of a legend: single labels before their combinations, and then by name. */
export const compareGroups = (a: Group, b: Group): number => a.size - b.size || compareNames(a.name, b.name);

/** The most frequent first. */
export function groupsOf(owner: string, target: Target, labelNames?: readonly string[]): Group[] {
  const sets = isMatrix(target) ? requireLabelSets(owner, target) : undefined;
  const names = sets ? namesFor(owner, 'label', sets.columns, labelNames) : [];
  const groups = new Map<string, Group>();
  for (let row = 0; row < targetRows(target); row++) {
    const labels = sets && Array.from(storedColumns(sets, row));
    const key = String(labels ?? (target as readonly Label[])[row]);
    const name =
      labels?.length === 0 ? 'no label' : (labels?.map((label) => names[label]).join(' + ') ?? key);
    const group = groups.get(key) ?? { name, rows: [], size: labels?.length ?? 1 };
    groups.set(key, group);
    group.rows.push(row);
  }
  return [...groups.values()].sort((a, b) => b.rows.length - a.rows.length);
}
