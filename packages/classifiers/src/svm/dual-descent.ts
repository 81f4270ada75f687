// Dual coordinate descent on the squared hinge (Hsieh, Chang, Lin, Keerthi and Sundararajan, 2008), for a block of
// labels at once. Rows are copied to the kernels one at a time, so X is never held twice.
import {
  type KernelView,
  type Matrix,
  Random,
  SparseMatrix,
  WasmArena,
  indexRange,
  storedRow,
  sum,
} from '@ortholearn/linalg';
import { kernelsBase64 } from '../kernels.generated.ts';
import type { Outputs } from '../outputs.ts';
import type { FullWeights } from './packed-weights.ts';

interface Kernels {
  listEntries(
    columns: number,
    values: number,
    count: number,
    weights: number,
    width: number,
    intercepts: number,
    entries: number,
    squares: number,
  ): number;
  scoreRow(entries: number, end: number, width: number, scores: number): void;
  stepRow(
    entries: number,
    end: number,
    width: number,
    scores: number,
    signs: number,
    multipliers: number,
    slack: number,
    step: number,
    most: number,
    totals: number,
  ): void;
}

export interface DescentOptions {
  tolerance: number;
  maxIter: number;
  seed: number;
}

/** The labels from `start` up to `end`. */
export type LabelBlock = readonly [start: number, end: number];

const arena = new WasmArena<Kernels>(kernelsBase64);
/** Below this, the corrections are float32's rounding. */
const LEAST_TOLERANCE = 1e-6;
const TOTALS = 8;

/** Whole vectors, and whole lines of the cache where that wastes little. */
const paddedWidth = (labels: number): number => {
  const unit = labels > 8 ? 16 : 4;
  return unit * Math.ceil(labels / unit);
};

/** Where the parts of a block's work lie, in words. The intercept is the weight of one more column, of ones. */
function layoutFor({ rows, columns }: Matrix, width: number, weightsAt: number) {
  const interceptsAt = weightsAt + columns * width;
  const multipliersAt = interceptsAt + width;
  const signsAt = multipliersAt + rows * width;
  const scoresAt = signsAt + width;
  const totalsAt = scoresAt + width;
  const valuesAt = totalsAt + TOTALS;
  const columnsAt = valuesAt + 2 * columns;
  const squaresAt = columnsAt + columns;
  const entriesAt = squaresAt + 1;
  const parts = { weightsAt, interceptsAt, multipliersAt, signsAt, scoresAt, totalsAt };
  return { ...parts, valuesAt, columnsAt, squaresAt, entriesAt, end: entriesAt + 2 * (columns + 1) };
}

/** Each fit starts from the last one's multipliers, which saves passes from one C or fold to the next. */
export class DualDescent {
  readonly #X: Matrix;
  readonly #outputs: Outputs;
  readonly #block: LabelBlock;
  readonly #options: DescentOptions;
  readonly #random: Random;
  readonly #kernels: Kernels;
  readonly #floats: Float32Array;
  readonly #words: Int32Array;
  readonly #doubles: Float64Array;
  readonly #width: number;
  readonly #layout: ReturnType<typeof layoutFor>;
  #rows: readonly number[] = [];
  /** Where the entries of the row that was loaded last end, in bytes. */
  #entriesEnd = 0;

  /** The solver's memory lasts as long as the job. */
  static use<T>(
    X: Matrix,
    outputs: Outputs,
    block: LabelBlock,
    options: DescentOptions,
    job: (descent: DualDescent) => T,
  ): T {
    return arena.use(4 * layoutFor(X, paddedWidth(block[1] - block[0]), 0).end, ({ kernels, heap }, start) =>
      job(new DualDescent(X, outputs, block, options, { kernels, heap, start })),
    );
  }

