// Expected moments are written in ISO 8601, and read by the runtime's own parser.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { instantOf, parseDate } from './dates.ts';

const read = (text, order = 'dmy') => {
  const date = parseDate(text);
  return date && new Date(1000 * instantOf(date, order as never)).toISOString();
};

it.each(
  Object.entries({
    '2023-03-07T00:00Z': [
      '2023-03-07',
      '2023/3/7',
      '2023.03.07',
      '2023. 3. 7.',
      '7/3/2023',
      '07-03-23',
      '07.03.2023',
      '7. 3. 2023',
      'March 7, 2023',
      'Mar. 7th, 2023',
      '7 March 2023',
      '07-Mar-23',
      '07MAR2023',
      '2023-Mar-07',
      "7 Mar '23",
      'Tuesday, March 7, 2023',
      'Tue 07/03/2023',
      '7. März 2023',
      'mar. 7 mars 2023',
      '7 de marzo de 2023',
      '7 de março de 2023',
      '7 maart 2023',
      '2023年03月07日',
      '２０２３年３月７日',
      '2023年3月7日(火)',
      '2023년 3월 7일',
      '2023-03-07 00:00:00',
      '7/3/2023 12:00:00 AM',
    ],
    '2023-03-07T15:04Z': [
      '2023-03-07T15:04',
      '2023-03-07 15:04:00.000000',
      '2023-03-07T15:04:00Z',
      '2023-03-07 15:04:00 UTC',
      '2023-03-07T16:04:00+01:00',
      '2023-03-07 20:34:00+0530',
      '2023-03-07 07:04:00-08',
      '20230307T150400Z',
      '2023-03-08T00:04+09:00[Asia/Tokyo]',
      '07/Mar/23 3:04 PM',
      '07/Mar/2023:15:04:00 +0000',
      '7/3/23, 3:04\u202fpm',
      'March 7, 2023 at 3:04 p.m.',
      'Tue, 07 Mar 2023 15:04:00 GMT',
      'Tue Mar 07 15:04:00 +0000 2023',
      'Tue Mar 07 07:04:00 PST 2023',
      'Tue Mar  7 15:04:00 2023',
      '07.03.2023, 15:04 Uhr',
      '15:04 07/03/2023',
      '07-MAR-23 03.04.00.000000 PM',
      '7.3.2023 15.04',
      '07/03/2023 15h04',
      '2023:03:07 15:04:00',
      '2023-03-07 08:04:00 -0700 MST',
      '[07/Mar/2023:08:04:00 -0700]',
      'Tue Mar 07 2023 16:04:00 GMT+0100 (Central European Standard Time)',
      '2023年3月7日 15時04分',
      '2023/3/7 下午3:04',
      '2023. 3. 7. 오후 3:04',
    ],
    '2023-03-07T15:00Z': ['7/3/2023 3 PM', 'March 7, 2023, 3pm'],
    '2023-03-01T00:00Z': ['2023-03', '03/2023', 'Mar-2023', 'March 2023', '2023年3月'],
    '1970-01-01T15:04Z': ['15:04', '15:04:00', '3:04 PM', '3:04pm'],
    '1950-01-31T00:00Z': ['31/01/50'],
    '2049-01-31T00:00Z': ['31/01/49'],
    '0001-01-01T00:00Z': ['0001-01-01'],
  }).flatMap(([moment, spellings]) => spellings.map((text) => [text, moment])),
)('reads %s as %s', (text, moment) => {
  expect(read(text)).toBe(new Date(moment).toISOString());
});

it.each([
  '2023-02-29',
  '2023-13-01',
  '31/31/2023',
  '1.2.3',
  '1.2.10',
  '192.168.0.1',
  '555-123-4567',
  '12-34-56',
  '2023',
  '20230307',
  'May',
  'Dec-11',
  '7 March',
  'Mark 7 2023',
  '2023-03-07 25:00',
  '13:00 pm',
  '10:00-11:00',
  '2:1',
  '2023-03-07 15:04 IST',
  'due 2023-03-07',
  '2023-03-07 or later',
  '7 jui 2023',
])('takes %s for no date', (text) => {
  expect(parseDate(text)).toBeUndefined();
});

it('reads any moment back from the ways in which JavaScript prints it', () => {
  const inLocale = (locale, options) => (date) =>
    date.toLocaleString(locale, { timeZone: 'UTC', timeStyle: 'medium', ...options });
  const printers = [
    ['dmy', (date) => date.toISOString()],
    ['dmy', (date) => date.toUTCString()],
    ['mdy', inLocale('en-US', { dateStyle: 'full' })],
    ['mdy', inLocale('en-US', { dateStyle: 'short' })],
    ...['en-GB', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'ja', 'zh', 'ko'].map((locale) => [
      'dmy',
      inLocale(locale, { dateStyle: 'medium' }),
    ]),
  ] as [string, (date: Date) => string][];
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 2 ** 31 }), (seconds) => {
      const date = new Date(1000 * seconds);
      for (const [order, print] of printers)
        expect(read(print(date), order), print(date)).toBe(date.toISOString());
    }),
    { seed: 1 },
  );
});
