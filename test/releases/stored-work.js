// The work whose models and checkpoints are recorded for each release. Add cases, but never change one.
import path from 'node:path';
import * as ortholearn from 'ortholearn';
import { dataFor } from '../support/estimators.js';
import { Shifter } from '../support/steps.js';
import { TICKETS } from './library-models.js';

const { AutoClassifier, KNeighborsClassifier, MLkNN, OCCA, Pipeline, RecordEncoder, crossValidate } =
  ortholearn;

const [songs, lyrics, tickets, recordsConfig] = [
  'songs.csv',
  'lyrics.csv',
  'tickets.csv',
  'records.json',
].map((file) => path.join(import.meta.dirname, file));
const views = ['--view', `sound=${songs}`, '--view', `lyrics=${lyrics}`];
const tagsOfTexts = ['--labels', 'tags', '--text', 'body'];

/** The input of `ortholearn fit` and `predict`, and the flags of `fit` alone. */
export const COMMAND_LINE_MODELS = {
  tags: { input: [songs], flags: ['--labels', 'tags'] },
  classes: { input: [songs], flags: ['--target', 'city', '--ignore', 'tags', '--method', 'cca-aug'] },
  views: { input: views, flags: ['--labels', 'tags', '--method', 'rcomcca-g-top-p'] },
  'auto-of-views': { input: views, flags: ['--labels', 'tags'] },
  texts: { input: [tickets], flags: [...tagsOfTexts, '--columns', 'body'] },
  'texts-and-fields': { input: [tickets], flags: tagsOfTexts },
  'texts-by-ridge': { input: [tickets], flags: [...tagsOfTexts, '--method', 'ridge'] },
  'classes-of-texts': {
    input: [tickets],
    flags: ['--target', 'plan', '--text', 'body', '--method', 'logistic'],
  },
  records: { input: [tickets], flags: ['--labels', 'tags', '--config', recordsConfig] },
};

const { X, Y } = dataFor({});
const classes = dataFor({ takesClasses: true }).Y;
const columns = (start) => X.map((row) => row.slice(start, start + 2));
const orderedViews = { a: columns(0), b: columns(2), c: columns(4) };
const unorderedViews = { c: columns(4), a: columns(0), b: columns(2) };

const before = (step, classifier = new MLkNN({ k: 3, weights: 'distance' })) =>
  new Pipeline([
    ['first', step],
    ['last', classifier],
  ]);

class Centring extends Shifter {
  fitTransform(data) {
    return this.fit(data)
      .transform(data)
      .map((row) => row.map((value) => value / 2));
  }
}

const sweep = {
  name: 'sweep',
  greaterIsBetter: true,
  score: (model, data) =>
    [0.1, 0.9].reduce((sum, threshold) => sum + model.setParams({ threshold }).predict(data).sum(), 0),
};

const TABLE_STEPS = [
  'CCA',
  'GreedyOCCA',
  'LSCCA',
  'Normalizer',
  'OCCA',
  'PCA',
  'SimpleImputer',
  'StandardScaler',
];
const VIEW_STEPS = ['Concatenator', 'GreedyOMCCA', 'MCCA', 'RCOMCCA'];

const FIRST_CASES = {
  ...Object.fromEntries(TABLE_STEPS.map((name) => [name, [before(new ortholearn[name]()), X, Y]])),
  ...Object.fromEntries(
    VIEW_STEPS.flatMap((name) => [
      [name, [before(new ortholearn[name]()), orderedViews, Y]],
      [`${name} on unordered views`, [before(new ortholearn[name]()), unorderedViews, Y]],
    ]),
  ),
  Augmenter: [before(new ortholearn.Augmenter({ transformer: new OCCA() })), X, Y],
  AutoSearch: [new ortholearn.AutoSearch(), X, Y],
  KNeighborsClassifier: [new KNeighborsClassifier(), X, classes],
  "a user's step": [before(new Shifter()), X, Y],
  "a user's step with fitTransform": [before(new Centring()), X, Y],
  "a user's scorer": [new MLkNN({ k: 3 }), X, Y, { scoring: sweep }],
  'a column of huge values': [before(new ortholearn.CCA()), X.map((row) => row.with(0, row[0] * 1e40)), Y],
  'tiny values': [new MLkNN({ k: 3 }), X.map((row) => row.map((value) => value * 1e-170)), Y],
};

const ofTickets = (step, classifier, items = TICKETS.records) => [
  before(step, classifier),
  items,
  TICKETS.tags,
];
const encoder = new RecordEncoder({ text: ['body'] });

const SECOND_CASES = {
  ...Object.fromEntries(
    ['KernelOCCA', 'Nystroem', 'QuantileTransformer', 'TfidfTransformer'].map((name) => [
      name,
      [before(new ortholearn[name]()), X, Y],
    ]),
  ),
  ...Object.fromEntries(
    ['AutoClassifier', 'LogisticRegression', 'RidgeClassifier'].map((name) => [
      name,
      [new ortholearn[name](), X, Y],
    ]),
  ),
  TfidfVectorizer: ofTickets(new ortholearn.TfidfVectorizer(), undefined, TICKETS.texts),
  'RecordEncoder on fields': ofTickets(new RecordEncoder({ columns: ['plan', 'seats'] })),
  'RecordEncoder on texts and long dates': ofTickets(encoder),
  'RidgeClassifier on texts': ofTickets(
    new ortholearn.TfidfVectorizer(),
    new ortholearn.RidgeClassifier(),
    TICKETS.texts,
  ),
  'AutoClassifier on records': ofTickets(encoder, new AutoClassifier()),
};

/** The arguments of `crossValidate`, by the first release that could run them. */
const CASES = [
  ['0e673e4', FIRST_CASES],
  ['6f0c3ac', SECOND_CASES],
];

/** The scores of each case that a release has, and whether they all came from the checkpoint. */
export async function runCases(release, checkpoint) {
  const end = CASES.findIndex(([name]) => name === release) + 1 || CASES.length;
  const cases = CASES.slice(0, end).flatMap(([, each]) => Object.entries(each));
  const results = {};
  for (const [name, [estimator, data, target, options]] of cases) {
    let isResumed = false;
    const onProgress = ({ resumed, total }) => (isResumed = resumed === total);
    const { metrics } = await crossValidate(estimator, data, target, {
      cv: 2,
      checkpoint,
      onProgress,
      ...options,
    });
    results[name] = { isResumed, scores: Object.values(metrics)[0].scores };
  }
  return results;
}