  private constructor(
    X: Matrix,
    outputs: Outputs,
    block: LabelBlock,
    options: DescentOptions,
    { kernels, heap, start }: KernelView<Kernels> & { start: number },
  ) {
    [this.#X, this.#outputs, this.#block, this.#options] = [X, outputs, block, options];
    [this.#kernels, this.#doubles] = [kernels, heap];
    [this.#floats, this.#words] = [new Float32Array(heap.buffer), new Int32Array(heap.buffer)];
    this.#random = new Random(options.seed);
    this.#width = paddedWidth(block[1] - block[0]);
    this.#layout = layoutFor(X, this.#width, start / 4);
    const { weightsAt, signsAt, valuesAt, columnsAt } = this.#layout;
    this.#floats.fill(0, weightsAt, valuesAt).fill(-1, signsAt, signsAt + block[1] - block[0]);
    if (!(X instanceof SparseMatrix)) this.#words.set(indexRange(0, X.columns), columnsAt);
  }

  /** The values lie in the solver's memory. */
  get weights(): FullWeights {
    const [{ columns }, { weightsAt, interceptsAt: end }, stride] = [this.#X, this.#layout, this.#width];
    const intercepts = this.#floats.slice(end, end + this.#block[1] - this.#block[0]);
    return { values: this.#floats.subarray(weightsAt, end), intercepts, columns, stride };
  }

  /** A row's decision for each label of the block. The next call overwrites it. */
  decisionsOf(row: number): Float32Array {
    const { scoresAt } = this.#layout;
    this.#load(row);
    this.#score();
    return this.#floats.subarray(scoresAt, scoresAt + this.#block[1] - this.#block[0]);
  }

  /** Fits on these rows alone, and tells whether it came within `looseness` times the tolerance. */
  fit(rows: readonly number[], C: number, looseness = 1): boolean {
    const isKept = new Uint8Array(this.#X.rows);
    for (const row of rows) isKept[row] = 1;
    for (const row of this.#rows) {
      if (isKept[row]) continue;
      this.#load(row);
      this.#step(row, C, 0);
    }
    const { tolerance, maxIter } = this.#options;
    const totals = this.#floats.subarray(this.#layout.totalsAt, this.#layout.valuesAt);
    for (let pass = 0; pass < maxIter; pass++) {
      totals.fill(0);
      for (const row of (this.#rows = this.#random.shuffled(rows))) {
        this.#load(row);
        this.#score();
        this.#step(row, C, Infinity);
      }
      const [squares, count] = [sum(totals.subarray(0, 4)), sum(totals.subarray(4))];
      if (squares <= count * Math.max(looseness * tolerance, LEAST_TOLERANCE) ** 2) return true;
    }
    return false;
  }

  #load(row: number): void {
    const X = this.#X;
    const { columnsAt, valuesAt, weightsAt, interceptsAt, entriesAt, squaresAt } = this.#layout;
    const values = storedRow(X, row);
    this.#doubles.set(values, valuesAt / 2);
    if (X instanceof SparseMatrix)
      this.#words.set(X.columnIndices.subarray(X.rowStarts[row], X.rowStarts[row + 1]), columnsAt);
    this.#entriesEnd = this.#kernels.listEntries(
      4 * columnsAt,
      4 * valuesAt,
      values.length,
      4 * weightsAt,
      4 * this.#width,
      4 * interceptsAt,
      4 * entriesAt,
      4 * squaresAt,
    );
  }

  #score(): void {
    const { entriesAt, scoresAt } = this.#layout;
    this.#kernels.scoreRow(4 * entriesAt, this.#entriesEnd, 4 * this.#width, 4 * scoresAt);
  }

  /** With a `most` of 0, it takes the row out of the fit. */
  #step(row: number, C: number, most: number): void {
    const { entriesAt, scoresAt, signsAt, multipliersAt, totalsAt, squaresAt } = this.#layout;
    const slack = 1 / (2 * C * (this.#outputs.weights?.[row] ?? 1));
    this.#setSigns(row, 1);
    this.#kernels.stepRow(
      4 * entriesAt,
      this.#entriesEnd,
      4 * this.#width,
      4 * scoresAt,
      4 * signsAt,
      4 * (multipliersAt + row * this.#width),
      slack,
      1 / (this.#floats[squaresAt] + slack),
      most,
      4 * totalsAt,
    );
    this.#setSigns(row, -1);
  }

  #setSigns(row: number, sign: number): void {
    const { rowStarts, columnIndices } = this.#outputs.labels;
    const block = this.#block;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      const label = columnIndices[at];
      if (label >= block[0] && label < block[1]) this.#floats[this.#layout.signsAt + label - block[0]] = sign;
    }
  }
}
