// What the report and the end of fit say, from a program and from the command line.
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { parseHTML } from 'linkedom';
import {
  AutoClassifier,
  GridSearch,
  KNeighborsClassifier,
  MLkNN,
  Pipeline,
  RecordEncoder,
  averagePrecision,
  defineClassifier,
  loadModel,
  makeMultilabel,
  trainTestSplit,
  writeReport,
} from 'ortholearn';
import { describe, expect, it } from 'vitest';
import { makeTickets } from '../../examples/support/tickets.js';
import { describeWithChromium, withPage } from '../support/browser.ts';
import { errorWith } from '../support/matrices.ts';
import { cli } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const REPORT = scratch('report.html');

function textsOf(selector) {
  const { document } = parseHTML(readFileSync(REPORT, 'utf8'));
  return Array.from(document.querySelectorAll(selector), ({ textContent }) => textContent);
}

const { X, Y, featureNames, labelNames } = makeMultilabel({ rows: 160, features: 6, labels: 4 });
const lines = [[...featureNames, ...labelNames], ...X.to2DArray().map((row, i) => [...row, ...Y.getRow(i)])];
writeFileSync(scratch('data.csv'), lines.join('\n'));
const input = [scratch('data.csv'), '--labels', '-4', '--workers', '1'];

describe('writeReport', () => {
  it("opens with the model's score on the given rows, and quotes the row with a wrong tag first", async () => {
    const { tickets, tags } = makeTickets(120);
    const { XTrain, XTest, YTrain, YTest } = trainTestSplit(tickets, tags);
    const model = new Pipeline([
      ['encode', new RecordEncoder({ text: 'body' })],
      ['auto', new AutoClassifier()],
    ]).fit(XTrain, YTrain);
    const truth = YTest.with(7, ['never seen']);
    await writeReport(REPORT, { model, X: XTest, Y: truth });
    expect(Number(textsOf('.score strong')[0])).toBeCloseTo(
      averagePrecision(truth, model.predictProba(XTest)),
      2,
    );
    expect(textsOf('.mistakes li')[0]).toMatch(new RegExp(`^Row 7 .*${XTest[7].body}.*Missed never seen`));
    expect(textsOf('h2')).toEqual(
      expect.arrayContaining(['Threshold', 'Calibration', 'Members', 'Embedding']),
    );
  });

  it("gives a search's choice in words, with its tuning", async () => {
    const search = await new GridSearch({ estimator: new MLkNN(), grid: { k: [3, 20] }, cv: 2 }).fit(X, Y);
    await writeReport(REPORT, { search, X, Y, labelNames: ['w', 'x', 'y', 'z'] });
    expect(textsOf('.answer')[0]).toContain(`The search chose ${search.bestParams.k} neighbours.`);
    expect([new Set(textsOf('#labels tbody th')), textsOf('#scores .wide svg').length]).toEqual([
      new Set('wxyz'),
      1,
    ]);
  });

  it('does not call the rows held-out, since they may be the training rows', async () => {
    await writeReport(REPORT, { model: new AutoClassifier().fit(X, Y), X, Y });
    expect(textsOf('body')[0]).toContain('On 160 given rows');
    expect(textsOf('body')[0]).not.toMatch(/held.out/i);
  });

  it.each([
    [['a', 'b', 'a'], false],
    [['b', 'a', 'a'], true],
  ])('says whether the model is no better than guessing, for the classes %j', async (classes, isNoBetter) => {
    const model = new KNeighborsClassifier({ k: 1 }).fit([[0], [1]], ['a', 'b']);
    await writeReport(REPORT, { model, X: [[0], [1], [0]], Y: classes });
    expect(textsOf('.answer')[0].includes('no better')).toBe(isNoBetter);
  });

  it('counts the mistakes that predict makes, when two classes have a threshold', async () => {
    const classes = Y.getColumn(0);
    const model = new AutoClassifier({ threshold: 0.1 }).fit(X, classes);
    await writeReport(REPORT, { model, X, Y: classes });
    const wrong = model.predict(X).filter((given, row) => given !== classes[row]).length;
    expect(textsOf('#mistakes')[0]).toContain(`it made a mistake in ${wrong}.`);
  });

  it('does without probabilities', async () => {
    const Sign = defineClassifier({
      name: 'Sign',
      fit: () => null,
      predict: (rows) => rows.getColumn(0).map(Math.sign),
    });
    await writeReport(REPORT, {
      model: new Sign().fit([[-1], [1]], [-1, 1]),
      X: [[-2], [3]],
      Y: [-1, -1],
      ids: ['a', 'b'],
    });
    expect([textsOf('.score strong'), textsOf('.mistakes li')]).toEqual([
      ['0.500'],
      ['Id b Should be -1Was given 1'],
    ]);
  });

  const fitted = new MLkNN().fit(X, Y);
  it.each([
    [{}, 'INVALID_OPTION', /either a search or a model/],
    [{ model: new MLkNN() }, 'NOT_FITTED', /MLkNN is not fitted/],
    [{ model: fitted, ids: [1] }, 'SHAPE_MISMATCH', /160 rows, but there are 1 ids/],
    [{ model: fitted, Y: Y.subMatrixColumn([0]) }, 'SHAPE_MISMATCH', /4 labels, but Y has 1/],
    [{ model: new KNeighborsClassifier().fit(X, Y.getColumn(0)) }, 'INVALID_LABELS', /predicts classes/],
  ])('refuses bad input, and writes nothing: %#', async (options, code, message) => {
    await expect(writeReport(scratch('refused.html'), { X, Y, ...options })).rejects.toThrow(
      errorWith(code, message),
    );
    expect(readdirSync(scratch())).not.toContain('refused.html');
  });
});

