import {
  type Constraint,
  type MatrixInput,
  type TargetInput,
  checkOptions,
  countOf,
  formatCount,
  integer,
  listOf,
  readMatrix,
  readTarget,
  seed,
  tagsOf,
  targetRows,
} from '@ortholearn/core';
import {
  type DenseMatrix,
  OrtholearnError,
  Random,
  columnMeans,
  isMatrix,
  takeRows,
  toDense,
} from '@ortholearn/linalg';
import { anyText } from '../../checks.ts';
import { PLOT_OPTIONS, type PlotOptions, drawFigure } from '../../drawing/figure.ts';
import type { LegendEntry } from '../../drawing/legend.ts';
import { ACCENT, COLOURS, NEUTRAL } from '../../drawing/theme.ts';
import { printable } from '../../markup.ts';
import { alignTargets } from './align.ts';
import type { Marker } from './cloud.ts';
import { type Group, compareGroups, groupsOf } from './groups.ts';
import { drawPlane } from './plane.ts';
import { drawSpace } from './space.ts';

export interface EmbeddingPlotOptions extends PlotOptions {
  /** Colours the rows by class, or by set of labels. The 10 most frequent get colours, and the rest are grey. */
  readonly Y?: TargetInput;
  /** Names the columns of a 0/1 matrix Y. */
  readonly labelNames?: readonly string[];
  /**
   * The embedding of each row's labels, as from `transformY`, which needs `Y`. It is scaled to the rows, and the
   * 50 most frequent sets each get a square.
   */
  readonly targets?: MatrixInput;
  /**
   * More rows than this are sampled. Colours and squares still come from all.
   * @default 2000
   */
  readonly maxPoints?: number;
  /**
   * Seeds that sample.
   * @default 0
   */
  readonly seed?: number;
}

type Settings = EmbeddingPlotOptions & { readonly maxPoints: number; readonly seed: number };

const OWNER = 'plotEmbedding';
const MOST_SQUARES = 50;
/** `readMatrix` and `readTarget` do the full check. */
const data: Constraint = { expected: 'a matrix or a list', accepts: (value) => typeof value === 'object' };

function mismatch(message: string): OrtholearnError {
  return new OrtholearnError('SHAPE_MISMATCH', `${OWNER}: ${message}.`);
}

function readEmbedding(inputs: MatrixInput, { Y, targets }: Settings) {
  const points = readMatrix(inputs, `${OWNER}: inputs`);
  const { rows, columns } = points;
  if (columns !== 2 && columns !== 3) throw mismatch(`inputs must have 2 or 3 columns, but has ${columns}`);
  const target = Y === undefined ? undefined : readTarget(Y, `${OWNER}: Y`);
  if (target && targetRows(target) !== rows) {
    throw mismatch(`Y must have the ${rows} rows of inputs, but has ${targetRows(target)}`);
  }
  const labels = targets === undefined ? undefined : readMatrix(targets, `${OWNER}: targets`);
  if (labels && (labels.rows !== rows || labels.columns !== columns)) {
    throw mismatch(
      `targets must be ${rows} × ${columns}, as inputs is, but is ${labels.rows} × ${labels.columns}`,
    );
  }
  if (labels && !target) {
    throw new OrtholearnError('INVALID_OPTION', `${OWNER}: targets needs Y, to tell the label sets apart.`);
  }
  return { points: toDense(points), target, labels: labels && toDense(labels) };
}

const colourOf = (rank: number): string => COLOURS.at(rank) ?? NEUTRAL;

function squaresOf(groups: readonly Group[], labels: DenseMatrix): Marker[] {
  return groups.slice(0, MOST_SQUARES).map(({ name, rows }, rank) => ({
    at: Array.from(columnMeans(takeRows(labels, rows))),
    colour: colourOf(rank),
    tip: printable(`${name} (${countOf(rows.length, 'row')})`),
  }));
}

function legendOf(groups: readonly Group[]): LegendEntry[] {
  const names = groups.slice(0, COLOURS.length).map(({ name }) => name);
  if (groups.length > names.length) names.push(`other (${formatCount(groups.length - names.length)} more)`);
  return names.map((name, rank) => ({ name, colour: colourOf(rank), swatch: 'dot' }));
}

/**
 * Draws rows in an embedding of 2 or 3 columns, with the embedding of their labels, and gives the SVG. Each axis
 * has its own scale.
 *
 * @example
 * const { X, Y, labelNames } = makeMultilabel();
 * const occa = new OCCA({ nComponents: 2 }).fit(X, Y);
 * const svg = plotEmbedding(occa.transform(X), { Y, labelNames, targets: occa.transformY(Y) });
 */
export function plotEmbedding(inputs: MatrixInput, options?: EmbeddingPlotOptions): string {
  const settings = checkOptions<Settings>(
    OWNER,
    {
      ...PLOT_OPTIONS,
      Y: data,
      labelNames: listOf(anyText),
      targets: data,
      maxPoints: { ...integer(1), default: 2000 },
      seed: { ...seed, default: 0 },
    },
    options,
  );
  const { points, target, labels } = readEmbedding(inputs, settings);
  const byFrequency = target ? groupsOf(OWNER, target, settings.labelNames ?? tagsOf(target)) : [];
  // The most frequent get the colours, in the order of the legend.
  const groups = [
    ...byFrequency.slice(0, COLOURS.length).sort(compareGroups),
    ...byFrequency.slice(COLOURS.length),
  ];
  const colours = Array.from({ length: points.rows }, (): string => ACCENT);
  groups.forEach(({ rows }, rank) => rows.forEach((row) => (colours[row] = colourOf(rank))));
  // Shuffled even if all are drawn, so that in sorted data the last class does not cover the others.
  const sample = new Random(settings.seed).shuffled(colours.keys()).slice(0, settings.maxPoints);
  const cloud = {
    points: sample.map((row) => ({ at: points.getRow(row), colour: colours[row] })),
    squares: labels ? squaresOf(groups, alignTargets(labels, points)) : [],
  };
  const [kind, kinds] = isMatrix(target) ? ['label set', 'label sets'] : ['class', 'classes'];
  return drawFigure(settings, {
    defaultTitle: `${points.columns}-D embedding`,
    notes: [
      sample.length < points.rows
        ? `Dots: a random ${formatCount(sample.length)} of ${countOf(points.rows, 'row')} (seed ${settings.seed}).`
        : `Dots: ${countOf(points.rows, 'row')}.`,
      labels !== undefined &&
        (groups.length > MOST_SQUARES
          ? `Squares: the ${MOST_SQUARES} most frequent of ${countOf(groups.length, kind, kinds)}, scaled to the rows' variance.`
          : `Squares: ${countOf(groups.length, kind, kinds)}, scaled to the rows' variance.`),
      target !== undefined && `Colour: ${kind}.`,
    ],
    legend: legendOf(groups),
    panel: (width) => (points.columns === 2 ? drawPlane : drawSpace)(cloud, width),
  });
}
