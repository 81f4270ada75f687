// Ridge regression's exact scores of rows in a fit without their group, from the fit on all rows. If H takes
// the targets to the fitted values, a group's residuals r become (I − B)⁻¹ r, where B is the group's block of H.
import {
  DenseMatrix,
  type Matrix,
  addScaled,
  blendInto,
  concatColumns,
  copyMatrix,
  crossProduct,
  identity,
  inverseCholesky,
  multiply,
  multiplyLower,
  rowRange,
  rowRanges,
  scale,
  scaleRows,
  squaredLength,
  toDense,
  totalWeight,
  trace,
} from '@ortholearn/linalg';

export interface RidgeTargets<M extends Matrix = Matrix> {
  /** What is regressed on the rows: 0/1 labels, or any numbers. */
  labels: M;
  /** How many of the first rows need held-out scores. */
  heldOutRows: number;
  /** How much each row's squared error counts. */
  weights?: Float64Array | undefined;
  /** Rows with the same number are held out together. It is quickest if they stand side by side. */
  groups?: Int32Array | undefined;
}

type Rows = readonly number[];
/** Some rows, and their residuals in a fit without their group. */
export type HeldOutResiduals = [rows: Rows, residuals: DenseMatrix];

const BATCH_ROWS = 1024;
/** A system over this many rows is cheap, however few the features are. */
const SMALL_GROUP = 64;
/** About what rounding takes from the least eigenvalue of a group's system. */
const ROUNDING = 1e-10;

/** The scores of the first rows, from the residuals of their groups. A group of all rows keeps its labels. */
export function heldOutScores(
  { labels, heldOutRows, groups }: RidgeTargets,
  residualsOf: (groups: readonly Rows[]) => Iterable<HeldOutResiduals>,
): DenseMatrix {
  const members = new Map<number, number[]>();
  for (let row = 0; row < (groups ? labels.rows : heldOutRows); row++) {
    const group = groups?.[row] ?? row;
    if (members.has(group)) members.get(group)?.push(row);
    else if (row < heldOutRows) members.set(group, [row]);
  }
  const scores = toDense(copyMatrix(rowRange(labels, 0, heldOutRows)));
  const { columns, data } = scores;
  for (const [rows, residuals] of residualsOf(
    [...members.values()].filter(({ length }) => length < labels.rows),
  )) {
    for (let i = 0; i < rows.length && rows[i] < heldOutRows; i++)
      for (let j = 0; j < columns; j++) data[rows[i] * columns + j] -= residuals.data[i * columns + j];
  }
  return scores;
}

/** A⁻¹ B, or NaN if A is not positive definite, even within rounding. */
export function solveDefinite(a: DenseMatrix, b: DenseMatrix): DenseMatrix {
  const factor = inverseCholesky(a) ?? inverseCholesky(a, ROUNDING * Math.max(1, trace(a)));
  return factor ? multiplyLower(factor, multiplyLower(factor, b), true) : scale(b, NaN);
}

/** Rows as the fit on all rows sees them. */
export interface FittedRows {
  /** The centred features, in the coordinates in which the penalised scatter is the identity. */
  whitened: DenseMatrix;
  residuals: DenseMatrix;
}

/** With the intercept's column beside the whitened features Z, and the weights W, H is Z Zᵀ W. */
function withIntercept(whitened: DenseMatrix, total: number): DenseMatrix {
  const column = new Float64Array(whitened.rows).fill(1 / Math.sqrt(total));
  return concatColumns([whitened, new DenseMatrix(whitened.rows, 1, column)]);
}

/** r + Z Zᵀ S (I − S Z Zᵀ S)⁻¹ S r, with S = √W: a system over the group's rows. */
function ofSmallGroup({ whitened, residuals }: FittedRows, weights: Rows, total: number): DenseMatrix {
  if (weights.length === 1)
    return scale(residuals, 1 / (1 - weights[0] / total - weights[0] * squaredLength(whitened.data)));
  const roots = weights.map(Math.sqrt);
  const Z = withIntercept(whitened, total);
  const scaled = scaleRows(Z, roots);
  const system = blendInto(multiply(scaled, scaled, { transposeB: true }), -1, 1, identity(Z.rows));
  const solved = solveDefinite(system, scaleRows(residuals, roots));
  return addScaled(residuals, 1, multiply(multiply(Z, scaled, { transposeB: true }), solved));
}

/** Groups in lists of about a batch's rows, whose features are worth computing at once. */
function batchesOf(groups: readonly Rows[]): Rows[][] {
  const batches: Rows[][] = [];
  let room = 0;
  for (const group of groups) {
    if (group.length > room) {
      batches.push([]);
      room = BATCH_ROWS;
    }
    batches[batches.length - 1].push(group);
    room -= group.length;
  }
  return batches;
}

/** For a fit over `width` features. No matrix has more rows than a batch, or than there are features. */
export function heldOutOverFeatures(
  targets: RidgeTargets,
  width: number,
  fittedRows: (rows: Rows) => FittedRows,
): DenseMatrix {
  const { labels, heldOutRows, weights } = targets;
  const total = totalWeight(labels.rows, weights);
  const weightsOf = (rows: Rows): Rows => rows.map((row) => weights?.[row] ?? 1);
  const partsOf = (rows: Rows): Rows[] =>
    rowRanges(rows.length, BATCH_ROWS).map((range) => rows.slice(...range));
  const isLarge = ({ length }: Rows): boolean => length > Math.max(width, SMALL_GROUP);

  /** r + Z (I − Zᵀ W Z)⁻¹ Zᵀ W r: a system over the features. */
  function* ofLargeGroup(group: Rows): Iterable<HeldOutResiduals> {
    const [system, pull] = [identity(width + 1), new DenseMatrix(width + 1, labels.columns)];
    for (const rows of partsOf(group)) {
      const { whitened, residuals } = fittedRows(rows);
      const roots = weightsOf(rows).map(Math.sqrt);
      const scaled = scaleRows(withIntercept(whitened, total), roots);
      blendInto(system, 1, -1, crossProduct(scaled, scaled));
      blendInto(pull, 1, 1, crossProduct(scaled, scaleRows(residuals, roots)));
    }
    const change = solveDefinite(system, pull);
    for (const rows of partsOf(group.filter((row) => row < heldOutRows))) {
      const { whitened, residuals } = fittedRows(rows);
      yield [rows, addScaled(residuals, 1, multiply(withIntercept(whitened, total), change))];
    }
  }

  return heldOutScores(targets, function* (groups) {
    for (const group of groups.filter(isLarge)) yield* ofLargeGroup(group);
    for (const batch of batchesOf(groups.filter((group) => !isLarge(group)))) {
      const fitted = fittedRows(batch.flat());
      let end = 0;
      for (const group of batch) {
        const start = end;
        end += group.length;
        const [whitened, residuals] = [fitted.whitened, fitted.residuals].map((each) =>
          rowRange(each, start, end),
        );
        yield [group, ofSmallGroup({ whitened, residuals }, weightsOf(group), total)];
      }
    }
  });
}
