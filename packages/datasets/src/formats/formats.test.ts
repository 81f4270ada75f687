// One table, as real programs wrote it. The scripts in ../testing made the files, and expected.json is the table.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../index.ts';
import { asLists, expectRefusal, load, sampleFile } from '../testing/files.ts';
import { X, Y, names } from '../testing/formats/expected.json';
import { zipOf } from '../testing/zip.ts';

const read = async (name, options?) => asLists(await loadDataset(sampleFile(name), options));
const tags = { labels: 'tags' };
const lastThree = { labels: -3 };

const FILES = [
  ...['records', 'columns', 'index', 'split', 'table', 'indented', 'lists'].map((layout) => [
    `${layout}.json`,
    tags,
  ]),
  ['values.json', { labels: 'column4' }],
  ['values.json', { labels: -1 }],
  ['openpyxl.xlsx', tags],
  ['xlsxwriter.xlsx', tags],
  ...['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw', 'label-numbers', 'hugging-face'].map(
    (kind) => [`${kind}.parquet`, tags],
  ),
  ['structs.parquet', { ...tags, ignore: 'image' }],
  ['from-zero.svm', {}],
  ['from-one.txt', {}],
  ['named.npz', {}],
  ['named.npz', { labels: 'Y' }],
  ['compressed.npz', tags],
  ...['csr', 'csc', 'coo', 'repeats'].map((form) => [`${form}.npz`, lastThree]),
  ...['savetxt', 'savetxt-commas', 'savetxt-aligned', 'savetxt-title'].map((kind) => [
    `${kind}.txt`,
    lastThree,
  ]),
] as [string, object][];

describe.each(FILES)('%s with %j', (name, options) => {
  it('gives the table, and gives it again by its schema after JSON', async () => {
    const { schema, ...loaded } = await read(name, options);
    expect(loaded).toMatchObject({ X, Y });
    expect(await read(name, { schema: JSON.parse(JSON.stringify(schema)) })).toMatchObject({ X, Y });
  });

  it('gives the table when gzipped, whatever it is called', async () => {
    expect(await load('data', gzipSync(readFileSync(sampleFile(name))), options)).toMatchObject({ X, Y });
  });
});

describe('lists in the cells of a CSV file', () => {
  const [columns] = parse(readFileSync(sampleFile('spellings.csv')));
  const [ofTags, ofVectors] = ['tags:', 'x:'].map((kind) => columns.filter((name) => name.startsWith(kind)));

  it.each(ofTags)('%s gives the labels', async (labels) => {
    const loaded = await read('spellings.csv', { labels: [labels], columns: [ofVectors[0]] });
    expect(loaded.Y).toEqual(Y);
    const numbered = [0, 1, 2].map((label) =>
      labels.includes('vector') ? `${labels}[${label}]` : String(label),
    );
    expect(loaded.labelNames).toEqual(/numbers|vector/.test(labels) ? numbered : names);
    expect((await read('spellings.csv', { schema: loaded.schema })).Y).toEqual(Y);
  });

  it.each(ofTags.filter((name) => !name.includes('boolean')))(
    '%s gives the same columns as features',
    async (name) => {
      const loaded = await read('spellings.csv', { labels: false, columns: [name] });
      expect(loaded.X).toEqual(Y);
      expect((await read('spellings.csv', { schema: loaded.schema })).X).toEqual(Y);
    },
  );

  it.each(ofVectors)('%s gives the features', async (name) => {
    const loaded = await read('spellings.csv', { labels: false, columns: [name] });
    expect(loaded.X).toEqual(X);
    expect((await read('spellings.csv', { schema: loaded.schema })).X).toEqual(X);
  });
});

it('a schema from one format reads the others', async () => {
  const { schema } = await read('records.json', tags);
  for (const name of ['columns.json', 'split.json', 'xlsxwriter.xlsx'])
    expect(await read(name, { schema })).toMatchObject({ X, Y });
  for (const name of ['x.npy', 'from-zero.svm', 'from-one.txt', 'savetxt.txt'])
    expect((await read(name, { schema })).X).toEqual(X);

  const ofParquet = (await read('snappy.parquet', tags)).schema;
  expect(await load('a.csv', 'tags,embedding\n"(\'oak\',)",[1 2 3]\n', { schema: ofParquet })).toMatchObject({
    X: [[1, 2, 3]],
    Y: [[0, 1, 0]],
  });
});

describe('xlsx', () => {
  it('says which sheet it chose, and takes another by name or number', async () => {
    expect((await read('xlsxwriter.xlsx', tags)).notes[0]).toMatch(
      /sheet 'Plots', and not 'Notes', 'Days'.*--sheet/,
    );
    for (const sheet of ['days', 3, '3'])
      expect((await read('xlsxwriter.xlsx', { sheet, target: 'y', ignore: 'day' })).featureNames).toEqual([
        'wet=false',
        'wet=true',
      ]);
    await expectRefusal(
      read('xlsxwriter.xlsx', { sheet: 'Plot' }),
      'INVALID_OPTION',
      /no sheet 'Plot'.*Did you mean 'Plots'/,
    );
  });

  it('does not take a date for a number', async () => {
    const { featureNames, X } = await read('xlsxwriter.xlsx', { sheet: 'Days', target: 'y' });
    // 2020-01-01 is 18,262 days after 1970-01-01.
    expect([featureNames[0], X[0][0]]).toEqual(['day:time', 18_262]);
  });
});

