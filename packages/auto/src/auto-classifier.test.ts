import { MLkNN } from '@ortholearn/classifiers';
import { FunctionTransformer, Pipeline, modelToBytes } from '@ortholearn/core';
import {
  DenseMatrix,
  Random,
  SparseMatrix,
  concatColumns,
  mapStored,
  rowRange,
  takeRows,
  toSparse,
} from '@ortholearn/linalg';
import { accuracy, averagePrecision, f1Score, hammingLoss, logLoss } from '@ortholearn/metrics';
import { RecordEncoder } from '@ortholearn/tables';
import { Normalizer } from '@ortholearn/transformers';
import { describe, expect, it } from 'vitest';
import { errorWith, expectClose, matrixFrom } from '../../../test/support/matrices.ts';
import { warningsOf } from '../../../test/support/scratch.ts';
import { blocksOf } from './recipe/column-blocks.ts';
import { planFor } from './recipe/plan.ts';
import { AutoClassifier, modelFromBytes } from './index.ts';

/** Five labels of falling frequency, drawn from known probabilities. */
function noisyLabels(rows, seed) {
  const random = new Random(seed);
  const X = random.normalMatrix(rows, 8);
  const chances = matrixFrom(rows, 5, (i, j) => 1 / (1 + Math.exp(0.5 + 0.7 * j - 1.5 * X.get(i, j))));
  return { X, chances, Y: matrixFrom(rows, 5, (i, j) => Number(random.uniform() < chances.get(i, j))) };
}

/** Each class has some terms of its own, which a row uses a third of the time. */
function documents(rows, { classes, terms }, seed) {
  const random = new Random(seed);
  const Y = Array.from({ length: rows }, () => random.integer(classes));
  const X = new DenseMatrix(rows, terms);
  Y.forEach((label, row) => {
    for (let word = 0; word < 15; word++)
      X.data[row * terms + (word < 5 ? 8 * label + random.integer(8) : random.integer(terms))]++;
  });
  return { X, Y };
}

const weightOf = (model, name) => model.members.find((member) => member.name === name).weight;

describe('on noisy labels', () => {
  const [train, test] = [noisyLabels(500, 1), noisyLabels(2000, 2)];
  const models = new Map();
  const fitted = (tuneFor) =>
    models.get(tuneFor) ??
    models.set(tuneFor, new AutoClassifier({ tuneFor }).fit(train.X, train.Y)).get(tuneFor);

  it('its probabilities are near the true ones, and it predicts those at or above its threshold', () => {
    const model = fitted('f1Micro');
    const probabilities = model.predictProba(test.X);
    expect(logLoss(test.Y, probabilities)).toBeLessThan(logLoss(test.Y, test.chances) + 0.02);
    expect(probabilities.mean()).toBeCloseTo(test.chances.mean(), 1.5);
    expectClose(
      model.predict(test.X),
      probabilities.data.map((value) => Number(value >= model.threshold)),
      0,
    );
  });

  it("each goal's threshold is best for that goal, and beats ML-kNN's Hamming loss when that is the goal", () => {
    const [forF1, forMacro, forHamming] = ['f1Micro', 'f1Macro', 'hammingLoss'].map((goal) =>
      fitted(goal).predict(test.X),
    );
    expect(f1Score(test.Y, forF1)).toBeGreaterThan(f1Score(test.Y, forHamming));
    expect(f1Score(test.Y, forMacro, { average: 'macro' })).toBeGreaterThan(
      f1Score(test.Y, forHamming, { average: 'macro' }),
    );
    expect(hammingLoss(test.Y, forHamming)).toBeLessThan(hammingLoss(test.Y, forF1));
    expect(hammingLoss(test.Y, forHamming)).toBeLessThan(
      hammingLoss(test.Y, new MLkNN().fit(train.X, train.Y).predict(test.X)),
    );
    expect(fitted('hammingLoss').predictProba(test.X)).toEqual(fitted('f1Micro').predictProba(test.X));
  });

  it("its members' weights sum to 1, and their held-out scores foretell the score on new rows", () => {
    const { members } = fitted('f1Micro');
    expect(members.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['linear', 'laplacian', 'score-vote', 'occa', 'forest']),
    );
    expect(members.reduce((total, { weight }) => total + weight, 0)).toBeCloseTo(1, 12);
    const score = averagePrecision(test.Y, fitted('f1Micro').predictProba(test.X));
    expectClose([Math.max(...members.map((member) => member.score))], [score], 0.03);
  });

  it('a row gets the same probabilities alone as in a batch, and from a saved copy', async () => {
    const model = fitted('f1Micro');
    const [rows, one] = [rowRange(test.X, 0, 30), rowRange(test.X, 4, 5)];
    expectClose(model.predictProba(one), model.predictProba(rows).getRow(4), 0);
    expect((await modelFromBytes(modelToBytes(model))).predictProba(rows)).toEqual(model.predictProba(rows));
  });

  it('copies of the rows change nothing', () => {
    const rows = Array.from({ length: 150 }, (_, row) => row);
    const [plain, copied] = [rows, [...rows, ...rows, ...rows.slice(40)]].map((taken) =>
      new AutoClassifier().fit(takeRows(train.X, taken), takeRows(train.Y, taken)).predictProba(test.X),
    );
    expect(copied).toEqual(plain);
  });

  it("the columns' common scale changes nothing, to the ends of float64", () => {
    const [X, Y] = [train.X, train.Y].map((matrix) => rowRange(matrix, 0, 100));
    const [plain, ...others] = [1, 2 ** -600, 2 ** 600].map((factor) => {
      const scaled = matrixFrom(100, 8, (i, j) => factor * X.get(i, j));
      return new AutoClassifier().fit(scaled, Y).predictProba(scaled);
    });
    for (const other of others) expectClose(other, plain, 1e-9);
  });

  it('a member that is excluded is neither tried nor kept, and the embedding stays', () => {
    const model = new AutoClassifier({ exclude: ['forest', 'occa'] }).fit(train.X, train.Y);
    expect(model.members.filter(({ name }) => name === 'forest' || name === 'occa')).toEqual([]);
    expect(modelToBytes(model).length).toBeLessThan(modelToBytes(fitted('f1Micro')).length / 2);
    expect(model.transform(test.X)).toEqual(fitted('f1Micro').transform(test.X));
    expect(() => new AutoClassifier({ exclude: ['trees'] as never })).toThrow(
      errorWith('INVALID_OPTION', /'forest'/),
    );
  });
});