describe('the command line', () => {
  it('fit reports the saved model: its k in words, and a tuning chart that peaks there', async () => {
    const { stdout } = await cli(
      'fit',
      ...input,
      '--method',
      'mlknn',
      '--out',
      scratch('my model'),
      '--report',
      REPORT,
    );
    const { k } = (await loadModel(scratch('my model'))).steps.knn.getParams();
    const points = textsOf('#scores .wide circle title').map((tip) =>
      /= (\d+): ([\d.]+)/.exec(tip).slice(1).map(Number),
    );
    const [[peak, score]] = points.sort((a, b) => b[1] - a[1]);
    expect([points.length, peak]).toEqual([7, k]);
    expect(Number(textsOf('.score strong')[0])).toBeCloseTo(score, 2);
    for (const text of [stdout, textsOf('.answer')[0]])
      expect(text).toContain(`The search chose ${k} neighbours.`);
    expect(stdout).toMatch(/Average precision is 0\.\d{3} on held-out rows\..*Guessing.*0\.\d{3}/);
    expect(stdout.endsWith(`  npx ortholearn predict '${scratch('my model')}' new.csv --tags\n`)).toBe(true);
  });

  it.each(['nested', 'paper'])(
    'evaluate reports the winner first, under the %s protocol',
    async (protocol) => {
      const flags = ['--method', 'mlknn,logistic', '--splits', '2', '--protocol', protocol, '--json'];
      const { results } = JSON.parse((await cli('evaluate', ...input, ...flags, '--report', REPORT)).stdout);
      const ranked = results.sort(
        (a, b) => b.metrics.averagePrecision.mean - a.metrics.averagePrecision.mean,
      );
      expect(textsOf('.subject, .score strong')).toEqual([
        `The best of 2 methods is ${ranked[0].method}`,
        ranked[0].metrics.averagePrecision.mean.toFixed(3),
      ]);
      expect(textsOf('#comparison tbody th')).toEqual(ranked.map(({ method }) => method));
    },
  );

  it("the demo gives no warning of the paper's own limit on sweeps", async () => {
    const { stderr } = await cli('evaluate', '--demo', '--method', 'occa-scf', '--splits', '1');
    expect(stderr).toBe('');
  });

  describeWithChromium('on a phone', () => {
    it('has the score on the first screen, and breaks no word', async () => {
      await cli('fit', ...input, '--method', 'occa-knn', '--out', scratch('model'), '--report', REPORT);
      const seen = await withPage(`file://${REPORT}`, async (page) => {
        await page.setViewportSize({ width: 320, height: 568 });
        return page.evaluate(() => {
          const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
          const broken = [];
          for (let node; (node = walker.nextNode());) {
            for (const { 0: word, index } of node.data.matchAll(/\w+/g)) {
              const range = new Range();
              range.setStart(node, index);
              range.setEnd(node, index + word.length);
              if (range.getClientRects().length > 1) broken.push(word);
            }
          }
          return { broken, bottom: document.querySelector('.score').getBoundingClientRect().bottom };
        });
      });
      expect(seen.broken).toEqual([]);
      expect(seen.bottom).toBeLessThan(568);
    });
  });
});
