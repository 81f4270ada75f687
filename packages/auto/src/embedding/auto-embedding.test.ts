import { KNeighborsClassifier } from '@ortholearn/classifiers';
import { Pipeline, collectWarnings, modelToBytes } from '@ortholearn/core';
import { Random, fromRows, indexRange, scale, svd, toSparse } from '@ortholearn/linalg';
import { retrievalPrecision, retrievalRecall } from '@ortholearn/metrics';
import { GridSearch } from '@ortholearn/model-selection';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose, randomMatrix } from '../../../../test/support/matrices.ts';
import { AutoEmbedding, modelFromBytes } from '../index.ts';

/** Each label has a centre in the first four columns. The others are noise, three times as wide as the centres lie. */
function clusters(rows, labelCount, { seed = 0, columns = 12, centreSeed = 99 } = {}) {
  const [random, centres] = [new Random(seed), randomMatrix(labelCount, 4, centreSeed)];
  const Y = indexRange(0, rows).map((row) => row % labelCount);
  const valueAt = (label, j) => (j < 4 ? centres.get(label, j) + 0.1 * random.normal() : 3 * random.normal());
  return { X: Y.map((label) => indexRange(0, columns).map((j) => valueAt(label, j))), Y };
}

/** Two rings about the origin, which no linear map and cosine can tell apart. */
function rings(rows, seed) {
  const random = new Random(seed);
  const Y = indexRange(0, rows).map((row) => row % 2);
  const at = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
  return { X: Y.map((ring) => at(1 + ring + 0.1 * random.normal(), 7 * random.uniform())), Y };
}

const linear = (nComponents, seed = 0) => new AutoEmbedding({ nComponents, kernel: 'linear', seed });
const precisionOf = (model, train, test) =>
  retrievalPrecision(model.transform(test.X), test.Y, model.transform(train.X), train.Y);
const rawPrecision = (train, test) => retrievalPrecision(test.X, test.Y, train.X, train.Y);
const [train, test] = [clusters(120, 5), clusters(100, 5, { seed: 1 })];

