// What a whole column of lists is read as.
import { RecordEncoder, encodeRecords } from '@ortholearn/tables';
import { describe, expect, it } from 'vitest';
import { formatRow } from './index.ts';
import { expectRefusal, load } from './testing/files.ts';

const csv = (cells, options) =>
  load(
    'a.csv',
    [['x', 'v'], ...cells.map((cell, row) => [row % 2, cell])].map(formatRow).join('\n'),
    options,
  );
const jsonLines = (values, options) =>
  load('a.jsonl', values.map((v, row) => JSON.stringify({ x: row % 2, v })).join('\n'), options);
const asTags = (cells, more = {}) => csv(cells, { labels: 'v', ...more });
const asFeatures = (cells, more = {}) => csv(cells, { labels: false, ignore: 'x', ...more });

const ROWS = [['oak'], ['oak', 'pine'], ['birch', 'oak', 'pine'], ['birch'], [], ['birch', 'pine'], ['pine']];
const NAMES = ['birch', 'oak', 'pine'];
const Y = ROWS.map((row) => NAMES.map((name) => Number(row.includes(name))));
const NUMBERS = ROWS.map((row) => row.map((name) => NAMES.indexOf(name)));
const wrapped = (before, between, after) =>
  ROWS.map((row) => (row.length > 0 ? before + row.join(between) + after : ''));

