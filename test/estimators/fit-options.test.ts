import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { WorkCache, fitStep, readAnyData, runNow, withWorkCache } from '../../packages/core/src/index.ts';
import * as library from '../../src/index.ts';
import { errorWith } from '../support/matrices.ts';

const { FeatureUnion, GridSearch, KFold, KNeighborsClassifier, Pipeline, RecordEncoder, StandardScaler } =
  library;
const { crossValidate, defineClassifier, defineTransformer } = library;

const X = [[0], [1], [2], [3], [4], [5]];
const Y = ['a', 'b', 'a', 'b', 'a', 'b'];
const sampleWeight = [1, 2, 3, 4, 5, 6];
const groups = ['p', 'p', 'q', 'q', 'r', 'r'];
const checked = { sampleWeight: Float64Array.from(sampleWeight), groups };

/** A user's step that notes what its fits get after X and Y. */
function spy(declared = {}) {
  const calls: unknown[][] = [];
  const make = () => ({
    ...declared,
    fit(_X, _Y, ...rest) {
      calls.push(rest);
      return this;
    },
    transform: (rows) => rows,
    predict: (rows) => Array(rows.rows).fill('a'),
    getParams: () => ({}),
    setParams: () => undefined,
    clone: make,
  });
  return { step: make(), calls };
}
const both = { takesWeights: true, takesGroups: true };

function warningCodes(): () => unknown[] {
  const emit = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  onTestFinished(() => emit.mockRestore());
  return () => emit.mock.calls.map(([, options]) => (options as { code?: string }).code);
}

describe("fit's third argument", () => {
  it.each([
    [{ sampleWeight: [1, 2] }, 'SHAPE_MISMATCH', /6 rows, but has 2/],
    [{ sampleWeight: [1, 1, NaN, 1, 1, 1] }, 'NOT_FINITE', /row 2 has NaN/],
    [{ sampleWeight: [1, -1, 1, 1, 1, 1] }, 'INVALID_INPUT', /row 1 has -1/],
    [{ sampleWeight: [1, '2', 1, 1, 1, 1] }, 'INVALID_INPUT', /row 1 has '2'/],
    [{ sampleWeight: [0, 0, 0, 0, 0, 0] }, 'INVALID_INPUT', /sum above 0/],
    [{ sampleWeight: 2 }, 'INVALID_OPTION', /a number for each row/],
    [{ groups: ['p'] }, 'SHAPE_MISMATCH', /6 rows/],
    [{ sample_weight: sampleWeight }, 'UNKNOWN_OPTION', /Did you mean 'sampleWeight'/],
    [sampleWeight, 'INVALID_OPTION', /an object of options/],
  ])('is refused as %j', (options, code, message) => {
    expect(() => new Pipeline([['own', spy(both).step]]).fit(X, Y, options)).toThrow(
      errorWith(code, message),
    );
  });

  it("may be an index from map, or a subclass's own options", () => {
    class Verbose extends StandardScaler {
      fit(rows, target, own) {
        return super.fit(rows, target, own);
      }
    }
    const scaler = new StandardScaler();
    expect([Y].map(scaler.fit.bind(scaler, X))[0].mean).toEqual([2.5]);
    expect(new Verbose().fit(X, Y, { verbose: true }).mean).toEqual([2.5]);
  });

  it.each(['fit', 'fitTransform', 'partialFit'])(
    'is not ignored by %s of a step that cannot use it',
    (method) => {
      const codes = warningCodes();
      expect(() => new StandardScaler()[method](X, Y, { sampleWeight })).toThrow(
        errorWith('NOT_SUPPORTED', /StandardScaler cannot use sampleWeight/),
      );
      new StandardScaler()[method](X, Y, { groups });
      expect(codes()).toEqual(['ORTHOLEARN_GROUPS_IGNORED']);
    },
  );

  it('reaches the functions of defined steps', () => {
    const fit = vi.fn(() => 0);
    const First = defineTransformer({ name: 'Grouped', takesGroups: true, fit, transform: (rows) => rows });
    const Last = defineClassifier({ name: 'Weighted', takesWeights: true, fit, predict: () => Y });
    new Pipeline([
      ['first', new First()],
      ['last', new Last()],
    ]).fit(X, Y, checked);
    expect(fit.mock.calls.map((call) => call[3])).toEqual([
      { groups },
      { sampleWeight: checked.sampleWeight },
    ]);
    expect(() => new Last().fit(X, Y, { weights: sampleWeight })).toThrow(
      errorWith('UNKNOWN_OPTION', /weights/),
    );
  });
});

