// One booster's room in the kernels' memory.
import { WasmArena } from '@ortholearn/linalg';
import { kernelsBase64 } from '../kernels.generated.ts';
import { BIN_BYTES, type Bins } from './bins.ts';

/** See assembly/boosting.ts. */
// prettier-ignore
interface Kernels {
  softmax(bytes: number, count: number, scores: number, out: number): void;
  gradientMass(bytes: number, residuals: number, weights: number): number;
  drawRows(
    bytes: number, residuals: number, weights: number, sure: number, scale: number, seed: number,
    gradients: number, drawn: number, others: number,
  ): number;
  fillHistogram(
    histogram: number, bytes: number, rows: number, end: number, gradients: number, rowStarts: number, entries: number,
  ): void;
  subtractHistogram(whole: number, part: number, bytes: number): void;
  findCut(
    histogram: number, columns: number, firstBins: number, commonBins: number, share: number, seed: number,
    leastRows: number, leastHessian: number, ridge: number, out: number,
  ): number;
  partitionRows(
    rows: number, end: number, codes: number, commonBin: number, lastBelow: number, gapsGoAbove: number, spare: number,
  ): number;
  addToRows(rows: number, end: number, scores: number, value: number): void;
}

const arena = /* @__PURE__ */ new WasmArena<Kernels>(kernelsBase64);
const COPIED = ['firstBins', 'commonBins', 'rowStarts', 'entries', 'codes'] as const;

/** The length of a vector over the rows. */
export const paddedRows = (rows: number): number => 4 * Math.ceil(rows / 4);

const histogramBytesOf = ({ firstBins }: Bins): number => BIN_BYTES * firstBins[firstBins.length - 1];

function sizesOf(bins: Bins, outputs: number, maxLeaves: number) {
  const vector = 4 * paddedRows(bins.rows);
  return {
    ...(Object.fromEntries(COPIED.map((name) => [name, bins[name].byteLength])) as Record<
      (typeof COPIED)[number],
      number
    >),
    scores: outputs * vector,
    residuals: outputs * vector,
    weights: vector,
    gradients: 2 * vector,
    drawn: vector,
    others: vector,
    spare: vector,
    /** The codes of one column that lists its rows, and otherwise zeros. */
    rareCodes: bins.rows,
    cut: 20,
    histograms: maxLeaves * histogramBytesOf(bins),
  };
}

export interface Workspace {
  kernels: Kernels;
  buffer: ArrayBuffer;
  /** The address of each part. */
  at: ReturnType<typeof sizesOf>;
  vectorBytes: number;
  histogramBytes: number;
}

/** The job finds the bins copied in, and zeros everywhere else. */
export function withWorkspace(
  bins: Bins,
  outputs: number,
  maxLeaves: number,
  job: (space: Workspace) => void,
): void {
  const sizes = Object.entries(sizesOf(bins, outputs, maxLeaves));
  const aligned = (size: number): number => 16 * Math.ceil(size / 16);
  const bytes = sizes.reduce((total, [, size]) => total + aligned(size), 0);
  arena.use(bytes, ({ kernels, heap: { buffer } }, start) => {
    let end = start;
    const at = Object.fromEntries(
      sizes.map(([name, size]) => [name, (end += aligned(size)) - aligned(size)]),
    ) as Workspace['at'];
    const memory = new Uint8Array(buffer).fill(0, at.scores, at.histograms);
    for (const name of COPIED) memory.set(new Uint8Array(bins[name].buffer), at[name]);
    job({
      kernels,
      buffer,
      at,
      vectorBytes: 4 * paddedRows(bins.rows),
      histogramBytes: histogramBytesOf(bins),
    });
  });
}
