// One search for every executor to run, with a user's step, a user's scorer and candidates that fail.
import { existsSync, readFileSync } from 'node:fs';
import { CCA, GridSearch, MLkNN, OCCA, Pipeline, makeMultilabel } from 'ortholearn';
import { Gated, meanScore } from './registered-steps.js';

export const { X, Y } = makeMultilabel({ rows: 150, features: 12, labels: 4 });

export function sampleSearch({ log = '', gate = '', ...options } = {}) {
  return new GridSearch({
    estimator: new Pipeline([
      ['own', new Gated({ log, gate })],
      ['features', new OCCA()],
      ['knn', new MLkNN()],
    ]),
    grid: [
      { features__ridge: [0, 1], knn__k: [3, 9, 999] },
      { features: [new CCA(), 'passthrough'] },
      { own__factor: [-1] },
    ],
    scoring: ['averagePrecision', meanScore],
    cv: 4,
    ...options,
  });
}

export const withoutTimes = ({ results }) => results.map((result) => ({ ...result, seconds: 0 }));

export function fitsIn(log) {
  return existsSync(log)
    ? readFileSync(log, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map((line) => JSON.parse(line))
    : [];
}
