// Orders and groups candidates so that shared work is found in the cache. It knows no estimator: only
// that a pipeline's earlier steps feed its later ones, and that a larger number's work may hold a smaller's.
import { Pipeline, identityOf } from '@ortholearn/core';
import type { Candidate, Plan, Task } from './job.ts';

/** Keeps a task small enough to be a unit of progress, of checkpoints and of sharing out. */
const MAX_GROUP = 16;

function groupsOf({ estimator, candidates }: Plan): number[][] {
  const steps = estimator instanceof Pipeline ? Object.keys(estimator.steps) : [];
  const depthOf = (key: string): number => steps.indexOf(key.split('__')[0]);
  const keys = [...new Set(candidates.flatMap((candidate) => Object.keys(candidate)))].sort(
    (a, b) => depthOf(a) - depthOf(b),
  );

  const firstSeen = new Map<string, number>();
  const rankOf = (value: unknown): number => {
    if (typeof value === 'number') return -value;
    const identity = identityOf(value);
    return firstSeen.get(identity) ?? firstSeen.set(identity, firstSeen.size + 1).size;
  };
  const ranks = candidates.map((candidate) => keys.map((key) => rankOf(candidate[key])));
  const order = [...candidates.keys()].sort((a, b) =>
    ranks[a].reduce((first, rank, i) => first || rank - ranks[b][i], 0),
  );

  const earlyKeys = keys.filter((key) => depthOf(key) < steps.length - 1);
  const sharesStart = (a: Candidate, b: Candidate): boolean => earlyKeys.every((key) => a[key] === b[key]);
  const groups: number[][] = [];
  for (const index of order) {
    const last = groups.at(-1);
    if (last && last.length < MAX_GROUP && sharesStart(candidates[last[0]], candidates[index]))
      last.push(index);
    else groups.push([index]);
  }
  return groups;
}

/** The tasks that remain, fold by fold. */
export function tasksOf(plan: Plan, isDone: (fold: number, candidate: number) => boolean): Task[] {
  const groups = groupsOf(plan);
  return plan.folds
    .flatMap((_, fold) =>
      groups.map((group) => ({ fold, candidates: group.filter((candidate) => !isDone(fold, candidate)) })),
    )
    .filter(({ candidates }) => candidates.length > 0)
    .map((task, id) => ({ id, ...task }));
}
