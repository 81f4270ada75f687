// The models that a program fits and saves for each release. Add cases, but never change one.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import * as ortholearn from 'ortholearn';

const { AutoClassifier, Pipeline, RecordEncoder, RidgeClassifier, SparseMatrix, TfidfVectorizer } =
  ortholearn;

const rows = parse(readFileSync(path.join(import.meta.dirname, 'tickets.csv')), { columns: true });

/** Some texts have a line break or a no-break space, and `opened` is a date in words. */
export const TICKETS = {
  records: rows.map(({ body, plan, seats, opened }) => ({
    body,
    plan,
    seats: Number(seats) || null,
    opened,
  })),
  texts: rows.map(({ body }) => body),
  tags: rows.map(({ tags }) => tags.split(';')),
};

// Park and Miller's generator, so that the data never changes.
let seed = 1;
const uniform = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const listOf = (length, make) => Array.from({ length }, (_, i) => make(i));
const tableOf = (height, width) =>
  listOf(height, () => listOf(width, (j) => (j + 1) * uniform() ** (1 + (j % 3))));

const table = tableOf(90, 8);
const labels = table.map((row) =>
  listOf(5, (j) => Number(row[j] / (j + 1) + 0.3 * uniform() > row[j + 1] / (j + 2) + 0.2)),
);
const classes = table.map(([a, b]) => 'abcdef'[Math.floor(3 * a) + 3 * Number(b > 0.5)]);
const long = tableOf(4200, 2);

/** Each row has one of four common terms, which gives its class, and three rare ones. */
function sparseRows(height, width) {
  const third = Math.floor((width - 4) / 3);
  const terms = listOf(height, (i) => [
    i % 4,
    ...listOf(3, (j) => 4 + j * third + Math.floor(third * uniform())),
  ]);
  const X = new SparseMatrix(height, width, {
    rowStarts: Int32Array.from(listOf(height + 1, (i) => 4 * i)),
    columnIndices: Int32Array.from(terms.flat()),
    nonZeros: Float64Array.from(terms.flat(), (term) => 1 + (term % 2)),
  });
  return { X, Y: terms.map(([common]) => (common < 2 === uniform() < 0.9 ? 'low' : 'high')) };
}

const auto = (options) => () => new AutoClassifier(options);
const after = (first, last) => () =>
  new Pipeline([
    ['encode', first],
    ['classify', last],
  ]);
const encoder = new RecordEncoder({ text: ['body'] });
const ofRecords = { X: TICKETS.records, Y: TICKETS.tags };
const ofTexts = { X: TICKETS.texts, Y: TICKETS.tags };
// A forest on thousands of rows would take megabytes of the repository.
const withoutForest = auto({ exclude: ['forest'] });

export const LIBRARY_MODELS = {
  'auto-of-records': { make: after(encoder, new AutoClassifier()), ...ofRecords },
  'auto-of-texts': { make: after(new TfidfVectorizer(), new AutoClassifier()), ...ofTexts },
  'auto-of-labels': { make: auto(), X: table, Y: labels },
  'auto-of-classes': { make: auto({ tuneFor: 'f1Macro' }), X: table, Y: classes },
  'auto-of-views': {
    make: auto(),
    X: { left: table.map((row) => row.slice(0, 3)), right: table.map((row) => row.slice(3)) },
    Y: labels,
  },
  'auto-of-counts': { make: auto(), ...sparseRows(80, 60) },
  'auto-of-many-rows': { make: withoutForest, X: long, Y: long.map(([a, b]) => a + 0.2 * uniform() > b) },
  'auto-of-many-terms': { make: withoutForest, ...sparseRows(4200, 4300) },
  'ridge-of-records': { make: after(encoder, new RidgeClassifier()), ...ofRecords },
  'ridge-of-wide-rows': { make: () => new RidgeClassifier(), X: tableOf(20, 40), Y: labels.slice(0, 20) },
  'ridge-with-a-kernel': { make: () => new RidgeClassifier({ kernel: 'rbf' }), X: table, Y: classes },
  'logistic-of-texts': {
    make: after(
      new TfidfVectorizer({ analyzer: 'char', ngramRange: [2, 3] }),
      new ortholearn.LogisticRegression(),
    ),
    ...ofTexts,
  },
};

/** The scores, the predictions and, if the model gives any, the features of the first rows. */
export function outputsOf(model, X) {
  const methods = ['predictProba', 'predict', ...(model instanceof AutoClassifier ? ['transform'] : [])];
  return methods.map((method) => {
    const result = model[method](X);
    return (result.to2DArray?.() ?? result).slice(0, 24);
  });
}
