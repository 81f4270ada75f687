// Features in one file and labels in another, and rows whose labels are missing.
import { describe, expect, it } from 'vitest';
import { loadDataset, loadViews } from './index.ts';
import { asLists, expectRefusal, load, sampleFile, save } from './testing/files.ts';
import { X, Y, names } from './testing/formats/expected.json';

const embeddings = sampleFile('x.npy');
const tags = Y.map((row) => names.filter((_, label) => row[label]));
const classes = Y.map(([first]) => (first ? 'wet' : 'dry'));
const lines = (rows) => rows.map((row) => `${row}\n`).join('');
const texts = save('texts.tsv', lines(tags.map((row, i) => `a text ${i}\t${row.join()}`)));
const read = async (file, options) => asLists(await loadDataset(file, options));

describe('labelsFile', () => {
  it.each([
    ['an array', sampleFile('y.npy'), {}, Y],
    ['a column of a table, whose others are no features', sampleFile('records.json'), { labels: 'tags' }, Y],
    ['a column by its position', texts, { labels: 'column2', ignore: 'column1', header: false }, Y],
    ['the last columns', sampleFile('savetxt.txt'), { labels: -3 }, Y],
    ['tags on each line', save('a.txt', lines(tags.map((row) => row.join() || '[]'))), {}, Y],
    ['a JSON list of tag lists', save('a.json', JSON.stringify(tags)), {}, Y],
    ['a JSON list of vectors', save('a.json', JSON.stringify(Y)), {}, Y],
    ['a JSON list of classes', save('a.json', JSON.stringify(classes)), {}, classes],
    ['a printed list on each line', save('a.txt', lines(tags.map((row) => JSON.stringify(row)))), {}, Y],
    [
      'one column with an empty cell',
      save('a.csv', lines(['tags', ...tags.map((row) => row.join(';') || '""')])),
      {},
      Y,
    ],
    ['a class on each line', save('a.txt', lines(classes)), {}, classes],
    [
      'a numbered class on each line',
      save('a.csv', lines(['kind', ...Y.map(([first]) => first + 1)])),
      {},
      Y.map(([first]) => first + 1),
    ],
  ])('takes %s, and again by the schema', async (_, labelsFile, options, expected) => {
    const { schema, ...loaded } = await read(embeddings, { labelsFile, ...options });
    expect(loaded).toMatchObject({ X, Y: expected });
    expect(await read(embeddings, { schema, labelsFile, header: options['header'] })).toMatchObject({
      X,
      Y: expected,
    });
    expect(await read(embeddings, { schema })).toMatchObject({ X, Y: undefined });
  });

  it('serves views too', async () => {
    const loaded = await loadViews(
      { left: embeddings, right: embeddings },
      { labelsFile: sampleFile('y.npy') },
    );
    expect([loaded.X.right.to2DArray(), loaded.Y.to2DArray()]).toEqual([X, Y]);
  });

  it('matches rows by their ids', async () => {
    const labelsFile = save('y.csv', 'id,kind\nc,dry\nb,wet\na,dry\n');
    expect(await load('x.csv', 'id,x\nb,1\na,2\n', { labelsFile })).toMatchObject({
      Y: ['wet', 'dry'],
      notes: [expect.stringMatching(/by their ids, and 1 row without features/)],
    });
    await expectRefusal(
      load('x.csv', 'id,x\nb,1\na,2\nd,3\n', { labelsFile }),
      'INVALID_INPUT',
      /disagree about the ids/,
    );
  });

  it('points to id where both files have a column that might match the rows', async () => {
    const options = { labelsFile: save('y.csv', 'image,kind\nb,wet\na,dry\n'), target: 'kind' };
    const text = 'image,x\na,1\nb,2\n';
    expect((await load('x.csv', text, { ...options, ignore: 'image' })).notes[0]).toMatch(
      /match them by 'image'.*--id/,
    );
    expect((await load('x.csv', text, { ...options, id: 'image' })).Y).toEqual(['dry', 'wet']);
  });

  it('keeps a label out of the features where both files have it', async () => {
    const labelsFile = save('y.csv', 'kind\nwet\ndry\n');
    for (const options of [{ target: 'kind' }, {}])
      expect(
        (await load('x.csv', 'x,kind\n1,wet\n2,dry\n', { labelsFile, ...options })).featureNames,
      ).toEqual(['x']);
  });

  it('says what to set', async () => {
    await expectRefusal(read(embeddings, { labels: texts }), 'INVALID_OPTION', /--labels-file/);
    await expectRefusal(
      read(embeddings, { labelsFile: texts, header: false }),
      'AMBIGUOUS_FILE',
      /which of 'column1', 'column2'/,
    );
    await expectRefusal(
      read(embeddings, { labelsFile: save('y.csv', 'kind\na\nb\n') }),
      'SHAPE_MISMATCH',
      /has 12 and .* has 2/,
    );
  });
});

