// A checkpoint redoes a RecordEncoder's work only on records whose features have been corrected.
import { isPlainObject } from '@ortholearn/core';
import { LIMITS } from '../limits.ts';
import { tidyName } from '../table/names.ts';
import { hasOtherSpaces } from '../text/text-features.ts';
import { isDateOrAmount } from '../values/written-features.ts';
import type { FieldPlan } from './field-plan.ts';

/** At revision 0, dates and amounts were refused or taken for categories, and a text's kind of spacing changed its terms. */
function holdsCorrectedValue(value: unknown, depth = 0): boolean {
  if (typeof value === 'string') return isDateOrAmount(value.trim()) || hasOtherSpaces(value.trim());
  const parts = Array.isArray(value) ? value : isPlainObject(value) ? Object.values(value) : [];
  return (
    value instanceof Date ||
    (depth <= LIMITS.jsonDepth && parts.some((part) => holdsCorrectedValue(part, depth + 1)))
  );
}

export function readsCorrectedValue(items: readonly unknown[], plan: FieldPlan): boolean {
  if (!items.every(isPlainObject)) return holdsCorrectedValue(items);
  const isRead = plan.readerOf(items);
  return items.some((record) =>
    Object.entries(record).some(([key, value]) => isRead(tidyName(key), 1) && holdsCorrectedValue(value)),
  );
}