describe('as labels', () => {
  it.each([
    ...[' ', '\n', ' / ', '+', ' and ', '、', '\t', '||'].map((separator) => ['', separator, '']),
    ['[', ' ', ']'],
    ['[', ', ', ']'],
    ['{', ',', '}'],
    ['(', ' ', ')'],
    ['<', '><', '>'],
    ['|', '|', '|'],
    ['"', '" "', '"'],
  ])('reads %j, %j and %j around the tags, and again by the schema', async (before, between, after) => {
    const loaded = await asTags(wrapped(before, between, after));
    expect(loaded).toMatchObject({ Y, labelNames: NAMES });
    expect((await csv(wrapped(before, between, after), { schema: loaded.schema })).Y).toEqual(Y);
    expect(
      (await csv(wrapped(before, between, after), { schema: (await asTags(wrapped('', ';', ''))).schema })).Y,
    ).toEqual(Y);
  });

  it.each([' ', ',', ';', ''])('reads 0s and 1s with %j between them as a vector', async (separator) => {
    expect((await asTags(Y.map((row) => row.join(separator)))).Y).toEqual(Y);
  });

  it("reads JSON's label numbers, objects and vectors", async () => {
    const objects = ROWS.map((row) => row.map((name) => ({ id: 1, name })));
    for (const values of [NUMBERS, objects, Y]) {
      const loaded = await jsonLines(values, { labels: 'v' });
      expect(loaded.Y).toEqual(Y);
      expect((await jsonLines(values.slice(1, 2), { schema: loaded.schema })).Y).toEqual([Y[1]]);
    }
  });

  it('tells label numbers from a vector where both are 0s and 1s', async () => {
    expect((await asTags(['[0]', '[1]', '[0, 1]'])).Y).toEqual([
      [1, 0],
      [0, 1],
      [1, 1],
    ]);
    expect((await asTags(['0', '1', '0 1'])).Y).toEqual([
      [1, 0],
      [0, 1],
      [1, 1],
    ]);
    expect((await asTags(['[0, 1]', '[1, 0]'])).Y).toEqual([
      [0, 1],
      [1, 0],
    ]);
  });

  it.each([
    ["PostgreSQL's booleans", Y.map((row) => `{${row.map((isOn) => (isOn ? 't' : 'f')).join()}}`)],
    ['an empty list among vectors', Y.map((row) => (row.includes(1) ? `[${row.join()}]` : '[]'))],
    ['None among lists', wrapped("['", "', '", "']").map((cell) => cell || 'None')],
    [
      'label numbers padded with -1',
      NUMBERS.map((row) => `[${[...row, -1, -1, -1].slice(0, 3).join(', ')}]`),
    ],
    [
      'objects whose first name is empty',
      ROWS.map((row) => `[${row.map((name) => `{'term': '${name}', 'label': None}`).join()}]`),
    ],
    ['a list under a key', ROWS.map((choices) => JSON.stringify({ choices }))],
  ])('reads %s', async (_, cells) => {
    expect((await asTags(cells)).Y).toEqual(Y);
  });

  it('keeps tags that look like gaps or like other separators', async () => {
    expect((await asTags(['<java><null>', '<null>'])).Y).toEqual([
      [1, 1],
      [0, 1],
    ]);
    const names = ['.net', 'asp.net', 'c', 'c#', 'c++', 'node.js'];
    const cells = names.flatMap((first) =>
      names.map((second) => (first === second ? first : `${first} ${second}`)),
    );
    expect((await asTags(cells)).labelNames).toEqual(names);
  });

  it('cuts at spaces where the words combine, even if few stand alone', async () => {
    const cells = [
      'clear primary',
      'haze primary',
      'clear primary water',
      'farm clear primary',
      'farm haze primary water',
      'cloudy',
      'haze primary water',
    ];
    expect(await asTags(cells)).toMatchObject({
      labelNames: ['clear', 'cloudy', 'farm', 'haze', 'primary', 'water'],
      notes: [expect.stringMatching(/'clear primary' is read as 'clear', 'primary'.*--tag-separator/)],
    });
  });

  it.each([
    [['comedy', 'drama', 'romantic comedy', 'science fiction']],
    [['bad', 'good', 'quite bad', 'quite good', 'very bad', 'very good']],
    [['blue bike', 'blue car', 'green bike', 'green car', 'red bike', 'red car']],
  ])('keeps the names %j whole, and says so', async (names) => {
    expect(await asTags([...names, ...names])).toMatchObject({
      labelNames: names,
      notes: [expect.stringMatching(/is read as one name.*--tag-separator ' '/)],
    });
  });

  it('refuses spaces that nothing decides, until it is told', async () => {
    const cells = Array.from({ length: 20 }, (_, i) => `t${i} t${i + 1} u${i}`);
    await expectRefusal(asTags(cells), 'AMBIGUOUS_FILE', /20 different values.*--tag-separator ' '/);
    expect((await asTags(cells, { tagSeparator: 'space' })).labelNames).toHaveLength(41);
    expect((await asTags(cells, { tagSeparator: ';' })).labelNames).toHaveLength(20);
  });

  it('points out tags that look like combinations, brackets that are kept, and cells without a list', async () => {
    expect((await asTags(wrapped('', '_', ''))).notes).toEqual([expect.stringMatching(/combinations.*'_'/)]);
    expect((await asTags(['a|b', '(no genres)'])).notes).toEqual([
      expect.stringMatching(/kept as part.*'\(no genres\)'/),
    ]);
    expect((await asTags(["['a']", '[]', ''])).notes).toEqual([
      expect.stringMatching(/1 row without a list.*--skip-missing-labels/),
    ]);
  });

  it.each([
    [["['oak']", "['oak', 'pi"], /line 3.*not a whole list/],
    [['oak;pine', 'oak;pine]'], /line 3.*bracket is left in 'pine]'/],
    [['[0, 0, 1]', '[1, 0, 0]', '[0, 1]'], /line 4.*2 numbers, where 3/],
    [['[0, 0, 1]', '[0, 2, 0]'], /line 3.*only 0s and 1s/],
    [['[0.2, 0.8]', '[0.6, 0.4]'], /line 2.*only 0s and 1s/],
  ])('refuses %j', (cells, message) =>
    expectRefusal(asTags(cells), expect.stringMatching(/^INVALID/), message),
  );

  it('reads a schema of release 0.1 as that release did', async () => {
    const { schema } = await asTags(['a']);
    const released = (labelNames, separator) => ({
      schema: { ...schema, labelNames, tags: { name: 'v', separator } },
    });
    expect(
      (await csv(['oak pine', 'pine oak', 'oak'], released(['oak', 'oak pine', 'pine'], ';'))).Y,
    ).toEqual([
      [0, 1, 0],
      [0, 0, 0],
      [1, 0, 0],
    ]);
    expect((await csv(["['oak' 'pine']"], released(['oak', "oak' 'pine", 'pine'], ';'))).Y).toEqual([
      [0, 1, 0],
    ]);
    expect((await csv(['[0, 1, 0]', '[0, 0, 0]'], released(['0', '1'], ','))).Y).toEqual([
      [1, 1],
      [1, 0],
    ]);
  });

  it('takes a class out of a list of one, and refuses a longer list as a class', async () => {
    expect((await csv(["['oak']", "['pine']"], { target: 'v' })).Y).toEqual(['oak', 'pine']);
    expect((await csv(['(0, 5]', '(5, 9]'], { target: 'v' })).Y).toEqual(['(0, 5]', '(5, 9]']);
    await expectRefusal(
      csv(['[0, 1]', '[1, 0]'], { target: 'v' }),
      'INVALID_LABELS',
      /cannot be a list.*--labels/,
    );
  });
});

