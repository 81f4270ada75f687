// The paper's section 5.1: which pairs of views count, and how much.
import {
  DenseMatrix,
  crossProduct,
  indexRange,
  magnitudeOf,
  multiply,
  scale,
  sum,
  symmetricEigen,
} from '@ortholearn/linalg';

export type Weighting = 'top-p' | 'tree' | 'uniform';

export interface Edge {
  i: number;
  j: number;
  weight: number;
}

export function allPairs(views: number): { i: number; j: number }[] {
  return indexRange(0, views).flatMap((j) => indexRange(0, j).map((i) => ({ i, j })));
}

/** The paper's ρ̂, from 0 to 1: the cross-product's singular values summed, over √(tr A_i tr A_j). */
export function affinity(cross: DenseMatrix, traceI: number, traceJ: number): number {
  const magnitude = magnitudeOf(cross);
  const c = scale(cross, 1 / magnitude);
  // The smaller Gram matrix gives the sum to seven digits, at a fraction of an SVD's cost.
  const { values } = symmetricEigen(
    c.rows < c.columns ? multiply(c, c, { transposeB: true }) : crossProduct(c, c),
  );
  const total = sum(values.map((value) => Math.sqrt(Math.max(value, 0)))) * magnitude;
  return total / Math.sqrt(traceI) / Math.sqrt(traceJ);
}

/** The sets of views that the edges join, lone views included, each ascending. */
export function connectedGroups(views: number, edges: readonly Edge[]): number[][] {
  let labels = indexRange(0, views);
  for (const { i, j } of edges) labels = labels.map((label, _, all) => (label === all[j] ? all[i] : label));
  return [...new Set(labels)].map((label) => [...labels.keys()].filter((view) => labels[view] === label));
}

/** Kruskal's algorithm, for edges that come strongest first. */
function spanningTree(views: number, edges: readonly Edge[]): Edge[] {
  const tree: Edge[] = [];
  for (const edge of edges) {
    if (connectedGroups(views, [...tree, edge]).length === views - tree.length - 1) tree.push(edge);
  }
  return tree;
}

/** The chosen pairs, with weights that sum to 1. Equal affinities go to the earlier pair. */
export function weighPairs(
  views: number,
  affinityOf: (i: number, j: number) => number,
  { weighting, p, bandwidth }: { weighting: Weighting; p: number; bandwidth: number },
): Edge[] {
  const ranked = allPairs(views)
    .map(({ i, j }) => ({ i, j, weight: weighting === 'uniform' || views === 2 ? 1 : affinityOf(i, j) }))
    .sort((a, b) => b.weight - a.weight);
  const chosen =
    weighting === 'tree' ? spanningTree(views, ranked) : weighting === 'top-p' ? ranked.slice(0, p) : ranked;
  return summingToOne(
    chosen.map((edge) => ({ ...edge, weight: Math.exp(bandwidth * (edge.weight - ranked[0].weight)) })),
  );
}

export function summingToOne(edges: readonly Edge[]): Edge[] {
  const total = sum(edges.map(({ weight }) => weight));
  return edges.filter(({ weight }) => weight > 0).map((edge) => ({ ...edge, weight: edge.weight / total }));
}

/** The weights as a symmetric table, in which view i has the row and the column `places[i]`. */
export function tableOfEdges(edges: readonly Edge[], places: readonly number[]): DenseMatrix {
  const table = new DenseMatrix(places.length, places.length);
  for (const { i, j, weight } of edges)
    table.set(places[i], places[j], weight).set(places[j], places[i], weight);
  return table;
}
