import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { formatRow } from '../../index.ts';
import { LineScanner } from './line-scanner.ts';
import { expectRefusal, load } from '../../testing/files.ts';

const CLEAN = 'id,length,city,tag_rock,tag_€\n007,1200.5,Zürich,1,0\n008,-2.25,Paris,0,1\n009,3,Paris,1,1\n';
const SEMICOLONS = CLEAN.replaceAll(',', ';').replaceAll('.', ',');
const labelsAs = (yes, no) => CLEAN.replace(/,1(?=[,\n])/g, `,${yes}`).replace(/,0(?=[,\n])/g, `,${no}`);
const unlabelled = (text, options = {}) => load('a.csv', text, { labels: false, ...options });

describe('a table as people save it', () => {
  it.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16 and tabs': iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
      'UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16be'),
      'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      'separate accents': CLEAN.normalize('NFD'),
      gzip: gzipSync(CLEAN),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      'CR and no last line end': CLEAN.trim().replaceAll('\n', '\r'),
      'decimal commas': SEMICOLONS,
      'thousands points': SEMICOLONS.replace('1200', '1.200'),
      'thousands commas': CLEAN.replace('1200.5', '"1,200.5"'),
      'a sep line': `sep=;\n${SEMICOLONS}`,
      'empty rows': CLEAN.replaceAll('\n', '\n\n , ,,,\n'),
      'a title': `Songs, 2024\n\n${CLEAN}`,
      'a padded title': `Songs;;;;\nRows;3;;;\n;;;;\n${SEMICOLONS}`,
      'quotes everywhere': CLEAN.replace(/[^,\n]+/g, '"$&"'),
      spaces: CLEAN.replaceAll(',', ' , '),
      'an empty last column': CLEAN.replaceAll('\n', ',\n'),
      "pandas' index": CLEAN.replace(/^(?=.)/gm, (_, at) => (at ? `${at},` : ',')),
      'true and false': labelsAs('TRUE', 'false'),
      'yes and no': labelsAs('Yes', 'no'),
      '±1': labelsAs('+1', '-1'),
      '1.0 and 0.0': labelsAs('1.0', '0.0'),
    }),
  )('with %s', async (_, content) => {
    expect(await load('a.csv', content, { labels: 'TAG_*' })).toMatchObject({
      X: [
        [1200.5, 0, 1],
        [-2.25, 1, 0],
        [3, 1, 0],
      ],
      Y: [
        [1, 0],
        [0, 1],
        [1, 1],
      ],
      featureNames: ['length', 'city=Paris', 'city=Zürich'],
      labelNames: ['tag_rock', 'tag_€'],
      ids: { name: 'id', values: ['007', '008', '009'] },
    });
  });

  it('says what it guessed and skipped', async () => {
    const { notes } = await load('a.csv', iconv.encode(`Songs\n${CLEAN}`, 'windows-1252'), {
      labels: -2,
      ignore: 'city',
    });
    expect(notes.join('\n')).toMatch(/read as Windows-1252.*\n.*skipped 1 line.*\n.*ignored 'city'/);
  });

  it('takes a named encoding', async () => {
    expect(
      (await unlabelled(iconv.encode('длина\n1\n', 'koi8-r'), { encoding: 'koi8-r' })).featureNames,
    ).toEqual(['длина']);
    await expectRefusal(unlabelled('a\n1\n', { encoding: 'klingon' }), 'INVALID_OPTION', /'klingon'/);
  });
});

describe('an ambiguous file names the setting that settles it', () => {
  it.each([
    ['a;b\n1,250;2\n', /line 2: '1,250'.*--decimal/, { decimal: ',' }, [[1.25, 2]]],
    ['a;b\n1.250;2\n', /line 2: '1.250'.*--decimal/, { decimal: ',' }, [[1250, 2]]],
    ['land,2019\nPeru,5\n', /line 1.*--no-header/, { header: true }, [[1, 5]]],
    ['a,b\nkg,m\n1,2\n', /line 2, column 'a': 'kg'/, { skipLines: 1 }, [[1, 2]]],
    [
      'doors\n2\n4\nmore\n',
      /line 4.*'more'.*--categories/,
      { categories: 'doors' },
      [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ],
    ],
    ['x,w\n1,5 kg\n2,6 kg\n', /'w'.*numbers with units.*--ignore/, { ignore: 'w' }, [[1], [2]]],
    ['x,day\n1,2024-02-30\n', /'day'.*dates.*--id/, { id: 'day' }, [[1]]],
    [
      'x,y\n1,NA\n2,3\n',
      /line 2, column 'y'.*missing: 'keep'/,
      { missing: 'keep' },
      [
        [1, NaN],
        [2, 3],
      ],
    ],
  ])('%j', async (text, message, options, X) => {
    await expect(unlabelled(text)).rejects.toThrow(message);
    expect((await unlabelled(text, options)).X).toEqual(X);
  });
});

