// Days since 1970 and weekdays are Python's: (date(2024, 1, 31) - date(1970, 1, 1)).days and isoweekday().
import { RecordEncoder, encodeRecords } from '@ortholearn/tables';
import { describe, expect, it } from 'vitest';
import { loadBatches } from './load-batches.ts';
import { expectRefusal, load, save } from './testing/files.ts';

const fileOf = (cells) => ['x,v', ...cells.map((cell, row) => `${row},"${cell}"`)].join('\n');
const read = (cells, options = {}) =>
  load('a.csv', fileOf(cells), { labels: false, missing: 'keep', ...options });
const valuesOf = async (cells, options = {}) => (await read(cells, options)).X.map(([, value]) => value);
const schemaOf = async (cells, options = {}) =>
  JSON.parse(JSON.stringify((await read(cells, options)).schema));

describe('dates', () => {
  it('give their time in days, month, weekday and hour, and a gap is a gap in each', async () => {
    const { X, featureNames, notes, missingCells } = await read([
      '2024-01-31 06:00',
      'NaT',
      'March 3, 2024 6:00 PM',
    ]);
    expect(featureNames).toEqual(['x', 'v:time', 'v:month', 'v:weekday', 'v:hour']);
    expect(X).toEqual([
      [0, 19_753.25, 1, 3, 6],
      [1, NaN, NaN, NaN, NaN],
      [2, 19_785.75, 3, 7, 18],
    ]);
    expect(missingCells).toBe(1);
    expect(notes.join()).toMatch(/read as dates, which give their time, month, weekday and hour/);
  });

  it.each([
    [
      ['2024-01-01', '2024-01-02'],
      ['v:time', 'v:weekday'],
    ],
    [
      ['2024-01-01', '2024-02-05'],
      ['v:time', 'v:month'],
    ],
    [
      ['Jan 2024', 'Feb 2024'],
      ['v:time', 'v:month'],
    ],
    [['09:30', '17:00'], ['v:time']],
    [['2024-01-01', 'January 1, 2024'], []],
    [
      ['2010-11', '2011-12'],
      ['v=2010-11', 'v=2011-12'],
    ],
  ])('such as %j give the features %j', async (cells, names) => {
    expect((await read(cells)).featureNames).toEqual(['x', ...names]);
  });

  it('are in the order that any one of them shows, however late', async () => {
    const early = Array.from({ length: 500 }, () => '01/02/2024');
    expect((await valuesOf([...early, '31/01/2024']))[0]).toBe(19_754);
    expect((await valuesOf([...early, '01/31/2024']))[0]).toBe(19_724);
  });

  it.each([
    [
      ['01/01/2024', '01/02/2024'],
      /line 3.*day first or the month first.*--date-order dmy or --date-order mdy/,
    ],
    [['24-01-15', '24-01-28'], /day first or the year first/],
  ])('are refused where %j could be in two orders, until dateOrder says', async (cells, message) => {
    await expectRefusal(read(cells), 'AMBIGUOUS_FILE', message);
    const dateOrder = cells[0].length === 8 ? 'ymd' : 'dmy';
    expect((await valuesOf(cells, { dateOrder }))[1]).toBe(dateOrder === 'dmy' ? 19_754 : 19_750);
  });

  it('are refused in two orders at once', () =>
    expectRefusal(
      read(['31/01/2024', '01/31/2024']),
      'INVALID_FILE',
      /'01\/31\/2024' cannot have the day first/,
    ));

  it('that can only have the year first are pointed to that order', () =>
    expectRefusal(read(['99/01/05', '98/01/05']), 'INVALID_FILE', /--date-order ymd/));

  it('keep the order of the training file in a new one, unless dateOrder says otherwise', async () => {
    const schema = await schemaOf(['01/31/2024', '02/01/2024']);
    expect(await valuesOf(['01/02/2024', '2024-01-31'], { schema })).toEqual([19_724, 19_753]);
    await expectRefusal(
      read(['31/01/2024'], { schema }),
      'INVALID_FILE',
      /no date with the month first.*--date-order dmy/,
    );
    expect(await valuesOf(['01/02/2024'], { schema, dateOrder: 'dmy' })).toEqual([19_754]);
  });

  it('keep the order that the first batch of a long file has shown', async () => {
    const schema = await schemaOf(['2024-01-01', '2024-03-05']);
    const file = save('long.csv', fileOf(['13/01/2024', ...Array(100_000).fill('01/02/2024')]));
    const batches = await loadBatches(file, schema, {}).toArray();
    expect(batches.length).toBeGreaterThan(1);
    // Thursday, 1 February.
    expect(batches.at(-1).X.getRow(0).slice(1)).toEqual([19_754, 2, 4]);
  });

  it('are refused in a new file if they are unclear, or no dates', async () => {
    const schema = await schemaOf(['2024-01-31', '2024-02-01']);
    await expectRefusal(read(['01/02/2024'], { schema }), 'AMBIGUOUS_FILE', /--date-order/);
    for (const cell of ['soon', '45322', '10:30'])
      await expectRefusal(read([cell], { schema }), 'INVALID_FILE', /line 2, column 'v'.*is not a date/);
  });

  it('stay categories where the option or a saved schema says so', async () => {
    const cells = ['May 1, 2024', 'May 2, 2024'];
    const schema = await schemaOf(cells, { categories: 'v' });
    expect((await read(cells.toReversed(), { schema })).X).toEqual([
      [0, 0, 1],
      [1, 1, 0],
    ]);
  });

  it('name the cell that keeps a column from being dates', async () => {
    const { notes } = await read(['2024-01-01', '2024-01-02', 'never']);
    expect(notes.join()).toMatch(
      /one-hot.*would be read as dates, but for cells such as 'never' \(.*line 4\)/,
    );
    await expectRefusal(
      read(['2023-02-28', '2023-02-29', '2023-03-01']),
      'AMBIGUOUS_FILE',
      /'2023-02-29' \(.*line 3\)/,
    );
  });

  it('as Date objects give the features of their text, in a RecordEncoder and by a schema', async () => {
    const texts = ['2024-01-31T06:00:00Z', '2024-03-03T19:00:00+01:00'];
    const records = texts.map((text, x) => ({ x, v: new Date(text) }));
    const { X, schema } = await read(texts);
    expect(new RecordEncoder().fitTransform(records).to2DArray()).toEqual(X);
    expect(encodeRecords(records, schema)).toEqual(new RecordEncoder().fitTransform(records));
  });

  it("take their order from a RecordEncoder's option, which its refusal names", () => {
    const records = [{ v: '01/02/2024' }, { v: '02/02/2024' }];
    expect(() => new RecordEncoder().fit(records)).toThrow(
      /record 0, field 'v'.*Set dateOrder to 'dmy' or 'mdy'/,
    );
    expect(new RecordEncoder({ dateOrder: 'dmy' }).fitTransform(records).get(0, 0)).toBe(19_754);
  });
});

