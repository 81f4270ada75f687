import { describe, expect, it } from 'vitest';
import { expectRefusal, load } from '../../testing/files.ts';

const EXPORT = 'x,Part,Part,y,Part\n1,api,"web, mobile",u,db\n2,db,,v,\n3,,,u,\n4,api,db,v,\n';
const NAMES = ['api', 'db', 'web, mobile'];
const PARTS = [
  [1, 1, 1],
  [0, 1, 0],
  [0, 0, 0],
  [1, 1, 0],
];
const read = (text, options) => load('a.csv', text, options);

describe('several columns of one name', () => {
  it('are labels', async () => {
    expect(await read(EXPORT, { labels: 'Part', ignore: 'y' })).toMatchObject({
      Y: PARTS,
      labelNames: NAMES,
    });
  });

  it.each([{}, { lists: 'Part' }])('are a list of features with %j', async (options) => {
    expect((await read(EXPORT, { target: 'y', ...options })).X).toEqual(
      PARTS.map((row, i) => [i + 1, ...row]),
    );
  });

  it('are one text', async () => {
    const options = { target: 'y', text: 'Note' };
    const [apart, whole] = ['Note,Note,y\nit broke,NA,u\n,fixed,v\n', 'Note,y\nit broke NA,u\nfixed,v\n'];
    expect((await read(apart, options)).X).toEqual((await read(whole, options)).X);
  });

  it.each([{ ignore: 'a' }, { columns: 'b' }])('are no fault with %j', async (options) => {
    expect((await read('a,b,a\n1,2,3\n', { labels: false, ...options })).X).toEqual([[2]]);
  });

  it('take NA for padding, and an error for a missing label', async () => {
    expect((await read('x,t,t\n1,oak,NA\n2,elm,oak\n', { labels: 't' })).Y).toEqual([
      [0, 1],
      [1, 1],
    ]);
    await expectRefusal(read('x,t,t\n1,oak,#REF!\n2,elm,oak\n', { labels: 't' }), 'INVALID_LABELS', /line 2/);
  });

  it.each([
    ['numbers', 'a,a,y\n1,2,u\n2,,v\n', { target: 'y' }],
    ['dates', 'a,a,y\n2024-01-02,2024-01-03,u\n2024-01-03,,v\n', { target: 'y' }],
    ['words of two kinds', 'a,a,y\nred,large,u\nblue,,v\n', { target: 'y' }],
    ['words that fill every cell', 'a,a,y\nOslo,Rome,u\nRome,Oslo,v\n', { target: 'y' }],
    ['binary labels', 'x,a,a\n1,0,1\n2,1,0\n', { labels: 'a' }],
    ['labels by count', 'x,a,a\n1,0,1\n2,1,0\n', { labels: -1 }],
    ['targets', 'x,a,a\n1,u,v\n', { target: 'a' }],
  ])('are refused as %s', (_, text, options) =>
    expectRefusal(read(text, options), 'INVALID_FILE', /line 1: two columns are named 'a'/),
  );
});

describe('a later export', () => {
  it.each([
    [
      'x,Part\n1,"web, mobile"\n2,\n',
      [
        [0, 0, 1],
        [0, 0, 0],
      ],
    ],
    [
      'Part,Part,Part,Part,x\ndb,api,,,1\n"web, mobile",,,,2\n',
      [
        [1, 1, 0],
        [0, 0, 1],
      ],
    ],
  ])('%j has the labels and the features of the first', async (text, parts) => {
    const [asLabels, asFeatures] = [
      await read(EXPORT, { labels: 'Part', ignore: 'y' }),
      await read(EXPORT, { target: 'y' }),
    ];
    expect((await read(text, { schema: asLabels.schema })).Y).toEqual(parts);
    expect((await read(text, { schema: asFeatures.schema })).X).toEqual(
      parts.map((row, i) => [i + 1, ...row]),
    );
  });

  it('may repeat a column of categories, but not one of numbers', async () => {
    const { schema } = await read('x,Part,y\n1,api,u\n2,db,v\n', { target: 'y' });
    expect((await read('x,Part,Part\n1,db,api\n2,db,\n', { schema })).X).toEqual([
      [1, 1, 1],
      [2, 0, 1],
    ]);
    await expectRefusal(read('x,x,Part\n1,2,db\n', { schema }), 'INVALID_FILE', /two columns are named 'x'/);
  });
});

it('a wide export whose repeated columns are unclear names them all, and is offered columns first', async () => {
  const text = [
    'a,b,c,d,e,f,g,Version,Version,Comment,Comment,y',
    '1,2,3,4,5,6,7,1.0,2.0,05/Jan/24 9:00 AM;kim;seen,06/Jan/24 9:00 AM;kim;fixed,u',
    '2,3,4,5,6,7,8,2.0,,,,v',
  ].join('\n');
  await expectRefusal(
    read(text, { target: 'y' }),
    'INVALID_FILE',
    /^.*'Version', 'Comment' may not be lists\. Set columns/,
  );
  expect((await read(text, { target: 'y', columns: 'a' })).X).toEqual([[1], [2]]);
});
