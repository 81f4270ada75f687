import {
  type ColumnKind,
  type Data,
  Estimator,
  type Input,
  type OptionSpec,
  type TargetInput,
  collectWarnings,
  isNumberList,
  isVector,
  joinScaled,
  listOf,
  matricesOf,
  oneOf,
  positive,
  withColumnInfo,
} from '@ortholearn/core';
import {
  type Matrix,
  cachedFor,
  columnMeans,
  columnRanges,
  columnVaries,
  magnitudeOf,
  mapStored,
  squaredDeviations,
  storedValues,
  sum,
  toDense,
  totalVariance,
} from '@ortholearn/linalg';
import {
  IGNORES_TARGET,
  Normalizer,
  QuantileTransformer,
  StandardScaler,
  TfidfTransformer,
} from '@ortholearn/transformers';
import { type Block, blocksOf, columnsOf } from './column-blocks.ts';

export interface BlockScalerOptions {
  /** 'centred' keeps the columns' relative scales, which suits an embedding. 'ranks' takes every column for a measurement. */
  measurements: 'standardised' | 'centred' | 'ranks';
  /** 'weighted' gives rows of length 1, after weighing counts by how rare they are. */
  terms: 'weighted' | 'given';
  /** How much each block counts in the distance between two rows. By default all count alike. */
  importances: readonly number[] | undefined;
}

const OPTIONS: OptionSpec<BlockScalerOptions> = {
  measurements: { ...oneOf('standardised', 'centred', 'ranks'), default: 'standardised' },
  terms: { ...oneOf('weighted', 'given'), default: 'weighted' },
  importances: listOf(positive),
};

type Scaler = StandardScaler | QuantileTransformer | TfidfTransformer | Normalizer;

interface ScaledBlock extends Block {
  width: number;
  /** The block, or each of its columns, is first divided by a power of two, so that no square overflows or vanishes. */
  units: Float64Array;
  scaler: Scaler | undefined;
}

interface State {
  blocks: ScaledBlock[];
  /** What balances the blocks. The greatest is 1. */
  factors: number[];
}

/** Standardised values are cut off here, so that an outlier or a rare indicator does not outweigh its row. */
const MOST_DEVIATIONS = 8;
/** Ranks are whole numbers up to this, since distances between bytes are several times as quick. */
const RANK_STEPS = 255;

const unitOf = (range: number): number => 2 ** Math.min(1023, Math.max(-1022, Math.floor(Math.log2(range))));

/** Infinite for a constant column, which then counts for nothing. */
function columnUnits(matrix: Matrix, isOneForAll: boolean): Float64Array {
  const means = columnMeans(matrix);
  const ranges = columnRanges(matrix, means);
  const widest = magnitudeOf({ data: ranges });
  return ranges.map((range, j) =>
    columnVaries(range, means[j]) ? (isOneForAll ? widest : unitOf(range)) : Infinity,
  );
}

function inUnits({ isDamped, units }: Pick<ScaledBlock, 'isDamped' | 'units'>, matrix: Matrix): Matrix {
  if (isDamped) return mapStored(matrix, (value) => Math.sign(value) * Math.log1p(Math.abs(value)));
  return units.every((unit) => unit === 1)
    ? matrix
    : mapStored(matrix, (value, _, j) => value / (units[j] ?? units[0]));
}

const columnInfoFor = cachedFor(({ blocks }: State) => ({
  kinds: blocks.flatMap(({ holds, width }) =>
    Array<ColumnKind>(width).fill(holds === 'measurements' ? 'measurement' : 'term'),
  ),
}));

/**
 * Scales each view's measurements and terms by the public step that suits them, and sets them side by side so that
 * each block counts by its importance.
 */
export class BlockScaler extends Estimator<BlockScalerOptions, State> {
  static readonly builtInName: string = 'BlockScaler';

  constructor(options?: Partial<BlockScalerOptions>) {
    super(OPTIONS, options);
  }

  get [IGNORES_TARGET](): true {
    return true;
  }

  fit(X: Input, Y?: TargetInput): this {
    return this.train(X, Y, (data) => this.#learn(matricesOf(data)));
  }

  transform(X: Input): Matrix {
    return this.apply('transform', X, (data) => {
      const blocks = this.scaleBlocks(data);
      const joined = joinScaled(blocks, this.state.factors);
      return this.options.measurements === 'ranks'
        ? mapStored(joined, (rank) => Math.round(RANK_STEPS * rank))
        : withColumnInfo(joined, columnInfoFor(this.state));
    }) as Matrix;
  }

  /** Each block by itself, scaled and not yet balanced. */
  scaleBlocks(X: Data): Matrix[] {
    return this.state.blocks.map((block) => this.#scale(block, matricesOf(X)));
  }

  protected override isValidState({ blocks, factors }: State, widths: readonly number[]): boolean {
    const isValidBlock = ({ view, columns = new Int32Array(0), width, units }: ScaledBlock): boolean =>
      width === (columns.length || widths[view]) &&
      columns.every((j) => Number.isInteger(j) && j >= 0 && j < widths[view]) &&
      (isVector(units, 1) || isVector(units, width));
    return blocks.every(isValidBlock) && isNumberList(factors) && factors.length === blocks.length;
  }

  #learn(views: readonly Matrix[]): State {
    const blocks = blocksOf(views).map((block) => this.#fitBlock(block, columnsOf(block, views)));
    if (blocks.length === 1) return { blocks, factors: [1] };
    const factors = blocks.map((block, i) => {
      const [scaled, importance] = [this.#scale(block, views), this.options.importances?.[i] ?? 1];
      // Ranks are compared by the sum of their differences, and the others by the sum of their squares.
      const isRanks = this.options.measurements === 'ranks';
      const spread = isRanks
        ? sum(squaredDeviations(scaled, columnMeans(scaled)).map(Math.sqrt))
        : totalVariance(scaled);
      return spread > 1e-12 ? (importance / spread) ** (isRanks ? 1 : 0.5) : 0;
    });
    return { blocks, factors: factors.map((factor) => factor / (Math.max(...factors) || 1)) };
  }

  #fitBlock(block: Block, matrix: Matrix): ScaledBlock {
    const { measurements, terms } = this.options;
    let units: Float64Array = Float64Array.of(1);
    let scaler: Scaler | undefined;
    if (measurements === 'ranks') scaler = new QuantileTransformer();
    else if (block.holds === 'measurements') {
      units = columnUnits(matrix, measurements === 'centred');
      scaler = new StandardScaler({ withStd: measurements === 'standardised' });
    } else {
      if (!block.isDamped) units = Float64Array.of(magnitudeOf({ data: storedValues(matrix) }));
      if (terms === 'weighted') scaler = block.holds === 'counts' ? new TfidfTransformer() : new Normalizer();
    }
    // An outlier is cut off later, so the scaler's warning of one does not hold.
    collectWarnings([], () => scaler?.fit(inUnits({ ...block, units }, matrix)));
    return { ...block, width: matrix.columns, units, scaler };
  }

  #scale(block: ScaledBlock, views: readonly Matrix[]): Matrix {
    const { measurements } = this.options;
    const given = inUnits(block, columnsOf(block, views));
    const scaled = block.scaler?.transform(given) ?? given;
    if (measurements === 'ranks') return toDense(scaled);
    const limit = measurements === 'standardised' ? MOST_DEVIATIONS : 1e15;
    return block.holds === 'measurements'
      ? mapStored(scaled, (value) => Math.max(-limit, Math.min(limit, value)))
      : scaled;
  }
}
