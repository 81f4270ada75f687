import { emitWarning, emitWarningNow } from '../platform.ts';
import { currentScope, withScope } from './scope.ts';
import type { Warning, WarningCode } from './warning-codes.ts';

export function warn(code: WarningCode, message: string, advice?: string): void {
  const collected = currentScope().warnings;
  if (collected === undefined) emitWarning(code, message, advice);
  else if (!collected.some((warning) => warning.code === code)) collected.push({ code, message, advice });
}

/** What one thread of a modest processor does in a second. */
const OPERATIONS_A_SECOND = 5e9;
const LEAST_SLOW_MINUTES = 3;
const announced = new Set<string>();

/** Tells of a long job once, and before it starts: a warning that waited for its end would be of no use. */
export function warnIfSlow(operations: number, job: string, advice: string): void {
  const minutes = operations / OPERATIONS_A_SECOND / 60;
  const kind = job.replace(/\d+/g, '');
  if (minutes < LEAST_SLOW_MINUTES || announced.has(kind)) return;
  announced.add(kind);
  const time =
    minutes < 120
      ? `${Number(minutes.toPrecision(1))} minutes`
      : `${Number((minutes / 60).toPrecision(1))} hours`;
  emitWarningNow('ORTHOLEARN_SLOW', `${job} will take roughly ${time} on one core. ${advice}`);
}

/** Holds back the warnings of `work`, keeping the first of each code in `warnings`. */
export function collectWarnings<T>(warnings: Warning[], work: () => T): T {
  return withScope({ warnings }, work);
}

/** Passes on the first warning of each code. */
export function warnOnce(warnings: readonly Warning[]): void {
  for (const [i, { code, message, advice }] of warnings.entries())
    if (warnings.findIndex((warning) => warning.code === code) === i) warn(code, message, advice);
}

export function withWarningsOnce<T>(work: () => T): T {
  const warnings: Warning[] = [];
  const result = collectWarnings(warnings, work);
  warnOnce(warnings);
  return result;
}
