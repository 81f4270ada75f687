// The paper's experiments on the public data. Each fixture says where its figures come from.
import { sliceColumns, svd } from '@ortholearn/linalg';
import KNN from 'ml-knn';
import {
  CCA,
  GreedyOCCA,
  KNeighborsClassifier,
  OCCA,
  RCOMCCA,
  StandardScaler,
  loadDataset,
  loadViews,
  makeViews,
  trainTestSplit,
} from 'ortholearn';
import { expect, it } from 'vitest';
import baseline from './fixtures/baseline-correlations.json' with { type: 'json' };
import paper from './fixtures/paper-figures.json' with { type: 'json' };
import { centred, cross, expectClose, expectOrthonormal, expectRising, product } from './support/matrices.ts';
import { cliJson } from './support/processes.ts';
import { MFEAT_FILES, MFEAT_FLAGS, dataPath, multilabelFiles } from './support/public-data.js';
import { describeWithData } from './support/requirements.ts';

async function meansOf(metric, input, ...flags) {
  const { results } = await cliJson('evaluate', ...input, ...flags);
  return Object.fromEntries(results.map(({ method, metrics }) => [method, metrics[metric].mean]));
}

function expectInRange(views, rank) {
  for (const update of ['gauss-seidel', 'jacobi'] as const) {
    const model = new RCOMCCA({ nComponents: 5, update }).fit(views);
    expectRising(model.convergence.history);
    for (const [name, weights] of Object.entries(model.weights)) {
      expectOrthonormal(weights);
      const range = sliceColumns(svd(centred(views[name])).v, 0, Math.min(rank, weights.rows));
      expectClose(product(range, cross(range, weights)), weights, 1e-9);
    }
  }
}

it("RCOMCCA's weights are orthonormal and in range on views of yeast_ribosomal's shape", () => {
  expectInRange(makeViews({ rows: 312, features: [3735, 4901, 441], classes: 2 }).X, 311);
});

describeWithData("the paper's results", () => {
  it.each([
    ['emotions', [2, 5]],
    ['yeast', [2, 7, 13]],
    ['scene', [2, 5]],
  ])("'scf' has the baseline's correlation on %s", async (name, counts) => {
    const { X, Y } = await loadDataset(multilabelFiles(name));
    expectClose(
      counts.map((nComponents) => new OCCA({ solver: 'scf', nComponents }).fit(X, Y).correlation),
      counts.map((k) => baseline[name][k - 1]),
      1e-4,
    );
  });

  it.each(['emotions', 'yeast', 'scene'])(
    "'auto' is no lower than the baseline at any k on %s",
    async (name) => {
      const { X, Y } = await loadDataset(multilabelFiles(name));
      for (const [i, correlation] of baseline[name].entries()) {
        const occa = new OCCA({ nComponents: i + 1 }).fit(X, Y);
        expect(occa.correlation, `k = ${i + 1}`).toBeGreaterThan(correlation - 1e-6);
        expect(occa.convergence.gradientNorm).toBeLessThanOrEqual(1e-6);
      }
    },
  );

  it.each(['emotions', 'birds', 'scene', 'yeast', 'corel5k', 'bibtex', 'delicious'])(
    'OCCA correlates most in 2 and 3 dimensions on %s',
    async (name) => {
      const { X, Y } = await loadDataset(multilabelFiles(name));
      for (const nComponents of [2, 3]) {
        const [occa, ...others] = [
          new OCCA({ nComponents }),
          new CCA({ nComponents, orthonormal: true }),
          new GreedyOCCA({ nComponents }),
        ].map((method) => method.fit(X, Y).correlation);
        expect(occa).toBeGreaterThanOrEqual(Math.max(...others));
      }
    },
  );

  it.each(['emotions', 'yeast'])('its protocol gives its average precision on %s', async (name) => {
    const methods = ['mlknn', 'occa-scf', 'occa-scf-aug'];
    const means = await meansOf(
      'averagePrecision',
      multilabelFiles(name),
      '--protocol',
      'paper',
      '--method',
      methods.join(),
    );
    expectClose(
      methods.map((method) => means[method]),
      methods.map((method) => paper.multilabel[name][method].averagePrecision),
      0.015,
    );
  });

  it.each([
    ['emotions', 0.79],
    ['yeast', 0.76],
  ])('auto beats it on %s, tuned on training rows', async (name, target) => {
    expect((await meansOf('averagePrecision', multilabelFiles(name))).auto).toBeGreaterThan(target);
  });

  it("mfeat's single views have its accuracy, and auto beats its best", async () => {
    const means = await meansOf('accuracy', MFEAT_FLAGS, '--protocol', 'paper', '--method', 'views');
    const views = Object.keys(MFEAT_FILES).map((view) => `view:${view}`);
    expectClose(
      views.map((view) => means[view]),
      views.map((view) => paper.mfeat[view].accuracy),
      0.015,
    );
    expect((await meansOf('accuracy', MFEAT_FLAGS, '--splits', '2')).auto).toBeGreaterThan(0.975);
  });

  it('RCOMCCA has its accuracy on mfeat, with its numbers of components', async () => {
    const run = (method, components) =>
      meansOf('accuracy', MFEAT_FLAGS, '--protocol', 'paper', '--method', method, '--components', components);
    const means = {
      ...(await run('rcomcca-j-top-p,rcomcca-g-tree', '6')),
      ...(await run('rcomcca-g-uniform', '5')),
    };
    expect(means['rcomcca-j-top-p']).toBeGreaterThan(0.96);
    expect(means['rcomcca-g-tree']).toBeGreaterThan(0.92);
    expectClose([means['rcomcca-g-uniform']], [paper.mfeat['rcomcca-g-uniform'].accuracy], 0.03);
  });

  it('1-NN agrees with ml-knn on mfeat', async () => {
    const { X, Y } = await loadDataset(MFEAT_FILES.kar, { target: 'last' });
    const { XTrain, XTest, YTrain } = trainTestSplit(new StandardScaler().fitTransform(X), Y, {
      trainSize: 0.3,
    });
    expect(new KNeighborsClassifier().fit(XTrain, YTrain).predict(XTest)).toEqual(
      new KNN(XTrain.to2DArray(), YTrain, { k: 1 }).predict(XTest.to2DArray()),
    );
  });

  it("RCOMCCA's weights are orthonormal and in range on nutrimouse", async () => {
    const { X } = await loadViews(
      { gene: dataPath('nutrimouse/gene.csv'), lipid: dataPath('nutrimouse/lipid.csv') },
      { labels: false },
    );
    expectInRange(X, 39);
  });
});
