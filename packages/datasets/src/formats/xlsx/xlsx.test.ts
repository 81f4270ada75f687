import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../index.ts';
import { asLists, expectRefusal, load, sampleFile } from '../../testing/files.ts';
import { sheetOf, workbookOf } from '../../testing/workbook.ts';
import { timeKindOf, timeOf } from './dates.ts';

const sample = async (name, options) => asLists(await loadDataset(sampleFile(name), options));
const read = (rows, options = {}, merges?) =>
  load('a.xlsx', workbookOf({ Data: sheetOf(rows, merges) }), { labels: false, missing: 'keep', ...options });
const error = (word) => `<c t="e"><v>${word}</v></c>`;

describe('a workbook with a chart, hidden sheets, a merged title and a tall header', () => {
  it('gives the visible table as it is shown', async () => {
    expect(await sample('owners.xlsx', { labels: 'tags' })).toMatchObject({
      X: [
        [1.234, 0.125],
        [8418, 1],
        [2.468, 0],
      ],
      Y: [
        [1, 1],
        [1, 1],
        [0, 1],
      ],
      featureNames: ['price', 'share'],
      ids: { values: ['one bold & <more>', 'two\nlines 😀 _x0041_', 'three'] },
      notes: expect.arrayContaining([expect.stringContaining("'Now', and not the hidden 'Old', 'Secret'")]),
    });
  });

  it('gives a hidden sheet that is named, and refuses the chart', async () => {
    expect((await sample('owners.xlsx', { labels: 'tags', sheet: 'Old' })).X).toEqual([[7, 7]]);
    expect((await sample('owners.xlsx', { labels: 'tags', sheet: 3 })).X).toEqual([[8, 8]]);
    await expectRefusal(
      sample('owners.xlsx', { labels: 'tags', sheet: 1 }),
      'INVALID_FILE',
      /'Chart': it is a chart/,
    );
  });
});

describe('dates', () => {
  it.each(['times-1900.xlsx', 'times-1904.xlsx', 'times-iso.xlsx'])(
    '%s has the times that were written',
    async (name) => {
      expect(await sample(name, { labels: false })).toMatchObject({
        ids: { values: ['2024-02-29', '2023-12-31T23:59:58.000Z', '07:05:00', '00:00:00', '1999-01-02'] },
        X: [[0.25], [0.75], [1.25], [1.75], [2.25]],
      });
    },
  );

  it.each([
    [
      'date',
      ['d-mmm-yy', '[$-F800]dddd\\,\\ mmmm\\ dd', 'yyyy"年"m"月"', 'm/d/yy h:mm AM/PM;@', 'YYYYMMDD', 'mmm'],
    ],
    ['time', ['h:mm AM/PM', 'mm:ss.00', '[$-409]hh:mm:ss']],
    ['duration', ['[h]:mm', '[Red][mm]:ss']],
    [
      undefined,
      [
        'General',
        '@',
        '0.0 "days"',
        '0.00E+00',
        '[Red]0',
        '0\\ \\m',
        '_-* #,##0_-',
        '[$$-409]0',
        '"yes";"no"',
      ],
    ],
  ])('tells the formats that mean %s', (kind, codes) => {
    expect(codes.map((code) => timeKindOf(164, code))).toEqual(codes.map(() => kind));
  });

  it('counts the first days of 1900 as Excel does, and leaves a number that is no date', () => {
    expect([1, 59, 61, 1e15].map((days) => timeOf(days, 'date', false))).toEqual([
      '1900-01-01',
      '1900-02-28',
      '1900-03-01',
      1e15,
    ]);
  });
});

it('keeps any number cell, whatever the text cells and `decimal` say', () => {
  const isKept = async (values, decimal) => {
    const rows = [['text', 'number'], ...values.map((value) => ['0,5', value])];
    expect((await read(rows, { decimal })).X).toEqual(values.map((value) => [0.5, value]));
  };
  const number = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: 1001, max: 9999 }).map((n) => n / 1000),
  );
  const numbers = fc.array(
    number.map((value) => value + 0),
    { minLength: 1 },
  );
  return fc.assert(fc.asyncProperty(numbers, fc.constantFrom(undefined, ','), isKept), {
    seed: 2,
    numRuns: 40,
  });
});

describe.each(['#N/A', '#REF!', '#DIV/0!', '#NAME?', '#NULL!', '#NUM!', '#VALUE!', '#SPILL!'])(
  '%s',
  (word) => {
    it.each([
      [
        'a workbook',
        workbookOf({
          Data: sheetOf([
            ['x', 'tags'],
            [error(word), 'a;b'],
            [2, error(word)],
            [3, null],
          ]),
        }),
      ],
      ['CSV', `x,tags\n${word},a;b\n2,${word}\n3,\n`],
    ])('is a missing value and a missing label in %s', async (_, content) => {
      expect((await load('a', content, { labels: false, columns: 'x', missing: 'keep' })).X).toEqual([
        [NaN],
        [2],
        [3],
      ]);
      await expectRefusal(
        load('a', content, { labels: 'tags', missing: 'keep' }),
        'INVALID_LABELS',
        /line 3.*missing/,
      );
    });
  },
);

