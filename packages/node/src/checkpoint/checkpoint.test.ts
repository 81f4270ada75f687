import { readFileSync, writeFileSync } from 'node:fs';
import { MLkNN } from '@ortholearn/classifiers';
import { Pipeline } from '@ortholearn/core';
import { GridSearch, KFold, crossValidate } from '@ortholearn/model-selection';
import { expect, it } from 'vitest';
import { errorWith, matrixFrom, randomMatrix } from '../../../../test/support/matrices.ts';
import { references } from '../../../../test/support/references.ts';
import { scratchFolder, warningsOf } from '../../../../test/support/scratch.ts';
import { Shifter } from '../../../../test/support/steps.js';

const scratch = scratchFolder();
const labels = matrixFrom(30, 3, (i, j) => Number(references.y[i][j] > 0));
const pipelineWith = (Step, smoothing = 1) =>
  new Pipeline([
    ['shift', new Step()],
    ['knn', new MLkNN({ smoothing })],
  ]);

async function run(checkpoint, { X = references.x, Y = labels, ...changes } = {}) {
  let resumed = 0;
  const options = {
    estimator: pipelineWith(Shifter),
    grid: { knn__k: [3, 5] },
    cv: new KFold({ nSplits: 3 }),
    refit: false,
    ...changes,
  };
  const { results } = await new GridSearch({
    ...options,
    checkpoint,
    onProgress: (progress) => ({ resumed } = progress),
  }).fit(X, Y);
  return { resumed, results: results.map((result) => ({ ...result, seconds: 0 })) };
}

it('resumes from a file cut off at any point', async () => {
  const path = scratch('cut');
  const { results } = await run(path);
  const whole = readFileSync(path, 'utf8');
  for (let length = 0; length <= whole.length; length += 23) {
    writeFileSync(path, whole.slice(0, length));
    const wholeRecords = whole.slice(0, length + 1).split('\n').length - 2;
    expect(await run(path)).toEqual({ results, resumed: 2 * Math.max(0, wholeRecords) });
    expect((await run(path)).resumed).toBe(6);
  }
});

it('fits nothing that it holds, and only the new part of a grown grid', async () => {
  await run(scratch('grown'));
  Shifter.fits = 0;
  await run(scratch('grown'));
  expect(Shifter.fits).toBe(0);
  const grid = { knn__k: [7, 5, 3] };
  expect(await run(scratch('grown'), { grid })).toEqual({ ...(await run(undefined, { grid })), resumed: 6 });
});

it('never reuses a stale or altered result', async () => {
  const path = scratch('stale');
  await run(path);
  const changes = [
    { X: references.x.with(0, [0, 0, 0, 0, 0, 0]) },
    { Y: matrixFrom(30, 3, (i, j) => 1 - labels.get(i, j)) },
    { cv: new KFold({ nSplits: 3, shuffle: true }) },
    { scoring: 'coverage' },
    { estimator: pipelineWith(Shifter, 2) },
    {
      estimator: pipelineWith(
        class extends Shifter {
          edited = true;
        },
      ),
    },
  ];
  for (const change of changes) expect((await run(path, change)).resumed).toBe(0);
  writeFileSync(path, readFileSync(path, 'utf8').replace('"scores":[0', '"scores":[1'));
  expect((await run(path)).resumed).toBe(4);
});

it('leaves alone a file that it cannot read', async () => {
  for (const [text, code] of [
    ['my notes\n', 'INVALID_CHECKPOINT'],
    ['{"format":"ortholearn-checkpoint","formatVersion":2}\n', 'NEWER_FORMAT'],
  ]) {
    writeFileSync(scratch('other'), text);
    await expect(run(scratch('other'))).rejects.toThrow(errorWith(code));
    expect(readFileSync(scratch('other'), 'utf8')).toBe(text);
  }
  await expect(run(scratch('no', 'folder'))).rejects.toThrow(errorWith('FILE_ACCESS', /no such file/));
});

it("keys a scorer that is a class's instance on its class and its fields", async () => {
  class Constant {
    name = 'constant';
    greaterIsBetter = true;
    values = new Map();
    self = this;
    constructor(value) {
      this.values.set('only', value);
    }
    score() {
      return this.values.get('only');
    }
  }
  class Negated extends Constant {
    override score() {
      return -super.score();
    }
  }
  const [X, Y] = [randomMatrix(30, 2), matrixFrom(30, 2, (i, j) => (i + j) % 2)];
  const runs: number[][] = [];
  for (const scoring of [new Constant(1), new Constant(1), new Constant(2), new Negated(2)]) {
    let resumed = 0;
    const onProgress = (progress) => (resumed = progress.resumed);
    const { metrics } = await crossValidate(new MLkNN(), X, Y, {
      cv: 2,
      scoring,
      checkpoint: scratch('instance'),
      onProgress,
    });
    runs.push([metrics.constant.mean, resumed]);
  }
  expect(runs).toEqual([
    [1, 0],
    [1, 2],
    [2, 0],
    [-2, 0],
  ]);
});

it('warns of a scorer whose settings it cannot see', async () => {
  class Hidden {
    name = 'hidden';
    greaterIsBetter = true;
    #value = 1;
    score() {
      return this.#value;
    }
  }
  const warnings = await warningsOf(() => run(scratch('hidden'), { scoring: new Hidden() } as never));
  expect(warnings).toEqual(['ORTHOLEARN_PRIVATE_FIELDS']);
});
