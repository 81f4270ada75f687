// Grows one tree on the gradients, always at the leaf whose cut gains most. Rows that the tree is not grown on are
// sorted into its leaves beside the others, which is quicker than sending each down the finished tree.
import type { Bins } from './bins.ts';
import type { Workspace } from './workspace.ts';

export interface TreeSettings {
  learningRate: number;
  maxLeaves: number;
  minRowsPerLeaf: number;
  ridge: number;
  /** At most about this share of the rows is drawn for a tree, by the size of their gradients. Infinity takes all. */
  rowShare: number;
  /** The share of the columns that each node tries. */
  columnShare: number;
  /** The most that one tree adds to a score. Newton's step is far too long where a probability is near 0 or 1. */
  longestStep: number;
  /** A cut must lower twice the loss by more than this. */
  leastGain: number;
}

export interface GrownTree {
  /** For each split: twice its last lower bin, plus 1 if gaps go above; then its two children, as splits or ~ leaves. */
  splits: number[];
  values: number[];
}

/** The addresses of the start and the end of a list of rows. */
type Span = readonly [start: number, end: number];

interface Leaf {
  drawn: Span;
  others: Span;
  gradient: number;
  hessian: number;
  histogram: number;
  /** Where its parent names it in `splits`. */
  slot: number;
  gain: number;
  /** As `findCut` writes it. */
  cut: number[];
}

/** Less than this on one side of a cut is no basis for a step. */
const LEAST_HESSIAN = 1e-3;
/** What the rounded gradients may add up to, with room to spare in 32 bits. */
const INTEGER_RANGE = 2 ** 30;

const lengthOf = ([start, end]: Span): number => (end - start) / 4;

export class TreeGrower {
  readonly #space: Workspace;
  readonly #bins: Bins;
  readonly #settings: TreeSettings;
  readonly #trainingRows: number;
  readonly #nextSeed: () => number;
  readonly #words: Int32Array;
  readonly #rareCodes: Uint8Array;
  /** What the gradients of the tree at hand were multiplied by. */
  #scale = 1;

  constructor(
    space: Workspace,
    bins: Bins,
    settings: TreeSettings,
    trainingRows: number,
    nextSeed: () => number,
  ) {
    this.#space = space;
    this.#bins = bins;
    this.#settings = settings;
    this.#trainingRows = trainingRows;
    this.#nextSeed = nextSeed;
    this.#words = new Int32Array(space.buffer);
    this.#rareCodes = new Uint8Array(space.buffer, space.at.rareCodes, bins.rows);
  }