describe('merged cells', () => {
  it('hold across named columns, and make no copy in an unnamed one', async () => {
    const rows = [
      ['a', 'b', 'wide', null],
      [1, null, 5, null],
      [null, null, 6, null],
    ];
    expect(await read(rows, {}, ['A2:B3', 'C1:D1', 'C2:D2', 'C3:D3'])).toMatchObject({
      X: [
        [1, 1, 5],
        [1, 1, 6],
      ],
      featureNames: ['a', 'b', 'wide'],
    });
  });

  it('leave two measurements under one merged name apart', async () => {
    const { featureNames } = await read(
      [
        ['size', null, 'c'],
        [1, 2, 3],
      ],
      {},
      ['A1:B1'],
    );
    expect(featureNames).toEqual(['size', 'column2', 'c']);
  });

  it('bring names down to the lower row of a header', async () => {
    const rows = [
      ['age', 'size', null, 'y'],
      [null, 'width', 'height', null],
      [1, 2, 3, 'u'],
      [4, 5, 6, 'v'],
    ];
    expect(await read(rows, { labels: undefined, target: 'y' }, ['A1:A2', 'B1:C1', 'D1:D2'])).toMatchObject({
      featureNames: ['age', 'width', 'height'],
      Y: ['u', 'v'],
    });
  });

  it('are refused where they overlap', () =>
    expectRefusal(
      read(
        [
          ['a', 'b'],
          [1, 2],
          [3, 4],
        ],
        {},
        ['A2:A3', 'A2:A3'],
      ),
      'INVALID_FILE',
      /overlap at the cell A2/,
    ));
});

it('reads a strict workbook with prefixes, UTF-16, pronunciations and some addresses left out', async () => {
  const type = 'http://purl.oclc.org/ooxml/officeDocument/relationships';
  const content = workbookOf(
    {},
    {
      'xl/workbook.xml':
        '<x:workbook><x:sheets><x:sheet name="A" sheetId="9" rel:id="a"/></x:sheets></x:workbook>',
      'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${type}/worksheet" Target="/xl/Data.xml"/>
      <Relationship Id="b" Type="${type}/sharedStrings" Target="../words.xml"/></Relationships>`,
      'words.xml': Buffer.from(
        '\ufeff<x:sst><x:si><x:t>id</x:t></x:si><x:si/><x:si>\n<x:t>東京</x:t><x:rPh><x:t>トウキョウ</x:t></x:rPh></x:si></x:sst>',
        'utf16le',
      ),
      'xl/data.xml': `<x:worksheet><x:sheetData>
      <x:row r="3"><x:c r="C3" t="s"><x:v>0</x:v></x:c><x:c t="str"><x:v>x</x:v></x:c></x:row>
      <x:row><x:c/><x:c t="s"><x:v>1</x:v></x:c><x:c t="s"><x:v>2</x:v></x:c><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c></x:row>
      <x:row><x:c r="C5" t="inlineStr"><x:is><x:r><x:t>&#128512;</x:t></x:r><x:r><x:t><![CDATA[<b>]]></x:t></x:r></x:is></x:c><x:c><x:v>1E-3</x:v></x:c></x:row>
      </x:sheetData></x:worksheet>`,
    },
  );
  expect(await load('a.xlsx', content, { labels: false })).toMatchObject({
    X: [[2], [0.001]],
    ids: { values: ['東京', '😀<b>'] },
  });
});

it.each(['<c t="s"><v>99</v></c>', '<c><v>1e999</v></c>', '<c t="d"><v>soon</v></c>'])(
  'refuses %s only in a column that is used',
  async (cell) => {
    const rows = [
      ['a', 'b'],
      [1, 2],
      [3, cell],
    ];
    expect((await read(rows, { columns: 'a' })).X).toEqual([[1], [3]]);
    await expectRefusal(read(rows), 'INVALID_FILE', /line 3, column 'b': the cell is damaged/);
  },
);

it.each(['<sheetData><row><c><v>1</v></row></sheetData>', '<sheetData><row><c r="1A"/></row></sheetData>'])(
  'refuses the sheet %s',
  (sheet) =>
    expectRefusal(
      load('a.xlsx', workbookOf({ Data: sheet }), { labels: false }),
      'INVALID_FILE',
      /workbook is damaged/,
    ),
);

it('leaves out a far cell, and names it if it is not blank', async () => {
  const rows = (text) => [['a', 'b'], [1, 2], [3, 4], [`<c r="XFD1048576" t="str"><v>${text}</v></c>`]];
  const X = [
    [1, 2],
    [3, 4],
  ];
  expect(await read(rows(' '))).toMatchObject({ X, notes: [] });
  expect(await read(rows('x'))).toMatchObject({ X, notes: [expect.stringContaining('XFD1048576')] });
});

it('tells of formulas without a saved value', async () => {
  const { notes } = await read([
    ['a', 'b'],
    [1, 2],
    [3, '<c><f>A3</f><v/></c>'],
  ]);
  expect(notes[0]).toContain('no value is saved for 1 formula, the first in B3');
});

it('reads an unnamed column that is first filled late', async () => {
  const { X } = await read([['a'], ...Array.from({ length: 300 }, () => [1]), [2, 3]]);
  expect([X[0], X[300]]).toEqual([
    [1, NaN],
    [2, 3],
  ]);
});

it('joins columns of one name', async () => {
  const rows = [
    ['x', 'tag', 'tag'],
    [1, 'oak', 2024],
    [2, 'oak', null],
  ];
  expect(await read(rows, { labels: 'tag' })).toMatchObject({
    labelNames: ['2024', 'oak'],
    Y: [
      [1, 1],
      [0, 1],
    ],
  });
});
