import { encodeRecords } from '@ortholearn/tables';
import { describe, expect, it } from 'vitest';
import { loadDataset, loadViews } from './index.ts';
import { asLists, expectRefusal, load, save } from './testing/files.ts';

const SONGS = 'id,Length,city,rock,live\n01,1,Oslo,1,0\n02,2,Rome,0,1\n';
const csv = (text, options) => load('a.csv', text, options);
const stored = (value) => JSON.parse(JSON.stringify(value));

describe('choosing columns', () => {
  it.each([[['live', 'rock']], ['LIVE, rock'], [/^(rock|live)$/g], ['????'], [-2], ['-2']])(
    'takes labels as %s',
    async (labels) => {
      expect(await csv(SONGS, { labels, ignore: 'city' })).toMatchObject({
        X: [[1], [2]],
        Y: [
          [1, 0],
          [0, 1],
        ],
        labelNames: ['rock', 'live'],
      });
    },
  );

  it('counts labels past the id, and takes only the chosen features', async () => {
    expect(await csv('id,a,x,z\n7,1,5,6\n', { labels: 1, columns: 'z' })).toMatchObject({
      X: [[6]],
      Y: [[1]],
    });
    expect((await csv('id,x\n7,5\n', { labels: false, id: false })).X).toEqual([[7, 5]]);
  });

  it('makes a label of each tag', async () => {
    const { Y, labelNames, schema } = await csv('x,tags\n1,rock; live\n2,\n3,Rock;rock\n4,007\n', {
      labels: 'tags',
    });
    expect([Y, labelNames]).toEqual([
      [
        [0, 1, 1],
        [0, 0, 0],
        [0, 0, 1],
        [1, 0, 0],
      ],
      ['007', 'live', 'rock'],
    ]);
    expect(await csv('x,tags\n1,jazz;live\n', { schema })).toMatchObject({
      Y: [[0, 1, 0]],
      notes: [expect.stringContaining('jazz')],
    });
    expect((await csv(`x,tags\n1,"['a', 'b']"\n`, { labels: 'tags' })).labelNames).toEqual(['a', 'b']);
    expect((await csv('x,tags\n1,a|b;c\n', { labels: 'tags', tagSeparator: '|' })).labelNames).toEqual([
      'a',
      'b;c',
    ]);
  });

  it('gives classes as numbers or as text', async () => {
    expect((await csv('x,y\n1,10\n2,9\n', { target: 'last' })).Y).toEqual([10, 9]);
    expect((await csv('x,y\n1,01\n2,1\n', { target: 'y', categories: 'y' })).Y).toEqual(['01', '1']);
    expect(await csv('x,y\n1,cat\n2,Cat\n3,cat\n', { target: 'y' })).toMatchObject({
      Y: ['cat', 'cat', 'cat'],
      notes: [expect.stringContaining("'Cat' read as 'cat'")],
    });
  });

  it.each([
    [SONGS, { labels: 'rok' }, 'INVALID_OPTION', /--labels.*'rok'.*Did you mean 'rock'/],
    [SONGS, { labels: 9 }, 'INVALID_OPTION', /too few for 9/],
    [SONGS, { labels: 'rock', target: 'live' }, 'INVALID_OPTION', /not both/],
    [SONGS, { label: 'rock' }, 'UNKNOWN_OPTION', /'labels'/],
    ['x,y\n1,0\n2,1\n3,maybe\n', { labels: 'y' }, 'INVALID_LABELS', /line 4.*'maybe'/],
    ['x,y\n1,0\n2,-1\n', { labels: -1 }, 'INVALID_LABELS', /both -1 and 0/],
    ['x,y\n1,a\n2,\n', { target: 'y' }, 'INVALID_LABELS', /line 3.*missing/],
    ['x,y\n1,a|b;c\n', { labels: 'y' }, 'AMBIGUOUS_FILE', /--tag-separator/],
    [
      `x,name\n${Array.from({ length: 30 }, (_, i) => `1,n${i}\n`).join('')}`,
      { labels: false },
      'AMBIGUOUS_FILE',
      /30 different texts/,
    ],
  ])('refuses case %#', (text, options, code, message) => expectRefusal(csv(text, options), code, message));

  it('takes names that are also on Object.prototype', async () => {
    const { schema, featureNames } = await csv('__proto__,constructor,toString\n1,valueOf,1\n', {
      labels: 'toString',
    });
    expect(featureNames).toEqual(['__proto__', 'constructor=valueOf']);
    const record = JSON.parse('{"constructor": "valueOf", "__proto__": 4}');
    expect(encodeRecords([record], stored(schema)).to2DArray()).toEqual([[4, 1]]);
    expect(() => encodeRecords([{}], schema)).toThrow("lacks the feature columns '__proto__', 'constructor'");
  });
});