describe('amounts', () => {
  it.each([
    [
      ['$8,418.00', '($5.50)', '0', '-', ''],
      [8418, -5.5, 0, NaN, NaN],
    ],
    [
      ['$1,250', '$950', '$12,000'],
      [1250, 950, 12_000],
    ],
    [
      ['1.250 €', '6607,50 €'],
      [1250, 6607.5],
    ],
    [
      ['31.0%', '6.125%', '0'],
      [0.31, 0.06125, 0],
    ],
    [
      ['1,200.50', '(300.25)'],
      [1200.5, -300.25],
    ],
  ])('such as %j are the numbers %j, with a note', async (cells, values) => {
    const { X, notes, featureNames } = await read(cells);
    expect([X.map(([, value]) => value), featureNames]).toEqual([values, ['x', 'v']]);
    expect(notes.join()).toMatch(/column 'v': read as (numbers|percentages)/);
  });

  it('are refused where the mark could be either, until decimal says', async () => {
    const cells = ['1.250 €', '950 €'];
    await expectRefusal(read(cells), 'AMBIGUOUS_FILE', /line 2.*decimals or thousands.*--decimal/);
    expect(await valuesOf(cells, { decimal: ',' })).toEqual([1250, 950]);
  });

  it('with decimal commas give a note on a bare 1.250, which decimal settles', async () => {
    const cells = ['1.250,50 €', '7', '1.250'];
    expect((await read(cells)).notes.join()).toMatch(/line 4, column 'v': read as 1.25, .*--decimal ,/);
    expect(await valuesOf(cells, { decimal: ',' })).toEqual([1250.5, 7, 1250]);
  });

  it('are refused with two decimal marks, two currencies, or plain numbers among percentages', async () => {
    await expectRefusal(read(['1,50 €', '1.50 €']), 'INVALID_FILE', /line 3.*decimal mark ','/);
    await expectRefusal(
      read(['$5', '$6', '€7']),
      'AMBIGUOUS_FILE',
      /amounts in \$, but for cells such as '€7'/,
    );
    await expectRefusal(read(['5%', '6%', '7']), 'AMBIGUOUS_FILE', /'7'|7 is a number/);
  });

  it('in a new file keep their mark and their unit, and may be plain numbers', async () => {
    const schema = await schemaOf(['6607,50 €', '12 €']);
    expect(await valuesOf(['1.250 €', 'EUR 3', '4.5'], { schema })).toEqual([1250, 3, 4.5]);
    await expectRefusal(read(['$3'], { schema }), 'INVALID_FILE', /not a number or an amount in €/);
  });

  it('in a new file are refused as a plain 31 where the training rows were at most 100%', async () => {
    const schema = await schemaOf(['31%', '100%']);
    expect(await valuesOf(['0.31', '31%'], { schema })).toEqual([0.31, 0.31]);
    await expectRefusal(read(['31'], { schema }), 'AMBIGUOUS_FILE', /no % sign/);
    expect(await valuesOf(['1.5'], { schema: await schemaOf(['31%', '250%']) })).toEqual([1.5]);
  });
});

it('a refusal of many unclear columns offers columns first, and names them all', async () => {
  const names = Array.from({ length: 11 }, (_, j) => `c${j}`);
  const lines = [['x', ...names], ...[1, 2].map((row) => [row, ...names.map(() => `${row} kg`)])];
  const content = lines.map((line) => line.join()).join('\n');
  await expectRefusal(
    load('wide.csv', content, { labels: false }),
    'AMBIGUOUS_FILE',
    /^[^\n(]*11 of its 12 columns are unclear\. Set columns \(--columns[^]*'c7'.*\nAlso unclear: 'c8', 'c9', 'c10'\.$/,
  );
  expect((await load('wide.csv', content, { labels: false, columns: 'x' })).X).toEqual([[1], [2]]);
});

it.each([[['COP26', 'COP27']], [['CAD-101', 'CAD-202']], [['10%', '5%', 'None']]])(
  'the recurring values %j only resemble amounts, and are categories',
  async (cells) => {
    expect((await read([...cells, ...cells])).featureNames).toEqual([
      'x',
      ...cells.map((cell) => `v=${cell}`),
    ]);
  },
);

it.each([
  [
    ['USD26', 'USD27'],
    [26, 27],
  ],
  [
    ['CAD26', 'CAD27.50'],
    [26, 27.5],
  ],
  [
    ['$26', 'None', '$27'],
    [26, NaN, 27],
  ],
])('the values %j are amounts', async (cells, values) => {
  expect(await valuesOf(cells)).toEqual(values);
});
