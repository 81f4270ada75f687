import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { loadViews } from '../../index.ts';
import { expectRefusal, load, save } from '../../testing/files.ts';
import { npy } from '../../testing/references.json';

const bytes = (base64) => Buffer.from(base64, 'base64');
const read = (content) => load('a.npy', content, { labels: false });
const doubles = bytes(npy.readable['<f8'].file);
const withShape = (shape) =>
  Buffer.from(doubles.toString('latin1').replace('(2, 3), }'.padEnd(30), `${shape}, }`.padEnd(30)), 'latin1');

it.each(Object.entries(npy.readable))('reads what NumPy wrote as %s', async (_, { file, values }) => {
  expect((await read(bytes(file))).X).toEqual(values);
});

it('reads a gzipped array of many chunks', async () => {
  const values = Float64Array.from({ length: 90_000 }, (_, i) => i / 7);
  const { X } = await read(
    gzipSync(Buffer.concat([withShape('(30000, 3)').subarray(0, -48), Buffer.from(values.buffer)])),
  );
  expect(Float64Array.from(X.flat())).toEqual(values);
});

it('takes the target from a file of its own', async () => {
  const views = { x: save('x.npy', doubles), y: save('y.npy', bytes(npy.text)) };
  const { X, Y, schema } = await loadViews(views, { target: 'y' });
  expect([Object.keys(X), X.x.columns, Y]).toEqual([['x'], 3, ['café', 'dog']]);
  expect((await loadViews(views, { schema })).Y).toEqual(Y);
});

it.each([
  ['complex numbers', bytes(npy.complex), 'INVALID_FILE', /'<c16'/],
  ['pickled objects', bytes(npy.objects), 'INVALID_FILE', /'\|O'/],
  ['named fields', bytes(npy.fields), 'INVALID_FILE', /named fields/],
  ['three axes', bytes(npy.cube), 'INVALID_FILE', /at most two axes/],
  ['infinity', bytes(npy.infinite), 'INVALID_FILE', /row 1, column 'column2': Infinity/],
  ['a cut-off end', doubles.subarray(0, -1), 'INVALID_FILE', /fewer than the 2 × 3/],
  ['spare values', withShape('(1, 3)'), 'INVALID_FILE', /more than the 1 × 3/],
  ['a huge width', withShape('(1, 2000000000)'), 'LIMIT_EXCEEDED', /2500000 columns/],
  ['a huge size', withShape('(20000000, 900000)'), 'LIMIT_EXCEEDED', /needs about 432 TB/],
])('refuses %s', (_, content, code, message) => expectRefusal(read(content), code, message));
