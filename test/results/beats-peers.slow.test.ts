// The peers' figures are those of bench/baseline/sklearn_peers.py on the same splits: see docs/results.md.
import { AutoClassifier, crossValidate } from 'ortholearn';
import { expect, it } from 'vitest';
import { cliJson } from '../support/processes.ts';
import { loadIntents, multilabelFiles } from '../support/public-data.js';
import { describeWithData } from '../support/requirements.ts';

describeWithData('on public data', () => {
  it("auto passes the best peer's average precision and micro-F1 on NLU++'s sentence embeddings", async () => {
    const { X, Y, fold } = await loadIntents('nlupp', ['use']);
    const { metrics } = await crossValidate(new AutoClassifier(), X, Y, {
      cv: [fold],
      scoring: ['averagePrecision', 'f1Micro'],
    });
    expect(metrics.averagePrecision.mean).toBeGreaterThan(0.92);
    expect(metrics.f1Micro.mean).toBeGreaterThan(0.85);
  });

  it('kernel-occa reaches an average precision of 0.63 on birds, tuned on training rows', async () => {
    const { results } = await cliJson('evaluate', ...multilabelFiles('birds'), '--method', 'kernel-occa');
    expect(results[0].metrics.averagePrecision.mean).toBeGreaterThan(0.63);
  });
});
