// Small exports in the forms that real files have. They lie in the folder `cases` beside the public data sets.
import { loadDataset } from 'ortholearn';
import { expect, it } from 'vitest';
import { cliJson } from '../support/processes.ts';
import { dataPath, describeWithData } from '../support/requirements.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const pathOf = (name) => dataPath(`../cases/files/${name}`);
const noted = (pattern) => ({ notes: expect.arrayContaining([expect.stringMatching(pattern)]) });

const THREE_TAGS = { rows: 90, labelNames: ['billing', 'bug', 'login'] };
const KIND_OF_TEXT = { target: 'kind', text: 'text' };

/** The files, the options if they are not `{ target: 'y' }`, and what must come of them. */
const CASES = [
  ['comma-text.xlsx', undefined, { values: expect.arrayContaining([1.234, 2.125]) }],
  ['merged-tags.xlsx', { labels: 'tags' }, { rows: 6, untagged: 0 }],
  ['hidden.xlsx', undefined, { rows: 6 }],
  ['chartsheet.xlsx', undefined, { rows: 6, features: 2 }],
  ['no-cell-addresses.xlsx', undefined, { rows: 6, features: 2 }],
  ['dates-1904.xlsx', undefined, { firstId: '2024-01-01' }],
  ['far-cell.xlsx', { target: 'last', text: 'body' }, {}],
  [
    'long-classes.csv',
    { target: 'queue' },
    { labelNames: ['1234567890123456789', '1234567890123456790', '987654321098765432'] },
  ],
  ['hf-case.parquet', { target: 'label' }, { labelNames: expect.arrayContaining(['a', 'A']) }],
  ['hf-na.parquet', { target: 'label' }, { labelNames: expect.arrayContaining(['NA']) }],
  ['pandas-index.parquet', undefined, { featureNames: ['a'], firstId: '1000' }],
  ['pandas-index.json', undefined, { featureNames: ['a', 'b'], firstId: '0' }],
  ['spark-vectors.parquet', { target: 'label' }, { features: 6, isSparse: true }],
  ['unused-infinity.parquet', { target: 'y', columns: 'a' }, { features: 1 }],
  ['shard-1.svm shard-2.svm', {}, { rows: 4, features: 3 }],
  ['shard-1.parquet shard-2.parquet', { target: 'y', missing: 'keep' }, {}],
  ['labelstudio-min.json', { labels: 'topic', text: 'text' }, { ...THREE_TAGS, untagged: 0 }],
  ['doccano-hash.csv', { labels: 'label', text: 'text' }, THREE_TAGS],
  ['stray-quote.tsv', KIND_OF_TEXT, { rows: 90 }],
  ['leading-quote.tsv', KIND_OF_TEXT, { rows: 90 }],
  ['blank-header-cells.csv', { ...KIND_OF_TEXT, columns: 'text' }, { rows: 202 }],
  ['latin1-lookalike.csv', KIND_OF_TEXT, noted(/Windows-1252/)],
  ['jira-repeated.csv', { labels: 'Labels', text: 'Summary' }, THREE_TAGS],
  ['tag-slots.csv', { labels: 'tag_*', text: 'text' }, THREE_TAGS],
  ['fasttext.txt', {}, { ...THREE_TAGS, texts: 1 }],
  [
    'minus-one.csv',
    { target: 'label', text: 'text' },
    { labelNames: ['-1', '0', '1', '2'], ...noted(/unlabelled/) },
  ],
  ...['long', 'cn', 'us'].map((kind) => [
    `date-${kind}.csv`,
    { target: 'kind' },
    { featureNames: ['created:time', 'created:month', 'created:weekday', 'n'] },
  ]),
  ...Object.entries({ usd: 8418, eur: 6607.5, pct: 0.31 }).map(([kind, first]) => [
    `money-${kind}.csv`,
    { target: 'size' },
    { features: 3, first, ...noted(/'amount': read as/) },
  ]),
] as [string, Record<string, string> | undefined, object][];

function checkEachCase() {
  it.each(CASES)(
    '%s loads as its owner sees it, in the library and on the command line',
    async (names, given, expected) => {
      const [files, options] = [names.split(' ').map(pathOf), given ?? { target: 'y' }];
      const { X, Y, ids, schema, ...rest } = await loadDataset(files, options);
      expect({
        ...rest,
        rows: X.rows,
        features: X.columns,
        first: X.get(0, 0),
        values: X.to1DArray(),
        isSparse: 'nonZeros' in X,
        untagged: Array.isArray(Y) ? undefined : Y.sum('row').filter((tags) => tags === 0).length,
        firstId: ids?.values[0],
        texts: schema.texts?.length,
      }).toMatchObject(expected);

      const flags = Object.entries(options).flatMap(([name, value]) =>
        name === 'missing' ? [] : [`--${name}`, value],
      );
      const running = ['--workers', '1', '--out', scratch('model')];
      expect(await cliJson('fit', ...files, ...flags, ...running)).toMatchObject({ rows: X.rows });
    },
  );

  it('error-tags.xlsx has missing labels, as the same cells in a CSV file would', () =>
    expect(loadDataset(pathOf('error-tags.xlsx'), { labels: 'tags' })).rejects.toThrow(/label is missing/));
}

describeWithData('an ordinary export', checkEachCase, pathOf(''));
