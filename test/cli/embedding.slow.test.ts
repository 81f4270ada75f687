// The method embedding. Three columns of twenty tell which rows belong together, and the others are louder noise.
import { writeFileSync } from 'node:fs';
import { Random } from '@ortholearn/linalg';
import { AutoEmbedding, retrievalPrecision } from 'ortholearn';
import { expect, it } from 'vitest';
import { cli, cliJson } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const random = new Random(1);
const FIT = ['--target', 'y', '--method', 'embedding', '--out', scratch('model'), '--workers', '1'];

function draw(name, rows, centres) {
  const Y = Array.from({ length: rows }, (_, row) => row % centres.rows);
  const X = Y.map((y) =>
    Array.from({ length: 20 }, (_, j) =>
      j < 3 ? centres.get(y, j) + 0.1 * random.normal() : 2 * random.normal(),
    ),
  );
  writeFileSync(
    scratch(name),
    X.map((vector, row) => JSON.stringify({ id: `r${row}`, vector, y: `k${Y[row]}` })).join('\n'),
  );
  return { file: scratch(name), X, Y: Y.map((y) => `k${y}`) };
}

const centres = random.normalMatrix(8, 3);
const [train, fresh] = [draw('train.jsonl', 240, centres), draw('fresh.jsonl', 80, centres)];

it("says what retrieval was before and after, and embed gives the library's vectors", async () => {
  const { stdout } = await cli('fit', train.file, ...FIT, '--components', '3');
  const own = new AutoEmbedding({ nComponents: 3 }).fit(train.X, train.Y);
  const [before, after] = [own.rawScore, own.score].map((score) => score.toFixed(3));
  expect(stdout).toContain(`was ${before} before, with 20 features, and is ${after} after, with 3.`);
  expect(stdout).toContain('ortholearn embed');

  const vectors = (await cliJson('embed', scratch('model'), fresh.file)).map((row) =>
    Object.values(row).slice(1),
  );
  expect(vectors).toEqual(
    own
      .transform(fresh.X)
      .to2DArray()
      .map((row) => row.map((value) => expect.closeTo(value, 6))),
  );
  expect(retrievalPrecision(vectors, fresh.Y, own.transform(train.X), train.Y)).toBeGreaterThan(0.9);
  expect(
    (await cliJson('evaluate', fresh.file, '--model', scratch('model'))).results[0].metrics.accuracy.mean,
  ).toBeGreaterThan(0.9);
});

it('takes ids that pairs of rows share, with a report', async () => {
  const pairs = draw('pairs.jsonl', 400, random.normalMatrix(200, 3));
  const { retrieval } = await cliJson(
    'fit',
    pairs.file,
    ...FIT,
    '--components',
    '3',
    '--report',
    scratch('report.html'),
  );
  expect(retrieval.heldOut).toBe('ids');
  expect(retrieval.after).toBeGreaterThan(retrieval.before + 0.3);
});

it('chooses among several widths by retrieval', async () => {
  const { params, metrics, retrieval } = await cliJson('fit', train.file, ...FIT, '--components', '1,3');
  expect(Object.keys(metrics)).toEqual(['retrievalPrecision']);
  expect([params, retrieval.heldOut]).toEqual([{ embedding__nComponents: 3 }, 'rows']);
});
