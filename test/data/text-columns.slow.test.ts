// Columns of free text, from the file to the saved model.
import { writeFileSync } from 'node:fs';
import { Random } from '@ortholearn/linalg';
import {
  AutoClassifier,
  Pipeline,
  RecordEncoder,
  TfidfTransformer,
  encodeRecords,
  loadDataset,
  loadModel,
  savedSchema,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose } from '../support/matrices.ts';
import { cli, cliJson } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const random = new Random(3);
const word = () => Array.from({ length: 6 }, () => 'abcdefghijklmnop'[random.integer(16)]).join('');
// One tag is in the text, and the other in two small numbers.
const ROWS = Array.from({ length: 300 }, (_, row) => {
  const [a, b] = [random.integer(1000) / 1e5, random.integer(1000) / 1e5];
  const body = [word(), row % 3 === 0 ? 'refund' : word(), word(), word()].join(' ');
  return { body, a, b, tags: [...(a + b > 0.01 ? ['large'] : []), ...(row % 3 === 0 ? ['refund'] : [])] };
});
const [TRAIN, TEST] = [ROWS.slice(0, 200), ROWS.slice(200)];
const saved = (name, rows) => (writeFileSync(scratch(name), JSON.stringify(rows)), scratch(name));
const [train, test] = [saved('train.json', TRAIN), saved('test.json', TEST)];
const options = { labels: 'tags', text: 'body' };
const shareRight = (predicted, tag) =>
  TEST.filter(({ tags }, row) => tags.includes(tag) === predicted[row].includes(tag)).length / TEST.length;

describe('text', () => {
  it("gives new files and records the features of a RecordEncoder fitted on the first file's rows", async () => {
    const encoder = new RecordEncoder({ text: ['body'], ignore: ['tags'] }).fit(TRAIN);
    const loaded = await loadDataset(train, options);
    const schema = JSON.parse(JSON.stringify(loaded.schema));
    expect(loaded.featureNames).toEqual(encoder.featureNames);
    expect(loaded.X).toEqual(encoder.transform(TRAIN));
    expect((await loadDataset(test, { schema })).X).toEqual(encoder.transform(TEST));
    expect(encodeRecords(TEST, schema)).toEqual(encoder.transform(TEST));
  });

  it('takes runs of characters within words, and pairs of words across them', () => {
    const { featureNames } = new RecordEncoder({ text: ['body'] }).fit([{ body: 'ab cd' }]);
    const termsOf = (kind) =>
      featureNames.filter((name) => name.includes(kind)).map((name) => name.split('=')[1]);
    expect(termsOf('word')).toEqual(['ab', 'ab cd', 'cd']);
    expect(termsOf('char')).toEqual([
      ' a',
      ' ab',
      ' ab ',
      ' c',
      ' cd',
      ' cd ',
      'ab',
      'ab ',
      'b ',
      'cd',
      'cd ',
      'd ',
    ]);
  });

  it.each(['\n', '\r\n', '\t', '\u00a0', '\u202f', '\u3000', '\u200b', '\u0085', ' \u00a0'])(
    'reads %j as a space, in training and in new rows, by an encoder and by a schema',
    async (space) => {
      const respaced = (rows) => rows.map((row) => ({ ...row, body: row.body.replaceAll(' ', space) }));
      const [plain, other] = await Promise.all(
        [train, saved('respaced.json', respaced(TRAIN))].map((file) => loadDataset(file, options)),
      );
      expect(other.featureNames).toEqual(plain.featureNames);
      const expected = encodeRecords(TEST.slice(0, 5), plain.schema);
      expect(encodeRecords(respaced(TEST.slice(0, 5)), other.schema)).toEqual(expected);
      const encoder = new RecordEncoder({ text: ['body'], ignore: ['tags'] }).fit(respaced(TRAIN));
      expect(encoder.transform(respaced(TEST.slice(0, 5)))).toEqual(expected);
    },
  );

  it('finds its column by position in a file without names', async () => {
    const { schema } = await loadDataset(train, options);
    writeFileSync(scratch('bare.csv'), TEST.map(({ body, a, b }) => [body, a, b].join()).join('\n'));
    expect((await loadDataset(scratch('bare.csv'), { schema })).X).toEqual(
      (await loadDataset(test, { schema })).X,
    );
  });

  it('is named by the refusal of a text column', () =>
    expect(loadDataset(train, { labels: 'tags' })).rejects.toThrow(
      errorWith('AMBIGUOUS_FILE', /'body'.*--text/),
    ));

  it('tags a new ticket after only two', () => {
    const tickets = [
      { body: 'I was charged twice', plan: 'pro', seats: 1 },
      { body: 'Refund the charge now, it is urgent', plan: 'free', seats: 2 },
    ];
    const tagger = new Pipeline([
      ['encode', new RecordEncoder({ text: ['body'] })],
      ['auto', new AutoClassifier()],
    ]).fit(tickets, [['billing'], ['billing', 'urgent']]);
    expect(tagger.predict([{ body: 'I was charged twice', plan: 'pro', seats: 12 }])).toEqual([['billing']]);
  });

  it('does not drown small numbers beside it in AutoClassifier', () => {
    const model = new Pipeline([
      ['encode', new RecordEncoder({ text: ['body'], ignore: ['tags'] })],
      ['auto', new AutoClassifier()],
    ]).fit(
      TRAIN,
      TRAIN.map(({ tags }) => tags),
    );
    for (const tag of ['large', 'refund']) expect(shareRight(model.predict(TEST), tag)).toBeGreaterThan(0.9);
  });
});

