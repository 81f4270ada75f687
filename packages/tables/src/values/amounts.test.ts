import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseAmount, valueOfAmount } from './amounts.ts';

const read = (text, decimal) => {
  const amount = parseAmount(text);
  return amount && [valueOfAmount(amount, decimal), amount.unit];
};

it.each([
  ['$8,418.50', '.', 8418.5, '$'],
  ['USD 12', '.', 12, '$'],
  ['-$5', '.', -5, '$'],
  ['$-5', '.', -5, '$'],
  ['($1,200.00)', '.', -1200, '$'],
  ['$ (7.25)', '.', -7.25, '$'],
  ['$ -', '.', 0, '$'],
  ['$.99', '.', 0.99, '$'],
  ['€110.5M', '.', 110_500_000, '€'],
  ['$1.2 million', '.', 1_200_000, '$'],
  ['$3 Billion', '.', 3e9, '$'],
  ['£1.1k', '.', 1100, '£'],
  ['6.607,50 €', ',', 6607.5, '€'],
  ['12,- EUR', ',', 12, '€'],
  ['R$ 1.234,56', ',', 1234.56, 'R$'],
  ["CHF 1'234.50", '.', 1234.5, 'CHF'],
  ['₹1,23,456.00', '.', 123_456, '₹'],
  ['Rs. 100', '.', 100, '₹'],
  ['１，２００円', '.', 1200, '円'],
  ['7%', '.', 0.07, '%'],
  ['−12,5 %', ',', -0.125, '%'],
  ['%31', '.', 0.31, '%'],
  ['(1,234.00)', '.', -1234, ''],
])('reads %s under the decimal mark %s as %d', (text, decimal, value, unit) => {
  expect(read(text, decimal)).toEqual([value, unit]);
});

it.each(['$0-$50', '<=50K', '50K', '5 kg', 'ABC 123', '$5 €', '--$5', '$', '$1,2,3', '10%+', '$5/month'])(
  'takes %s for no amount',
  (text) => expect(parseAmount(text)).toBeUndefined(),
);

it("reads any sum back from Intl's formats of money", () => {
  const formats = [
    ['en-US', 'USD', '.'],
    ['en-GB', 'GBP', '.'],
    ['en-IN', 'INR', '.'],
    ['de-CH', 'CHF', '.'],
    ['de-DE', 'EUR', ','],
    ['fr-FR', 'EUR', ','],
    ['nl-NL', 'EUR', ','],
    ['pt-BR', 'BRL', ','],
    ['sv-SE', 'SEK', ','],
    ['pl-PL', 'PLN', ','],
  ].flatMap(([locale, currency, decimal]) =>
    (['standard', 'accounting'] as const).map((currencySign) => ({
      format: new Intl.NumberFormat(locale, { style: 'currency', currency, currencySign }),
      decimal,
    })),
  );
  fc.assert(
    fc.property(fc.integer(), (cents) => {
      for (const { format, decimal } of formats)
        expect(read(format.format(cents / 100), decimal)?.[0], format.format(cents / 100)).toBe(cents / 100);
    }),
    { seed: 1 },
  );
});
