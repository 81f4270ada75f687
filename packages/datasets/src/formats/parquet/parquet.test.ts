// The expected values are those that ../../testing/make-pandas-files.py gave to pandas and pyarrow.
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../../index.ts';
import { asJsonLines, asLists, expectRefusal, load, pandasFile, save } from '../../testing/files.ts';

const read = async (name, options?) => asLists(await loadDataset(pandasFile(name), options));
const x = [[0.5], [1.5], [2.5], [3.5]];
const schemaOf = (...names) => ({
  version: 1,
  columns: names.map((name) => ({ name, encoding: 'number' })),
  featureNames: names,
  labelNames: [],
});

describe('declared names', () => {
  it.each([
    ['cased', ['us', 'US', 'us.', 'us']],
    ['gaps', ['NA', '?', 'null', 'NA']],
    ['padded', ['1', '01', '1.0', '1']],
    ['marks', ['a;b', 'a', '[b]', 'a;b']],
    ['stars', [1, 2, 3, 1]],
  ])('%s gives its classes, also by a schema and from a file of labels', async (target, Y) => {
    const loaded = await read('class-names.parquet', { target, columns: 'x', skipMissingLabels: true });
    expect(loaded.Y).toEqual(Y);
    expect((await read('class-names.parquet', { schema: loaded.schema })).Y).toEqual(Y);
    const labelsFile = pandasFile('class-names.parquet');
    expect((await load('a.csv', 'z\n1\n2\n3\n4\n', { labelsFile, target })).Y).toEqual(Y);
  });

  it('keeps apart the classes that a schema has not met', async () => {
    for (const [target, known, Y] of [
      ['cased', 'us', ['us', 'US', 'us.', 'us']],
      ['gaps', 'EU', ['NA', '?', 'null', 'NA']],
    ] as const) {
      const { schema } = await load('a.csv', `x,${target}\n1,${known}\n`, { target });
      expect((await read('class-names.parquet', { schema })).Y).toEqual(Y);
    }
  });

  it('gives a label or a feature for each name in lists of classes', async () => {
    const rows = [
      [0, 1, 1, 0],
      [0, 0, 0, 1],
      [0, 0, 0, 0],
      [1, 1, 0, 0],
    ];
    const asLabels = await read('class-names.parquet', { labels: 'several', columns: 'x' });
    expect(asLabels).toMatchObject({ labelNames: ['?', 'Go', 'go', 'NA'], Y: rows });
    expect((await read('class-names.parquet', { schema: asLabels.schema })).Y).toEqual(rows);
    const asFeatures = await read('class-names.parquet', { labels: false, columns: 'several' });
    expect(asFeatures.X).toEqual(rows);
    expect((await read('class-names.parquet', { schema: asFeatures.schema })).X).toEqual(rows);
    expect((await read('class-names.parquet', { labels: 'bits', columns: 'x' })).labelNames).toEqual([
      '0',
      '1',
    ]);
  });

  it('does not cut a class that is asked for as a tag', async () => {
    expect((await read('class-names.parquet', { labels: 'marks', columns: 'x' })).labelNames).toEqual([
      '[b]',
      'a',
      'a;b',
    ]);
  });

  it.each(['parquet', 'json'])("takes pandas' categoricals as they are spelt, in %s", async (format) => {
    const expected = {
      featureNames: ['region=EU', 'region=eu', 'region=NA'],
      X: [
        [0, 0, 1],
        [0, 1, 0],
        [1, 0, 0],
        [0, 0, 1],
      ],
      Y: ['1', '01', '1', '01'],
    };
    const loaded = await read(`categoricals.${format}`, { target: 'y' });
    expect(loaded).toMatchObject(expected);
    expect(await read(`categoricals.${format}`, { schema: loaded.schema })).toMatchObject(expected);
  });
});

describe.each(['parquet', 'json'])("pandas' index in %s", (format) => {
  it.each([
    ['index', ['7', '9', '8', '3']],
    ['levels', ['n/7', 'n/9', 's/7', 's/3']],
    ['unnamed-levels', ['n/7', 'n/9', 's/7', 's/3']],
    ['range', ['10', '12', '14', '16']],
  ])('%s names the rows', async (name, values) => {
    const loaded = await read(`${name}.${format}`, { target: 'last' });
    expect(loaded).toMatchObject({ X: x, Y: ['a', 'b', 'a', 'b'], ids: { values } });
    expect(await read(`${name}.${format}`, { schema: loaded.schema })).toMatchObject({
      X: x,
      ids: { values },
    });
  });

  it("gives way to the user's options", async () => {
    const levels = (options) => read(`levels.${format}`, { target: 'y', ...options });
    expect((await levels({ columns: 'week,x' })).featureNames.sort()).toEqual(['week', 'x']);
    expect((await levels({ categories: 'shop' })).featureNames.sort()).toEqual(['shop=n', 'shop=s', 'x']);
    expect((await levels({ id: false })).featureNames.sort()).toEqual(['shop=n', 'shop=s', 'week', 'x']);
    expect(await levels({ id: 'week' })).toMatchObject({ X: x, ids: { name: 'week' } });
    expect((await levels({ target: 'shop', ignore: 'y' })).Y).toEqual(['n', 'n', 's', 's']);
  });

  it('is a feature for a schema that has it as one', async () => {
    expect((await read(`index.${format}`, { schema: schemaOf('week') })).X).toEqual([[7], [9], [8], [3]]);
  });
});

