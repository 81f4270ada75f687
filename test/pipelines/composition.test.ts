import fc from 'fast-check';
import {
  Augmenter,
  ColumnTransformer,
  FeatureUnion,
  FunctionTransformer,
  GridSearch,
  KFold,
  KNeighborsClassifier,
  MLkNN,
  Normalizer,
  OCCA,
  PCA,
  Pipeline,
  RCOMCCA,
  SimpleImputer,
  SparseMatrix,
  StandardScaler,
  checkEstimator,
  crossValidate,
  defineClassifier,
  defineTransformer,
  modelFromBytes,
  modelToBytes,
  register,
} from 'ortholearn';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { dataFor } from '../support/estimators.js';
import { errorWith, expectClose } from '../support/matrices.ts';
import { warningsOf } from '../support/scratch.ts';
import { Shrink, embedNow, tags, tickets } from '../support/tickets.js';

const { X, Y } = dataFor({});
const beside = (...blocks) => blocks[0].map((_, row) => blocks.flatMap((block) => block[row]));
const columnsOf = (rows, columns) => rows.map((row) => columns.map((column) => row[column]));
function sparseOf(rows) {
  const width = rows[0].length;
  return new SparseMatrix(rows.length, width, {
    rowStarts: Int32Array.from({ length: rows.length + 1 }, (_, row) => row * width),
    columnIndices: Int32Array.from(rows.flatMap((row) => [...row.keys()])),
    nonZeros: Float64Array.from(rows.flat()),
  });
}

describe('FeatureUnion', () => {
  it("sets each step's output side by side, and takes its steps' parameters", () => {
    const union = new FeatureUnion([
      ['pca', new PCA()],
      ['raw', 'passthrough'],
    ]).setParams({ pca__nComponents: 2 });
    const expected = beside(new PCA({ nComponents: 2 }).fitTransform(X).to2DArray(), X);
    expect([union.fitTransform(X).to2DArray(), union.transform(X).to2DArray()]).toEqual([expected, expected]);
    expect(union.steps.pca.weights.columns).toBe(2);
  });

  it('balances each output to a total variance of 1', () => {
    const union = new FeatureUnion(
      [
        ['pca', new PCA({ nComponents: 1 })],
        ['raw', 'passthrough'],
      ],
      { balance: true },
    );
    const [first, ...rest] = union.fit(X).transform(X).variance('column', { unbiased: false });
    expectClose([first, rest.reduce((a, b) => a + b)], [1, 1]);
  });

  it('stays sparse if an output is', () => {
    const result = new FeatureUnion([
      ['unit', new Normalizer()],
      ['pca', new PCA()],
    ]).fitTransform(sparseOf(X));
    expect(result).toBeInstanceOf(SparseMatrix);
    expectClose(
      result.to1DArray(),
      beside(new Normalizer().fitTransform(X).to2DArray(), new PCA().fitTransform(X).to2DArray()).flat(),
      1e-9,
    );
  });
});

