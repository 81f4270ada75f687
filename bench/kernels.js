// These reach below the public API, so they import the packages' source.
import { NeighbourIndex } from '@ortholearn/classifiers';
import { DenseMatrix, Random, multiply, rowRange, symmetricEigen, symmetricPart } from '@ortholearn/linalg';
import KNN from 'ml-knn';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { benchmarkSet, rowsOf } from './accuracy/sets.js';
import { checkClose } from './support/answers.js';
import { PEERS, bestOf, python, time, times, toNpy } from './support/measure.js';
import { table } from './support/pages.js';

export async function kernels() {
  const random = new Random(0);
  const [a, b] = [symmetricPart(random.normalMatrix(800, 800)), random.normalMatrix(800, 800)];
  const [theirA, theirB] = [a, b].map((matrix) => new Matrix(matrix.to2DArray()));
  const rows = [];
  for (const [name, ours, theirs, answersOf] of [
    ['product', () => multiply(a, b), () => theirA.mmul(theirB), (own, peer) => [own.data, peer.to1DArray()]],
    [
      'symmetric eigenproblem',
      () => symmetricEigen(a),
      () => new EigenvalueDecomposition(theirA, { assumeSymmetric: true }),
      // An eigenvector's sign is arbitrary, so the entries are compared by size.
      (own, peer) => [
        [...own.values, ...own.vectors.data.map(Math.abs)],
        [...peer.realEigenvalues, ...peer.eigenvectorMatrix.to1DArray().map(Math.abs)],
      ],
    ],
  ]) {
    const [own, peer] = [await bestOf(ours), await bestOf(theirs)];
    checkClose(`The ${String(name)}, against ml-matrix's`, ...answersOf(own.result, peer.result), 1e-9);
    rows.push([name, time(own.seconds), time(peer.seconds), times(peer.seconds / own.seconds)]);
  }
  return table(['800 × 800, float64', 'simd', 'ml-matrix', 'speed'], rows);
}

/** ml-knn takes minutes for all the queries, so it answers this many and its time is scaled. */
const SAMPLE = 100;

function normal(columns) {
  const random = new Random(0);
  return [20_000, 5000].map((count) => random.normalMatrix(count, columns));
}

/** 50 clusters whose centres are ten times as far apart as the points within one. */
function clustered(columns) {
  const centres = new Random(1).normalMatrix(50, columns).data;
  const moved = ({ rows, data }) =>
    new DenseMatrix(
      rows,
      columns,
      data.map((value, at) => value + 10 * centres[at % centres.length]),
    );
  return normal(columns).map(moved);
}

async function sentenceEmbeddings() {
  const set = await benchmarkSet('banking77, use');
  return [set.folds[0].train, set.folds[0].test].map((taken) => rowsOf(set, taken).X);
}

/** Copies of a row may be listed in any order, so neighbours are compared by their distances. */
function distancesTo(indices, points, queries) {
  return Array.from(indices, (index, at) => {
    const query = queries.getRow(Math.floor(at / 15));
    return Math.hypot(...points.getRow(index).map((value, j) => value - query[j]));
  });
}

export async function neighbours() {
  const rows = [];
  for (const [name, [points, queries]] of Object.entries({
    'normal, 6': normal(6),
    'normal, 100': normal(100),
    'clustered, 100': clustered(100),
    'Banking77, 512': await sentenceEmbeddings(),
  })) {
    const ours = await bestOf(() => new NeighbourIndex(points, 'euclidean').nearest(queries, 15), 3);
    const peer = python(PEERS, 'neighbours', toNpy('points', points), toNpy('queries', queries), 15);
    const { indices } = ours.result;
    const distances = [indices, peer.indices].map((each) => distancesTo(each, points, queries));
    checkClose("The neighbours' distances, against scikit-learn's", ...distances, 1e-7);

    const [data, sample] = [points.to2DArray(), rowRange(queries, 0, SAMPLE).to2DArray()];
    const built = await bestOf(
      () =>
        new KNN(
          data,
          data.map((_, row) => row % 2),
          { k: 15 },
        ),
      1,
    );
    const asked = await bestOf(() => built.result.predict(sample), 2);
    // ml-knn gives only its vote, here on whether most neighbours are in odd rows.
    const votes = sample.map((_, query) =>
      Number(indices.slice(15 * query, 15 * (query + 1)).filter((row) => row % 2).length > 7),
    );
    checkClose("The neighbours' votes, against ml-knn's", votes, asked.result);
    const mljs = built.seconds + (asked.seconds * queries.rows) / SAMPLE;
    rows.push([
      name,
      time(ours.seconds),
      `${time(peer.seconds)} (${peer.algorithm})`,
      times(peer.seconds / ours.seconds),
      time(mljs),
      times(mljs / ours.seconds),
    ]);
  }
  return table(['data, features', 'ortholearn', 'scikit-learn', 'speed', 'ml-knn', 'speed'], rows);
}
