// One search over records and tags for every executor to run, with every kind of step that a user can write.
import { ColumnTransformer, FunctionTransformer, GridSearch, MLkNN, Pipeline } from 'ortholearn';
import { Shrink, embed, tagOverlap, weekdays } from './tickets.js';

export function ticketSearch({ rowWise = true, ...options } = {}) {
  return new GridSearch({
    estimator: new Pipeline([
      [
        'fields',
        new ColumnTransformer([
          ['meaning', new FunctionTransformer({ transform: embed, rowWise }), 'body'],
          ['day', new FunctionTransformer({ transform: weekdays }), 'opened'],
        ]),
      ],
      ['shrink', new Shrink()],
      ['knn', new MLkNN()],
    ]),
    grid: { shrink__share: [0, 1], knn__k: [3, 9] },
    scoring: ['averagePrecision', tagOverlap],
    cv: 3,
    ...options,
  });
}
