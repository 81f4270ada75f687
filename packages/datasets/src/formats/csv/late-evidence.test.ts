import { describe, expect, it } from 'vitest';
import { expectRefusal, load, save } from '../../testing/files.ts';

const read = (text, options = {}) => load('a.csv', text, { labels: false, missing: 'keep', ...options });

// Beyond the sample of rows, and beyond the first batch of lines.
describe.each([3, 300, 70_000])('after %i rows', (rows) => {
  const ends = async (header, usual, last, options?) => {
    const { X } = await read(`${header}${`${usual}\n`.repeat(rows)}${last}\n`, options);
    return [X[0], X.at(-1)];
  };

  it('an unnamed column is filled', async () => {
    expect(await ends('a,b,,\n', '1,2,,', '3,4,5,')).toEqual([
      [1, 2, NaN],
      [3, 4, 5],
    ]);
  });

  it('an unnamed column can be ignored by name', async () => {
    expect(await ends('a,b,,\n', '1,2,,', '3,4,5,6', { ignore: 'column3' })).toEqual([
      [1, 2, NaN],
      [3, 4, 6],
    ]);
  });

  it.each([
    [';', '1.250;2', '0,5;2', 1250],
    ['\t', '1.250\t2', '0,5\t2', 1250],
    [';', '1,250;2', '0,5;2', 1.25],
    [',', '"1,250",2', '0.5,2', 1250],
    [';', '1 250;2', '0,5;2', 1250],
    [';', '"7";2', '"0,5";2', 7],
  ])('with %j, %j is settled by %j', async (delimiter, usual, last, value) => {
    expect(await ends(`a${delimiter}b\n`, usual, last)).toEqual([
      [value, 2],
      [0.5, 2],
    ]);
  });

  it('a comment ends a file of numbers', async () => {
    expect(await ends('', '1.5 2.5', '3.5 4.5\n# the end')).toEqual([
      [1.5, 2.5],
      [3.5, 4.5],
    ]);
  });
});

it('a late second tag in a file of labels is a tag', async () => {
  const labelsFile = save('y.txt', `${'oak\npine\n'.repeat(100)}oak,pine\n`);
  const { Y } = await load('x.csv', `x\n${'1\n'.repeat(201)}`, { labelsFile });
  expect([Y[0], Y[200]]).toEqual([
    [1, 0],
    [1, 1],
  ]);
});

it('a decimal comma is refused if it comes after thousands were read as decimals', () => {
  const text = `a\tnote\n${`1.250\t${'x'.repeat(1000)}\n`.repeat(18_000)}0,5\tx\n`;
  return expectRefusal(read(text, { ignore: 'note' }), 'AMBIGUOUS_FILE', /line 2: '1.250'.*--decimal/);
});

it('a late column is refused where it would be the target', () =>
  expectRefusal(
    read(`a,y,\n${'1,u,\n'.repeat(300)}2,v,w\n`, { labels: undefined, target: 'last' }),
    'AMBIGUOUS_FILE',
    /line 302: the unnamed column 'column3'/,
  ));

it.each([0, 300])('text that spills into unnamed columns at row %i gives no features', async (at) => {
  const lines = Array.from({ length: 301 }, (_, i) => (i % 2 ? 'ham,see you' : 'spam,win now'));
  const options = { labels: undefined, target: 'v1', text: 'v2' };
  const spilled = await read(
    `v1,v2,,,\n${lines.map((line, i) => line + (i === at ? ', or not,150,' : ',,,')).join('\n')}`,
    options,
  );
  expect(spilled.X).toEqual((await read(`v1,v2\n${lines.join('\n')}`, options)).X);
  expect(spilled.notes[0]).toContain("in 1 row, 'v2' seems to spill into the unnamed 'column3', 'column4'");
});

it("a row that starts with a spreadsheet's error is no comment", async () => {
  expect((await read('# a b\n1 2\n#DIV/0! 3\n')).X).toEqual([
    [1, 2],
    [NaN, 3],
  ]);
});