it('learns categories whose rows all repeat, where no row can be told from the others', () => {
  const X = Array.from({ length: 32 }, (_, i) => [i & 1, (i >> 1) & 1]);
  const Y = X.map(([a, b]) => a !== b);
  expect(new AutoClassifier().fit(X, Y).predict(X)).toEqual(Y);
});

it.each([2, 4, 6, 10])('gives back the tags of %i rows, too few to tune on', (rows) => {
  const texts = [
    'charged twice',
    'cannot log in',
    'refund my card',
    'password lost',
    'invoice is wrong',
    'account locked',
  ];
  const bodies = [...texts, 'double charge', 'login fails', 'refund please', 'reset password'].slice(0, rows);
  const tags = bodies.map((_, i) => [i % 2 === 0 ? 'billing' : 'login']);
  const tagger = new Pipeline([
    ['encode', new RecordEncoder({ text: ['body'] })],
    ['auto', new AutoClassifier()],
  ]).fit(
    bodies.map((body) => ({ body })),
    tags,
  );
  expect(tagger.predict([...bodies, 'I was charged twice'].map((body) => ({ body })))).toEqual([
    ...tags,
    ['billing'],
  ]);
});

it('turns to the forest, and gains by it, where two of many columns decide', () => {
  const [train, test] = [1, 2].map((seed) => new Random(seed).normalMatrix(400, 40));
  const classesOf = (X) => X.to2DArray().map(([a, b]) => a > -0.5 && b > -0.5);
  const [model, treeless] = [[], ['forest'] as const].map((exclude) =>
    new AutoClassifier({ exclude }).fit(train, classesOf(train)),
  );
  const errorOf = (each) => 1 - accuracy(classesOf(test), each.predict(test));
  expect(errorOf(model)).toBeLessThan(errorOf(treeless));
  // Euclidean distances drown two columns among forty, so the forest should outweigh all that goes by those.
  const byDistance = 1 - weightOf(model, 'forest') - weightOf(model, 'laplacian');
  expect(weightOf(model, 'forest')).toBeGreaterThan(2 * byDistance);
});

