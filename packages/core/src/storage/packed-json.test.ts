import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromPackedJson, toPackedJson } from './packed-json.ts';

const names = Array.from({ length: 10_000 }, (_, i) => `body:word=${10_000 + i}`);

describe('packed JSON', () => {
  it('gives back any strings of a long list, also after a passage through UTF-8', () => {
    const unit = fc.constantFrom('a', 'a'.repeat(30), '"', '\\', '\n', '(', '😀', '😁', '\ud83d');
    fc.assert(
      fc.property(fc.array(fc.string({ unit, maxLength: 4 })), fc.constantFrom('', '\x7f'), (odd, last) => {
        const data = { views: [{ terms: [...odd.sort(), ...names, last] }], few: odd };
        const json = new TextDecoder().decode(new TextEncoder().encode(toPackedJson(data)));
        expect(JSON.stringify(fromPackedJson(json))).toBe(JSON.stringify(data));
      }),
      { seed: 3, numRuns: 20 },
    );
  });

  it('takes about three characters for a name that differs from the last in one, and leaves a short list plain', () => {
    expect(toPackedJson({ names }).length).toBeLessThan(3.2 * names.length);
    const few = { names: names.slice(1) };
    expect(toPackedJson(few)).toBe(JSON.stringify(few));
  });
});
