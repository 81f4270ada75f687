import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { normalized } from './unicode.ts';

it("gives the runtime's own normal forms for any text without a very long run of marks", () => {
  const unit = fc.constantFrom(
    'e',
    'a',
    ' ',
    '\u0301',
    '\u0323',
    'é',
    'ｶ',
    '\uff9e',
    '\u1100',
    '\u1161',
    '😀',
  );
  fc.assert(
    fc.property(fc.string({ unit, minLength: 100, maxLength: 400 }), (text) => {
      expect([normalized(text), normalized(text, 'NFKC')]).toEqual([
        text.normalize(),
        text.normalize('NFKC'),
      ]);
    }),
    { seed: 1 },
  );
});

it('hands the runtime only short pieces of a long run of marks, and loses none of them', () => {
  const text = `x${'\u0301\u0323'.repeat(5000)}`;
  const spy = vi.spyOn(String.prototype, 'normalize');
  const result = normalized(text);
  const longest = Math.max(...spy.mock.contexts.map((piece) => String(piece).length));
  spy.mockRestore();
  expect(longest).toBeLessThan(200);
  expect(result.normalize()).toBe(text.normalize());
});
