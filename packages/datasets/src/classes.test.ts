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
