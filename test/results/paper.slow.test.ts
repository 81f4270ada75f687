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
import baseline from '../fixtures/baseline-correlations.json' with { type: 'json' };
import paper from '../fixtures/paper-figures.json' with { type: 'json' };
import {
  centred,
  cross,
  expectClose,
  expectOrthonormal,
  expectRising,
  product,
} from '../support/matrices.ts';
import { cliJson } from '../support/processes.ts';
import { MFEAT_FILES, MFEAT_FLAGS, dataPath, multilabelFiles } from '../support/public-data.js';
import { describeWithData } from '../support/requirements.ts';

async function meansOf(metric, input, ...flags) {
  const { results } = await cliJson('evaluate', ...input, ...flags);
  return Object.fromEntries(results.map(({ method, metrics }) => [method, metrics[metric].mean]));
}

async function accuracyAt(method, components) {
  const flags = ['--protocol', 'paper', '--method', method, '--components', String(components)];
  return (await meansOf('accuracy', MFEAT_FLAGS, ...flags))[method];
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

it("RCOMCCA's weights are orthonormal and in range on generated views shaped like yeast_ribosomal's training rows", () => {
  expectInRange(makeViews({ rows: 312, features: [3735, 4901, 441], classes: 2 }).X, 311);
});

describeWithData("the paper's results", () => {
  it.each([
    ['emotions', [2, 5]],
    ['yeast', [2, 7, 13]],
    ['scene', [2, 5]],
  ])("'scf' has the baseline's correlation on %s, at k = %j", async (name, counts) => {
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
    'OCCA correlates no less than orthonormalised CCA and GreedyOCCA in 2 and 3 dimensions on %s',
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

  it.each(['emotions', 'yeast'])(
    'mlknn, occa-scf and occa-scf-aug are within 0.015 of its average precision on %s',
    async (name) => {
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
    },
  );

  it.each([
    ['emotions', 0.815],
    ['birds', 0.67],
  ])('auto beats its best average precision on %s, and %f, tuned on training rows', async (name, target) => {
    const printed = Object.keys(paper.multilabel[name]).map(
      (method) => paper.multilabel[name][method].averagePrecision,
    );
    expect((await meansOf('averagePrecision', multilabelFiles(name))).auto).toBeGreaterThan(
      Math.max(target, ...printed),
    );
  });

  it("mfeat's single views are within 0.015 of its accuracy", async () => {
    const means = await meansOf('accuracy', MFEAT_FLAGS, '--protocol', 'paper', '--method', 'views');
    const views = Object.keys(MFEAT_FILES).map((view) => `view:${view}`);
    expectClose(
      views.map((view) => means[view]),
      views.map((view) => paper.mfeat[view].accuracy),
      0.015,
    );
  });

  it('auto beats its best accuracy on mfeat, and 0.98, over two splits', async () => {
    const printed = Object.values(paper.mfeat).map(({ accuracy }) => accuracy);
    expect((await meansOf('accuracy', MFEAT_FLAGS, '--splits', '2')).auto).toBeGreaterThan(
      Math.max(0.98, ...printed),
    );
  });

  it.each([
    ['rcomcca-g-tree', 0.005],
    ['rcomcca-g-uniform', 0.015],
  ])('%s is within %f of its accuracy on mfeat, at its number of components', async (method, tolerance) => {
    const { accuracy, components } = paper.mfeat[method];
    expectClose([await accuracyAt(method, components)], [accuracy], tolerance);
  });

  // The paper leaves open what top-p does with a view that has no partner, which docs/results.md describes.
  // So the floor is the paper's figure less 0.015, the allowance that its single views get.
  it('rcomcca-j-top-p is no more than 0.015 below its accuracy on mfeat, at its number of components', async () => {
    const { accuracy, components } = paper.mfeat['rcomcca-j-top-p'];
    expect(await accuracyAt('rcomcca-j-top-p', components)).toBeGreaterThan(accuracy - 0.015);
  });

  it('rcomcca-j-top-p passes 0.96 on mfeat with 6 components, one more than the paper has', async () => {
    expect(await accuracyAt('rcomcca-j-top-p', 6)).toBeGreaterThan(0.96);
  });

  it("1-NN agrees with ml-knn on mfeat's kar view", async () => {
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
