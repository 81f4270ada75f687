// One booster's room in the kernels' memory.
import { type Room, copyInto, withRoom } from '../trees/kernel-room.ts';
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

type Sizes = ReturnType<typeof sizesOf>;

export interface Workspace extends Room<Kernels, Sizes> {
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
  withRoom<Kernels, Sizes>(sizesOf(bins, outputs, maxLeaves), (room) => {
    for (const name of COPIED) copyInto(room.buffer, room.at[name], bins[name]);
    job({ ...room, vectorBytes: 4 * paddedRows(bins.rows), histogramBytes: histogramBytesOf(bins) });
  });
}