describe('TfidfTransformer', () => {
  it("gives scikit-learn's result on its user guide's counts", () => {
    // sklearn.feature_extraction.text.TfidfTransformer().fit_transform(counts), to 8 decimals.
    const counts = [
      [3, 0, 1],
      [2, 0, 0],
      [3, 0, 0],
      [4, 0, 0],
      [3, 2, 0],
      [3, 0, 2],
    ];
    const expected = [
      [0.85151335, 0, 0.52433293],
      [1, 0, 0],
      [1, 0, 0],
      [1, 0, 0],
      [0.55422893, 0.83236428, 0],
      [0.63035731, 0, 0.77630514],
    ];
    expectClose(new TfidfTransformer().fitTransform(counts), expected, 1e-8);
  });

  it("on all the file's terms, equals TF-IDF that never saw the other rows", async () => {
    const { X, schema, featureNames } = await loadDataset([train, test], {
      ...options,
      columns: 'body',
      idf: false,
    });
    const words = schema.texts?.[0].word.terms.length ?? 0;
    const rows = X.to2DArray();
    const weighted = new TfidfTransformer({
      ranges: [
        [0, 0, words],
        [0, words, X.columns],
      ],
    })
      .fit(rows.slice(0, 200))
      .transform(rows.slice(200, 205));
    const encoder = new RecordEncoder({ text: ['body'], columns: ['body'] }).fit(TRAIN);
    const places = new Map(encoder.featureNames.map((name, column) => [name, column]));
    const expected = encoder
      .transform(TEST.slice(0, 5))
      .to2DArray()
      .map((row) => featureNames.map((name) => row[places.get(name) ?? -1] ?? 0));
    expectClose(weighted, expected, 1e-12);
  });

  it('gives measurements the spread of one vocabulary, and leaves indicators as they are', () => {
    const half = Math.SQRT1_2;
    expectClose(
      new TfidfTransformer({ ranges: [[0, 3, 4]] }).fitTransform([
        [10, 7, 1, 2],
        [30, 5, 0, 0],
      ]),
      [
        [-half, half, 1, 1],
        [half, -half, 0, 0],
      ],
      1e-12,
    );
    expect(() => new TfidfTransformer({ ranges: [[0, 1, 3]] }).fit([[1, 2]])).toThrow(
      errorWith('INVALID_OPTION', /outside X/),
    );
  });
});

describe('--text', () => {
  const flags = ['--labels', 'tags', '--text', 'body', '--workers', '1'];

  it.each(['auto', 'logistic'])(
    'saves the terms with a model of %s, which heeds the text and the numbers',
    async (method) => {
      await cli(
        'fit',
        train,
        ...flags,
        '--method',
        method,
        '--out',
        scratch('model'),
        '--report',
        scratch('report.html'),
      );
      const predicted = (await cliJson('predict', scratch('model'), test, '--tags')).map(({ tags }) => tags);
      for (const tag of ['large', 'refund']) expect(shareRight(predicted, tag)).toBeGreaterThan(0.9);
      const model = await loadModel<Pipeline>(scratch('model'));
      expect(model.predict(encodeRecords(TEST, savedSchema(model)))).toHaveProperty('rows', 100);
    },
  );

  it('sets a view of text beside a view of numbers', async () => {
    const numbers = saved(
      'numbers.json',
      ROWS.map(({ a, b }) => ({ a, b })),
    );
    const texts = saved(
      'texts.json',
      ROWS.map(({ body, tags }) => ({ body, tags })),
    );
    const { results } = await cliJson(
      'evaluate',
      '--view',
      `n=${numbers}`,
      '--view',
      `t=${texts}`,
      ...flags,
      '--splits',
      '1',
    );
    expect(results[0].metrics.f1Micro.mean).toBeGreaterThan(0.9);
  });
});
