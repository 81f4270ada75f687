// With more columns than rows, a linear model is solved over its rows. Only their weighted sum is kept, so that
// the model holds none of them.
import {
  type Matrix,
  SparseMatrix,
  crossProduct,
  multiplySparse,
  requireMemory,
  takeColumns,
} from '@ortholearn/linalg';
import { type LinearFit, uncentred } from '@ortholearn/solvers';
import type { Kernel } from '@ortholearn/transformers';
import { MAX_SCORE_CELLS } from './ridge-sizes.ts';

export interface ColumnWeights extends LinearFit {
  /** The columns that the weights are over. Absent if they are over all. */
  columns?: number[];
}

/** Hashed features leave most columns empty, and a weight of 0 for each could take gigabytes. */
function columnsWorthListing(rows: Matrix, outputs: number): number[] | undefined {
  if (!(rows instanceof SparseMatrix) || rows.columns * outputs <= MAX_SCORE_CELLS) return undefined;
  const used = [...new Set(rows.columnIndices)].sort((a, b) => a - b);
  return used.length > 0 && used.length < rows.columns / 2 ? used : undefined;
}

/** The fit over the columns that gives the same scores as one over a linear kernel's landmarks. */
export function columnWeightsOf({ landmarks, centre }: Kernel, fit: LinearFit): ColumnWeights {
  const outputs = fit.weights.columns;
  const columns = columnsWorthListing(landmarks, outputs);
  const rows = columns ? takeColumns(landmarks, columns) : landmarks;
  requireMemory(
    8 * rows.columns * outputs,
    `A weight for each of ${rows.columns} columns and ${outputs} labels or classes`,
  );
  const weights =
    rows instanceof SparseMatrix ? multiplySparse(rows, fit.weights, true) : crossProduct(rows, fit.weights);
  const means = columns ? Float64Array.from(columns, (column) => centre[column]) : centre;
  return { ...uncentred({ weights, intercepts: fit.intercepts }, means), ...(columns && { columns }) };
}
