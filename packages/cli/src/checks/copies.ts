// The copies among a file's rows, and what is said of them.
import { type Outputs, copiesAmong, joinGroups } from '@ortholearn/classifiers';
import { type Copies, type Target, classesOf, formatCount, oneHot } from '@ortholearn/core';
import { isMatrix, toSparse } from '@ortholearn/linalg';
import type { Check } from '@ortholearn/report';
import type { Features } from './features.ts';

export interface FoundCopies {
  copies: Copies;
  /** The exact ones and the near ones. */
  lists: number[][];
  /** Each row's group of copies. Undefined if there are none. */
  groups: Int32Array | undefined;
}

export const asLabels = (Y: Target): Outputs => ({
  labels: isMatrix(Y) ? toSparse(Y) : oneHot(Y, classesOf(Y)),
  isClasses: !isMatrix(Y),
});

export function copiesIn({ views }: Features, Y: Target): FoundCopies {
  const outputs = asLabels(Y);
  const copies = copiesAmong(views, outputs);
  const lists = [...copies.exact, ...copies.near];
  return { copies, lists, groups: joinGroups(outputs, lists) };
}

const repeatsIn = (groups: Int32Array): number => groups.length - new Set(groups).size;

export function describeCopies({ exact, near }: Copies, groups: Int32Array): string {
  const repeats = repeatsIn(groups);
  const kind = [...(exact.length > 0 ? ['copies'] : []), ...(near.length > 0 ? ['near copies'] : [])].join(
    ' or ',
  );
  const are = repeats > 1 ? `are ${kind} of other rows` : `is a ${kind.replace('ies', 'y')} of another`;
  return `${formatCount(repeats)} of the ${formatCount(groups.length)} rows ${are}`;
}

/** `heldOutTogether` has the user's groups too. `fixedBy` names what makes the splits, if we do not. */
export function checkCopies(
  { copies, lists, groups }: FoundCopies,
  heldOutTogether: Int32Array | undefined,
  fixedBy: string | undefined,
): Check {
  if (!groups) return { level: 'passed', text: 'No copies or near copies were found among the rows.' };
  const found = describeCopies(copies, groups);
  if (fixedBy)
    return {
      level: repeatsIn(groups) >= groups.length / 100 ? 'warning' : 'note',
      text: `${found}. ${fixedBy} makes its own splits, which may part them and so flatter the score.`,
    };
  const areParted = lists.some((list) => new Set(list.map((row) => heldOutTogether?.[row])).size > 1);
  const exception = areParted ? ', unless that would join two large groups' : '';
  return { level: 'note', text: `${found}. Every split keeps them on one side${exception}.` };
}
