// Work that must give the same figures wherever it runs.
import {
  GridSearch,
  MLkNN,
  OCCA,
  Pipeline,
  StandardScaler,
  makeMultilabel,
  modelFromBytes,
} from 'ortholearn';

export const sample = () => makeMultilabel({ rows: 90, features: 8, labels: 3 });
export const scoresOf = (model) => model.predictProba(sample().X).to2DArray();

export function fitPipeline() {
  const { X, Y } = sample();
  return new Pipeline([
    ['scale', new StandardScaler()],
    ['occa', new OCCA()],
    ['knn', new MLkNN()],
  ]).fit(X, Y);
}

export async function searchScores(options) {
  const { X, Y } = sample();
  const grid = { occa__ridge: [0.1, 10], knn__k: [3, 9] };
  const search = await new GridSearch({ estimator: fitPipeline(), grid, cv: 3, ...options }).fit(X, Y);
  return { bestParams: search.bestParams, bestScore: search.bestScore, scores: scoresOf(search) };
}

/** `bytes` is a model, as a list of numbers. */
export async function fitSearchAndLoad(bytes) {
  const model = fitPipeline();
  return {
    correlation: model.steps.occa.correlation,
    fitted: scoresOf(model),
    searched: await searchScores(),
    loaded: scoresOf(await modelFromBytes(Uint8Array.from(bytes))),
  };
}
