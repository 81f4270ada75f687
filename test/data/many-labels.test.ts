// Thousands of labels: sparse from the file, and scored a block of rows at a time.
import { writeFileSync } from 'node:fs';
import { DenseMatrix, SparseMatrix, crossValidate, loadDataset } from 'ortholearn';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const [ROWS, TAGS] = [6000, 3000];
const nameOf = (tag) => `tag${String(tag).padStart(4, '0')}`;

function load() {
  const lines = Array.from({ length: ROWS }, (_, row) => `${row},${nameOf(row % TAGS)}`);
  writeFileSync(scratch('tags.csv'), ['row,tags', ...lines].join('\n'));
  return loadDataset(scratch('tags.csv'), { labels: 'tags', tagSeparator: '|' });
}

it('a dense table with thousands of tags gives a sparse Y', async () => {
  const { X, Y } = await load();
  expect(X).toBeInstanceOf(DenseMatrix);
  expect(Y).toBeInstanceOf(SparseMatrix);
  expect(Y).toMatchObject({ rows: ROWS, columns: TAGS });
});

it('a model is asked for a block of rows at a time, and its scores are those of all rows', async () => {
  const { X, Y } = await load();
  const asked: number[] = [];
  /** Gives the right tag the score 0.6, and in every fourth row a wrong one 0.9. */
  class Oracle {
    fit() {
      return this;
    }
    getParams() {
      return {};
    }
    setParams() {
      return this;
    }
    clone() {
      return new Oracle();
    }
    predictProba(rows) {
      asked.push(rows.rows);
      const scores = new DenseMatrix(rows.rows, TAGS);
      rows.data.forEach((row, i) => {
        scores.set(i, row % TAGS, 0.6);
        if (row % 4 === 0) scores.set(i, (row + 1) % TAGS, 0.9);
      });
      return scores;
    }
    predict(rows) {
      const scores = this.predictProba(rows);
      return new DenseMatrix(scores.rows, TAGS, scores.data.map(Math.round));
    }
  }
  const rows = [...Array(ROWS).keys()];
  const { metrics } = await crossValidate(new Oracle(), X, Y, {
    cv: [{ train: rows.slice(0, 200), test: rows.slice(200) }],
    scoring: ['averagePrecision', 'oneError', 'hammingLoss', 'f1Micro'],
  });
  expect(Math.max(...asked)).toBeLessThan(ROWS / 3);
  expect(metrics.averagePrecision.mean).toBeCloseTo(3 / 4 + 1 / 8, 12);
  expect(metrics.oneError.mean).toBeCloseTo(1 / 4, 12);
  expect(metrics.hammingLoss.mean).toBeCloseTo(1 / 4 / TAGS, 12);
  expect(metrics.f1Micro.mean).toBeCloseTo(2 / (2 + 1 / 4), 12);
});