describe('as features', () => {
  it('gives a feature for each item, in files and in records alike', async () => {
    const objects = ROWS.map((row) => row.map((name) => ({ id: name.length, name })));
    for (const values of [ROWS, NUMBERS, objects, wrapped('', '|', ''), wrapped('{', ',', '}')]) {
      const { X, schema } = await jsonLines(values, { labels: false, ignore: 'x' });
      const records = values.map((v) => ({ v }));
      const encoder = new RecordEncoder().fit(records);
      expect([X, encoder.transform(records).to2DArray()]).toEqual([Y, Y]);
      expect(encoder.transform([records[1]]).to2DArray()).toEqual([Y[1]]);
      expect(encodeRecords([records[1]], schema).to2DArray()).toEqual([Y[1]]);
    }
  });

  it('tells of an item that training never met, or refuses it', async () => {
    const { schema } = await asFeatures(wrapped('[', ', ', ']'));
    expect(await csv(['[oak, elm]'], { schema })).toMatchObject({
      X: [[0, 1, 0]],
      notes: [expect.anything(), expect.stringMatching(/unseen.*'elm'/)],
    });
    await expectRefusal(
      csv(['[oak, elm]'], { schema, unseen: 'error' }),
      'INVALID_INPUT',
      /'elm' is not among/,
    );
  });

  it.each([
    [['(direct)', '(none)', '(not set)']],
    [['[deleted]', 'ann', 'bob']],
    [['(10, 20]', '(20, 30]', '[0, 10]']],
    [['Lyon, France', 'Paris, France', 'Paris, Texas']],
    [['East', 'North', 'North East']],
    [['[0-10)', '[10-20)']],
    [['0|0', '0|1', '1|0', '1|1']],
    [['Buffalo, New York', 'New York', 'New York, New York']],
  ])('keeps %j as categories', async (names) => {
    expect((await asFeatures([...names, ...names])).featureNames).toEqual(names.map((name) => `v=${name}`));
  });

  it('follows lists and categories where the cells suggest the other', async () => {
    expect((await asFeatures(wrapped('', ' ', ''), { missing: 'keep' })).notes[1]).toMatch(/--lists/);
    expect((await asFeatures(wrapped('', ' ', ''), { lists: 'v' })).X).toEqual(Y);
    expect((await asFeatures(['[1, 2]', '[2, 3]'], { lists: 'v' })).featureNames).toEqual([
      'v=1',
      'v=2',
      'v=3',
    ]);
    expect((await asFeatures(['[1, 2]', '[2, 3]'], { categories: 'v' })).featureNames).toEqual([
      'v=[1, 2]',
      'v=[2, 3]',
    ]);
  });

  it('reads vectors without brackets, with gaps, and from records', async () => {
    const X = [
      [0.5, 2],
      [NaN, NaN],
      [3, NaN],
    ];
    expect((await asFeatures(['0.5 2', '', '3 nan'], { missing: 'keep' })).X).toEqual(X);
    expect((await asFeatures(['(0.5, 2)', '[]', '[3, None]'], { missing: 'keep' })).X).toEqual(X);
    const encoder = new RecordEncoder().fit([{ v: '[0.5, 2]' }, { v: '[1.5, 4]' }]);
    expect(encoder.transform([{ v: '[7 8]' }, { v: null }]).to2DArray()).toEqual([
      [7, 8],
      [1, 3],
    ]);
  });

  it.each([
    [['[0.5, 1]', '[0.5, 2]', '[0.5]'], /line 4, column 'v': the list has 1 number, where 2/],
    [['[0.5, 1]', '[0.5, 2]', '[0.5, inf]'], /line 4.*finite/],
    [['[0.5, 1]', '[0.5, 2]', '[0.5, 3'], /line 4.*never closed/],
    [['[0.5 0.1 ... 0.2]', '[0.5 0.3 ... 0.2]'], /line 2.*shortened/],
  ])('refuses %j', (cells, message) => expectRefusal(asFeatures(cells), 'INVALID_FILE', message));

  it('refuses a vector of another length than the schema has', async () => {
    const { schema } = await asFeatures(['[0.5, 1]']);
    await expectRefusal(csv(['[1, 2, 3]'], { schema }), 'INVALID_FILE', /3 numbers, where 2/);
  });

  it("tells of a longer vector in JSON, and never reads an accountant's (100) as 100", async () => {
    const { schema } = await asFeatures(['[0.5, 1]']);
    expect((await jsonLines([[1, 2, 3]], { schema })).notes.at(-1)).toMatch(
      /'v' has 3 numbers, but the schema has 2/,
    );
    await expectRefusal(asFeatures(['(100)', '(250)']), 'AMBIGUOUS_FILE', /units or signs/);
  });
});
