import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadDataset } from '../index.ts';
import { asJsonLines, asLists, expectRefusal, load, pandasFile, save, saveFolder } from '../testing/files.ts';

const join = async (extension, contents, options?) =>
  asLists(
    await loadDataset(
      contents.map((content, i) => save(`${i + 1}.${extension}`, content)),
      options,
    ),
  );
const withoutNotes = (loaded) => ({ ...loaded, notes: [] });
const outcomeOf = (loading) => loading.then(withoutNotes, ({ code }) => ({ code }));

async function expectSameAsOneFile(extension, shards, options) {
  const whole = await outcomeOf(load(`all.${extension}`, shards.join(''), options));
  expect(await outcomeOf(join(extension, shards, options))).toEqual(whole);
  if (!whole.schema) return;
  const bySchema = { schema: whole.schema, missing: 'keep' };
  expect(await outcomeOf(join(extension, shards, bySchema))).toEqual(
    await outcomeOf(load(`all.${extension}`, shards.join(''), bySchema)),
  );
}
const shardsOf = (row) => fc.array(fc.array(row, { maxLength: 3 }), { minLength: 2, maxLength: 4 });

describe('LIBSVM', () => {
  it('gives what one file of the same rows gives', () => {
    const line = fc
      .tuple(fc.subarray([0, 1, 2], { minLength: 1 }), fc.subarray([0, 1, 2, 5]))
      .map(
        ([labels, indices]) =>
          `${labels.join()}${indices.map((index) => ` ${index}:${index + 1}`).join('')}\n`,
      );
    return fc.assert(
      fc.asyncProperty(shardsOf(line), (shards) =>
        expectSameAsOneFile(
          'svm',
          shards.map((lines) => lines.join('')),
          {},
        ),
      ),
      { seed: 1, numRuns: 40 },
    );
  });

  it('tells what each shard lacks', async () => {
    expect(await join('svm', ['0 1:4\n', '', '0,1 0:1 2:3\n'])).toMatchObject({
      X: [
        [0, 4, 0],
        [1, 0, 3],
      ],
      Y: [
        [1, 0],
        [1, 1],
      ],
      notes: [
        expect.stringMatching(/2.svm': it has no rows/),
        expect.stringMatching(/1.svm': it has no index 0 and no index 2,/),
      ],
    });
  });

  it('refuses files that declare different widths', () =>
    expectRefusal(
      join('svm', ['1 4 2\n0 1:1\n', '1 9 2\n0 1:1\n']),
      'INVALID_FILE',
      /cannot be joined.*9 features, and not 4/,
    ));
});

describe('records', () => {
  const options = { target: 'y', missing: 'keep' };

  it('give what one file of the same rows gives', () => {
    const record = fc.record(
      {
        a: fc.integer({ min: 0, max: 5 }),
        b: fc.constantFrom('oak', 'pine'),
        c: fc.constantFrom(0.5, null),
        codes: fc.subarray([3, 5, 8]),
        words: fc.subarray(['red', 'blue']),
        size: fc.record(
          { w: fc.constant(1), h: fc.constant(2) },
          { requiredKeys: [], noNullPrototype: true },
        ),
        y: fc.constantFrom('u', 'v'),
      },
      { requiredKeys: ['a', 'b', 'c', 'y'] },
    );
    return fc.assert(
      fc.asyncProperty(shardsOf(record), (shards) =>
        expectSameAsOneFile('jsonl', shards.map(asJsonLines), options),
      ),
      { seed: 1, numRuns: 60 },
    );
  });

  it('join Parquet shards whose lists differ in length, and tell of a lacking column', async () => {
    const files = ['full', 'empty', 'short'].map((name) => pandasFile(`shard-${name}.parquet`));
    const loaded = asLists(await loadDataset(files, options));
    expect(loaded).toMatchObject({
      featureNames: ['x', 'codes=4', 'codes=7', 'codes=9', 'z'],
      X: [
        [0.5, 1, 1, 0, 1],
        [1.5, 0, 1, 1, 2],
        [2.5, 0, 0, 1, NaN],
        [3.5, 0, 0, 0, NaN],
      ],
    });
    expect(loaded.notes).toContainEqual(expect.stringMatching(/shard-short.parquet': it lacks 'z',/));
    expect(asLists(await loadDataset(files, { schema: loaded.schema, missing: 'keep' })).X).toEqual(loaded.X);
  });

  it('join sparse vectors, and keys that differ in case', async () => {
    const row = (index, key) =>
      asJsonLines([{ v: { type: 0, size: 2, indices: [index], values: [7] }, [key]: 1, y: 'u' }]);
    expect((await join('jsonl', [row(1, 'n'), row(0, 'N')], options)).X).toEqual([
      [0, 7, 1],
      [7, 0, 1],
    ]);
  });

  it('give the parts of a list by its name, though one shard has only empty lists', async () => {
    const shards = ['{"e": [], "y": 1}\n{"e": null, "y": 1}', '{"e": [0.5, 2], "y": 1}'];
    const loaded = await join('jsonl', shards, { ...options, columns: 'e' });
    expect(loaded.X).toEqual([
      [NaN, NaN],
      [NaN, NaN],
      [0.5, 2],
    ]);
    expect(loaded.notes[0]).toMatch(/1.jsonl': it lacks 'e\[0\]', 'e\[1\]'/);
  });

  it('name the shard and the line of a fault', () =>
    expectRefusal(
      join('jsonl', ['{"a": 1, "y": 1}', '\n{"b": 1, "a": 1e999, "y": 1}'], options),
      'INVALID_FILE',
      /2.jsonl', line 2, column 'a'/,
    ));

  it('are refused if they share little but their ids and labels', () =>
    expectRefusal(
      join(
        'jsonl',
        [
          '{"id": 1, "n": 1, "age": 3, "pay": 4, "y": 1}',
          '{"id": 2, "n": 1, "petal": 3, "sepal": 4, "y": 1}',
        ],
        options,
      ),
      'INVALID_FILE',
      /2.jsonl': cannot be joined to .*1.jsonl': it has no column 'age', and only it has 'petal', 'sepal'/,
    ));
});

it.each([
  ['csv', 'a,y\n1,u\n', 'a,y\n'],
  ['csv', 'a,y\n1,u\n', '\r\n'],
  ['json', '[{"a": 1, "y": "u"}]', '[]'],
])('an empty %s shard adds no rows, but is refused alone', async (extension, full, empty) => {
  expect((await join(extension, [empty, full, empty], { target: 'y' })).X).toEqual([[1]]);
  await expectRefusal(join(extension, [empty, empty], { target: 'y' }), 'INVALID_FILE', /no rows/);
});

describe('a folder of shards', () => {
  const read = async (files, options?) => asLists(await loadDataset(saveFolder(files), options));

  it("is read in the order of the names, without the writer's own files", async () => {
    const files = {
      'part-00001': '0 2:1\n',
      'part-00000': '1 1:5\n',
      _SUCCESS: '',
      '.part-00000.crc': 'crc\0',
      '_temporary/part-00002': '1 1:1\n',
    };
    expect(await read(files)).toMatchObject({
      X: [
        [5, 0],
        [0, 1],
      ],
      Y: [1, 0],
    });
  });

  it("has the columns that its subfolders' names hold", async () => {
    const shard = readFileSync(pandasFile('shard-full.parquet'));
    const files = { 'city=New%20York/part-0.parquet': shard, 'city=Oslo/part-0.parquet': shard };
    expect((await read(files, { target: 'city', columns: 'x' })).Y).toEqual([
      'New York',
      'New York',
      'Oslo',
      'Oslo',
    ]);
  });

  it.each([
    [{ 'a.csv': 'a\n1\n', 'b.json': '[]' }, /several formats/],
    [{ 'train.csv': 'a\n1\n', 'test.csv': 'a\n1\n' }, /'test', 'train' of a data set/],
    [{ 'k=1/a.csv': 'a\n1\n' }, /without partitions/],
    [{ 'a.json': '[{"a": 1}]', '_delta_log/0.json': '{}' }, /Delta table/],
    [{ 'one/a.csv': 'a\n1\n', 'two/a.csv': 'a\n1\n' }, /subfolders hold tables/],
  ])('is refused if it is %j', (files, message) =>
    expectRefusal(read(files, { labels: false }), 'INVALID_FILE', message),
  );
});
