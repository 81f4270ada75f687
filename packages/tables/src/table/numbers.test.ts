import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plainNumber, writtenNumber } from './numbers.ts';

it('rounds every spelling exactly as Number does', () => {
  const spelling = fc.stringMatching(/^[+-]?[0-9]{1,12}(\.[0-9]{0,12})?([eE][+-]?[0-9]{1,2})?$/);
  fc.assert(
    fc.property(spelling, (text) => {
      expect(plainNumber(`9,${text},9`, 2, 2 + text.length)).toBe(Number(text));
      expect(writtenNumber(text.replace('.', ','), ',')).toBe(Number(text));
    }),
    { seed: 1, numRuns: 3000 },
  );
});

it.each([
  '',
  '-',
  '.',
  '1e',
  'e1',
  '0x1f',
  'Infinity',
  '1e999',
  '1.2.3',
  '1_000',
  '12,34',
  '1,234 567',
  '10²',
])('%j is no number', (text) => expect(writtenNumber(text, '.')).toBeNaN());

it('takes thousands only where the decimal mark is known', () => {
  expect(writtenNumber('1,234')).toBeNaN();
  expect([writtenNumber('1,234', '.'), writtenNumber('1,234', ',')]).toEqual([1234, 1.234]);
  expect([writtenNumber('−1.234.567,5', ','), writtenNumber('1\u00a0234,5', ',')]).toEqual([
    -1234567.5, 1234.5,
  ]);
});
