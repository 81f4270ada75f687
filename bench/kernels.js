// These reach below the public API, so they import the packages' source.
import { NeighbourIndex } from '@ortholearn/classifiers';
import { Random, multiply, rowBlock, sum, symmetricEigen, symmetricPart } from '@ortholearn/linalg';
import KNN from 'ml-knn';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { PEERS, bestOf, python, time, times, toNpy } from './support/measure.js';
import { table } from './support/pages.js';

export async function kernels() {
  const random = new Random(0);
  const [a, b] = [symmetricPart(random.normalMatrix(800, 800)), random.normalMatrix(800, 800)];
  const [theirA, theirB] = [a, b].map((matrix) => new Matrix(matrix.to2DArray()));
  const rows = [];
  for (const [name, ours, theirs] of [
    ['product', () => multiply(a, b), () => theirA.mmul(theirB)],
    [
      'symmetric eigenproblem',
      () => symmetricEigen(a),
      () => new EigenvalueDecomposition(theirA, { assumeSymmetric: true }),
    ],
  ]) {
    const [own, peer] = [await bestOf(ours), await bestOf(theirs)];
    rows.push([name, time(own.seconds), time(peer.seconds), times(peer.seconds / own.seconds)]);
  }
  return table(['800 × 800, float64', 'simd', 'ml-matrix', 'speed'], rows);
}

/** ml-knn takes minutes for all the queries, so it answers this many and its time is scaled. */
const SAMPLE = 100;

export async function neighbours() {
  const rows = [];
  for (const columns of [6, 100]) {
    const random = new Random(0);
    const [points, queries] = [20_000, 5000].map((count) => random.normalMatrix(count, columns));
    const ours = await bestOf(() => new NeighbourIndex(points, 'euclidean').nearest(queries, 15), 3);
    const peer = python(PEERS, 'neighbours', toNpy('points', points), toNpy('queries', queries), 15);
    if (peer.indexSum !== sum(ours.result.indices)) throw new Error('scikit-learn found other neighbours.');

    const [data, sample] = [points.to2DArray(), rowBlock(queries, 0, SAMPLE).to2DArray()];
    const built = await bestOf(
      () =>
        new KNN(
          data,
          data.map((_, row) => row % 2),
          { k: 15 },
        ),
      1,
    );
    const mljs =
      built.seconds + ((await bestOf(() => built.result.predict(sample), 2)).seconds * queries.rows) / SAMPLE;
    rows.push([
      columns,
      time(ours.seconds),
      `${time(peer.seconds)} (${peer.algorithm})`,
      times(peer.seconds / ours.seconds),
      time(mljs),
      times(mljs / ours.seconds),
    ]);
  }
  return table(['features', 'ortholearn', 'scikit-learn', 'speed', 'ml-knn', 'speed'], rows);
}