describe('on counts of terms', () => {
  const shape = { classes: 6, terms: 400 };
  const [train, test] = [documents(200, shape, 1), documents(300, shape, 2)];

  it('gives the same model from dense and from sparse rows, and an embedding that parts the classes', () => {
    const [dense, sparse] = [train.X, toSparse(train.X)].map((X) => new AutoClassifier().fit(X, train.Y));
    expect(sparse.predictProba(test.X)).toEqual(dense.predictProba(toSparse(test.X)));
    expect(accuracy(test.Y, sparse.predict(test.X))).toBeGreaterThan(0.97);

    const [known, asked] = [train.X, test.X].map((X) => sparse.transform(X).to2DArray());
    const distance = (a, b) => Math.hypot(...a.map((value, j) => value - b[j]));
    const nearest = asked.map((row) =>
      known.reduce((best, each, i) => (distance(row, each) < distance(row, known[best]) ? i : best), 0),
    );
    expect(known[0]).toHaveLength(5);
    expect(
      accuracy(
        test.Y,
        nearest.map((row) => train.Y[row]),
      ),
    ).toBeGreaterThan(0.95);
  });

  it('gives the same model whether or not a sparse matrix stores some zeros', () => {
    const stored = mapStored(toSparse(train.X), (value, row, column) =>
      (row + column) % 3 === 0 ? 0 : value,
    );
    const [withZeros, without] = [stored, stored.toDense()].map((X) =>
      new AutoClassifier().fit(X, train.Y).predictProba(X),
    );
    expect(withZeros).toEqual(without);
  });

  it('is not misled by a large column of noise beside them, or by a view of noise', () => {
    const noise = (rows, columns) =>
      matrixFrom(rows, columns, (i, j) => 5e4 + 1e4 * Math.sin(1e3 * (i + rows) * (j + 1)));
    const forms = [
      (X) => toSparse(concatColumns([X, noise(X.rows, 1)])),
      (X) => ({ terms: X, noise: noise(X.rows, 3) }),
    ];
    for (const form of forms)
      expect(
        accuracy(test.Y, new AutoClassifier().fit(form(train.X), train.Y).predict(form(test.X))),
      ).toBeGreaterThan(0.96);
  });
});

it("tuneFor 'f1Macro' finds a small class that the likeliest class would hide", () => {
  const [train, test] = [1, 2].map((seed) => {
    const random = new Random(seed);
    const Y = Array.from({ length: 600 }, (_, i) => Number(i % 12 === 0));
    return { X: Y.map((label) => [random.normal() + label, random.normal()]), Y };
  });
  const [plain, tuned] = ['f1Micro', 'f1Macro'].map((tuneFor) =>
    f1Score(test.Y, new AutoClassifier({ tuneFor } as never).fit(train.X, train.Y).predict(test.X), {
      average: 'macro',
    }),
  );
  expect(tuned).toBeGreaterThan(plain + 0.03);
});

describe('its plan', () => {
  const planOf = (rows, columns, outputs, perRow = columns) =>
    planFor({
      rows,
      columns,
      outputs,
      isClasses: false,
      values: rows * perRow,
      termColumns: perRow < columns ? columns : 0,
      tableValues: perRow < columns ? 0 : rows * perRow,
    });

  it('is the same for any great number of rows, with memory and work linear in them', () => {
    const growing = { bytes: 0, operations: 0, maxWeights: 0 };
    const [plan, larger] = [planOf(200_000, 20, 10), planOf(2_000_000, 20, 10)];
    expect({ ...larger, ...growing }).toEqual({ ...plan, ...growing });
    expect(larger.operations).toBeLessThanOrEqual(10 * plan.operations);
    expect(larger.bytes).toBeLessThanOrEqual(10 * plan.bytes);
  });

  it('has no matrix that grows with the square of the columns, or with rows times labels', () => {
    for (const plan of [planOf(25_000, 1e6, 5, 50), planOf(20_000, 50, 5000)])
      expect(plan.bytes).toBeLessThan(1.5e9);
  });

  it('refuses at once what cannot fit in memory', () => {
    const rowStarts = Int32Array.from({ length: 601 }, (_, row) => row);
    const Y = new SparseMatrix(600, 3e7, {
      rowStarts,
      columnIndices: rowStarts.slice(1),
      nonZeros: new Float64Array(600).fill(1),
    });
    expect(() => new AutoClassifier().fit(new Random(0).normalMatrix(600, 2), Y)).toThrow(
      errorWith('LIMIT_EXCEEDED', /AutoClassifier on 600 × 2 with 30000000 labels needs about/),
    );
  });
});

