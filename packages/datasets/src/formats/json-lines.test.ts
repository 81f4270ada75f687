import { expect, it } from 'vitest';
import { expectRefusal, load } from '../testing/files.ts';

it('reads nested values, lists of tags, and keys that come and go', async () => {
  const text = [
    '{"id": "NaN", "v": [1, 2], "size": {"w": "3"}, "tags": ["rock", "a;b"]}',
    '',
    '{"tags": [], "size": {"w": NaN}, "v": [4, 5], "id": 7, "late": 6}',
  ].join('\n');
  expect(await load('a.jsonl', text, { labels: 'tags', missing: 'keep' })).toMatchObject({
    X: [
      [1, 2, 3, NaN],
      [4, 5, NaN, 6],
    ],
    Y: [
      [1, 1],
      [0, 0],
    ],
    featureNames: ['v[0]', 'v[1]', 'size.w', 'late'],
    labelNames: ['a;b', 'rock'],
    ids: { values: ['NaN', '7'] },
    missingCells: 2,
  });
});

it('takes a list of booleans as labels, and lists as rows', async () => {
  expect((await load('a.txt', '{"x": 1, "y": [true, false]}', { labels: 'y' })).Y).toEqual([[1, 0]]);
  expect(await load('a.jsonl', '[1, "a"]\n[2, "b"]', { target: 'last' })).toMatchObject({
    X: [[1], [2]],
    Y: ['a', 'b'],
  });
});

it.each([
  ['{"x": 1}\n{"x": ', 'INVALID_FILE', /line 2: not valid JSON/],
  ['[{"x": 1}]', 'INVALID_FILE', /a list of records/],
  ['{"x": 1}\n5', 'INVALID_FILE', /line 2: expected an object/],
  ['{"x": 1e999}', 'INVALID_FILE', /column 'x': Infinity/],
  ['{"x": 1}\n{"x": "one"}', 'INVALID_FILE', /line 2, column 'x': 'one'/],
  ['{"x": 1, "id": 12345678901234567890}', 'INVALID_FILE', /too many digits/],
  ['{"x": ["a"]}', 'AMBIGUOUS_FILE', /lists of text/],
  [`{"x": ${'['.repeat(50)}1${']'.repeat(50)}}`, 'LIMIT_EXCEEDED', /nested deeper/],
])('refuses %s', (text, code, message) =>
  expectRefusal(load('a.jsonl', text, { labels: false }), code, message),
);
