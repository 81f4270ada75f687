// Searches with groups, which run alike on a release and on this build.

/** For each search: how many of its fits came from the checkpoint, and its candidates' scores. */
export async function runGroupedSearches(library, checkpoint) {
  const { GridSearch, LogisticRegression, MLkNN, Pipeline, RidgeClassifier, StandardScaler } = library;
  const X = Array.from({ length: 48 }, (_, i) => [Math.sin(i >> 2), Math.cos(3 * (i >> 2)), (i % 7) / 7]);
  const Y = X.map(([a, b], i) => [Number(a + (i % 3) / 3 > 0.3), Number(b > 0), Number((i >> 2) % 2)]);
  const groups = X.map((_, i) => i >> 2);
  const endingIn = (last) =>
    new Pipeline([
      ['scale', new StandardScaler()],
      ['last', last],
    ]);
  const tuned = (estimator, grid) => new GridSearch({ estimator, grid, cv: 2 });
  const neighbours = () => tuned(new MLkNN(), { k: [3, 5] });
  const cases = {
    ridge: [new RidgeClassifier()],
    'ridge without groups': [new RidgeClassifier(), {}, {}],
    logistic: [new LogisticRegression()],
    neighbours: [endingIn(new MLkNN())],
    'ridge or neighbours': [endingIn(new RidgeClassifier()), [{}, { last: [new MLkNN()] }]],
    'a search in a pipeline': [endingIn(neighbours())],
    'a search of neighbours': [neighbours()],
    'a search with ridge in its grid': [tuned(endingIn(new MLkNN()), { last: [new RidgeClassifier()] })],
  };
  const outcomes = {};
  for (const [name, [estimator, grid = {}, fitOptions = { groups }]] of Object.entries(cases)) {
    let resumed = 0;
    const onProgress = (progress) => ({ resumed } = progress);
    const options = { estimator, grid, cv: 2, scoring: 'logLoss', refit: false, checkpoint, onProgress };
    const { results } = await new GridSearch(options).fit(X, Y, fitOptions);
    outcomes[name] = { resumed, scores: results.map(({ score }) => score.toFixed(9)) };
  }
  return outcomes;
}
