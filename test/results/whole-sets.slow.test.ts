// The peers' figures are those of bench/baseline/strong_peers.py: a tuned linear SVM for texts, and XGBoost for tables.
import { modelToBytes } from 'ortholearn';
import { expect, it } from 'vitest';
import { dataPath, describeWithData } from '../support/requirements.ts';
import { pipelineFor, readSet, scoresOf } from '../support/whole-sets.js';

function resultsOn(set, compact = false) {
  const [train, test] = readSet(set);
  const model = pipelineFor(train, compact).fit(train.records, train.y);
  const scores = scoresOf(test.y, model.predictProba(test.records), model.classes);
  return { ...scores, megabytes: modelToBytes(model).length / 1e6 };
}

describeWithData(
  'on whole public sets, AutoClassifier',
  () => {
    it.each([
      ['texts/clinc150', 0.928],
      ['texts/cooking', 0.643],
    ])("passes the SVM's score on %s, with a model of under 12 MB", (set, ofPeer) => {
      const { score, megabytes } = resultsOn(set);
      expect(score).toBeGreaterThan(ofPeer);
      expect(megabytes).toBeLessThan(12);
    });

    it('passes it on banking77 in under 8 MB, and with compact in under 3 MB, at a cost of at most 0.01', () => {
      const [whole, compact] = [false, true].map((isCompact) => resultsOn('texts/banking77', isCompact));
      expect(whole.score).toBeGreaterThan(0.912);
      expect(whole.megabytes).toBeLessThan(8);
      expect(compact.score).toBeGreaterThan(whole.score - 0.01);
      expect(compact.megabytes).toBeLessThan(3);
    });

    // On adult and bank both sides are boosted trees, and another seed moves either by about 0.001.
    it.each([
      ['tables/adult', 0.8737, 0.2786],
      ['tables/bank', 0.9122, 0.189],
      ['tables/grid', 0.9497, 0.1185],
      ['tables/phoneme', 0.8989, 0.2388],
    ])(
      "is within 0.002 of XGBoost's accuracy and log loss on %s or better, in under 12 MB",
      (set, accuracy, loss) => {
        const { score, logLoss, megabytes } = resultsOn(set);
        expect(score).toBeGreaterThan(accuracy - 0.002);
        expect(logLoss).toBeLessThan(loss + 0.002);
        expect(megabytes).toBeLessThan(12);
      },
    );
  },
  dataPath('texts'),
);
