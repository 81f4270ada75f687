// A result is keyed on all that it depends on, the code that computed it included. That counts by revisions
// and not by the version, so that an upgrade redoes only the work whose result it has corrected.
import {
  type AnyData,
  ItemList,
  REVISION,
  hasMethod,
  isBuiltIn,
  matricesOf,
  show,
  tagsOf,
  warn,
} from '@ortholearn/core';
import { hasExtremeScales, isMatrix } from '@ortholearn/linalg';
import type { ScorerChoice } from '@ortholearn/metrics';
import type { Job } from '@ortholearn/model-selection';
import { fingerprint } from './fingerprint.ts';
import { isRevisedByGroups } from './groups-revision.ts';

function revisionOf(part: object, X: AnyData): number {
  const own = REVISION in part ? (part[REVISION] as (X: AnyData) => number)(X) : 0;
  // At revision 0 a user's scorer could get stale answers, and a user's fitTransform was not called.
  const isUsers = !isBuiltIn(part) && (hasMethod(part, 'score') || hasMethod(part, 'fitTransform'));
  return own + Number(isUsers);
}

/** Two instances that differ only in a private field would get one key. */
function warnOfPrivateFields(scorer: ScorerChoice): void {
  const isInstance = typeof scorer === 'object' && !hasMethod(scorer, 'getParams');
  if (!isInstance || !/\bthis\.#/.test(String(scorer.constructor))) return;
  warn(
    'ORTHOLEARN_PRIVATE_FIELDS',
    `A checkpoint cannot see the private fields of the scorer ${show(scorer.name)}, and would reuse its scores after they change. Give it a getParams method that returns them.`,
  );
}

export function checkpointKeys({ data, plan }: Job): { job: string; candidates: string[] } {
  plan.scoring.forEach(warnOfPrivateFields);
  const { candidates, ...settings } = plan;
  const keyOf = (value: unknown): string => fingerprint(value, (part) => revisionOf(part, data.X));
  // At revision 0 many steps were wrong on data of extreme scales.
  const isExtreme = [...(data.X instanceof ItemList ? [] : matricesOf(data.X)), data.Y]
    .filter(isMatrix)
    .some(hasExtremeScales);
  return {
    job: keyOf({
      data: { X: data.X, Y: data.Y, groups: data.groups },
      ...settings,
      ...(tagsOf(data.Y) && { tags: tagsOf(data.Y) }),
      ...(data.sampleWeight && { sampleWeight: data.sampleWeight }),
      ...(isExtreme && { revision: 1 }),
    }),
    candidates: candidates.map((candidate) => {
      const isRevised = data.groups && isRevisedByGroups(plan.estimator, candidate);
      return keyOf(isRevised ? [candidate, { revision: 1 }] : candidate).slice(0, 32);
    }),
  };
}