describe('a schema', () => {
  // Written out, because saved models hold it: a change here breaks them.
  const schema = {
    version: 1,
    columns: [
      { name: 'Length', encoding: 'number' },
      { name: 'city', encoding: 'one-hot', categories: ['Oslo', 'Rome'] },
    ],
    featureNames: ['Length', 'city=Oslo', 'city=Rome'],
    labelNames: ['rock', 'live'],
    id: 'id',
  };

  it('describes the file', async () => {
    expect((await csv(SONGS, { labels: -2 })).schema).toStrictEqual(schema);
  });

  it.each([
    ['a.csv', 'CITY ,note,length\nrome,hi,5\n', undefined],
    ['a.csv', '5,Rome\n', undefined],
    ['a.csv', 'rock,live,city,Length\n?,?,Rome,5\n', undefined],
    ['a.csv', 'rock,city,Length\n1,Rome,5\n', undefined],
    ['a.jsonl', '{"live": true, "rock": false, "city": "Rome", "Length": 5}', [[0, 1]]],
    ['a.arff', '@attribute city {Rome,Bern}\n@attribute length real\n@data\n{1 5}', undefined],
  ])('reads %s as %j', async (name, text, Y) => {
    const options = { schema, ...(text.startsWith('5') && { header: false }) };
    expect(await load(name, text, options)).toMatchObject({
      X: [[5, 0, 1]],
      Y,
      labelNames: ['rock', 'live'],
    });
  });

  it('tells of an unseen category, or refuses it', async () => {
    const text = 'id,Length,city\n09,5,Bern\n';
    expect(await csv(text, { schema })).toMatchObject({
      X: [[5, 0, 0]],
      ids: { values: ['09'] },
      notes: [expect.stringMatching(/line 2.*'Bern'/)],
    });
    await expectRefusal(csv(text, { schema, unseen: 'error' }), 'INVALID_INPUT', /'Bern' is not among/);
  });

  it('names an absent column, and a word where a number was', async () => {
    await expectRefusal(
      csv('Lenght,city\n5,Rome\n', { schema }),
      'SHAPE_MISMATCH',
      /column 'Length'. Did you mean 'Lenght'/,
    );
    await expectRefusal(
      csv('Length,city\nlong,Rome\n', { schema }),
      'INVALID_FILE',
      /line 2, column 'Length': 'long'/,
    );
    const cased = (await csv('x,X\n1,2\n', { labels: false })).schema;
    await expectRefusal(csv('x\n1\n', { schema: cased }), 'SHAPE_MISMATCH', /column 'X'/);
  });

  it('recognises a header of numbers', async () => {
    const text = '400,410,420\n0.1,0.2,0.3\n';
    const spectra = (await csv(text, { labels: false, header: true })).schema;
    expect((await csv(text, { schema: spectra })).X).toEqual([[0.1, 0.2, 0.3]]);
  });

  it.each([
    [{ version: 2 }, 'NEWER_FORMAT'],
    [{ columns: [{ name: 'a', encoding: 'hash' }] }, 'INVALID_OPTION'],
    [{ columns: undefined, views: { a: null } }, 'INVALID_OPTION'],
    [{ featureNames: [] }, 'INVALID_OPTION'],
    [{ labelNames: [1] }, 'INVALID_OPTION'],
    [{ target: 'y' }, 'INVALID_OPTION'],
    [{ tags: { name: 'y', separator: '' } }, 'INVALID_OPTION'],
  ])('is refused with %j', (change, code) =>
    expectRefusal(csv(SONGS, { schema: { ...schema, ...change } }), code, /schema/),
  );

  it('encodes records as it does files', () => {
    const encode = (records, options?) => encodeRecords(records, schema, options).to2DArray();
    expect(encode([{ city: 'Rome', length: '5', other: {} }])).toEqual([[5, 0, 1]]);
    expect(
      encode(
        [
          { city: 'Bern', Length: null },
          { Length: 1, city: '' },
        ],
        { missing: 'keep', unseen: 'zeros' },
      ),
    ).toEqual([
      [NaN, 0, 0],
      [1, NaN, NaN],
    ]);
    expect(() => encode([{ city: 'Bern', Length: 1 }])).toThrow(/records\[0\], column 'city': 'Bern'/);
    expect(() => encode([{ city: 'Rome', Length: 1 }, null])).toThrow(/records\[1\]: expected an object/);
    expect(() => encode({})).toThrow(/a list of one or more records/);
  });
});

