// Dual coordinate descent on the squared hinge (Hsieh, Chang, Lin, Keerthi and Sundararajan, 2008), for a block of
// labels at once. Rows are copied to the kernels one at a time, so X is never held twice.
import { type Matrix, Random, SparseMatrix, WasmArena, storedValues, sum } from '@ortholearn/linalg';
import { kernelsBase64 } from '../kernels.generated.ts';
import type { Outputs } from '../outputs.ts';
import type { FullWeights } from './packed-weights.ts';

interface Kernels {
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
  const multipliersAt = weightsAt + (columns + 1) * width;
  const signsAt = multipliersAt + rows * width;
  const scoresAt = signsAt + width;
  const totalsAt = scoresAt + width;
  const entriesAt = totalsAt + TOTALS;
  return {
    weightsAt,
    multipliersAt,
    signsAt,
    scoresAt,
    totalsAt,
    entriesAt,
    end: entriesAt + 2 * columns + 2,
  };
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
  readonly #words: Uint32Array;
  readonly #width: number;
  readonly #layout: ReturnType<typeof layoutFor>;
  #rows: readonly number[] = [];
  /** Of the row that was loaded last: where its entries end, in bytes, and its squared length. */
  #entriesEnd = 0;
  #squaredLength = 0;

  /** The solver's memory lasts as long as the job, which must call no other kernel. */
  static use<T>(
    X: Matrix,
    outputs: Outputs,
    block: LabelBlock,
    options: DescentOptions,
    job: (descent: DualDescent) => T,
  ): T {
    return arena.use(4 * layoutFor(X, paddedWidth(block[1] - block[0]), 0).end, ({ kernels, heap }, start) =>
      job(new DualDescent(X, outputs, block, options, { kernels, buffer: heap.buffer, start })),
    );
  }

  private constructor(
    X: Matrix,
    outputs: Outputs,
    block: LabelBlock,
    options: DescentOptions,
    { kernels, buffer, start }: { kernels: Kernels; buffer: ArrayBuffer; start: number },
  ) {
    [this.#X, this.#outputs, this.#block, this.#options] = [X, outputs, block, options];
    [this.#kernels, this.#floats, this.#words] = [kernels, new Float32Array(buffer), new Uint32Array(buffer)];
    this.#random = new Random(options.seed);
    this.#width = paddedWidth(block[1] - block[0]);
    this.#layout = layoutFor(X, this.#width, start / 4);
    const { weightsAt, signsAt, entriesAt } = this.#layout;
    this.#floats.fill(0, weightsAt, entriesAt).fill(-1, signsAt, signsAt + block[1] - block[0]);
  }

  /** The values lie in the solver's memory. */
  get weights(): FullWeights {
    const [{ columns }, { weightsAt }, stride] = [this.#X, this.#layout, this.#width];
    const end = weightsAt + columns * stride;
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
    const totals = this.#floats.subarray(this.#layout.totalsAt, this.#layout.entriesAt);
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
    const [X, floats, words] = [this.#X, this.#floats, this.#words];
    const values = storedValues(X);
    const sparse = X instanceof SparseMatrix ? X : undefined;
    const start = sparse ? sparse.rowStarts[row] : row * X.columns;
    const end = sparse ? sparse.rowStarts[row + 1] : start + X.columns;
    const columns = sparse?.columnIndices;
    const weightsAt = 4 * this.#layout.weightsAt;
    const width = 4 * this.#width;
    let entry = this.#layout.entriesAt;
    let squaredLength = 1;
    for (let at = start; at < end; at++) {
      const value = values[at];
      if (value === 0) continue;
      words[entry++] = weightsAt + Math.imul(columns ? columns[at] : at - start, width);
      floats[entry++] = value;
      squaredLength += value * value;
    }
    words[entry++] = weightsAt + X.columns * width;
    floats[entry++] = 1;
    this.#entriesEnd = 4 * entry;
    this.#squaredLength = squaredLength;
  }

  #score(): void {
    const { entriesAt, scoresAt } = this.#layout;
    this.#kernels.scoreRow(4 * entriesAt, this.#entriesEnd, 4 * this.#width, 4 * scoresAt);
  }

  /** With a `most` of 0, it takes the row out of the fit. */
  #step(row: number, C: number, most: number): void {
    const { entriesAt, scoresAt, signsAt, multipliersAt, totalsAt } = this.#layout;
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
      1 / (this.#squaredLength + slack),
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
