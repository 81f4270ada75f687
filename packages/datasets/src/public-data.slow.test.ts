import { readdirSync } from 'node:fs';
import { SparseMatrix, toSparse } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { dataPath, describeWithData } from '../../../test/support/requirements.ts';
import { loadDataset, loadViews } from './index.ts';
import { expectRefusal } from './testing/files.ts';
import references from './testing/references.json';

function expectDigest(matrix, expected) {
  const { rows, columns, rowStarts, columnIndices, nonZeros } = toSparse(matrix);
  let [missing, sum, weighted] = [0, 0, 0];
  for (let row = 0; row < rows; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      missing += Number(Number.isNaN(nonZeros[at]));
      sum += nonZeros[at] || 0;
      weighted += Math.cos(row) * (nonZeros[at] || 0) * Math.sin(columnIndices[at] + 1);
    }
  }
  expect({ shape: [rows, columns], missing }).toEqual({ shape: expected.shape, missing: expected.missing });
  expect(sum / expected.sum).toBeCloseTo(1, 9);
  expect(weighted / expected.weighted).toBeCloseTo(1, 7);
}

describeWithData('the public data sets', () => {
  it.each(Object.entries(references.files))('%s agrees with SciPy, NumPy or Weka', async (file, expected) => {
    // The references take every other column as a feature, and any column as the target.
    const { target } = expected;
    const categories = file.includes('cpu') ? 'class' : undefined;
    const options = target ? { target, categories, labels: false } : {};
    const { X, Y } = await loadDataset(dataPath(file), { ...options, missing: 'keep' });
    expectDigest(X, expected.X);
    if (expected.Y) expectDigest(Y, expected.Y);
  });

  it('keeps a sparse set sparse', async () => {
    const { X, Y } = await loadDataset(dataPath('multilabel/Corel5k-sparse.arff'));
    expect(X).toBeInstanceOf(SparseMatrix);
    expect(Y).toBeInstanceOf(SparseMatrix);
  });

  it('joins two halves into the whole', async () => {
    const halves = await loadDataset(
      ['train', 'test'].map((half) => dataPath(`multilabel/emotions-${half}.arff`)),
    );
    const whole = await loadDataset(dataPath('multilabel/emotions.arff'));
    const rowsOf = ({ X, Y }) =>
      X.to2DArray()
        .map((row, i) => [...row, ...Y.getRow(i)].join())
        .sort();
    expect(rowsOf(halves)).toEqual(rowsOf(whole));
  });

  it('reads a file whose labels are all ? for prediction only', async () => {
    const { X, schema } = await loadDataset(dataPath('meka/Music.arff'));
    const file = dataPath('meka/Music_missing_classes.arff');
    const unlabelled = await loadDataset(file, { schema });
    expect(unlabelled).toMatchObject({ Y: undefined, notes: [] });
    expect(unlabelled.X.getRow(0)).toEqual(X.getRow(0));
    await expectRefusal(
      loadDataset(file),
      'INVALID_LABELS',
      /line 84, column 'amazed-suprised': the label is missing/,
    );
  });

  it.each([
    ['meka/solar_flare.arff', {}, 'INVALID_LABELS', /'c-class': a label must be binary/],
    ['arff-forms/FilterTest.arff', { labels: false }, 'NOT_SUPPORTED', /'StringAtt1': a string attribute/],
    ['arff-forms/issue69.arff', { target: 'y' }, 'NOT_SUPPORTED', /'input3': a string attribute/],
  ])('refuses %s by name', (file, options, code, message) =>
    expectRefusal(loadDataset(dataPath(file), options), code, message),
  );

  it('reads a date attribute', async () => {
    const { X } = await loadDataset(dataPath('arff-forms/airline.arff'), { labels: false });
    // 1949-01-01 was a Saturday, 7,670 days before 1970.
    expect(X.getRow(0)).toEqual([112, -7670, 1, 6]);
  });

  it('reads quotes within quotes', async () => {
    const { featureNames } = await loadDataset(dataPath('arff-forms/issue69.arff'), {
      target: 'y',
      ignore: 'input3',
    });
    expect([featureNames[0], featureNames[3]]).toEqual(['input1="mean"', 'input2=\\"mean\\"']);
  });

  it('reads mfeat, whose header is numbers, as six views', async () => {
    const views = Object.fromEntries(
      readdirSync(dataPath('mfeat')).map((file) => [file.slice(6, 9), dataPath(`mfeat/${file}`)]),
    );
    const { X, Y, schema } = await loadViews(views, { target: 'last' });
    expect(Object.values(X).map(({ columns }) => columns)).toEqual([216, 76, 64, 6, 240, 47]);
    expect(Y).toEqual(Array.from({ length: 2000 }, (_, row) => Math.floor(row / 200)));
    expect((await loadViews(views, { schema })).Y).toEqual(Y);
  });

  it('takes no view from a file that holds only the target', async () => {
    const views = Object.fromEntries(
      ['gene', 'lipid', 'genotype'].map((name) => [name, dataPath(`nutrimouse/${name}.csv`)]),
    );
    const { X, labelNames } = await loadViews(views, { target: 'genotype' });
    expect(Object.entries(X).map(([name, { rows, columns }]) => [name, rows, columns])).toEqual([
      ['gene', 40, 120],
      ['lipid', 40, 21],
    ]);
    expect(labelNames).toEqual(['ppar', 'wt']);
  });
});
