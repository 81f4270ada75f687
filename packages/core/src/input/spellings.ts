// Unicode spells "é" as one character, or as "e" and an accent. A tag or a class is the same in either spelling.
import { normalized } from '../unicode.ts';
import type { Label } from './types.ts';

function spellingsByComposed(names: Iterable<Label>): Map<string, string[]> {
  const spellings = new Map<string, string[]>();
  for (const name of new Set(names)) {
    if (typeof name !== 'string') continue;
    const composed = normalized(name);
    if (spellings.get(composed)?.push(name) === undefined) spellings.set(composed, [name]);
  }
  return spellings;
}

/**
 * The names that must be spelt otherwise, each with its new spelling. A name is spelt as `known` has it. Any
 * other stays as it is if it comes in one spelling, and is composed if it comes in several.
 */
export function respellings(names: Iterable<Label>, known: Iterable<Label> = []): Map<Label, string> {
  const ofKnown = spellingsByComposed(known);
  const changes = new Map<Label, string>();
  for (const [composed, given] of spellingsByComposed(names)) {
    const kept = ofKnown.get(composed) ?? (given.length === 1 ? given : [composed]);
    for (const name of given) if (!kept.includes(name)) changes.set(name, kept[0]);
  }
  return changes;
}