describe('a pipeline', () => {
  it.each(['fit', 'fitAsync', 'fitTransform', 'fitTransformAsync'])(
    'gives weights to its last step in %s, and groups to those that take them',
    async (method) => {
      const [plain, branch, last] = [spy(), spy(both), spy(both)];
      await new Pipeline([
        ['plain', plain.step],
        ['union', new FeatureUnion([['branch', branch.step]])],
        ['inner', new Pipeline([['last', last.step]])],
      ])[method](X, Y, { sampleWeight, groups });
      expect([plain.calls, branch.calls, last.calls]).toEqual([[[]], [[{ groups }]], [[checked]]]);
    },
  );

  it('names the step that cannot use weights, before it fits any', () => {
    const first = spy();
    const pipeline = new Pipeline([
      ['first', first.step],
      ['knn', new KNeighborsClassifier()],
    ]);
    expect(() => pipeline.fit(X, Y, { sampleWeight })).toThrow(
      errorWith('NOT_SUPPORTED', /'knn'.*KNeighborsClassifier cannot use sampleWeight/),
    );
    expect(first.calls).toEqual([]);
  });

  it('does not trust a subclass with a fit of its own to pass weights on', () => {
    class Logged extends Pipeline {
      fit(rows, target) {
        return super.fit(rows, target);
      }
    }
    const pipeline = new Pipeline([['logged', new Logged([['own', spy(both).step]])]]);
    expect(() => pipeline.fit(X, Y, { sampleWeight })).toThrow(
      errorWith('NOT_SUPPORTED', /Logged.*takesWeights/),
    );
  });
});

describe('a search', () => {
  const cv = new KFold({ nSplits: 2 });

  it("gives each fit its own rows' weights and groups", async () => {
    const { step, calls } = spy(both);
    await new GridSearch({ estimator: step, grid: {}, cv }).fit(X, Y, { sampleWeight, groups });
    expect(calls.flat()).toEqual([
      { sampleWeight: Float64Array.of(4, 5, 6), groups: ['q', 'r', 'r'] },
      { sampleWeight: Float64Array.of(1, 2, 3), groups: ['p', 'p', 'q'] },
      checked,
    ]);
  });

  it('keeps groups for its folds without a word, and does not weigh its scores', async () => {
    const codes = warningCodes();
    const { step, calls } = spy({ takesWeights: true });
    const { metrics } = await crossValidate(step, X, Y, { cv: 3, sampleWeight, groups });
    await crossValidate(new KNeighborsClassifier({ k: 1 }), X, Y, { cv: 3, groups });
    expect(metrics.accuracy.scores).toEqual([0.5, 0.5, 0.5]);
    expect(calls.flat().map(Object.keys)).toEqual(Array(3).fill(['sampleWeight']));
    expect(codes()).toEqual([]);
  });

  it('refuses a fold that has no weight', async () => {
    await expect(
      crossValidate(spy(both).step, X, Y, { cv, sampleWeight: [1, 1, 1, 0, 0, 0] }),
    ).rejects.toThrow(errorWith('INVALID_INPUT', /Fold 0.*training rows/));
  });

  it('resumes from a checkpoint only with the same weights', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'weights-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    let fits = 0;
    const fit = () => fits++;
    const predict = ({ rows }) => Array(rows).fill('a');
    const Counted = defineClassifier({ name: 'Counted', takesWeights: true, fit, predict });
    const counts: number[] = [];
    for (const weights of [undefined, sampleWeight, sampleWeight, sampleWeight.toReversed()]) {
      await crossValidate(new Counted(), X, Y, {
        cv,
        sampleWeight: weights,
        checkpoint: join(folder, 'work'),
      });
      counts.push(fits);
    }
    expect(counts).toEqual([2, 4, 4, 6]);
  });
});

describe('shared work', () => {
  const cached = (work) => withWorkCache(new WorkCache(1e6), work);

  it('is kept apart by weights and groups', () => {
    const [{ step, calls }, data] = [spy(both), readAnyData(X)];
    const contexts = [{}, { groups }, checked, { ...checked }, { ...checked, isFold: true }];
    cached(() => contexts.forEach((context) => runNow(fitStep(step, data, Y, context), 'fitAsync')));
    expect(calls).toHaveLength(4);
  });

  it('does not make RecordEncoder take its rows for a fold', () => {
    const records = readAnyData([{ seats: 1 }, { seats: 2 }]);
    const fit = (context) => runNow(fitStep(new RecordEncoder(), records, undefined, context), 'fitAsync');
    expect(() => cached(() => fit({})).transform([{ other: 1 }])).toThrow(/seats/);
    expect(fit({ isFold: true }).transform([{ other: 1 }]).rows).toBe(1);
  });
});
