// fastText's lines and folders of texts must give what a table of the same texts gives.
import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../index.ts';
import { asJsonLines, asLists, expectRefusal, load, save, saveFolder } from '../testing/files.ts';

const TEXTS = ['"Slow", he said', 'café, très bon', 'NA'];
const asTable = (field = 'text') =>
  load('a.jsonl', asJsonLines(TEXTS.map((text, i) => ({ [field]: text, y: i % 2 }))), {
    target: 'y',
    text: field,
  });

describe("fastText's lines", () => {
  it('give classes where each has one label, wherever it stands', async () => {
    const text = `__label__a;b ${TEXTS[0]}\r\ncafé, __label__NA très bon\r\n\r\nNA\t__label__A;B\r\n`;
    const loaded = await load('train', text);
    expect(loaded).toMatchObject({ X: (await asTable()).X, Y: ['a;b', 'NA', 'A;B'] });
    expect(loaded.notes).toContainEqual(expect.stringMatching(/1 empty line, the first at line 3/));
    expect(await load('a.txt', text, { schema: loaded.schema })).toMatchObject({ X: loaded.X, Y: loaded.Y });
  });

  it('give labels where a line of any shard has several', async () => {
    const files = [
      save('a.txt', '__label__1 one\n'),
      save('b.txt', '__label__0 __label__1 __label__1 two\nthree\n'),
    ];
    expect(asLists(await loadDataset(files))).toMatchObject({
      labelNames: ['0', '1'],
      Y: [
        [0, 1],
        [1, 1],
        [0, 0],
      ],
    });
  });

  it('refuse a line without a class', () =>
    expectRefusal(load('a.txt', '__label__a one\ntwo\n'), 'INVALID_LABELS', /line 2.*missing/));

  it('are not seen in a table whose cells have such labels', async () => {
    const rows = '__label__a\tone\n__label__b\ttwo\n';
    const Y = ['__label__a', '__label__b'];
    expect((await load('a.txt', `kind\tbody\n${rows}`, { target: 'kind', text: 'body' })).Y).toEqual(Y);
    expect((await load('a.txt', rows, { target: 'column1', text: 'column2', header: false })).Y).toEqual(Y);
  });
});

describe('for a schema of one text', () => {
  it('bare lines are texts, and a table is still a table', async () => {
    const { schema, X } = await asTable('body');
    expect(await load('new.txt', TEXTS.join('\n'), { schema })).toMatchObject({ X, Y: undefined });
    expect((await load('new.txt', 'body\nNA\n', { schema })).X).toEqual([X[2]]);
    expect((await load('new.txt', 'n,body\n1,NA\n', { schema })).X).toEqual([X[2]]);
    await expectRefusal(
      load('new.txt', 'n,other\n1,NA\n', { schema }),
      'SHAPE_MISMATCH',
      /lacks the feature column 'body'/,
    );
  });

  it('the files of a folder are texts', async () => {
    const { schema, X } = await asTable('body');
    const folder = saveFolder(Object.fromEntries(TEXTS.map((text, i) => [`${i}.txt`, text])));
    expect(asLists(await loadDataset(folder, { schema }))).toMatchObject({
      X,
      Y: undefined,
      ids: { values: ['0.txt', '1.txt', '2.txt'] },
    });
  });
});

describe('a folder for each class', () => {
  it('gives a row for each file, whatever its encoding, and none for hidden files', async () => {
    const folder = saveFolder({
      '01/a.txt': Buffer.from(`\ufeff${TEXTS[0]}\r\n`, 'utf16le'),
      '1/a.txt': Buffer.from(TEXTS[1], 'latin1'),
      '1/old/b': TEXTS[2],
      '1/.DS_Store': '\0\0',
      '.git/HEAD': 'ref',
      'README.md': 'About',
    });
    symlinkSync(folder, path.join(folder, '1', 'circle'));
    const expected = {
      X: (await asTable()).X,
      Y: ['01', '1', '1'],
      ids: { values: ['01/a.txt', '1/a.txt', '1/old/b'] },
    };
    const loaded = asLists(await loadDataset(`${folder}/`));
    expect(loaded).toMatchObject(expected);
    expect(loaded.notes.join()).toMatch(/left out 'README.md'.*Windows-1252/);
    expect(asLists(await loadDataset(folder, { schema: loaded.schema }))).toMatchObject(expected);
    expect(asLists(await loadDataset(folder, { id: false })).X).toEqual(expected.X);
  });

  it('applies `encoding` to the files that are not UTF-8, and drops NULs that pad a text', async () => {
    const folder = saveFolder({ 'a/1.txt': Buffer.from([0xe4, 0xe0]), 'b/1.txt': 'да\0\0\n' });
    const { X, featureNames } = asLists(await loadDataset(folder, { encoding: 'windows-1251' }));
    expect(featureNames).toContain('text:word=да');
    expect(X[0]).toEqual(X[1]);
  });

  it('keeps an empty file as a row', async () => {
    expect((await loadDataset(saveFolder({ 'a/1.txt': '', 'b/1.txt': 'word' }))).Y).toEqual(['a', 'b']);
  });

  it.each([
    [
      { 'a/1.txt': 'one', 'b/1.png': 'PNG\r\n\0\0\0\rIHDR and more' },
      'INVALID_FILE',
      /1.png': it is not text/,
    ],
    [
      { 'train/a/1.txt': 'one', 'test/a/1.txt': 'two' },
      'INVALID_FILE',
      /'test' looks like a part of a data set/,
    ],
    [{ '1.txt': 'one' }, 'AMBIGUOUS_FILE', /nothing says which columns are labels/],
  ])('refuses %j', (files, code, message) => expectRefusal(loadDataset(saveFolder(files)), code, message));
});