it('Parquet gives the names that Hugging Face keeps for its label numbers', async () => {
  expect((await read('hugging-face.parquet', tags)).labelNames).toEqual(names);
  expect((await read('label-numbers.parquet', tags)).labelNames).toEqual(['0', '1', '2']);
});

describe('LIBSVM', () => {
  it('gives classes where each row has one, and a sparse matrix', async () => {
    const loaded = await loadDataset(sampleFile('classes.txt'));
    expect(asLists(loaded)).toMatchObject({
      X,
      Y: Y.map(([first]) => 2 * first - 1),
      notes: [expect.stringContaining('qid')],
    });
    expect(loaded.X).toHaveProperty('nonZeros');
    expect((await read('classes.txt', { labels: false })).X).toEqual(X);
  });

  it('tells of a line of spaces, which is an empty row as scikit-learn writes one', async () => {
    expect(await load('a.svm', '0,1 1:5\n \n1 2:1\n')).toMatchObject({
      X: [
        [5, 0],
        [0, 0],
        [0, 1],
      ],
      notes: expect.arrayContaining([expect.stringMatching(/line 2, is a row with no label/)]),
    });
  });

  it('reads a new file that lacks some indices and has others', async () => {
    const { schema } = await read('from-zero.svm');
    expect(await load('a.svm', '2 1:5 7:1\n \n', { schema })).toMatchObject({
      X: [
        [0, 5, 0],
        [0, 0, 0],
      ],
      Y: [
        [0, 0, 1],
        [0, 0, 0],
      ],
    });
  });

  it('takes the width from a line of counts', async () => {
    expect(await load('a.txt', '2 4 3\n0,2 1:5\n1 2:6\n')).toMatchObject({
      X: [
        [0, 5, 0, 0],
        [0, 0, 6, 0],
      ],
      Y: [
        [1, 0, 1],
        [0, 1, 0],
      ],
    });
  });

  it.each([
    ['1 1:2 1:3\n', 'INVALID_FILE', /line 1: index 1 comes twice/],
    ['1 1:2\n0 2:x\n', 'INVALID_FILE', /line 2: expected an index.*'2:x'/],
    ['3 2 2\n1 1:2\n', 'INVALID_FILE', /declares 3 rows, but it has 1/],
    ['1 4000000000:1\n', 'LIMIT_EXCEEDED', /2500000 columns/],
  ])('refuses %j', (text, code, message) => expectRefusal(load('a.svm', text), code, message));
});

describe('NumPy', () => {
  it('reads byte strings as UTF-8, or else Latin-1', async () => {
    const loaded = await read('bytes.npy', { labels: false, missing: 'keep' });
    expect([loaded.featureNames, loaded.X[3], loaded.missingCells]).toEqual([
      ['column1=chêne', 'column1=oak'],
      [1, 0],
      1,
    ]);
  });

  it('asks which arrays are meant where their rows differ, and never unpickles', async () => {
    await expectRefusal(
      read('halves.npz', { labels: false }),
      'AMBIGUOUS_FILE',
      /'X_train' has 8, 'X_test' has 4/,
    );
    const half = { columns: 'X_train', labels: 'Y_train' };
    await expectRefusal(
      read('halves.npz', { ...half, columns: 'X_train,pickled' }),
      'INVALID_FILE',
      /array 'pickled'.*astype\(str\)/,
    );
    expect(await read('halves.npz', half)).toMatchObject({
      X: X.slice(0, 8),
      Y: Y.slice(0, 8),
    });
  });

  it('says which option names no array', () =>
    expectRefusal(read('named.npz', { columns: 'a', labels: 'b' }), 'INVALID_OPTION', /names 'b'/));

  it('reads an array of labels that nobody named as tags, if it shows several in a row', async () => {
    const strings = readFileSync(sampleFile('tags.npy'));
    const archive = zipOf({ 'X.npy': readFileSync(sampleFile('x.npy')), 'labels.npy': strings });
    expect(await load('a.npz', archive)).toMatchObject({ X, Y });
  });

  it('says how to save a sparse format that it does not read', () =>
    expectRefusal(read('dia.npz', lastThree), 'INVALID_FILE', /'dia'.*tocsr/));

  it.each(['savetxt.txt', 'savetxt-commas.txt', 'savetxt-aligned.txt'])(
    'takes the names from the comment in %s',
    async (name) => {
      expect(await read(name, lastThree)).toMatchObject({ featureNames: ['a', 'b', 'c'], labelNames: names });
    },
  );

  it.each(['#', '#id', '# of rooms'])('keeps a column that is called %s', async (name) => {
    expect((await load('a.csv', `${name},y\n5,0\n6,1\n`, { target: 'y' })).featureNames).toEqual([name]);
  });

  it('keeps the mark on a first name that a schema has with it', async () => {
    const { schema } = await load('a.jsonl', '{"# a": 1, "b": 2}', { labels: false });
    expect((await load('a.csv', '# a,b\n3,4\n', { schema })).X).toEqual([[3, 4]]);
  });
});

it.each(['records.json', 'columns.json', 'from-one.txt', 'savetxt.txt'])(
  '%s reads the same in UTF-16 with Windows line ends',
  async (name) => {
    const text = `\ufeff${readFileSync(sampleFile(name), 'utf8').replaceAll('\n', '\r\n')}\r\n\r\n`;
    const options = FILES.find(([file]) => file === name)?.[1];
    expect(await load(path.basename(name), Buffer.from(text, 'utf16le'), options)).toMatchObject({ X, Y });
  },
);
