// WekaHeaders.java made the expected values, with Weka itself.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { expectRefusal, load } from '../../testing/files.ts';

const weka = JSON.parse(readFileSync(new URL('../../testing/weka-headers.json', import.meta.url), 'utf8'));

describe('a relation name', () => {
  const NAMES = ['a', 'b', 'c', 'd'];
  const read = (relation, options?) =>
    load(
      'a.arff',
      `@relation ${relation}\n${NAMES.map((name) => `@attribute ${name} {0,1}\n`).join('')}@data\n0,1,0,1\n`,
      options,
    );
  const withCount = weka.relations.filter(([, labels]) => labels !== null);
  const withNone = weka.relations.filter(([, labels]) => labels === null);

  it.each(withCount)('%s declares %i labels, as in MEKA', async (relation, labels) => {
    const labelNames = labels > 0 ? NAMES.slice(0, labels) : NAMES.slice(labels);
    expect(await read(relation)).toMatchObject({ labelNames, notes: [] });
  });

  it.each(withNone)('%s declares no labels, as in MEKA', async (relation) => {
    await expectRefusal(read(relation), 'AMBIGUOUS_FILE', /nothing says which columns are labels/);
    expect((await read(relation, { target: 'd' })).featureNames).toEqual(['a', 'b', 'c']);
  });

  it.each([weka.filteredMeka, "'r -C 2'", "'-C 2'"])(
    '%s, which MEKA refuses, is read with a note unless the labels are named',
    async (relation) => {
      expect(await read(relation)).toMatchObject({
        labelNames: ['a', 'b'],
        notes: [expect.stringMatching(/-C 2.*'a', 'b'.*--labels/)],
      });
      expect((await read(relation, { labels: 'a,b' })).notes).toEqual([]);
    },
  );

  it.each(['r: -C 2', "'Bob's: -C 2'"])('%s is read although its quoting is wrong', async (relation) => {
    expect((await read(relation)).labelNames).toEqual(['a', 'b']);
  });
});

it.each(weka.escapes)('decodes %s as Weka does, in a header and in a row', async (typed, text) => {
  const file = `@relation r\n@attribute s string\n@attribute v {'${typed}',other}\n@data\n'${typed}','${typed}'\n`;
  expect(await load('a.arff', file, { labels: false, id: 's' })).toMatchObject({
    featureNames: [`v=${text}`, 'v=other'],
    ids: { values: [text] },
  });
});

describe('a schema of a file with octal escapes', () => {
  const text = String.raw`@relation r
@attribute 'temp\351rature' real
@attribute drink {'caf\351',tea}
@attribute shop string
@attribute y {'\351t\351',hiver}
@data
1,'caf\351','a\142','\351t\351'
2,tea,'x\by',hiver
{0 3, 2 'a\142'}
`;
  const X = [
    [1, 1, 0, 1, 0],
    [2, 0, 1, 0, 1],
    [3, 1, 0, 1, 0],
  ];
  // The schemas and the values of X and Y are those that release 0.1.0 gave for this file.
  const schemaWith = (name, categories, rest) => ({
    version: 1,
    columns: [
      { name: 'temp351rature', encoding: 'number' },
      { name: 'drink', encoding: 'one-hot', categories: ['caf351', 'tea'] },
      { name, encoding: 'one-hot', categories },
    ],
    featureNames: [
      'temp351rature',
      'drink=caf351',
      'drink=tea',
      ...categories.map((each) => `${name}=${each}`),
    ],
    ...rest,
  });
  const [shops, seasons] = [
    ['a142', 'xby'],
    ['351t351', 'hiver'],
  ];

  it('from release 0.1.0 gives the same features and classes', async () => {
    const schema = schemaWith('shop', shops, { labelNames: seasons, target: { name: 'y', type: 'string' } });
    const Y = ['351t351', 'hiver', '351t351'];
    expect(await load('a.arff', text, { schema })).toMatchObject({ X, Y, notes: [] });
  });

  it('from release 0.1.0 gives the same tags', async () => {
    const schema = schemaWith('y', seasons, { labelNames: shops, tags: { name: 'shop', separator: ';' } });
    const Y = X.map((row) => row.slice(3));
    expect(await load('a.arff', text, { schema })).toMatchObject({ X, Y, notes: [] });
  });

  it('from this release has the decoded names, and matches the file', async () => {
    const { schema } = await load('a.arff', text, { target: 'y', categories: 'shop' });
    expect(schema.featureNames.slice(0, 2)).toEqual(['température', 'drink=café']);
    const Y = ['été', 'hiver', 'été'];
    expect(await load('a.arff', text, { schema })).toMatchObject({ X, Y, notes: [] });
  });

  it('gets a note where it could mean either reading', async () => {
    const schema = {
      version: 1,
      columns: [{ name: 'n', encoding: 'number' }],
      featureNames: ['n'],
      labelNames: [],
    };
    expect(await load('a.arff', "@attribute n {'\\61'}\n@data\n'\\61'\n", { schema })).toMatchObject({
      X: [[1]],
      notes: [expect.stringMatching(/read as '1'.*read '61'.*fit again/)],
    });
  });
});
