import { shared, warnIfSlow } from '@ortholearn/core';
import {
  type Centred,
  DenseMatrix,
  type Matrix,
  SPARSE_BY_MAJORITY,
  activeBackend,
  centredCrossProduct,
  columnMeans,
  columnRanges,
  copyMatrix,
  inUnit,
  inverseRoots,
  isExtremeSpread,
  isMostlyZero,
  multiply,
  requireMemory,
  scale,
  scaleColumns,
  scaleRows,
  squaredDeviations,
  storedValues,
  sum,
  toSparse,
  transpose,
  unitOf,
} from '@ortholearn/linalg';
import {
  type Edge,
  type Problem,
  type Spectrum,
  affinity,
  fromRange,
  leastVariance,
  orthonormalise,
  spectrumOfRows,
  spectrumOfScatter,
  toRange,
} from '@ortholearn/solvers';
import { type Moments, addBatch } from './moments.ts';
import { outlyingRow } from './outlying-row.ts';

/** A decomposition holds about this many square matrices at once. */
const DECOMPOSITION_COPIES = 8;
/** Times the cube of its order. */
const DECOMPOSITION_OPERATIONS = 5;
const WITHOUT_DECOMPOSING =
  'On sparse data, OCCA and RCOMCCA with a ridge need no decomposition. Otherwise, use fewer columns.';

/** A view's unit, its means in that unit, and a copy in that unit unless it is 1. */
function centredInUnit(matrix: Matrix): { unit: number; means: Float64Array; scaled: Matrix | undefined } {
  const unit = unitOf(matrix) ?? 1;
  const scaled = unit === 1 ? undefined : inUnit(matrix, unit);
  return { unit, means: columnMeans(scaled ?? matrix), scaled };
}

// Made outside the class, so that these closures do not keep the training rows alive.
const constant = (moments: Moments | undefined) => (): Moments | undefined => moments;
const momentsWhenAsked = (views: Matrix[]) => (): Moments => addBatch(undefined, views);

/**
 * All that the CCA family needs to know of some views, from their rows or from running moments. Each piece
 * is computed when first asked for and depends on no option, so in a search it serves every candidate.
 * A view with fewer rows than features is "wide", and is decomposed through its rows.
 */
export class Statistics {
  readonly rows: number;
  readonly means: readonly Float64Array[];
  /** What each view is divided by in all but `means`: 1, unless its values are too tiny to square. */
  readonly units: readonly number[];
  readonly #source: readonly Matrix[] | Moments;
  /** Each view's place in the source. */
  readonly #places: readonly number[];
  readonly #epsilon: number;
  readonly #data: readonly Centred[] | undefined;
  /** By a piece's name and its views' places in the source. */
  readonly #known: Map<string, unknown>;

