import { describe, expect, it } from 'vitest';
import { load } from './testing/files.ts';

const fileOf = (header, rows) => [`x,${header}`, ...rows.map((row, x) => `${x},${row}`)].join('\n');

describe('classes with more digits than a number holds', () => {
  const classes = ['1234567890123456789', '1234567890123456790', '7'];
  const data = classes.map((each, x) => `${x},${each}`).join('\n');
  const arff = (type) => `@relation r\n@attribute x real\n@attribute y ${type}\n@data\n${data}`;

  it.each([
    ['a.csv', fileOf('y', classes)],
    ['nominal.arff', arff(`{${classes.join()}}`)],
    ['numeric.arff', arff('numeric')],
    ['a.jsonl', classes.map((each, x) => `{"x": ${x}, "y": ${each}}`).join('\n')],
    ['a.json', `{"x": [0, 1, 2], "y": [${classes.join()}]}`],
    ['a.svm', classes.map((each) => `${each} 1:1`).join('\n')],
  ])('stay as typed in %s, also by its schema', async (name, content) => {
    const { Y, schema } = await load(name, content, { target: 'last' });
    expect(Y).toEqual(classes);
    expect((await load(name, content, { schema })).Y).toEqual(classes);
  });
});

it.each([
  [[-1, 0, 1, 2, -1], /-1 is taken as a class, in 2 rows, but it often means unlabelled/],
  [[-1, 1], /^$/],
  [[-2, -1, 0, 1, 2], /^$/],
])('the classes %j are kept, with a note that matches %s', async (classes, note) => {
  const { Y, notes } = await load('a.csv', fileOf('y', classes), { target: 'y' });
  expect([Y, notes.join()]).toEqual([classes, expect.stringMatching(note)]);
});

it('long numbers in JSON stay whole as ids and tags, and are numbers as features', async () => {
  const [a, b] = ['1234567890123456789', '1234567890123456790'];
  const lines = [a, b].map(
    (each) => `{"id": ${each}, "v": [${each}, 0.5], "note": " ${each}", "tags": [${each}]}`,
  );
  const { X, ids, labelNames } = await load('a.jsonl', lines.join('\n'), { labels: 'tags', columns: 'v' });
  expect([ids.values, labelNames, X[0]]).toEqual([
    [a, b],
    [a, b],
    [Number(a), 0.5],
  ]);
});

it('a schema that holds a long category as it was once rounded still finds it', async () => {
  const { schema } = await load('a.csv', 'v\n1234567890123456800\n7', { labels: false, categories: 'v' });
  expect((await load('b.jsonl', '{"v": 1234567890123456789}', { schema })).X).toEqual([[1, 0]]);
});