describe('ColumnTransformer', () => {
  it('hands on any columns of a matrix, dense or sparse, and then the remainder', () => {
    fc.assert(
      fc.property(
        fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 1 }),
        fc.boolean(),
        (chosen, isSparse) => {
          const model = new ColumnTransformer([['some', 'passthrough', chosen]], {
            remainder: 'passthrough',
          });
          const order = [...new Set([...chosen, 0, 1, 2, 3, 4, 5])];
          expect(
            model
              .fit(X)
              .transform(isSparse ? sparseOf(X) : X)
              .to2DArray(),
          ).toEqual(columnsOf(X, order));
        },
      ),
      { seed: 3 },
    );
  });

  it("hands on one field's values, records of several, or numbers to a step that needs those", () => {
    const given: unknown[] = [];
    const note = (rows) => (given.push(rows[1]), rows.map(() => 1));
    const model = new ColumnTransformer([
      ['one', new FunctionTransformer({ transform: note }), 'body'],
      ['two', new FunctionTransformer({ transform: note }), ['seats', 'opened']],
      [
        'numbers',
        new Pipeline([['fill', new SimpleImputer({ strategy: 'constant', fillValue: -1 })]]),
        ['isTrial', 'seats'],
      ],
    ]);
    const result = model.fitTransform(tickets);
    expect(given).toEqual([tickets[1].body, { seats: 2, opened: tickets[1].opened }]);
    expect([result.getRow(4), result.getRow(7)]).toEqual([
      [1, 1, 1, 5],
      [1, 1, 0, -1],
    ]);
  });

  it('takes a field that a fold lacks for gaps, and refuses one that all records lack', async () => {
    const records = [{ size: 1, rare: 5 }, { size: 2 }, { size: 8 }, { size: 9 }];
    const validate = (fields) =>
      crossValidate(
        new Pipeline([
          ['fields', new ColumnTransformer([['fill', new SimpleImputer(), fields]])],
          ['knn', new KNeighborsClassifier()],
        ]),
        records,
        ['small', 'small', 'large', 'large'],
        { cv: new KFold({ nSplits: 4 }) },
      );
    expect((await validate(['size', 'rare'])).metrics.accuracy.mean).toBe(1);
    await expect(validate(['size', 'rear'])).rejects.toThrow(/'rear', but X has no such field/);
  });

  it('chooses views by name, and gives views', () => {
    const views = { a: columnsOf(X, [0, 1]), b: columnsOf(X, [2, 3]), c: columnsOf(X, [4, 5]) };
    const fuse = new RCOMCCA({ ridge: 10, balance: true });
    const model = new ColumnTransformer(
      [
        ['fused', fuse, ['a', 'b']],
        ['lone', new PCA(), 'c'],
      ],
      { output: 'views' },
    );
    expect(model.fitTransform(views)).toEqual({
      fused: fuse.fitTransform({ a: views.a, b: views.b }),
      lone: new PCA().fitTransform(views.c),
    });
  });

  it('takes a field named __proto__ or constructor for a field, and lists of numbers for columns', async () => {
    const records = JSON.parse(
      '[{ "__proto__": 1, "constructor": [2, 3] }, { "__proto__": 4, "constructor": [5, 6] }]',
    );
    const model = new ColumnTransformer([['first', 'passthrough', ['__proto__']]], {
      remainder: 'passthrough',
    }).fit(records);
    expect((await modelFromBytes(modelToBytes(model))).transform(records).to2DArray()).toEqual([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    expect(await warningsOf(() => model.transform([{ ['__proto__']: 1 }, records[0]]))).toEqual([
      'ORTHOLEARN_ABSENT_FIELD',
    ]);
  });

  it.each([
    ['bdoy', tickets, 'SHAPE_MISMATCH', /step 'own'.*'bdoy'.*Did you mean 'body'/],
    [[9], X, 'SHAPE_MISMATCH', /numbers 0 to 5/],
    ['body', tickets, 'INVALID_INPUT', /field 'body' must hold numbers.*row 0.*TfidfVectorizer/],
    ['seats', tickets, 'NOT_FINITE', /step 'own'.*row 7.*SimpleImputer/],
  ])('names the fault in the columns %j', (columns, data, code, message) => {
    expect(() => new ColumnTransformer([['own', new PCA(), columns]]).fit(data)).toThrow(
      errorWith(code, message),
    );
  });
});

it('records and strings are refused by a step that takes numbers, with the step to put before it', () => {
  const model = new Pipeline([['pca', new PCA()]]);
  expect(() => model.fit(tickets)).toThrow(errorWith('INVALID_INPUT', /list of records.*RecordEncoder/));
  expect(() => model.fit(['a', 'b'])).toThrow(errorWith('INVALID_INPUT', /list of strings.*TfidfVectorizer/));
  expect(() => model.fit(['a', {}] as never)).toThrow(errorWith('INVALID_INPUT', /row 1 is \{\}/));
});