it.each([
  ['a,b\n1,2\n3\n', 'INVALID_FILE', /line 3: the row has 1 cell, but the table has 2/],
  ['a,b\n1,2\n3,4,5\n6,7\n', 'INVALID_FILE', /line 3: the row has 3 cells/],
  ['a,b\n1,"x\n2,y\n', 'INVALID_FILE', /line 2: a quote is never closed/],
  ['a,b\n1,"x\n2,"y"\n', 'INVALID_FILE', /line 2: a quote is not closed/],
  ['a,b\n1,"x\ny"\noops,z\n2,z\n', 'INVALID_FILE', /line 4, column 'a': 'oops'/],
  ['a\n1\n\x1b[31m\n', 'INVALID_FILE', /'\\x1B\[31m'/],
  ['a,a\n1,2\n', 'INVALID_FILE', /two columns are named 'a'/],
  ['a,b\n', 'INVALID_FILE', /a header but no rows/],
  ['', 'INVALID_FILE', /empty/],
  ['PK\x03\x04', 'INVALID_FILE', /archive is damaged/],
  ['id,x\na,1\nb,2\nTotal,3\n', 'AMBIGUOUS_FILE', /line 4: this is a row of totals/],
  ['oops,1.5,2.5\n1,2,3\n', 'AMBIGUOUS_FILE', /column names or data/],
  [Buffer.concat([Buffer.from('a\né\n'), Buffer.from([0xe9, 10])]), 'AMBIGUOUS_FILE', /line 3.*--encoding/],
])('refuses %j', (text, code, message) => expectRefusal(unlabelled(text), code, message));

it.each([
  ['1.5 2\n3 4\n', ['column1', 'column2'], 2],
  ['1.5,cat\n2.5,cat\n', ['column1', 'column2=cat'], 2],
  ['0,1,2,0\n5,6,7,8\n', ['0', '1', '2', '0.1'], 1],
  ['size,x\n5" disk,1\n', ['size=5" disk', 'x'], 1],
])('finds the names and rows of %j', async (text, featureNames, rows) => {
  expect(await unlabelled(text)).toMatchObject({ featureNames, X: { length: rows } });
});

it('decides the decimal mark where it first appears', async () => {
  const start = `a;b\n${'1;2\n'.repeat(100_000)}`;
  expect((await unlabelled(`${start}0,5;2\n`)).X.at(-1)).toEqual([0.5, 2]);
  await expectRefusal(unlabelled(`${start}1.250;2\n`), 'AMBIGUOUS_FILE', /line 100002/);
});

it('reads letters, line ends and quotes that straddle the chunks of a long file', async () => {
  const ids = Array.from({ length: 40_000 }, (_, i) => `${'語'.repeat(i % 7)}\n"${i}"`.trim());
  const text = `id,x\r\n${ids.map((id, i) => `"${id.replaceAll('"', '""')}",${i}\r\n`).join('')}`;
  expect((await unlabelled(text)).ids.values).toEqual(ids);
  const line = text.split('\n').length;
  await expectRefusal(
    unlabelled(gzipSync(`${text}a,oops`)),
    'INVALID_FILE',
    new RegExp(`line ${line}, column 'x'`),
  );
});

it('reads back any quoted text under any delimiter', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;|\t"\né'.split('')) }).map((text) => text.trim());
  const quote = (text) => (/^\w*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
  const property = fc.asyncProperty(
    fc.array(cell, { minLength: 1 }),
    fc.constantFrom(...',;\t|'.split('')),
    async (ids, delimiter) => {
      const rows = [['id', 'x', 'note', 'y'], ...ids.map((id, i) => [quote(id), i, '', 1])];
      const read = await unlabelled(rows.map((row) => row.join(delimiter)).join('\n'));
      expect(read).toMatchObject({ ids: { values: ids }, X: ids.map((_, i) => [i, 1]) });
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 300 });
});

describe('formatRow', () => {
  it('keeps formulas text and numbers numbers', () => {
    const rows = [
      ['=1+1', -1.5],
      ['-5', ' @SUM(A1)'],
      ['a;=1', '+cmd'],
    ];
    expect([['id', '-x'], ...rows].map(formatRow)).toEqual([
      "id,'-x",
      "'=1+1,-1.5",
      "-5,' @SUM(A1)",
      `"a;=1",'+cmd`,
    ]);
  });

  it('writes what csv-parse reads back', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a ,"\n'.split('')) });
    const roundTrip = (rows) => {
      expect(parse([['a', 'b'], ...rows].map(formatRow).join('\n')).slice(1)).toEqual(rows);
    };
    fc.assert(fc.property(fc.array(fc.tuple(cell, cell)), roundTrip), { seed: 4 });
  });
});

it("the line scanner finds the cells that split does, and a number only where it is Number's", () => {
  const cell = fc.oneof(
    fc.string({ unit: fc.constantFrom(...'0019.-+e İ'.split('')), maxLength: 20 }),
    fc
      .tuple(fc.double({ min: -1e6, max: 1e6, noNaN: true }), fc.nat(12))
      .map(([x, digits]) => x.toFixed(digits)),
  );
  const agrees = (cells) => {
    const [line, scanner] = [cells.join(), new LineScanner(cells.length, ',')];
    expect([new LineScanner(cells.length + 1, ',').scan(line), scanner.scan(line)]).toEqual([false, true]);
    cells.forEach((text, i) => {
      expect(line.slice(i > 0 ? scanner.ends[i - 1] + 1 : 0, scanner.ends[i])).toBe(text);
      const isShort = /^-?[1-9]\d{0,6}(\.\d{1,8})?$/.test(text);
      const exact = Number(text || 'none');
      expect(isShort ? [exact] : [exact, NaN]).toSatisfy((allowed) =>
        allowed.some((value) => Object.is(value, scanner.numbers[i])),
      );
    });
  };
  fc.assert(fc.property(fc.array(cell, { minLength: 1 }), agrees), { seed: 5, numRuns: 500 });
});
