import { Random } from '@ortholearn/linalg';
import { describe, expect, it } from 'vitest';
import { errorWith } from '../../../test/support/matrices.ts';
import { classifierReferences } from '../../../test/support/references.ts';
import { confusionMatrix, f1Score, logLoss, precisionAtK, rocAuc } from './index.ts';

const { labels, classes, twoClasses } = classifierReferences.targets;
const expected = classifierReferences.metrics;
const { scores, shares } = expected;
const firstScores = scores.map(([first]) => first);
const bothColumns = firstScores.map((score) => [1 - score, score]);
const predicted = scores.map((row) => row.map((score) => Number(score >= 0.6)));
const guessed = shares.map((row) => row.indexOf(Math.max(...row)));
const guessedTwo = predicted.map(([first]) => first);
const asWords = (list) => list.map((value) => (value ? 'yes' : 'no'));

describe('rocAuc', () => {
  it('agrees with scikit-learn on labels and on classes, ties included', () => {
    for (const average of ['macro', 'weighted', 'micro'] as const)
      expect(rocAuc(labels, scores, { average })).toBeCloseTo(expected.rocAuc[average], 13);
    expect(rocAuc(classes, shares)).toBeCloseTo(expected.rocAuc.classes, 13);
  });

  it('takes two classes with one score a row or with both columns', () => {
    for (const truth of [twoClasses, asWords(twoClasses), twoClasses.map(Boolean)])
      for (const given of [firstScores, Float64Array.from(firstScores), bothColumns])
        expect(rocAuc(truth, given)).toBeCloseTo(expected.rocAuc.twoClasses, 13);
  });

  it('leaves out a label with no curve, and refuses Y that has none', () => {
    const widened = [labels, scores].map((rows) => rows.map((row) => [...row, 0]));
    expect(rocAuc(widened[0], widened[1])).toBeCloseTo(expected.rocAuc.macro, 13);
    expect(() => rocAuc([1, 1], [0.2, 0.7])).toThrow(errorWith('INVALID_LABELS', /others lack/));
  });

  it('turns into its complement when the scores are negated', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = new Random(seed);
      const given = twoClasses.map(() => random.integer(6));
      const negated = given.map((score) => -score);
      expect(rocAuc(twoClasses, given) + rocAuc(twoClasses, negated)).toBeCloseTo(1, 13);
    }
  });
});

describe('logLoss', () => {
  it('agrees with scikit-learn on labels and on classes', () => {
    expect(logLoss(labels, scores)).toBeCloseTo(expected.logLoss.labels, 13);
    expect(logLoss(classes, shares)).toBeCloseTo(expected.logLoss.classes, 13);
    for (const given of [firstScores, bothColumns])
      expect(logLoss(asWords(twoClasses), given)).toBeCloseTo(expected.logLoss.twoClasses, 13);
  });

  it('needs the classes named when Y lacks one, and charges an unknown class as a sure mistake', () => {
    const row = [[0.5, 0.25, 0.25]];
    expect(() => logLoss(['b'], row)).toThrow(errorWith('SHAPE_MISMATCH', /classes: model.classes/));
    expect(logLoss(['b'], row, { classes: ['a', 'b', 'c'] })).toBeCloseTo(Math.log(4), 13);
    expect(logLoss(['z'], row, { classes: ['a', 'b', 'c'] })).toBeCloseTo(52 * Math.LN2, 12);
  });

  it('rescales a row of classes to sum to 1, and refuses classes that repeat or are of another type', () => {
    const rows = [
      [1, 1],
      [0.2, 0.2],
    ];
    expect(logLoss(['a', 'b'], rows)).toBeCloseTo(Math.LN2, 13);
    expect(() => logLoss(['a', 'b'], rows, { classes: ['a', 'a'] })).toThrow(
      errorWith('INVALID_OPTION', /different/),
    );
    expect(() => logLoss([true, false], rows, { classes: [0, 1] })).toThrow(
      errorWith('INVALID_LABELS', /type/),
    );
  });

  it('names the place of a score that is no probability', () => {
    expect(() => logLoss([[1, 0]], [[0.5, 1.5]])).toThrow(errorWith('INVALID_INPUT', /row 0, column 1/));
  });
});

describe('precisionAtK', () => {
  it("is scikit-learn's top-k accuracy over k for classes", () => {
    expect(precisionAtK(classes, shares, 2)).toBeCloseTo(expected.precisionAt2, 13);
  });

  it("counts what a plain sort puts first, with a row's own labels last among ties", () => {
    for (const k of [1, 2, 3]) {
      const hits = scores.flatMap((row, i) =>
        [0, 1, 2]
          .sort((a, b) => row[b] - row[a] || labels[i][a] - labels[i][b])
          .filter((label, rank) => rank < k && labels[i][label]),
      );
      expect(precisionAtK(labels, scores, { k })).toBeCloseTo(hits.length / k / labels.length, 13);
    }
  });

  it('takes tag lists, and refuses a k above the number of labels', () => {
    expect(precisionAtK([['b'], ['z']], scores.slice(0, 2).fill([0, 1]), { classes: ['a', 'b'] })).toBe(0.5);
    expect(() => precisionAtK(labels, scores, 4)).toThrow(errorWith('INVALID_OPTION', /at most 3/));
  });
});

it('confusionMatrix agrees with scikit-learn on classes and on labels', () => {
  expect(confusionMatrix(classes, guessed)).toEqual(expected.confusion.classes);
  expect(confusionMatrix(labels, predicted)).toEqual(expected.confusion.labels);
});

describe('f1Score', () => {
  const binary = { average: 'binary' } as const;

  it("agrees with scikit-learn's weighted and binary averages", () => {
    expect(f1Score(labels, predicted, { average: 'weighted' })).toBeCloseTo(expected.f1.weightedLabels, 13);
    expect(f1Score(classes, guessed, { average: 'weighted' })).toBeCloseTo(expected.f1.weightedClasses, 13);
    for (const form of [(list) => list, asWords, (list) => list.map(Boolean), (list) => list.map((y) => [y])])
      expect(f1Score(form(twoClasses), form(guessedTwo), binary)).toBeCloseTo(expected.f1.binary, 13);
    expect(f1Score(twoClasses, guessedTwo, { ...binary, positive: 0 })).toBeCloseTo(
      expected.f1.binaryOfZero,
      13,
    );
  });

  it("refuses 'binary' for three classes, or for a positive class that is neither of the two", () => {
    expect(() => f1Score(classes, guessed, binary)).toThrow(errorWith('INVALID_LABELS', /there are 3/));
    expect(() => f1Score(['a', 'b'], ['a', 'a'], { ...binary, positive: 'c' })).toThrow(
      errorWith('INVALID_OPTION', /'c'/),
    );
    expect(f1Score([0, 0], [0, 0], binary)).toBe(0);
  });

  it('refuses a positive class that it would not use', () => {
    for (const [Y, options] of [
      [['a', 'b'], { positive: 'a' }],
      [[[0], [1]], { ...binary, positive: 0 }],
      [[true, true], { ...binary, positive: 1 }],
    ] as const)
      expect(() => f1Score(Y, Y, options)).toThrow(errorWith('INVALID_OPTION', /positive/));
  });
});
