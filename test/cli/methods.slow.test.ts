import { cpSync, writeFileSync } from 'node:fs';
import { AutoClassifier, Pipeline, loadModel, makeMultilabel } from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { cli, cliJson, startCli } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const { X, Y, featureNames } = makeMultilabel({ rows: 100, features: 5, labels: 4 });
const rows = X.to2DArray().map((row, i) => [...row, ...Y.getRow(i)]);
writeFileSync(scratch('tags.csv'), [[...featureNames, 'a', 'b', 'c', 'd'], ...rows].join('\n'));
const tags = [scratch('tags.csv'), '--labels', '-4', '--workers', '1'];
const classes = [scratch('tags.csv'), '--target', 'd', '--workers', '1'];

const resultOf = async (...flags) => (await cliJson('evaluate', '--splits', '2', ...flags)).results[0];

describe('evaluate', () => {
  it("shows both F1 scores after the paper's metrics, and a setting for each split", async () => {
    const { method, metrics, params } = await resultOf(...tags);
    expect(method).toBe('auto');
    expect(Object.keys(metrics).join()).toBe(
      'averagePrecision,hammingLoss,rankingLoss,oneError,coverage,f1Micro,f1Macro',
    );
    expect(params).toEqual([{ auto__tuneFor: 'f1Micro' }, { auto__tuneFor: 'f1Micro' }]);
  });

  it('--scoring names the metrics, and its first chooses the settings', async () => {
    const { stdout } = await cli('evaluate', ...classes, '--splits', '2', '--scoring', 'logLoss,rocAuc');
    expect(stdout).toMatch(/\nmethod +logLoss ↓ +rocAuc ↑\nauto +0\.\d+ ± \S+ +0\.\d+ ± \S+\n/);
    const chosenBy = async (metric) =>
      (await resultOf(...tags, '--method', 'logistic', '--scoring', metric)).params.map(
        ({ logistic__C }) => logistic__C,
      );
    expect(await chosenBy('logLoss')).not.toEqual(await chosenBy('rocAuc'));
  });

  it.each([
    [['--scoring', 'f1'], /no metric 'f1'. There are: .*f1Micro/],
    [['--scoring', 'oneError'], /oneError ranks a row's labels, but the data has classes/],
    [['--scoring', 'precisionAt3'], /needs more labels or classes than the data's 2/],
    [['--tune-for', 'speed'], /f1Micro, f1Macro, hammingLoss/],
    [['--tune-for', 'f1Macro', '--method', 'ridge'], /--tune-for is for the method auto/],
    [['--compact', '--method', 'svm,ridge'], /--compact is for the methods auto, svm, boosting, logistic/],
    [['--compact', '--demo'], /The others keep training rows/],
    [['--method', 'rcomcca'], /'rcomcca' is for views/],
  ])('refuses %j', async (flags, message) => {
    expect(await startCli('evaluate', ...classes, ...flags).ended).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });

  // Release 0e673e4 wrote it, by `evaluate --demo --method mlknn,auto --splits 2 --checkpoint FILE`.
  it("resumes the first release's checkpoint whole, with its auto as occa-knn", async () => {
    cpSync(
      `${import.meta.dirname}/../fixtures/models/format-1/evaluate.checkpoint`,
      scratch('old.checkpoint'),
    );
    const flags = ['evaluate', '--demo', '--method', 'mlknn,occa-knn', '--splits', '2', '--json'];
    const resumed = await cli(...flags, '--checkpoint', scratch('old.checkpoint'));
    expect(resumed.stderr.match(/2 of 2 fits are in the checkpoint/g)).toHaveLength(2);
    expect(resumed.stderr).toMatch(/work on mlknn has no f1Micro or f1Macro/);
    expect(await cliJson(...flags)).toMatchObject(JSON.parse(resumed.stdout));
  });
});

describe('fit', () => {
  it('saves a pipeline that ends in an AutoClassifier, tuned as asked, and says what it holds', async () => {
    const summary = await cliJson(
      'fit',
      ...tags,
      '--tune-for',
      'hammingLoss',
      '--seed',
      '3',
      '--out',
      scratch('auto.model'),
    );
    const model = await loadModel(scratch('auto.model'));
    const { members, threshold } = new AutoClassifier({ tuneFor: 'hammingLoss', seed: 3 }).fit(X, Y);
    expect(model).toBeInstanceOf(Pipeline);
    expect(model.steps.auto.members).toEqual(members);
    expect(summary).toMatchObject({
      method: 'auto',
      params: { auto__tuneFor: 'hammingLoss' },
      members,
      threshold,
    });
    expect(summary.metrics.averagePrecision.scores).toHaveLength(5);
  });

  it('--compact makes auto compact, and changes nothing for a method that keeps no rows', async () => {
    await cli('fit', ...tags, '--compact', '--out', scratch('compact.model'));
    const { auto } = (await loadModel(scratch('compact.model'))).steps;
    expect(auto.getParams().compact).toBe(true);
    expect(auto.members).toEqual(new AutoClassifier({ compact: true }).fit(X, Y).members);
    const svm = ['fit', ...classes, '--method', 'svm', '--out', scratch('svm.model')];
    expect(await cliJson(...svm, '--compact')).toEqual(await cliJson(...svm));
  });

  it.each(['kernel-occa', 'ridge', 'logistic', 'occa-knn', 'svm', 'boosting'])(
    'saves a model of %s that predicts and embeds',
    async (method) => {
      const { metrics } = await cliJson(
        'fit',
        ...classes,
        '--method',
        method,
        '--scoring',
        'rocAuc',
        '--out',
        scratch(method),
      );
      expect(metrics.rocAuc.mean).toBeGreaterThan(0.6);
      for (const command of ['predict', 'embed'])
        expect(await cliJson(command, scratch(method), classes[0])).toHaveLength(100);
    },
  );
});

describe('svm and boosting', () => {
  const saved = (name, lines) => (writeFileSync(scratch(name), lines.join('\n')), scratch(name));
  const kinds = Array.from({ length: 120 }, (_, row) => (row % 2 ? 'odd' : 'even'));

  /** The held-out accuracy, and the saved model's steps. */
  async function fitted(method, ...input) {
    const flags = ['--target', 'kind', '--method', method, '--workers', '1', '--out', scratch('model')];
    const { metrics } = await cliJson('fit', ...input, ...flags);
    return [metrics.accuracy.mean, Object.keys((await loadModel(scratch('model'))).steps)];
  }

  it('svm standardises a tiny measurement among huge ones and many categories', async () => {
    const lines = kinds.map((kind, row) => [
      1e-4 * (row % 2),
      1e6 * (row % 7),
      `city${row % 15}`,
      `shop${row % 13}`,
      kind,
    ]);
    const file = saved('mixed.csv', ['tiny,huge,city,shop,kind', ...lines]);
    expect(await fitted('svm', file)).toEqual([1, ['impute', 'scale', 'svm']]);
  });

  it('svm takes TF-IDF terms as they are', async () => {
    const file = saved('texts.csv', [
      'body,kind',
      ...kinds.map((kind, row) => `row ${row % 7} is ${kind},${kind}`),
    ]);
    expect(await fitted('svm', file, '--text', 'body')).toEqual([1, ['tfidf', 'svm']]);
  });

  it('boosting learns from the gaps themselves, in a table and in views', async () => {
    // Only a gap tells the kind, and an imputer would fill it with the column's one value.
    const file = saved('gaps.csv', [
      'x,y,kind',
      ...kinds.map((kind, row) => [row % 2 ? '' : 5, row % 7, kind]),
    ]);
    expect(await fitted('boosting', file)).toEqual([1, ['boosting']]);
    await expect(cli('embed', scratch('model'), file)).rejects.toThrow(/have gaps.*the method auto/);
    const views = ['--view', `a=${file}`, '--view', `b=${file}`];
    expect(await fitted('boosting', ...views)).toEqual([1, ['concat', 'boosting']]);
    expect(await cliJson('predict', scratch('model'), ...views)).toEqual(kinds.map((kind) => ({ kind })));
  });

  it('are compared on labels by evaluate, with a report', async () => {
    const flags = ['--method', 'svm,boosting', '--splits', '2', '--report', scratch('report.html')];
    const { results } = await cliJson('evaluate', ...tags, ...flags);
    expect(results.map(({ method, params }) => [method, params])).toEqual([
      ['svm', [{}, {}]],
      ['boosting', [{}, {}]],
    ]);
  });
});