describe("Spark's vectors", () => {
  const X = [
    [0, 0, 5, 0.5],
    [1, 0, 2, 1.5],
    [NaN, NaN, NaN, 2.5],
    [0, 0, 0, 3.5],
  ];
  const sparse = (size, indices, values) => ({ type: 0, size, indices, values });
  const json = (vectors, options = {}) =>
    load('a.jsonl', asJsonLines(vectors.map((v, i) => ({ v, x: i + 0.5 }))), {
      labels: false,
      missing: 'keep',
      ...options,
    });

  it('are sparse features, whether each is sparse, dense or missing', async () => {
    const loaded = await loadDataset(pandasFile('vectors.parquet'), { target: 'y', missing: 'keep' });
    expect(asLists(loaded)).toMatchObject({ X, featureNames: ['v[0]', 'v[1]', 'v[2]', 'x'] });
    expect(loaded.X).toHaveProperty('nonZeros');
    const vectors = [sparse(3, [2], [5]), { type: 1, values: [1, 0, 2] }, undefined, sparse(3, [], [])];
    expect((await json(vectors)).X).toEqual(X);
    expect((await json([{ type: '0', size: '3', indices: ['2'], values: ['5'] }])).X).toEqual([X[0]]);
    expect((await json(vectors, { schema: loaded.schema })).X).toEqual(X);
  });

  it('stay in parts for a schema that has their parts', async () => {
    expect((await json([sparse(3, [2], [5])], { schema: schemaOf('v.size', 'v.values[0]') })).X).toEqual([
      [3, 5],
    ]);
  });

  it.each([
    [sparse(4, [0], [1]), /line 2, column 'v': the vector has size 4, but those before it have 3/],
    [sparse(3, [3], [1]), /line 2, column 'v': .*do not fit together/],
    [sparse(3, [1, 1], [1, 2]), /do not fit together/],
    [sparse(3, [1], ['Infinity']), /not a finite number/],
  ])('are refused if one is %j', (vector, message) =>
    expectRefusal(json([sparse(3, [], []), vector]), 'INVALID_FILE', message),
  );
});

describe('dates and times', () => {
  const textsIn = async (id) => (await read('times.parquet', { labels: false, columns: 'x', id })).ids.values;

  it.each(['milli', 'micro', 'nano', 'shift.start'])('%s is a time of day', async (column) => {
    expect(await textsIn(column)).toEqual(['00:00:01', '09:30:00', '23:59:59', '12:00:00']);
  });

  it('gives a date as ISO text', async () => {
    expect((await textsIn('day'))[3]).toBe('2024-02-29T00:00:00.000Z');
  });

  it('gives a time as stored to a schema that has it as a number', async () => {
    expect((await read('times.parquet', { schema: schemaOf('milli') })).X[0]).toEqual([1000]);
  });
});

describe('columns that are not used', () => {
  const deep = `${'['.repeat(30)}${']'.repeat(30)}`;
  const lines = ['a', 'b', 'a', 'b'].map(
    (y, i) =>
      `{"x": ${i + 0.5}, "raw_ratio": -Infinity, "raw_list": [1, 1e999], "raw_image": {"a": ${deep}}, "y": "${y}"}`,
  );
  const files = {
    Parquet: () => pandasFile('unused.parquet'),
    'JSON Lines': () => save('a.jsonl', lines.join('\n')),
    JSON: () => save('a.json', `[${lines.join()}]`),
  };

  it.each(Object.entries(files))('cannot fail in %s', async (_, file) => {
    const choices = [
      { columns: 'x' },
      { columns: /^x$/ },
      { ignore: 'raw_*' },
      { ignore: /^raw/ },
      { columns: 'x', target: 'last' },
    ];
    for (const choice of choices) {
      const loaded = asLists(await loadDataset(file(), { target: 'y', ...choice }));
      expect(loaded).toMatchObject({ X: x, Y: ['a', 'b', 'a', 'b'] });
      expect(asLists(await loadDataset(file(), { schema: loaded.schema })).X).toEqual(x);
    }
    expect((await load('a.csv', 'z\n1\n2\n3\n4\n', { labelsFile: file(), target: 'y' })).Y).toEqual([
      'a',
      'b',
      'a',
      'b',
    ]);
  });

  it.each([
    ['raw_ratio', /row 2, column 'raw_ratio': Infinity/],
    ['raw_list', /row 2, column 'raw_list\[0\]': -Infinity/],
    ['raw_image', /row 1, column 'raw_image.bytes': it holds bytes that are not text.*--ignore/],
  ])('%s is refused once it is used', (columns, message) =>
    expectRefusal(read('unused.parquet', { target: 'y', columns }), 'INVALID_FILE', message),
  );
});