describe('AutoEmbedding', () => {
  it('finds classes behind noise, and scores itself and the raw rows about as new rows do', () => {
    const model = linear(4).fit(train.X, train.Y);
    expect(rawPrecision(train, test)).toBeLessThan(0.4);
    expect(precisionOf(model, train, test)).toBeGreaterThan(0.95);
    expect(Math.abs(model.score - precisionOf(model, train, test))).toBeLessThan(0.05);
    expect(Math.abs(model.rawScore - rawPrecision(train, test))).toBeLessThan(0.07);
    expect(model.settings).toMatchObject({ heldOut: 'rows', kernel: 'linear' });
  });

  it('takes tags, with rows that have none', () => {
    const tagged = ({ X, Y }) => ({ X, Y: Y.map((label) => [['a'], ['b', 'c'], ['c'], ['d'], []][label]) });
    const model = linear(4).fit(train.X, tagged(train).Y);
    expect(precisionOf(model, tagged(train), tagged(test))).toBeGreaterThan(0.95);
  });

  it.each([1, 5, 12])('gives %i independent columns for two classes', (width) => {
    const [two, later] = [clusters(100, 2), clusters(100, 2, { seed: 1 })];
    const model = linear(width).fit(two.X, two.Y);
    const { values } = svd(model.transform(two.X));
    expect(values).toHaveLength(width);
    expect(values.at(-1) / values[0]).toBeGreaterThan(1e-3);
    expect(precisionOf(model, two, later)).toBeGreaterThan(0.95);
  });

  it('learns from pairs what matches new ids, with some ids that occur once, and does not warn of numbers', () => {
    const [pairs, warnings] = [clusters(260, 150), []];
    const model = collectWarnings(warnings, () =>
      new AutoEmbedding({ nComponents: 4 }).fit(pairs.X, pairs.Y),
    );
    const { X } = clusters(200, 100, { seed: 1, centreSeed: 5 });
    const [queries, items] = [X.slice(0, 100), X.slice(100)];
    expect(retrievalRecall(queries, items, { k: 3 })).toBeLessThan(0.2);
    expect(retrievalRecall(model.transform(queries), model.transform(items), { k: 3 })).toBeGreaterThan(0.9);
    expect(model.settings).toMatchObject({ heldOut: 'ids', kernel: 'linear' });
    expect(warnings).toEqual([]);
  });

  it('uses a kernel where the classes are curved, and then has no linear map', async () => {
    const [ringed, later] = [rings(100, 0), rings(100, 1)];
    const model = new AutoEmbedding().fit(ringed.X, ringed.Y);
    expect(precisionOf(model, ringed, later)).toBeGreaterThan(0.95);
    expect(() => model.toLinearMap()).toThrow(errorWith('NOT_SUPPORTED', /kernel: 'linear'/));
    const loaded = await modelFromBytes(modelToBytes(model));
    expect(loaded.transform(later.X)).toEqual(model.transform(later.X));
    expect([loaded.settings, loaded.score, loaded.rawScore]).toEqual([
      model.settings,
      model.score,
      model.rawScore,
    ]);
  });

  it('standardises columns in different units, and exports that within its map', () => {
    const inUnits = ({ X, Y }) => ({
      X: X.map((row) => [...row.map((value, j) => 5 + value * (j < 4 ? 1e-4 : 10)), 7]),
      Y,
    });
    const [fitted, later] = [inUnits(train), inUnits(test)];
    const model = linear(4).fit(fitted.X, fitted.Y);
    expect(model.settings.standardised).toBe(true);
    expect(precisionOf(model, fitted, later)).toBeGreaterThan(0.95);
    const { weights, offset } = model.toLinearMap();
    const byHand = later.X.map((row) =>
      offset.map((start, j) => row.reduce((total, value, i) => total + value * weights[i][j], start)),
    );
    expectClose(model.transform(later.X), fromRows(byHand), 1e-9);
  });

  it.each([1e-200, 1e100])('works on values of about %d', (factor) => {
    const [fitted, later] = [train, test].map(({ X, Y }) => ({ X: scale(fromRows(X), factor), Y }));
    expect(precisionOf(linear(4).fit(fitted.X, fitted.Y), fitted, later)).toBeGreaterThan(0.95);
  });

  it('gives the same vectors for the same seed, from dense and from sparse rows', () => {
    const vectors = (X, seed) => linear(3, seed).fitTransform(X, train.Y);
    expect(vectors(train.X, 3)).toEqual(vectors(train.X, 3));
    expectClose(vectors(toSparse(fromRows(train.X)), 3), vectors(train.X, 3), 1e-6);
  });

  it('takes sparse rows that are too wide to decompose', () => {
    const texts = (seed) => {
      const random = new Random(seed);
      const Y = indexRange(0, 60).map((row) => row % 3);
      const X = Y.map(() => new Float64Array(2600));
      X.forEach((row, i) =>
        indexRange(0, 12).forEach(
          (word) => row[word < 2 ? 3 * Y[i] + random.integer(3) : 9 + 50 * random.integer(30)]++,
        ),
      );
      return { X: toSparse(fromRows(X)), Y };
    };
    const [fitted, later] = [texts(0), texts(1)];
    const model = linear(4).fit(fitted.X, fitted.Y);
    expect(precisionOf(model, fitted, later)).toBeGreaterThan(Math.max(0.9, rawPrecision(fitted, later)));
  });

  describe('on labels that say nothing of the rows, so that chance gives 0.5', () => {
    const noise = randomMatrix(40, 30).to2DArray();
    const sources = indexRange(0, 400).map((row) => row % 40);
    const Y = sources.map((source) => source % 2);

    it('is not flattered by copies', () => {
      const model = linear(8).fit(
        sources.map((source) => noise[source]),
        Y,
      );
      expect(Math.max(model.score, model.rawScore)).toBeLessThan(0.75);
    });

    it('is not flattered by near copies that share a group', () => {
      const random = new Random(1);
      const X = sources.map((source) => noise[source].map((value) => value + 0.01 * random.normal()));
      expect(linear(8).fit(X, Y).score).toBeGreaterThan(0.85);
      expect(linear(8).fit(X, Y, { groups: sources }).score).toBeLessThan(0.75);
    });
  });

  it('holds out whole labels if each lies within one group', () => {
    const { X, Y } = clusters(300, 30);
    const model = linear(4).fit(X, Y, { groups: Y });
    expect(model.settings.heldOut).toBe('ids');
    expect(model.score).toBeGreaterThan(0.8);
  });

  it('warns and gives no score if each of a few classes is a group, so that no held-out row has a match', () => {
    const warnings = [];
    const model = collectWarnings(warnings, () => linear(4).fit(train.X, train.Y, { groups: train.Y }));
    expect(warnings.map(({ code }) => code)).toEqual(['ORTHOLEARN_FEW_SAMPLES']);
    expect([model.score, model.settings.heldOut]).toEqual([undefined, 'none']);
    expect(precisionOf(model, train, test)).toBeGreaterThan(rawPrecision(train, test));
  });

  it('ignores a tag that every row has', () => {
    const [plain, tagged] = [[], ['all']].map((common) =>
      linear(4).fit(
        train.X,
        train.Y.map((label) => [...common, `tag ${label}`]),
      ),
    );
    expect([tagged.rawScore, tagged.toLinearMap()]).toEqual([plain.rawScore, plain.toLinearMap()]);
  });

  it('fits too few rows to hold any out, and fewer than the width, with a warning and no score', () => {
    const [{ X, Y }, warnings] = [clusters(6, 2, { columns: 20 }), []];
    const model = collectWarnings(warnings, () => new AutoEmbedding({ nComponents: 10 }).fit(X, Y));
    expect(warnings.map(({ code }) => code)).toEqual(['ORTHOLEARN_FEW_SAMPLES']);
    expect([model.score, model.settings.heldOut]).toEqual([undefined, 'none']);
    expect(svd(model.transform(randomMatrix(30, 20))).values.at(-1)).toBeGreaterThan(1e-3);
  });

  it('names what it cannot learn from', () => {
    const { X, Y } = train;
    expect(() =>
      linear(2).fit(
        X,
        Y.map(() => 'same'),
      ),
    ).toThrow(errorWith('INVALID_LABELS', /all rows share/));
    expect(() => linear(2).fit(X, [...Y.keys()])).toThrow(errorWith('INVALID_LABELS', /no two rows/));
    expect(() =>
      linear(2).fit(
        X.map(() => [1, 2]),
        Y,
      ),
    ).toThrow(errorWith('RANK_TOO_LOW', /constant/));
    expect(() => linear(13).fit(X, Y)).toThrow(errorWith('RANK_TOO_LOW', /at most 12/));
    expect(() => linear(2).fit(X, Y, { sampleWeight: Y })).toThrow(
      errorWith('NOT_SUPPORTED', /sampleWeight/),
    );
  });

  it('is tuned by a search, within a pipeline', async () => {
    const estimator = new Pipeline([
      ['embed', linear(1)],
      ['vote', new KNeighborsClassifier({ metric: 'cosine' })],
    ]);
    const grid = { embed__nComponents: [1, 4] };
    const search = await new GridSearch({ estimator, grid, scoring: 'retrievalPrecision', cv: 2 }).fit(
      train.X,
      train.Y,
    );
    expect(search.bestParams).toEqual({ embed__nComponents: 4 });
  });
});