describe('nothing is fitted on test rows', () => {
  const numbered = X.map((row, i) => [i, ...row]);
  const seen: number[][] = [];
  const Witness = defineTransformer({
    name: 'Witness',
    fit: (data) => void seen.push(data.getColumn(0)),
    transform: (data) => data,
  });
  const same = new FunctionTransformer({ transform: (data: never) => data, rowWise: true });

  it.each(
    Object.entries({
      Pipeline: new Pipeline([['witness', new Witness()]]),
      FeatureUnion: new FeatureUnion(
        [
          ['witness', new Witness()],
          ['pca', new PCA()],
        ],
        { balance: true },
      ),
      ColumnTransformer: new ColumnTransformer([['witness', new Witness(), [0, 1]]], {
        remainder: 'passthrough',
      }),
      Augmenter: new Augmenter({ transformer: new Witness() }),
      'a row-wise FunctionTransformer': new Pipeline([
        ['same', same],
        ['witness', new Witness()],
      ]),
    }),
  )('in %s', async (_, composite) => {
    seen.length = 0;
    const cv = new KFold({ nSplits: 3, shuffle: true });
    const estimator = new Pipeline([
      ['features', composite],
      ['knn', new MLkNN()],
    ]);
    await new GridSearch({ estimator, grid: { knn__k: [3, 5] }, cv, refit: false }).fit(numbered, Y);
    expect(seen).toEqual(Array.from(cv.split(X), ({ train }) => train));
  });

  it('in a search within a search', async () => {
    seen.length = 0;
    const estimator = new Pipeline([
      ['witness', new Witness()],
      ['knn', new MLkNN({ k: 3 })],
    ]);
    const cv = [{ train: [...X.keys()].slice(0, 16), test: [...X.keys()].slice(16) }];
    await crossValidate(new GridSearch({ estimator, grid: {}, cv: 2 }), numbered, Y, { cv });
    expect([seen.length, Math.max(...seen.flat())]).toEqual([3, 15]);
  });
});

describe('a defined step', () => {
  /** Scores a class by the nearness of its mean. It keeps X, and changes what it is given. */
  const Centroids = defineClassifier({
    name: 'Centroids',
    defaults: { power: 1 },
    fit: (data, classes) => ({
      data,
      classes: new Map((classes as number[]).map((label, row) => [label, row])),
    }),
    predictProba: (data, kept, { power }) =>
      data
        .mul(1)
        .to2DArray()
        .map((row) =>
          [...kept.classes]
            .sort(([a], [b]) => (a < b ? -1 : 1))
            .map(([, at]) => 1 / (1 + Math.abs(row[0] - kept.data.get(at, 0))) ** power),
        ),
  });

  it('keeps the contract', () => {
    for (const step of [new Shrink({ share: 0.5 }), new Centroids()])
      expect(() => checkEstimator(step)).not.toThrow();
  });

  it('is tuned, saved and loaded', async () => {
    const estimator = new Pipeline([
      ['shrink', new Shrink()],
      ['nearest', new Centroids()],
    ]);
    const classes = X.map((row) => (row[0] > 3 ? 'high' : 'low'));
    const scoring = (model) => -Math.abs(model.steps.shrink.getParams().share - 0.5);
    const search = await new GridSearch({ estimator, grid: { shrink__share: [0, 0.5, 1] }, scoring }).fit(
      X,
      classes,
    );
    const loaded = await modelFromBytes(modelToBytes(search.bestEstimator));
    expect([search.bestParams, loaded.classes]).toEqual([{ shrink__share: 0.5 }, ['high', 'low']]);
    expect(loaded.predict(X)).toEqual(search.predict(X));
    expectClose(
      loaded.transform(X).mean('column'),
      search.bestEstimator.steps.shrink.state.map((mean) => mean / 2),
    );
  });

  it('predicts tags from its scores', () => {
    const Echo = defineClassifier({ name: 'Echo', fit: () => null, predictProba: (data) => data });
    const scores = embedNow(tickets.map(({ body }) => body));
    expect(new Echo().fit(scores, tags).predict(scores)).toEqual(tags);
  });

  it('refuses a wrong option or definition', () => {
    expect(() => new Shrink({ shares: 1 } as never)).toThrow(
      errorWith('UNKNOWN_OPTION', /Shrink .* Did you mean 'share'/),
    );
    expect(() => defineClassifier({ name: 'Mute', fit: () => null })).toThrow(
      errorWith('INVALID_OPTION', /predict must be a function/),
    );
  });
});

