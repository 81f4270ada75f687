// The checks on rows that a saved model is scored on. Nothing is fitted on them, so their copies only widen the interval.
import { type Label, type Target, countOf } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import type { Check } from '@ortholearn/report';
import { showSome } from '@ortholearn/tables';
import type { AnyLoaded } from '../input.ts';
import { usageError } from '../setup.ts';
import { type Checked, tellOf } from './checks.ts';
import { copiesIn, describeCopies } from './copies.ts';
import { featuresOf } from './features.ts';

function checkClasses(Y: Target, known: readonly Label[] | undefined): Check[] {
  if (!known || isMatrix(Y)) return [];
  const names = new Set(known.map(String));
  const unseen = Y.filter((label) => !names.has(String(label)));
  if (unseen.length === 0) return [];
  const fault = `The model knows ${showSome(known)}, but not ${showSome([...new Set(unseen)])}.`;
  if (unseen.length === Y.length) throw usageError(`${fault} Write the classes as the training file did.`);
  return [{ level: 'warning', text: `${fault} So ${countOf(unseen.length, 'row')} can only be wrong.` }];
}

/** `known` is the model's classes, if it has any. */
export function checkNewRows(data: AnyLoaded, known: readonly Label[] | undefined): Checked {
  const [checks, features] = [checkClasses(data.Y, known), featuresOf(data)];
  const found = features && copiesIn(features, data.Y);
  if (found?.groups) {
    const text = `${describeCopies(found.copies, found.groups)}. They count in the score, but do not make it surer.`;
    checks.push({ level: 'note', text });
  }
  tellOf(checks);
  return { ties: { groups: found?.groups }, checks };
}