  constructor(
    source: readonly Matrix[] | Moments,
    places?: readonly number[],
    known = new Map<string, unknown>(),
  ) {
    this.#source = source;
    this.#places = places ?? [...('products' in source ? source.means : source).keys()];
    this.#known = known;
    if ('products' in source) {
      ({ rows: this.rows, epsilon: this.#epsilon } = source);
      this.means = this.#places.map((place) => source.means[place]);
      this.units = this.#places.map((place) => source.units?.[place] ?? 1);
      source.products.forEach((column, j) =>
        column.forEach((product, i) => known.set(`product ${i},${j}`, product)),
      );
      return;
    }
    this.rows = source[0].rows;
    this.#epsilon = activeBackend().dataEpsilon;
    const views = this.#places.map((place) =>
      this.#remember(`centred ${place}`, () =>
        shared(['centred', source[place]], () => centredInUnit(source[place])),
      ),
    );
    this.#data = views.map(({ scaled, means }, view) => ({
      matrix: scaled ?? source[this.#places[view]],
      means,
    }));
    this.units = views.map(({ unit }) => unit);
    this.means = views.map(({ means, unit }) => means.map((mean) => mean * unit));
  }

  /** The same views in another order. What either computes, the other has too. */
  reordered(views: readonly number[]): Statistics {
    const places = views.map((view) => this.#places[view]);
    return new Statistics(this.#source, places, this.#known);
  }

  /** A view's rows in its unit. Running moments have none. */
  matrixOf(view: number): Matrix | undefined {
    return this.#data?.[view].matrix;
  }

  /** The centred cross-product of two views, over their features. */
  product(i: number, j: number): DenseMatrix {
    return this.#once('product', [i, j], () => {
      const reverse = this.#known.get(this.#keyOf('product', [j, i])) as DenseMatrix | undefined;
      if (reverse) return transpose(reverse);
      const [a, b] = [this.#view(i), this.#view(j)];
      warnIfSlow(
        ((i === j ? 1 : 2) * storedValues(a.matrix).length * storedValues(b.matrix).length) / this.rows,
        `Multiplying ${this.rows} rows of ${a.matrix.columns} columns`,
        "Fit on a sample of the rows, or use every core with setBackend('simd', { threads: 'all' }).",
      );
      return centredCrossProduct(a, b);
    });
  }

  /** The first column that varies, but so much less than another that it counts as constant. */
  lostColumn(view: number): number | undefined {
    return this.#once('lost column', [view], () => {
      const variances = this.#variances(view);
      const least = leastVariance(variances);
      if (!variances.some((value) => value < least)) return undefined;
      const ranges = this.#data ? columnRanges(this.#view(view).matrix) : variances;
      const column = variances.findIndex((value, j) => value < least && ranges[j] > 0);
      return column < 0 ? undefined : column;
    });
  }

  /** A row that swamps several of a view's columns. Running moments do not show one. */
  outlyingRow(view: number): number | undefined {
    return (
      this.#data &&
      this.#once('outlying row', [view], () => outlyingRow(this.#view(view).matrix, this.#variances(view)))
    );
  }

  /** The eigenvalues of a view's scatter matrix within its range, descending. Their count is its rank. */
  eigenvalues(view: number): Float64Array {
    return this.spectrum(view).values;
  }

  affinity(i: number, j: number): number {
    return this.#once('affinity', [i, j], () =>
      affinity(this.rangeProduct(i, j), sum(this.eigenvalues(i)), sum(this.eigenvalues(j))),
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
      pairs: edges.map((edge) => ({ ...edge, cross: this.rangeProduct(edge.i, edge.j) })),
    };
  }

  /** Weights over a view's features in its unit, from range coordinates. */
  #toFeatures(view: number, coordinates: DenseMatrix): DenseMatrix {
    const { values, vectors, featureVectors } = this.spectrum(view);
    if (featureVectors) return multiply(featureVectors, coordinates);
    if (!this.#isWide(view)) return fromRange(this.spectrum(view), coordinates);
    const overRows = multiply(vectors, scaleRows(coordinates, inverseRoots(values)));
    return centredCrossProduct(this.#view(view), { matrix: overRows, means: columnMeans(overRows) });
  }

  /** Weights that stay orthonormal, or else that give the same projection of the data as it came. */
  weightsOver(view: number, coordinates: DenseMatrix, isOrthonormal: boolean): DenseMatrix {
    const weights = this.#toFeatures(view, coordinates);
    if (!isOrthonormal) return scale(weights, 1 / this.units[view]);
    // Polishing adds rounding to every weight, which the largest column would blow up.
    return isExtremeSpread(this.#variances(view)) ? weights : orthonormalise(weights);
  }

  /** Gives the running moments. A fit on long sparse data that never formed them keeps the rows for that. */
  laterMoments(): () => Moments | undefined {
    const source = this.#source;
    const formed = this.#moments();
    const isLong = !('products' in source) && source.every(({ rows, columns }) => rows >= columns);
    if (formed || !isLong || !this.#known.has('by products')) return constant(formed);
    const copies = this.#places.map((place) =>
      copyMatrix(isMostlyZero(source[place], SPARSE_BY_MAJORITY) ? toSparse(source[place]) : source[place]),
    );
    return momentsWhenAsked(copies);
  }

  /** Notes that the fit goes by products with the data. */
  skipsMoments(): void {
    this.#known.set('by products', true);
  }

  #moments(): Moments | undefined {
    const views = [...this.means.keys()];
    const isKnown = (pair: number[]): boolean => this.#known.has(this.#keyOf('product', pair));
    if (!views.every((i) => views.every((j) => isKnown([i, j]) || isKnown([j, i])))) return undefined;
    return {
      rows: this.rows,
      means: [...this.means],
      products: views.map((j) => views.slice(0, j + 1).map((i) => this.product(i, j))),
      epsilon: this.#epsilon,
      ...(this.units.some((unit) => unit !== 1) && { units: [...this.units] }),
    };
  }

  /** The diagonal of a view's scatter matrix. */
  #variances(view: number): Float64Array {
    return this.#once('variances', [view], () =>
      this.#isWide(view)
        ? squaredDeviations(this.#view(view).matrix, this.#view(view).means)
        : Float64Array.from(this.product(view, view).diag()),
    );
  }

  #view(view: number): Centred {
    return (this.#data as Centred[])[view];
  }

  #isWide(view: number): boolean {
    return this.#data !== undefined && this.rows < this.means[view].length;
  }

  #keyOf(name: string, views: readonly number[]): string {
    return `${name} ${views.map((view) => this.#places[view]).join()}`;
  }

  #remember<T>(key: string, compute: () => T): T {
    if (!this.#known.has(key)) this.#known.set(key, compute());
    return this.#known.get(key) as T;
  }

  #once<T>(name: string, views: readonly number[], compute: () => T): T {
    return this.#remember(this.#keyOf(name, views), () =>
      this.#data ? shared([name, ...views.map((view) => this.#view(view).matrix)], compute) : compute(),
    );
  }

  spectrum(view: number): Spectrum {
    return this.#once('spectrum', [view], () => {
      const order = this.#isWide(view) ? this.rows : this.means[view].length;
      const job = `Decomposing ${this.rows} rows of ${this.means[view].length} columns`;
      requireMemory(DECOMPOSITION_COPIES * 8 * order ** 2, job, WITHOUT_DECOMPOSING);
      warnIfSlow(DECOMPOSITION_OPERATIONS * order ** 3, job, WITHOUT_DECOMPOSING);
      return this.#isWide(view)
        ? spectrumOfRows(this.#view(view), this.#epsilon)
        : spectrumOfScatter(this.product(view, view), this.#epsilon);
    });
  }

  /** A wide view's rows in range coordinates; any other view as it is. */
  #narrowed(view: number): Centred {
    if (!this.#isWide(view)) return this.#view(view);
    const { values, vectors } = this.spectrum(view);
    const matrix = scaleColumns(vectors, values.map(Math.sqrt));
    return { matrix, means: columnMeans(matrix) };
  }

  /** The cross-product of two views in range coordinates. */
  rangeProduct(i: number, j: number): DenseMatrix {
    return this.#once('range product', [i, j], () => {
      let product =
        this.#isWide(i) || this.#isWide(j)
          ? centredCrossProduct(this.#narrowed(i), this.#narrowed(j))
          : this.product(i, j);
      if (!this.#isWide(j)) product = toRange(this.spectrum(j), product);
      return this.#isWide(i) ? product : transpose(toRange(this.spectrum(i), transpose(product)));
    });
  }
}
