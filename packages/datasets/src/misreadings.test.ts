import path from 'node:path';
import { encodeRecords } from '@ortholearn/tables';
import { expect, it } from 'vitest';
import { loadDataset, loadViews } from './index.ts';
import { expectRefusal, load, save } from './testing/files.ts';

const csv = (text, options) => load('a.csv', text, options);
const rows = (length, row) => Array.from({ length }, (_, i) => `${row(i)}\n`).join('');
const target = { target: 'last' };

it.each(['customer_id', 'Song ID', 'userId'])('refuses %s as a feature until told', async (name) => {
  const text = `${name},x,y\n${rows(10, (i) => `${i},5,${i % 2}`)}`;
  await expectRefusal(csv(text, target), 'AMBIGUOUS_FILE', /--id.*--ignore.*--no-id/);
  expect((await csv(text, { ...target, id: name })).featureNames).toEqual(['x']);
  expect((await csv(text, { ...target, id: false })).featureNames).toEqual([name, 'x']);
  expect((await csv(text, { ...target, columns: name })).featureNames).toEqual([name]);
  expect((await csv(text.replace(name, 'paid'), target)).featureNames).toEqual(['paid', 'x']);
});

it('refuses or tells of leading zeros in a feature', async () => {
  await expectRefusal(csv('n,y\n01,a\n02,b\n', target), 'AMBIGUOUS_FILE', /looks like an id/);
  expect(await csv('zip,y\n0123,a\n0123,b\n', target)).toMatchObject({
    X: [[123], [123]],
    notes: [expect.stringMatching(/'0123'.*--categories/)],
  });
});

it.each([
  ['x,y\n1,1.1\n2,1.10\n', ['1.1', '1.10']],
  ['x;y\n1;1,1\n2;1,10\n', ['1.1', '1.10']],
  ['x,y\n1,01\n2,10\n', ['01', '10']],
  ['x,y\n1,1.0\n2,1\n3,2.5\n', [1, 1, 2.5]],
  ['x;y\n1;1,0\n2;2,0\n', [1, 2]],
  ['@attribute x real\n@attribute y {1.1,1.10}\n@data\n1,1.10\n2,1.1\n', ['1.10', '1.1']],
])('keeps the classes of %j', async (text, Y) => {
  const loaded = await csv(text, target);
  expect(loaded.Y).toEqual(Y);
  expect((await csv(text, { schema: loaded.schema })).Y).toEqual(Y);
});

it('keeps the tags 1.1 and 1.10 apart', async () => {
  const text = 'x,y\n1,1.1\n2,1.10\n3,1.1;1.2\n4,1.10;1.2\n';
  const loaded = await csv(text, { labels: 'y' });
  expect(loaded.labelNames).toEqual(['1.1', '1.10', '1.2']);
  expect(loaded.Y.map((row) => row.join(''))).toEqual(['100', '010', '101', '011']);
  expect((await csv(text, { schema: loaded.schema })).Y).toEqual(loaded.Y);
});

it('tells of empty rows with data below them', async () => {
  const { notes } = await csv('x,y\n1,"a\nb"\n2,c\n,\n\n3,c\n,\n', target);
  expect(notes).toEqual([expect.stringMatching(/2 empty rows.*line 5/)]);
});

it('leaves the other declared labels out', async () => {
  const body = '@attribute a {0,1}\n@attribute b {0,1}\n@attribute x real\n@data\n0,1,5\n';
  const meka = await load('a.arff', `@relation 'r: -C 2'\n${body}`, { target: 'a' });
  expect([meka.X, meka.notes[0]]).toEqual([[[5]], expect.stringContaining("labels ('b')")]);
  const file = save('a.arff', `@relation r\n${body}`);
  save('a.xml', '<labels><label name="a"/><label name="b"/></labels>', path.dirname(file));
  expect((await loadDataset(file, { target: 'a' })).featureNames).toEqual(['x']);
});

it('refuses a quantity as the target', async () => {
  for (const value of [(i) => i / 4, (i) => `2020-01-${i + 10}`]) {
    const text = `x,y\n${rows(20, (i) => `1,${value(i)}`)}`;
    await expectRefusal(csv(text, target), 'AMBIGUOUS_FILE', /'y'.*quantity.*--categories/);
    expect((await csv(text, { ...target, categories: 'y' })).labelNames).toHaveLength(20);
  }
  const dated = '@attribute x real\n@attribute d date\n@data\n1,2020-01-01\n';
  await expectRefusal(csv(dated, target), 'AMBIGUOUS_FILE', /'d'.*date attribute/);
});

it('judges each record alone', async () => {
  const { schema } = await csv('a,b\n1,2\n', { labels: false });
  const encode = (second) => encodeRecords([{ a: 1, b: 2 }, second], schema, { missing: 'keep' }).to2DArray();
  expect(() => encode({ a: 3 })).toThrow("records[1] lacks the feature column 'b'");
  expect(encode({ A: 3, b: null })[1]).toEqual([3, NaN]);
});

it('says what was taken as missing, and how to give views', async () => {
  await expectRefusal(csv('x,y\n1,EU\n2,NA\n', target), 'INVALID_LABELS', /is 'NA'.*--categories/);
  await expectRefusal(csv('x,y\n1,1\n2,\n', { labels: -1 }), 'INVALID_LABELS', /is empty.*1 and 0/);
  const { notes } = await csv('r,y\nEU,a\nNA,b\n', { ...target, missing: 'keep' });
  expect(notes.at(-1)).toMatch(/missing in 'r'.*'NA'.*--categories/);
  const file = save('a.csv', 'x\n1\n');
  const { schema } = await loadViews({ a: file, b: file }, { labels: false });
  await expectRefusal(loadDataset(file, { schema }), 'SHAPE_MISMATCH', /--view NAME=FILE/);
});