describe('views', () => {
  const views = (texts) =>
    Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, save(`${name}.csv`, text)]));
  const lists = (X) => Object.entries(X).map(([name, matrix]) => [name, matrix.to2DArray()]);
  const a = 'id,x,kind\n1,1,p\n2,2,q\n';

  it('lose the target wherever it stands, and are read again by their schema', async () => {
    const { X, Y, featureNames, schema } = await loadViews(
      views({ a, b: 'Kind,z\np,3\nq,4\n', c: 'x\n5\n6\n' }),
      { target: 'kind' },
    );
    expect(lists(X)).toEqual([
      ['a', [[1], [2]]],
      ['b', [[3], [4]]],
      ['c', [[5], [6]]],
    ]);
    expect([Y, featureNames.b, schema.featureNames]).toEqual([['p', 'q'], ['z'], ['a:x', 'b:z', 'c:x']]);

    const expected = [
      ['a', [[7]]],
      ['b', [[8]]],
      ['c', [[9]]],
    ];
    const again = await loadViews(views({ c: 'x\n9\n', b: 'z\n8\n', a: 'x\n7\n' }), {
      schema: stored(schema),
    });
    expect([lists(again.X), again.Y]).toEqual([expected, undefined]);
    expect(lists(encodeRecords([{ a: { x: 7 }, z: 8, c: [9] }], schema))).toEqual(expected);
    await expectRefusal(
      loadViews(views({ a }), { schema }),
      'SHAPE_MISMATCH',
      /describes the views \[ 'a', 'b', 'c' \]/,
    );
    await expectRefusal(loadDataset(save('a.csv', a), { schema }), 'SHAPE_MISMATCH', /but got one table/);
  });

  it('gather labels from several files', async () => {
    const loaded = await loadViews(views({ a: 'x,p\n1,1\n', b: 'z,p,q\n2,yes,no\n' }), { labels: 'p,q' });
    expect(asLists({ ...loaded, X: loaded.X.b })).toMatchObject({
      X: [[2]],
      Y: [[1, 0]],
      labelNames: ['p', 'q'],
    });
  });

  it.each([
    [
      'z,kind\n3,p\n4,p\n',
      { target: 'kind' },
      'INVALID_INPUT',
      /disagree about the target.*a.csv', line 3.*b.csv', line 3/,
    ],
    ['z,kind\n3,p\n4,q;r\n', { labels: 'kind' }, 'INVALID_INPUT', /disagree about the label 'r'/],
    ['id,z\n2,3\n1,4\n', { target: 'kind' }, 'INVALID_INPUT', /disagree about the ids/],
    ['z\n3\n', { target: 'kind' }, 'SHAPE_MISMATCH', /has 2 and .*b.csv' has 1/],
    ['z\n3\n4\n', { target: 'sort' }, 'INVALID_OPTION', /no such column in .*a.csv' or .*b.csv'/],
  ])('are refused beside %j', (b, options, code, message) =>
    expectRefusal(loadViews(views({ a, b }), options), code, message),
  );
});
