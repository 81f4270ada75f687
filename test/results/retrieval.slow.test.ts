// The floors are the project's aims for AutoEmbedding. The raw vectors' figures are NumPy's.
import { AutoEmbedding } from 'ortholearn';
import { expect, it } from 'vitest';
import { dataPath, describeWithData } from '../support/requirements.ts';
import { knownLabels, precisionOf, unseenClasses } from '../support/retrieval-sets.js';

function precisionWith(options, set) {
  const model = new AutoEmbedding(options).fit(set.train.X, set.train.Y);
  return precisionOf(set, (rows) => model.transform(rows));
}

describeWithData(
  'on the intents embeddings',
  () => {
    it.each([
      ['banking77', 0.533],
      ['nlupp', 0.774],
    ])('the raw vectors of %s have a retrieval precision of %d', async (name, expected) => {
      expect(precisionOf(await knownLabels(name))).toBeCloseTo(expected, 3);
    });

    it.each([
      ['banking77', {}, 0.775],
      ['nlupp', {}, 0.92],
      ['banking77', { kernel: 'linear' }, 0.745],
      ['nlupp', { kernel: 'linear' }, 0.885],
      ['nlupp', { nComponents: 96 }, 0.9],
    ])('AutoEmbedding on %s, with %j, reaches %d', async (name, options, floor) => {
      expect(precisionWith(options, await knownLabels(name))).toBeGreaterThanOrEqual(floor);
    });

    it.each([0, 1, 2])(
      "64 columns from pairs of half of banking77's classes beat the raw 512 on the other half by 0.02, in draw %i",
      async (draw) => {
        const set = unseenClasses(await knownLabels('banking77'), draw);
        expect(precisionWith({ nComponents: 64 }, set)).toBeGreaterThanOrEqual(precisionOf(set) + 0.02);
      },
    );
  },
  dataPath('intents'),
);
