import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../index.ts';
import { asLists, expectRefusal, load, newFolder, save } from '../../testing/files.ts';

const arff = (attributes, rows, relation = 'r') =>
  [`@relation ${relation}`, ...attributes.map((each) => `@attribute ${each}`), '@data', ...rows, ''].join(
    '\n',
  );
const read = (attributes, rows, options = { labels: false }) =>
  load('a.arff', arff(attributes, rows), options);

it('gives one X and Y for dense, sparse, labels-first and labels-last forms', async () => {
  const value = fc.oneof(
    fc.constant(0),
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((each) => each + 0),
  );
  const sample = fc.record({
    x: fc.tuple(value, value),
    colour: fc.nat(2),
    y: fc.tuple(fc.nat(1), fc.nat(1)),
  });
  const features = ['a numeric', 'b real', 'colour {red,green,blue}'];
  const labels = ['p {0,1}', 'q {no,yes}'];
  const sparse = (cells) =>
    `{${cells.flatMap((cell, i) => ([0, 'red', 'no'].includes(cell) ? [] : `${i} ${cell}`)).join(', ')}}`;
  const property = fc.asyncProperty(
    fc.array(sample, { minLength: 1 }),
    fc.boolean(),
    fc.boolean(),
    async (rows, isSparse, isFirst) => {
      const order = (x, y) => (isFirst ? [...y, ...x] : [...x, ...y]);
      const cells = rows.map(({ x, colour, y }) =>
        order([...x, ['red', 'green', 'blue'][colour]], [y[0], y[1] ? 'yes' : 'no']),
      );
      const text = arff(
        order(features, labels),
        cells.map(isSparse ? sparse : String),
        `'r: -C ${isFirst ? 2 : -2}'`,
      );
      expect(await load('a.arff', text)).toMatchObject({
        X: rows.map(({ x, colour }) => [...x, ...[0, 1, 2].map((each) => Number(each === colour))]),
        Y: rows.map(({ y }) => y),
        featureNames: ['a', 'b', 'colour=red', 'colour=green', 'colour=blue'],
        labelNames: ['p', 'q'],
      });
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

it('reads quotes, escapes, comments, weights and rows separated by spaces', async () => {
  const { X, featureNames, notes } = await read(
    ["'it\\'s %' NUMERIC % comment", `kind{'a, b',"?",two words}`],
    ["1 , 'a, b' % comment", '% comment', '2\t"?"', '3,two words, {4}'],
  );
  expect(featureNames).toEqual(["it's %", 'kind=a, b', 'kind=?', 'kind=two words']);
  expect(X).toEqual([
    [1, 1, 0, 0],
    [2, 0, 1, 0],
    [3, 0, 0, 1],
  ]);
  expect(notes).toEqual([expect.stringContaining('weights')]);
});

it('reads nominal numbers as numbers, and an omitted one as the first declared', async () => {
  const { X, missingCells } = await read(['place {7,2}', 'x numeric'], ['{}', '{1 ?, 0 2}', '7,3'], {
    labels: false,
    missing: 'keep',
  });
  expect(X).toEqual([
    [7, 0],
    [2, NaN],
    [7, 3],
  ]);
  expect(missingCells).toBe(1);
});

it('refuses a relational attribute by name, unless it is ignored', async () => {
  const attributes = ['name string', 'bag relational\n@attribute inner numeric\n@end bag', 'x numeric'];
  const rows = ['007,"1\\n2",5'];
  await expectRefusal(
    read(attributes, rows, { labels: false, id: 'name' }),
    'NOT_SUPPORTED',
    /'bag': a relational/,
  );
  expect(await read(attributes, rows, { labels: false, id: 'name', ignore: 'bag' })).toMatchObject({
    X: [[5]],
    ids: { values: ['007'] },
  });
});

it.each([
  ['1', /line 6: the row has 1 value, but the header declares 2/],
  ['1,a,3', /line 6: the row has more than 2 values/],
  ['one,a', /line 6, column 'x': 'one' is not a finite number/],
  ['1,c', /line 6, column 'kind': 'c' is not among the declared values/],
  ["1,'a", /line 6: a quote is never closed/],
  ['{0 1, 0 2}', /line 6: index 0 comes twice/],
  ['{2000000000 1}', /line 6: '2000000000' is not an attribute's index, from 0 to 1/],
  ['{0 1', /line 6: expected '}'/],
  ['{0}', /line 6: expected a value for index 0/],
])('refuses the row %s', (row, message) =>
  expectRefusal(read(['x numeric', 'kind {a,b}'], ['1,a', row]), 'INVALID_FILE', message),
);

it('joins files by name, each with its own order of nominal values', async () => {
  const files = [
    save('a.arff', arff(['x numeric', 'k {a,b}'], ['{0 1}'])),
    save('b.arff', arff(['k {c,a}', 'x numeric'], ['{}', 'a,2'])),
  ];
  expect(asLists(await loadDataset(files, { labels: false })).X).toEqual([
    [1, 1, 0, 0],
    [0, 0, 0, 1],
    [2, 1, 0, 0],
  ]);
  const other = save('c.arff', arff(['x numeric'], ['1']));
  await expectRefusal(
    loadDataset([files[0], other], { labels: false }),
    'INVALID_FILE',
    /c.arff': cannot be joined.*no column 'k'/,
  );
});

describe('a Mulan label file', () => {
  const text = arff(["'R&B\\'s' {0,1}", 'x numeric', 'pop {0,1}'], ['1,5,0']);

  it.each(['set.arff', 'set-train.arff', 'set-test-sparse.ARFF'])(
    'is found beside %s and matched by name',
    async (name) => {
      const folder = newFolder();
      save(
        'set.xml',
        '<labels xmlns="urn:x"><label name="pop"><label name="R&amp;B&#39;s"/></label></labels>',
        folder,
      );
      expect(asLists(await loadDataset(save(name, text, folder)))).toMatchObject({
        X: [[5]],
        Y: [[1, 0]],
        labelNames: ["R&B's", 'pop'],
      });
    },
  );

  it.each([
    ['<labels><label name="pip"/></labels>', 'INVALID_OPTION', /l.xml' names 'pip'.*Did you mean 'pop'/],
    ['<labels><label name="pop"></labels>', 'INVALID_FILE', /line 1: not valid XML/],
    ['<labels/>', 'INVALID_FILE', /expected <labels>/],
    ['<!DOCTYPE l [<!ENTITY a "pop">]><labels><label name="&a;"/></labels>', 'INVALID_FILE', /entities/],
  ])('is refused as %s', (xml, code, message) =>
    expectRefusal(load('a.arff', text, { labels: save('l.xml', xml) }), code, message),
  );

  it('is asked for when nothing names the labels', () =>
    expectRefusal(load('a.arff', text), 'AMBIGUOUS_FILE', /--labels.*--target/));
});
