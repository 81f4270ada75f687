import { expect, it } from 'vitest';
import { expectRefusal, load } from '../../testing/files.ts';
import { MemberSplitter } from './members.ts';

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
  ['{"x": 1}\n5', 'INVALID_FILE', /line 2: expected an object/],
  ['{"x": 1e999}', 'INVALID_FILE', /column 'x': Infinity/],
  ['{"x": 1}\n{"x": "one"}', 'INVALID_FILE', /line 2, column 'x': 'one'/],
  ['{"x": 1, "id": 1.2345678901234567e19}', 'INVALID_FILE', /too many digits/],
  [`{"x": ${'['.repeat(50)}1${']'.repeat(50)}}`, 'LIMIT_EXCEEDED', /nested deeper/],
])('refuses %s', (text, code, message) =>
  expectRefusal(load('a.jsonl', text, { labels: false }), code, message),
);

const json = (text, options = {}) => load('a.json', text, { labels: false, ...options });

it.each([
  ['records under a key', '{"version": 2, "data": [{"x": 1}, {"x": 2}]}'],
  ['objects that follow one another', '{\n "x": 1\n}\n{\n "x": 2\n}\n'],
  ['rows by their names', '{"0": {"x": 1}, "1": {"x": 2}}'],
  ['brackets and quotes within strings', '[{"x": 1, "id": "]\\"},{\\\\"}, {"x": 2, "id": "\\\\"}]'],
])('reads %s', async (_, text) => {
  expect((await json(text)).X).toEqual([[1], [2]]);
});

it('reads a lone object as one record where it has the columns of one', async () => {
  const { schema } = await load('a.jsonl', '{"v": [1, 2], "w": [3, 4]}', { labels: false });
  expect((await load('a.json', '{"v": [5, 6], "w": [7, 8]}', { schema })).X).toEqual([[5, 6, 7, 8]]);
});

it('keeps the index of a shuffled frame as ids, in the order of the file', async () => {
  expect(await json('{"x": {"7": 1, "2": 2}, "y": {"7": 3, "2": 4}}')).toMatchObject({
    X: [
      [1, 3],
      [2, 4],
    ],
    ids: { values: ['7', '2'] },
  });
});

it('gives the same members wherever the text is cut', () => {
  const members = ['{"a": "\\\\", "b": [1, "]\\""]}', '[{}]', '"a,b"', '5'];
  const text = ` [\n${members.join(',\n')}\n]\n`;
  for (let size = 1; size <= text.length; size++) {
    const splitter = new MemberSplitter('a.json', true);
    const pieces = text.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
    expect(pieces.flatMap((piece) => [...splitter.split(piece)])).toEqual(
      members.map((each, i) => ({ text: each, line: i + 2 })),
    );
    splitter.end();
  }
});

it.each([
  ['[{"x": 1},\n{"x": }]', /line 2, record 2: not valid JSON/],
  ['[{"x": 1},\n{"x": 2}', /line 2: .*cut off/],
  ['[{"x": 1},,{"x": 2}]', /record 2: not valid JSON/],
  ['[{"x": 1}] more', /text follows/],
  ['[]', /no rows/],
  ['{"columns": ["x"], "data": [[1], [2, 3]]}', /row 2: it has 2 values/],
  ['{"train": [{"x": 1}], "test": [{"x": 2}, {"x": 3}]}', /several lists of records/],
])('refuses the document %s', (text, message) => expectRefusal(json(text), 'INVALID_FILE', message));