it("a user's class keeps a name that a later built-in class has taken", async () => {
  const Own = defineTransformer({ name: 'FeatureUnion', transform: (data) => data.mul(2) });
  const model = new FeatureUnion([['own', new Own()]]).fit([[1]]);
  expect((await modelFromBytes(modelToBytes(model))).transform([[3]]).to2DArray()).toEqual([[6]]);
  expect(() => register(Own, { name: 'OCCA' })).toThrow(errorWith('INVALID_OPTION', /built-in/));
});

it('a function is saved only once it is registered', async () => {
  const halves = (data) => data.div(2);
  const model = new FunctionTransformer({ transform: halves }).fit([[1]]);
  expect(() => modelToBytes(model)).toThrow(errorWith('UNKNOWN_STEP', /'halves'.*register/));
  register(halves);
  expect((await modelFromBytes(modelToBytes(model).buffer)).transform([[3]]).to2DArray()).toEqual([[1.5]]);
});

it('a search needs no Y for a scorer of its own, and says so for any other', async () => {
  const scoring = (model: PCA) => model.explainedVariance.length;
  expect(
    (await new GridSearch({ estimator: new PCA(), grid: { nComponents: [1, 3] }, scoring }).fit(X)).bestScore,
  ).toBe(3);
  await expect(crossValidate(new PCA(), X, undefined)).rejects.toThrow(
    errorWith('INVALID_INPUT', /needs a target Y/),
  );
});

it('an estimator prints as the call that builds it, and says whether it is fitted', () => {
  expect([
    String(new OCCA()),
    inspect(new OCCA({ ridge: 1 })),
    String(new Shrink({ share: 2 }).fit(X)),
  ]).toEqual(['OCCA()', 'OCCA({ ridge: 1 })', 'Shrink({ share: 2 }) (fitted)']);
  const estimator = new Pipeline([
    ['columns', new ColumnTransformer([['scale', new StandardScaler(), [0, 1]]], { output: 'views' })],
    ['knn', new MLkNN({ k: 3 })],
  ]);
  expect(String(new GridSearch({ estimator, grid: { knn__k: [3, 5] } }))).toBe(`GridSearch({
  estimator: Pipeline([
    [
      'columns',
      ColumnTransformer([['scale', StandardScaler(), [0, 1]]], { output: 'views' }),
    ],
    ['knn', MLkNN({ k: 3 })],
  ]),
  grid: { knn__k: [3, 5] },
})`);
});

describe('checkEstimator, on steps that read particular fields', () => {
  const ofBodies = (transform) =>
    new ColumnTransformer([['body', new FunctionTransformer({ transform }), 'body']]);
  const data = { X: tickets, Y: tags };

  it('asks for data of their own, and passes them on it', () => {
    expect(() => checkEstimator(ofBodies(embedNow))).toThrow(
      errorWith('CONTRACT_VIOLATION', /Give it your own[^]*'body', but X has no such field/),
    );
    expect(() => checkEstimator(ofBodies(embedNow), data)).not.toThrow();
  });

  it('finds a broken rule on that data', () => {
    const places = (texts) => texts.map((_, row) => row);
    expect(() => checkEstimator(ofBodies(places), data)).toThrow(/does not depend on the other rows/);
  });

  it('says that it cannot check an asynchronous part', () => {
    expect(() =>
      checkEstimator(
        ofBodies((texts) => Promise.resolve(embedNow(texts))),
        data,
      ),
    ).toThrow(/synchronous steps only/);
  });
});