describe('options by position, with views', () => {
  const numbers = save('x.csv', lines(X));

  it.each([embeddings, numbers])('pass over a file of measurements (%#)', async (x) => {
    const withClasses = save('y.csv', lines(['note,kind', ...classes.map((kind) => `n,${kind}`)]));
    for (const [y, options, expected] of [
      [texts, { header: false, labels: 'column2', ignore: 'column1' }, Y],
      [withClasses, { target: 'last', ignore: 'note' }, classes],
      [sampleFile('y.npy'), { labels: -3 }, Y],
    ] as const) {
      const loaded = await loadViews({ x, y }, options);
      expect(asLists({ ...loaded, X: loaded.X.x })).toMatchObject({ X, Y: expected });
    }
  });

  it('still take the labels out of every file that has them', async () => {
    const loaded = await loadViews(
      { a: sampleFile('csr.npz'), b: sampleFile('savetxt-title.txt') },
      { labels: -3 },
    );
    expect([loaded.X.a.to2DArray(), loaded.X.b.to2DArray()]).toEqual([X, X]);
  });
});

describe('skipMissingLabels', () => {
  it.each([
    ['a.csv', 'id,x,y\na,1,wet\nb,2,\nc,3,NA\nd,4,dry\n', { target: 'y' }, ['wet', 'dry']],
    [
      'a.csv',
      'id,x,y,z\na,1,1,0\nb,2,,1\nc,3,1,?\nd,4,0,0\n',
      { labels: 'y,z' },
      [
        [1, 0],
        [0, 0],
      ],
    ],
    ['a.csv', `id,x,y\na,1,['oak']\nb,2,\nc,3,nan\nd,4,[]\n`, { labels: 'y' }, [[1], [0]]],
    [
      'a.json',
      '[{"id":"a","x":1,"y":["oak"]},{"id":"b","x":2,"y":null},{"id":"c","x":3},{"id":"d","x":4,"y":[]}]',
      { labels: 'y' },
      [[1], [0]],
    ],
    [
      'a.arff',
      '@attribute id string\n@attribute x real\n@attribute y {0,1}\n@data\n{0 a,1 1,2 1}\n{0 b,2 ?}\n{0 c,2 ?}\n{0 d,1 4}\n',
      { labels: -1 },
      [[1], [0]],
    ],
  ])('leaves out such rows of %s, and counts them (%#)', async (name, text, options, expected) => {
    expect(await load(name, text, { ...options, skipMissingLabels: true })).toMatchObject({
      X: [[1], [4]],
      Y: expected,
      ids: { values: ['a', 'd'] },
      notes: [expect.stringMatching(/^Skipped 2 rows of 4/)],
    });
  });

  it('is named by the refusal, and keeps the places of later errors', async () => {
    await expectRefusal(
      load('a.csv', 'x,y\n1,a\n2,\n', { target: 'y' }),
      'INVALID_LABELS',
      /--skip-missing-labels/,
    );
    const options = { target: 'y', skipMissingLabels: true };
    await expectRefusal(load('a.csv', 'x,y\n1,\n2,a\n,b\n', options), 'NOT_FINITE', /line 4/);
    await expectRefusal(load('a.csv', 'x,y\n1,\n', options), 'INVALID_LABELS', /every row/);
  });

  it('leaves the same rows out of the features in another file', async () => {
    const labelsFile = save('y.csv', lines(['kind', '?', ...classes.slice(1)]));
    expect(await read(embeddings, { labelsFile, skipMissingLabels: true })).toMatchObject({
      X: X.slice(1),
      Y: classes.slice(1),
    });
  });
});
