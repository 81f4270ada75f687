// The forms in which labelling tools and spreadsheets give tags.
import { describe, expect, it } from 'vitest';
import { expectRefusal, load } from './testing/files.ts';

const fileOf = (header, rows) => [`x,${header}`, ...rows.map((row, x) => `${x},${row}`)].join('\n');
const tagsIn = ({ Y, labelNames }) => Y.map((row) => labelNames.filter((_, label) => row[label]));

it.each([
  [
    ['oak#pine', 'oak', 'pine', 'red fir#oak', 'red fir'],
    ['oak', 'pine', 'red fir'],
  ],
  [
    ['c#', 'f#', 'c', 'f', 'c# f'],
    ['c', 'c#', 'f', 'f#'],
  ],
  [
    ['#oak #pine', '#oak', '#pine'],
    ['#oak', '#pine'],
  ],
  [
    ['food#price', 'food#taste', 'room#price'],
    ['food#price', 'food#taste', 'room#price'],
  ],
])('the cells %j have the tags %j', async (cells, names) => {
  expect((await load('a.csv', fileOf('y', cells), { labels: 'y' })).labelNames).toEqual(names);
});

describe('columns that each hold one tag', () => {
  const rows = ['oak,"red, tall fir"', 'pine,', ',', 'oak,pine'];
  const tags = [['oak', 'red, tall fir'], ['pine'], [], ['oak', 'pine']];

  it.each([
    ['tag_1,tag_2', 'tag_*', rows],
    ['main,other', 'main,other', rows],
    ['Tag 1,Tag 2', -2, rows.map((row) => row.replace(/^,/, 'NA,').replace(/,$/, ',NA'))],
    ...['-', 'None', '0', '#N/A'].map((filler): [string, string, string[]] => [
      `tag_1,tag_2,tag_3`,
      'tag_*',
      rows.map((row) => `${row},`.replace(/(?<=^|,)(?=,|$)/g, filler)),
    ]),
  ])('named %s are one list of tags', async (header, labels, lines) => {
    const loaded = await load('a.csv', fileOf(header, lines), { labels });
    expect(tagsIn(loaded)).toEqual(tags);
    expect(loaded.featureNames).toEqual(['x']);
    expect(loaded.notes.join()).toMatch(/read as one of the row's tags/);
  });

  it("are refused where a spreadsheet's error hides a tag", () =>
    expectRefusal(
      load('a.csv', fileOf('tag_1,tag_2', [...rows, 'oak,#REF!']), { labels: 'tag_*' }),
      'INVALID_LABELS',
      /line 6.*the label is missing \(the cell is '#REF!'\)/,
    ));

  it('lose only the rows with no tag at all to skipMissingLabels', async () => {
    const loaded = await load('a.csv', fileOf('t1,t2', rows), { labels: 't?', skipMissingLabels: true });
    expect(tagsIn(loaded)).toEqual(tags.filter(({ length }) => length > 0));
  });

  it('may be more, fewer or absent in a new file', async () => {
    const { schema } = await load('a.csv', fileOf('t1,t2', rows), { labels: 't?' });
    expect(tagsIn(await load('b.csv', fileOf('t1,t2,t3', ['oak,,pine']), { schema }))).toEqual([
      ['oak', 'pine'],
    ]);
    expect(tagsIn(await load('b.csv', fileOf('t1', ['pine']), { schema }))).toEqual([['pine']]);
    expect((await load('b.csv', 'x\n1\n', { schema })).Y).toBeUndefined();
  });

  it.each([
    ['q1,q2', ['low,low', 'low,high', 'high,high']],
    ['colour,size', ['red,small', 'blue,large']],
    ['l1,l2', ['x,', ',x']],
    ['l1,l2', ['1,0', '0,1', 'maybe,1', 'later,0']],
  ])('are not what %s holds in %j', (header, lines) =>
    expectRefusal(
      load('a.csv', fileOf(header, lines), { labels: header }),
      'INVALID_LABELS',
      /must be binary/,
    ),
  );
});

it("leaves out the comments in doccano's CSV export, unless an option names them", async () => {
  const text = 'id,text,Comments,label\n1,tall tree,,oak#pine\n2,old tree,unsure,oak\n3,thin tree,,pine\n';
  const { schema, Y } = await load('a.csv', text, { labels: 'label', text: 'text' });
  expect([schema.columns, Y]).toEqual([
    [],
    [
      [1, 1],
      [1, 0],
      [0, 1],
    ],
  ]);
  const { featureNames } = await load('a.csv', text, { labels: 'label', text: ['text', 'Comments'] });
  expect(featureNames).toContain('Comments:word=unsure');
});
