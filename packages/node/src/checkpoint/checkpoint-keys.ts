// A result is keyed on all that it depends on, the code that computed it included. That counts by revisions
// and not by the version, so that an upgrade redoes only the work whose result it has corrected.
import { type Data, REVISION, hasMethod, isBuiltIn, matricesOf } from '@ortholearn/core';
import { hasExtremeScales, isMatrix } from '@ortholearn/linalg';
import type { Job } from '@ortholearn/model-selection';
import { fingerprint } from './fingerprint.ts';

function revisionOf(part: object, X: Data): number {
  const own = REVISION in part ? (part[REVISION] as (X: Data) => number)(X) : 0;
  // At revision 0 a user's scorer could get stale answers, and a user's fitTransform was not called.
  const isUsers = !isBuiltIn(part) && (hasMethod(part, 'score') || hasMethod(part, 'fitTransform'));
  return own + Number(isUsers);
}

export function checkpointKeys({ data, plan }: Job): { job: string; candidates: string[] } {
  const { candidates, ...settings } = plan;
  const keyOf = (value: unknown): string => fingerprint(value, (part) => revisionOf(part, data.X));
  // At revision 0 many steps were wrong on data of extreme scales.
  const isExtreme = [...matricesOf(data.X), data.Y].filter(isMatrix).some(hasExtremeScales);
  return {
    job: keyOf({ data, ...settings, ...(isExtreme && { revision: 1 }) }),
    candidates: candidates.map((candidate) => keyOf(candidate).slice(0, 32)),
  };
}
