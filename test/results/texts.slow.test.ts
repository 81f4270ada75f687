// The default on raw text, held to a peer.
import { readFileSync } from 'node:fs';
import { accuracy, averagePrecision, f1Score } from 'ortholearn';
import { expect, it } from 'vitest';
import { cli, cliJson } from '../support/processes.ts';
import { dataPath, describeWithData } from '../support/requirements.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();

/** scikit-learn's tuned logistic regression on TF-IDF, on the same splits. */
const PEER = { nlupp: { averagePrecision: 0.928, f1Micro: 0.838 }, banking77: { accuracy: 0.856 } };
/** A smaller gap is within the sampling error of these test rows, so it shows no loss. */
const LEVEL = 0.005;

describeWithData('fit --text on the intents sets', () => {
  const fileOf = (name, part) => dataPath(`intents/${name}-${part}.jsonl`);
  const truthOf = (name, field) =>
    readFileSync(fileOf(name, 'test'), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)[field]);
  const fit = (name, ...flags) =>
    cli('fit', fileOf(name, 'train'), '--text', 'text', ...flags, '--out', scratch(name));
  const predict = (name, ...flags) => cliJson('predict', scratch(name), fileOf(name, 'test'), ...flags);

  it('is level with tuned logistic regression or above it on NLU++', async () => {
    await fit('nlupp', '--labels', 'intents');
    const [truth, scores] = [truthOf('nlupp', 'intents'), await predict('nlupp', '--scores')];
    const Y = truth.map((tags) => Object.keys(scores[0]).map((name) => Number(tags.includes(name))));
    expect(averagePrecision(Y, scores.map(Object.values))).toBeGreaterThanOrEqual(
      PEER.nlupp.averagePrecision - LEVEL,
    );
    const predicted = (await predict('nlupp', '--tags')).map(({ intents }) => intents);
    expect(f1Score(truth, predicted, { average: 'micro' })).toBeGreaterThanOrEqual(
      PEER.nlupp.f1Micro - LEVEL,
    );
  });

  it('is level with tuned logistic regression or above it on Banking77', async () => {
    await fit('banking77', '--target', 'intent');
    const predicted = (await predict('banking77')).map(({ intent }) => intent);
    expect(accuracy(truthOf('banking77', 'intent'), predicted)).toBeGreaterThanOrEqual(
      PEER.banking77.accuracy - LEVEL,
    );
  });
});
