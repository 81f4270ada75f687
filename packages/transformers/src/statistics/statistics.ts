import { shared } from '@ortholearn/core';
import {
  type Centred,
  DenseMatrix,
  type Matrix,
  activeBackend,
  centredCrossProduct,
  columnMeans,
  crossProduct,
  multiply,
  requireMemory,
  scaleColumns,
  scaleRows,
  sum,
} from '@ortholearn/linalg';
import {
  type Edge,
  type Problem,
  type Spectrum,
  affinity,
  spectrumOfRows,
  spectrumOfScatter,
} from '@ortholearn/solvers';
import type { Moments } from './moments.ts';

/** A decomposition holds about this many square matrices at once. */
const DECOMPOSITION_COPIES = 8;

/**
 * All that the CCA family needs to know of some views, from their rows or from running moments. Each piece
 * is computed when first asked for and depends on no option, so in a search it serves every candidate.
 * A view with fewer rows than features is "wide", and is decomposed through its rows.
 */
export class Statistics {
  readonly rows: number;
  readonly means: readonly Float64Array[];
  readonly #epsilon: number;
  readonly #data: readonly Centred[] | undefined;
  readonly #known = new Map<string, unknown>();

  constructor(source: readonly Matrix[] | Moments) {
    if ('products' in source) {
      ({ rows: this.rows, means: this.means, epsilon: this.#epsilon } = source);
      source.products.forEach((column, j) =>
        column.forEach((product, i) => this.#known.set(`product ${i},${j}`, product)),
      );
      return;
    }
    this.rows = source[0].rows;
    this.#epsilon = activeBackend().dataEpsilon;
    this.#data = source.map((matrix) => ({
      matrix,
      means: shared(['means', matrix], () => columnMeans(matrix)),
    }));
    this.means = this.#data.map(({ means }) => means);
  }

  /** The centred cross-product of views i ≤ j, over their features. */
  product(i: number, j: number): DenseMatrix {
    return this.#once('product', [i, j], () => centredCrossProduct(this.#view(i), this.#view(j)));
  }

  /** The eigenvalues of a view's scatter matrix within its range, descending. Their count is its rank. */
  eigenvalues(view: number): Float64Array {
    return this.#spectrum(view).values;
  }

  affinity(i: number, j: number): number {
    return this.#once('affinity', [i, j], () =>
      affinity(this.#rangeProduct(i, j), sum(this.eigenvalues(i)), sum(this.eigenvalues(j))),
    );
  }

  /** The problem in range coordinates, with `ridges[view]` × trace / features added to each diagonal. */
  problem(ridges: readonly number[], edges: readonly Edge[]): Problem<Float64Array> {
    return {
      scatters: ridges.map((ridge, view) => {
        const values = this.eigenvalues(view);
        const shift = (ridge * sum(values)) / this.means[view].length;
        return values.map((value) => value + shift);
      }),
      pairs: edges.map((edge) => ({ ...edge, cross: this.#rangeProduct(edge.i, edge.j) })),
    };
  }

  /** Weights over a view's features, from range coordinates. */
  toFeatures(view: number, coordinates: DenseMatrix): DenseMatrix {
    const { values, vectors } = this.#spectrum(view);
    if (!this.#isWide(view)) return multiply(vectors, coordinates);
    const overRows = multiply(
      vectors,
      scaleRows(
        coordinates,
        values.map((value) => 1 / Math.sqrt(value)),
      ),
    );
    return centredCrossProduct(this.#view(view), { matrix: overRows, means: columnMeans(overRows) });
  }

  /** The running moments of these rows, if the fit formed them anyway. */
  moments(): Moments | undefined {
    const views = [...this.means.keys()];
    const products = views.map((j) =>
      views.slice(0, j + 1).map((i) => this.#known.get(`product ${i},${j}`) as DenseMatrix),
    );
    if (!products.flat().every((product) => product instanceof DenseMatrix)) return undefined;
    return { rows: this.rows, means: [...this.means], products, epsilon: this.#epsilon };
  }

  #view(view: number): Centred {
    return (this.#data as Centred[])[view];
  }

  #isWide(view: number): boolean {
    return this.#data !== undefined && this.rows < this.means[view].length;
  }

  #once<T>(name: string, views: readonly number[], compute: () => T): T {
    const key = `${name} ${views.join()}`;
    if (!this.#known.has(key)) {
      this.#known.set(
        key,
        this.#data ? shared([name, ...views.map((view) => this.#view(view).matrix)], compute) : compute(),
      );
    }
    return this.#known.get(key) as T;
  }

  #spectrum(view: number): Spectrum {
    return this.#once('spectrum', [view], () => {
      const order = this.#isWide(view) ? this.rows : this.means[view].length;
      requireMemory(
        DECOMPOSITION_COPIES * 8 * order ** 2,
        `Decomposing ${this.rows} rows of ${this.means[view].length} columns`,
      );
      return this.#isWide(view)
        ? spectrumOfRows(this.#view(view), this.#epsilon)
        : spectrumOfScatter(this.product(view, view), this.#epsilon);
    });
  }

  /** A wide view's rows in range coordinates; any other view as it is. */
  #narrowed(view: number): Centred {
    if (!this.#isWide(view)) return this.#view(view);
    const { values, vectors } = this.#spectrum(view);
    const matrix = scaleColumns(vectors, values.map(Math.sqrt));
    return { matrix, means: columnMeans(matrix) };
  }

  #rangeProduct(i: number, j: number): DenseMatrix {
    return this.#once('range product', [i, j], () => {
      let product =
        this.#isWide(i) || this.#isWide(j)
          ? centredCrossProduct(this.#narrowed(i), this.#narrowed(j))
          : this.product(i, j);
      if (!this.#isWide(j)) product = multiply(product, this.#spectrum(j).vectors);
      return this.#isWide(i) ? product : crossProduct(this.#spectrum(i).vectors, product);
    });
  }
}