it('treats a column by the kind that the encoder gave it, also after a Normalizer or a rounding to float32', () => {
  const random = new Random(0);
  const word = () => Array.from({ length: 5 }, () => 'abcdefgh'[random.integer(8)]).join('');
  const records = Array.from({ length: 60 }, (_, row) => ({
    share: row % 3 ? 0 : random.uniform(),
    plan: row % 2 ? 'pro' : 'free',
    body: `${word()} ${word()}`,
  }));
  const rounding = new FunctionTransformer({ transform: (X) => mapStored(X as never, Math.fround) });
  for (const between of ['passthrough', new Normalizer(), rounding] as const) {
    const X = new Pipeline([
      ['encode', new RecordEncoder({ text: ['body'] })],
      ['between', between],
    ]).fitTransform(records);
    const [measured, terms] = blocksOf([X]);
    expect(measured).toMatchObject({ holds: 'measurements', columns: Int32Array.of(0) });
    expect(terms).toMatchObject({ holds: 'weights', isDamped: false, columns: { length: X.columns - 1 } });
  }
});

it('has no weights for hashed columns that no row uses', () => {
  const { X, Y } = documents(60, { classes: 3, terms: 100 }, 1);
  const { rowStarts, columnIndices, nonZeros } = toSparse(X);
  const hashed = new SparseMatrix(60, 100_000, {
    rowStarts,
    nonZeros,
    columnIndices: columnIndices.map((j) => 1000 * j),
  });
  const [narrow, wide] = [X, hashed].map((rows) => new AutoClassifier().fit(rows, Y));
  expect(modelToBytes(wide).length).toBeLessThan(1.1 * modelToBytes(narrow).length);
  expectClose(wide.predictProba(hashed), narrow.predictProba(X), 1e-9);
});

it('gives a row and its copies their mean weight, in whichever order they come', () => {
  const { X, Y } = noisyLabels(40, 1);
  const rows = [...Array(40).keys(), 0];
  const [first, second] = [
    [1, 9],
    [9, 1],
  ].map(([ofRow, ofCopy]) => {
    const sampleWeight = [ofRow, ...Array(39).fill(1), ofCopy];
    return new AutoClassifier().fit(takeRows(X, rows), takeRows(Y, rows), { sampleWeight }).predictProba(X);
  });
  expectClose(first, second, 1e-6);
});

it.each([false, true])('fits one row of many tags, with compact %s', (compact) => {
  const tags = [['a', 'b', 'c', 'd']];
  expect(new AutoClassifier({ compact }).fit([[1, 2]], tags).predict([[1, 2]])).toEqual(tags);
});

it('is not flattered by near copies whose classes are random, with other groups or without', () => {
  const random = new Random(3);
  const originals = random.normalMatrix(150, 6);
  const X = matrixFrom(450, 6, (i, j) => originals.get(i % 150, j) + 0.01 * random.normal());
  const coins = Array.from({ length: 150 }, () => random.integer(2));
  const Y = Array.from({ length: 450 }, (_, i) => coins[i % 150]);
  for (const groups of [undefined, Y.map((_, i) => i >> 1)]) {
    const { heldOut } = new AutoClassifier().fit(X, Y, { groups });
    // Chance on 150 cases is within 0.12 of a half, by three deviations.
    expect(accuracy(Y, heldOut.getColumn(1).map(Math.round))).toBeLessThan(0.62);
  }
});

it('warns of a column of a bare matrix that only counts the rows', async () => {
  const random = new Random(4);
  const Y = Array.from({ length: 40 }, (_, i) => i % 2);
  const warningsWith = (column) =>
    warningsOf(() =>
      new AutoClassifier().fit(
        matrixFrom(40, 3, (i, j) => (j === 1 ? column(i) : random.normal())),
        Y,
      ),
    );
  expect(await warningsWith((i) => i + 1)).toEqual(['ORTHOLEARN_AMBIGUOUS_INPUT']);
  expect(await warningsWith(() => random.integer(50))).toEqual([]);
});