  /** Fits one output's residuals, and adds the tree to its scores. */
  grow(output: number): GrownTree {
    const { kernels, at, vectorBytes, histogramBytes } = this.#space;
    const { maxLeaves, minRowsPerLeaf, learningRate, ridge, longestStep, leastGain } = this.#settings;
    const leaves = [this.#root(at.residuals + output * vectorBytes)];
    const splits: number[] = [];
    while (leaves.length < maxLeaves) {
      let best = 0;
      for (let i = 1; i < leaves.length; i++) if (leaves[i].gain > leaves[best].gain) best = i;
      const parent = leaves[best];
      if (!(parent.gain > leastGain * this.#scale)) break;
      if (parent.slot >= 0) splits[parent.slot] = splits.length / 3;
      const [below, above] = this.#split(parent, splits.length + 1);
      const [column, lastBelow, gapsGoAbove] = parent.cut;
      splits.push(2 * (this.#bins.firstBins[column] + lastBelow) + gapsGoAbove, ~best, ~leaves.length);

      // Only the smaller side is summed. The larger is what that leaves of the parent.
      const [smaller, larger] =
        lengthOf(below.drawn) < lengthOf(above.drawn) ? [below, above] : [above, below];
      smaller.histogram = at.histograms + leaves.length * histogramBytes;
      leaves[best] = below;
      if (leaves.push(above) === maxLeaves || lengthOf(larger.drawn) < 2 * minRowsPerLeaf) continue;
      this.#fill(smaller);
      kernels.subtractHistogram(larger.histogram, smaller.histogram, histogramBytes);
      this.#findCut(smaller);
      this.#findCut(larger);
    }

    const scores = at.scores + output * vectorBytes;
    const values = leaves.map(({ gradient, hessian, drawn, others }) => {
      const step =
        (-learningRate * gradient) / Math.max(hessian + ridge * this.#scale, LEAST_HESSIAN * this.#scale);
      const value = Math.max(-longestStep, Math.min(longestStep, step));
      kernels.addToRows(drawn[0], drawn[1], scores, value);
      kernels.addToRows(others[0], others[1], scores, value);
      return value;
    });
    return { splits, values };
  }

  #root(residuals: number): Leaf {
    const { kernels, at, vectorBytes } = this.#space;
    const { rowShare } = this.#settings;
    const mass = Math.max(kernels.gradientMass(vectorBytes, residuals, at.weights), 1e-9);
    const sure = mass / (rowShare * this.#trainingRows);
    this.#scale = Math.fround(INTEGER_RANGE / (mass + mass / rowShare));
    // prettier-ignore
    const drawnBytes = 4 * kernels.drawRows(
      vectorBytes, residuals, at.weights, sure, this.#scale, this.#nextSeed(), at.gradients, at.drawn, at.others,
    );
    const root: Leaf = {
      drawn: [at.drawn, at.drawn + drawnBytes],
      // The rows of the padding are the last.
      others: [at.others, at.others + 4 * this.#bins.rows - drawnBytes],
      gradient: 0,
      hessian: 0,
      histogram: at.histograms,
      slot: -1,
      gain: 0,
      cut: [],
    };
    this.#fill(root);
    root.gradient = this.#words[root.histogram / 4];
    root.hessian = this.#words[root.histogram / 4 + 1];
    this.#findCut(root);
    // With few columns, a draw may hold none that can be cut.
    if (root.gain === 0) this.#findCut(root, 1);
    return root;
  }

  #fill({ histogram, drawn }: Leaf): void {
    const { kernels, at, histogramBytes } = this.#space;
    kernels.fillHistogram(
      histogram,
      histogramBytes,
      drawn[0],
      drawn[1],
      at.gradients,
      at.rowStarts,
      at.entries,
    );
  }

  #findCut(leaf: Leaf, share = this.#settings.columnShare): void {
    const { kernels, at } = this.#space;
    const { minRowsPerLeaf, ridge } = this.#settings;
    if (lengthOf(leaf.drawn) < 2 * minRowsPerLeaf) return;
    // prettier-ignore
    leaf.gain = kernels.findCut(
      leaf.histogram, this.#bins.commonBins.length, at.firstBins, at.commonBins, share, this.#nextSeed(),
      minRowsPerLeaf, LEAST_HESSIAN * this.#scale, ridge * this.#scale, at.cut,
    );
    for (let i = 0; i < 5; i++) leaf.cut[i] = this.#words[at.cut / 4 + i];
  }

  /** The two children, which are named at `slot` and after it. */
  #split(parent: Leaf, slot: number): Leaf[] {
    const { kernels, at } = this.#space;
    const { commonBins, codeStarts, codes, holderStarts, holders } = this.#bins;
    const { drawn, others, histogram, cut } = parent;
    const [column, lastBelow, gapsGoAbove, gradient, hessian] = cut;
    const [first, end, rareCodes] = [holderStarts[column], holderStarts[column + 1], this.#rareCodes];
    for (let i = first, from = codeStarts[column]; i < end; i++) rareCodes[holders[i]] = codes[from++];
    const source = first < end ? at.rareCodes : at.codes + codeStarts[column];
    // An address above 2 GB comes back with a sign.
    const partition = (rows: Span): number =>
      kernels.partitionRows(
        rows[0],
        rows[1],
        source,
        commonBins[column],
        lastBelow,
        gapsGoAbove,
        at.spare,
      ) >>> 0;
    const [middle, othersMiddle] = [partition(drawn), partition(others)];
    for (let i = first; i < end; i++) rareCodes[holders[i]] = 0;
    // prettier-ignore
    return [
      { drawn: [drawn[0], middle], others: [others[0], othersMiddle], gradient, hessian, histogram, slot, gain: 0, cut: [] },
      {
        drawn: [middle, drawn[1]], others: [othersMiddle, others[1]], gradient: parent.gradient - gradient,
        hessian: parent.hessian - hessian, histogram, slot: slot + 1, gain: 0, cut: [],
      },
    ];
  }
}
