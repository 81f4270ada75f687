// Results may carry more fields than a plot reads, so only the named ones are checked.
import { type Constraint, isList, show } from '@ortholearn/core';
import { type ErrorCode, OrtholearnError } from '@ortholearn/linalg';

export const anyText: Constraint = { expected: 'a string', accepts: (value) => typeof value === 'string' };
export const anyList: Constraint = { expected: 'a list', accepts: isList };
export const anyObject: Constraint = {
  expected: 'an object',
  accepts: (value) => typeof value === 'object' && value !== null && !isList(value),
};
const filledList: Constraint = {
  expected: 'a list of one or more items',
  accepts: (value) => Array.isArray(value) && value.length > 0,
};

export function optional({ expected, accepts }: Constraint): Constraint {
  return { expected, accepts: (value) => value === undefined || accepts(value) };
}

/** `place` names the function and the value, as in "plotScores: results[2]". */
export function checkValue(place: string, value: unknown, { expected, accepts }: Constraint): void {
  if (accepts(value)) return;
  throw new OrtholearnError('INVALID_INPUT', `${place} must be ${expected}, but got ${show(value)}.`);
}

export function checkFields(place: string, value: unknown, fields: Record<string, Constraint>): void {
  checkValue(place, value, anyObject);
  for (const [name, constraint] of Object.entries(fields)) {
    checkValue(`${place}.${name}`, (value as Record<string, unknown>)[name], constraint);
  }
}

export function checkRecords(place: string, records: unknown, fields: Record<string, Constraint>): void {
  checkValue(place, records, filledList);
  for (const [i, record] of (records as unknown[]).entries()) checkFields(`${place}[${i}]`, record, fields);
}

/** The given names, checked to be `count`, or "feature 0", "feature 1", … */
export function namesFor(
  owner: string,
  noun: 'label' | 'view' | 'feature',
  count: number,
  names: readonly string[] | undefined,
): readonly string[] {
  if (names === undefined) return Array.from({ length: count }, (_, i) => `${noun} ${i}`);
  if (names.length === count) return names;
  throw new OrtholearnError(
    'SHAPE_MISMATCH',
    `${owner}: ${noun}Names must name each of the ${count} ${noun}s, but has ${names.length}.`,
  );
}

/** For `catch`: gives undefined for our errors with these codes, or with any if none is named. */
export function ignoring(...codes: ErrorCode[]): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof OrtholearnError && (codes.length === 0 || codes.includes(error.code))) return;
    throw error;
  };
}
