// A tag or a class is one name, whether its accents are composed or not.
import { readFileSync } from 'node:fs';
import * as ortholearn from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { CAFE, DECOMPOSED, denseRows } from '../support/planted-rows.js';
import { ROOT } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const { GridSearch, GroupKFold, KNeighborsClassifier, LogisticRegression, MultilabelStratifiedKFold } =
  ortholearn;
const { OCCA, Pipeline, RidgeClassifier, StratifiedKFold, accuracy, f1Score, loadModel, logLoss } =
  ortholearn;
const scratch = scratchFolder();

const X = denseRows(24, 4);
const composed = X.map(([first], row) => (first > 6 ? CAFE : ['tea', '한국'][row % 2]));
const decomposed = composed.map((name) => name.normalize('NFD'));
const mixed = composed.map((name, row) => (row % 3 ? name : decomposed[row]));
const asTags = (names) => names.map((name, row) => (row % 4 ? [name] : [name, 'urgent']));

describe.each([
  ['classes', (names) => names],
  ['tags', asTags],
])('%s', (kind, form) => {
  const fit = (names) => new Pipeline([['last', new LogisticRegression()]]).fit(X, form(names));

  it('in both spellings give the model of the composed ones', () => {
    expect(ortholearn.modelToBytes(fit(mixed))).toEqual(ortholearn.modelToBytes(fit(composed)));
  });

  it('that are only ever decomposed come back as they were given', () => {
    const model = fit(decomposed);
    expect(model.classes).toEqual([...new Set<string>(form(decomposed).flat())].sort());
    expect(model.predict(X).flat()).toContain(DECOMPOSED);
    expect(ortholearn.trainTestSplit(X, form(decomposed)).YTrain.flat()).toContain(DECOMPOSED);
    expect(ortholearn.scoresByLabel(form(decomposed), form(composed))[0].label).toBe(DECOMPOSED);
  });

  it('are split as one', () => {
    const splitter = new (kind === 'tags' ? MultilabelStratifiedKFold : StratifiedKFold)({ nSplits: 3 });
    expect([...splitter.split(X, form(mixed))]).toEqual([...splitter.split(X, form(composed))]);
  });

  it('get the same scores in any spelling of the truth and of the model', () => {
    const scoresOf = (truth, names) => {
      const [Y, model] = [form(truth), fit(names)];
      const [predicted, scores] = [model.predict(X), model.predictProba(X)];
      return [
        accuracy(Y, predicted),
        f1Score(Y, predicted, { average: 'macro' }),
        ortholearn.hammingLoss(Y, predicted),
        ortholearn.confusionMatrix(Y, predicted).length,
        logLoss(Y, scores),
        ortholearn.rocAuc(Y, scores.to2DArray(), { classes: model.classes }),
        ortholearn.precisionAtK(Y, scores, { k: 1 }),
        ...(kind === 'tags' ? [ortholearn.averagePrecision(Y, scores)] : []),
      ];
    };
    const expected = scoresOf(composed, composed).map((score) => expect.closeTo(score, 6));
    for (const truth of [composed, decomposed, mixed])
      for (const names of [composed, decomposed]) expect(scoresOf(truth, names)).toEqual(expected);
    expect(accuracy(form(decomposed), form(mixed))).toBe(1);
  });

  it('of a later batch, or given to transformY, take the spelling of the model', () => {
    const stream = (later) =>
      new OCCA({ nComponents: 1 }).partialFit(X, form(decomposed)).partialFit(X, form(later));
    const model = stream(decomposed);
    expect(stream(composed).yWeights).toEqual(model.yWeights);
    expect(model.transformY(form(mixed))).toEqual(model.transformY(form(decomposed)));
  });

  it('in both spellings are the same work to a checkpoint as the composed ones', async () => {
    const run = async (names) => {
      let resumed = 0;
      const search = await new GridSearch({
        estimator: new RidgeClassifier(),
        grid: { ridge: [1] },
        cv: 2,
        checkpoint: scratch(kind),
        onProgress: (progress) => (resumed = progress.resumed),
      }).fit(X, form(names));
      return [resumed, search.classes];
    };
    const { classes } = fit(composed);
    expect([await run(mixed), await run(composed)]).toEqual([
      [0, classes],
      [2, classes],
    ]);
  });

  it('of a model from release 6f0c3ac that has both spellings are predicted as they were', async () => {
    const stem = `${ROOT}/test/fixtures/models/6f0c3ac/two-spellings-${kind}`;
    const { predicted, probabilities } = JSON.parse(readFileSync(`${stem}.json`, 'utf8'));
    const rows =
      kind === 'tags'
        ? [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
          ]
        : [[0], [5], [10]];
    const model = await loadModel(`${stem}.safetensors`);
    expect(predicted.flat()).toEqual([CAFE, DECOMPOSED, 'tea']);
    expect(model.predict(rows)).toEqual(predicted);
    expect(model.predictProba(rows).to2DArray()).toEqual(probabilities);
    expect(ortholearn.rocAuc(predicted, model.predictProba(rows))).toBe(1);
  });
});

it('a row with both spellings of a tag has it once', () => {
  const scores = ortholearn.scoresByLabel([[CAFE, DECOMPOSED], []], [[DECOMPOSED], [CAFE]]);
  expect(scores).toEqual([{ support: 1, precision: 0.5, recall: 1, f1: 2 / 3 }]);
});

it("f1Score's positive class may have either spelling", () => {
  const options = { average: 'binary', positive: DECOMPOSED } as const;
  expect(f1Score([CAFE, CAFE, 'tea'], [CAFE, 'tea', 'tea'], options)).toBe(2 / 3);
});

it('a group in two spellings stays in one fold', () => {
  const split = (groups) => [...new GroupKFold({ nSplits: 3 }).split(X, undefined, groups)];
  expect(split(mixed)).toEqual(split(composed));
});

it('names that only look alike stay apart', () => {
  const names = ['cafe', CAFE, 'Café', 'x2', 'x²'];
  expect(new KNeighborsClassifier().fit(X.slice(0, 5), names).classes).toHaveLength(5);
});

it("a report matches the truth to the model's spelling", async () => {
  const model = new KNeighborsClassifier().fit(X, composed);
  await ortholearn.writeReport(scratch('report.html'), { model, X, Y: decomposed });
  const page = readFileSync(scratch('report.html'), 'utf8');
  expect(page).toContain(CAFE);
  expect(page).not.toContain(DECOMPOSED);
});
