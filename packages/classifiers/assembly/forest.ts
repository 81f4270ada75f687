// Grows an extremely randomised tree (Geurts, Ernst and Wehenkel, 2006). A node cuts a few columns, each at a random
// point between its least and greatest value there, and takes the cut that most lowers the labels' squared error.

@unmanaged
class Vector<T> {
  [key: number]: T;

  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(changetype<usize>(this) + ((<usize>index) << alignof<T>()), value);
  }
}

/** The addresses of the parts, in the order of `sizesOf` in src/trees/forest-growth.ts, which describes them. */
@unmanaged
class Parts {
  values!: Vector<f64>;
  rowStarts!: Vector<i32>;
  columnIndices!: Vector<i32>;
  columnStarts!: Vector<i32>;
  columnRows!: Vector<i32>;
  columnValues!: Vector<f64>;
  labelStarts!: Vector<i32>;
  labelIndices!: Vector<i32>;
  weights!: Vector<f64>;
  columnLengths!: Vector<i32>;
  measured!: Vector<i32>;
  order!: Vector<i32>;
  columnMarks!: Vector<i32>;
  rowMarks!: Vector<i32>;
  holders!: Vector<i32>;
  gathered!: Vector<f64>;
  side!: Vector<i32>;
  bestSide!: Vector<i32>;
  isOnSide!: Vector<u8>;
  inNode!: Vector<f64>;
  onSide!: Vector<f64>;
  nodeLabels!: Vector<i32>;
  sideLabels!: Vector<i32>;
  pending!: Vector<i32>;
  rows!: Vector<i32>;
  columns!: Vector<i32>;
  thresholds!: Vector<f64>;
  children!: Vector<i32>;
  leafStarts!: Vector<i32>;
  work!: Vector<f64>;
}

// The forest at hand.
let parts = changetype<Parts>(0);
let height = 0;
let width = 0;
/** The stored values of a sparse X, or −1. */
let valueCount: f64 = 0;
let measuredCount = 0;
let isWeighted = false;
let leastRows = 0;
let bits = 0;
let work: f64 = 0;

// The node at hand, which holds `rows` from `start` up to `end`, and its best cut so far.
let node = 0;
let start = 0;
let end = 0;
let nodeWeight: f64 = 0;
let nodeSquares: f64 = 0;
let bestScore: f64 = 0;
let bestColumn = 0;
let bestThreshold: f64 = 0;
let bestSideSize = 0;
/** The weight of the rows that were counted last. */
let counted: f64 = 0;

export function startForest(
  table: usize,
  rows: i32,
  columns: i32,
  values: f64,
  measured: i32,
  hasWeights: bool,
  minRowsPerLeaf: i32,
  seed: i32,
): void {
  parts = changetype<Parts>(table);
  height = rows;
  width = columns;
  valueCount = values;
  measuredCount = measured;
  isWeighted = hasWeights;
  leastRows = minRowsPerLeaf;
  bits = seed | 1;
  work = 0;
  node = 0;
}

/** Thirty bits from a xorshift generator. Trees draw millions of numbers, and ask little of them. */
function nextBits(): i32 {
  bits ^= bits << 13;
  bits ^= bits >>> 17;
  bits ^= bits << 5;
  return bits >>> 2;
}

function below(count: i32): i32 {
  return <i32>((<i64>nextBits() * count) >> 30);
}

/** The next column of a random order, of which `drawn` have been taken. */
function nextColumn(drawn: i32): i32 {
  const order = parts.order;
  const place = drawn + below(width - drawn);
  const column = order[place];
  order[place] = order[drawn];
  order[drawn] = column;
  return column;
}

/** Adds the labels of some rows to `counts`, lists those that it met in `present`, and gives their number. */
function countLabels(rows: Vector<i32>, from: i32, to: i32, counts: Vector<f64>, present: Vector<i32>): i32 {
  const weights = parts.weights;
  const starts = parts.labelStarts;
  const labels = parts.labelIndices;
  let found = 0;
  let read = 0;
  let total: f64 = 0;
  for (let i = from; i < to; i++) {
    const row = rows[i];
    const weight = weights[row];
    total += weight;
    for (let at = starts[row], last = starts[row + 1]; at < last; at++, read++) {
      const label = labels[at];
      const count = counts[label];
      present[found] = label;
      found += <i32>(reinterpret<i64>(count) === 0);
      counts[label] = count + weight;
    }
  }
  counted = total;
  work += 2 * <f64>read;
  return found;
}

/** Weighs a cut by the rows in `side`: those above a threshold of 0 or more, and else those below. */
function judge(column: i32, threshold: f64, sideSize: i32): void {
  if (min(sideSize, end - start - sideSize) < leastRows) return;
  const side = parts.side;
  const onSide = parts.onSide;
  let sideSquares: f64 = 0;
  let products: f64 = 0;
  for (let i = countLabels(side, 0, sideSize, onSide, parts.sideLabels) - 1; i >= 0; i--) {
    const label = parts.sideLabels[i];
    sideSquares += onSide[label] * onSide[label];
    products += onSide[label] * parts.inNode[label];
    onSide[label] = 0;
  }
  // The squared error of a side is a constant less Σ count² / weight.
  const score = sideSquares / counted + (nodeSquares - 2 * products + sideSquares) / (nodeWeight - counted);
  if (!(score > bestScore)) return;
  bestScore = score;
  bestColumn = column;
  bestThreshold = threshold;
  bestSideSize = sideSize;
  parts.side = parts.bestSide;
  parts.bestSide = side;
}

/** Cuts the `stored` values that were gathered, which the node's other rows have as 0. Gives 1 if they differ at all. */
function cut(column: i32, holders: Vector<i32>, stored: i32): i32 {
  const values = parts.gathered;
  values[stored] = stored < end - start ? 0 : values[0];
  let lows = f64x2.splat(values[stored]);
  let highs = lows;
  for (let i = 0; i < stored; i += 2) {
    const pair = v128.load(changetype<usize>(values) + 8 * i);
    lows = f64x2.pmin(lows, pair);
    highs = f64x2.pmax(highs, pair);
  }
  const least = f64x2.extract_lane(f64x2.pmin(lows, v128.shuffle<f64>(lows, lows, 1, 0)), 0);
  const greatest = f64x2.extract_lane(f64x2.pmax(highs, v128.shuffle<f64>(highs, highs, 1, 0)), 0);
  if (!(least < greatest)) return 0;

  const threshold = least + (<f64>nextBits() / 1073741824) * (greatest - least);
  // The side without the zeros is the one that can be listed for a sparse column.
  const isBelow = <i32>(threshold < 0);
  const side = parts.side;
  let size = 0;
  for (let i = 0; i < stored; i++) {
    // Kept only if on that side; a branch here would be mispredicted half the time.
    side[size] = holders[i];
    size += (<i32>(values[i] > threshold)) ^ isBelow;
  }
  judge(column, threshold, size);
  return 1;
}

function drawDense(count: i32): void {
  const size = end - start;
  const rows = changetype<Vector<i32>>(changetype<usize>(parts.rows) + 4 * start);
  const values = parts.values;
  const gathered = parts.gathered;
  const constantUntil = parts.columnMarks;
  let drawn = 0;
  for (let found = 0; found < count && drawn < width; drawn++) {
    const column = nextColumn(drawn);
    // Nodes come in the order of their rows, so this one lies within a node in which the column was constant.
    if (start < constantUntil[column]) continue;
    for (let i = 0, stride = width; i < size; i++) gathered[i] = values[rows[i] * stride + column];
    if (cut(column, rows, size)) found++;
    else constantUntil[column] = end;
  }
  work += 2 * <f64>size * drawn;
}

function trySparse(column: i32): i32 {
  const holders = parts.holders;
  const gathered = parts.gathered;
  const first = parts.columnStarts[column];
  const last = parts.columnStarts[column + 1];
  let stored = 0;
  work += parts.columnLengths[column];
  // A small node looks a long column up in its own rows. That changes their order, and so would round weights otherwise.
  if (!isWeighted && end - start < (last - first) >> 3) {
    const indices = parts.columnIndices;
    for (let i = start; i < end; i++) {
      const row = parts.rows[i];
      let at = parts.rowStarts[row];
      let length = parts.rowStarts[row + 1] - at;
      for (; length > 1; length -= length >> 1)
        at += (length >> 1) & -(<i32>(indices[at + (length >> 1)] <= column));
      holders[stored] = row;
      gathered[stored] = parts.values[at];
      stored += length & (<i32>(indices[at] === column));
    }
  } else {
    const rows = parts.columnRows;
    const values = parts.columnValues;
    const nodeOfRow = parts.rowMarks;
    for (let at = first, own = node; at < last; at++) {
      const row = rows[at];
      holders[stored] = row;
      gathered[stored] = values[at];
      stored += <i32>(nodeOfRow[row] === own);
    }
  }
  return cut(column, holders, stored);
}

/** A column that is all zeros in the node counts as drawn, so small nodes choose among few, as in scikit-learn. */
function drawSparse(count: i32): void {
  const size = end - start;
  const rows = parts.rows;
  const rowStarts = parts.rowStarts;
  const indices = parts.columnIndices;
  const nodeOfColumn = parts.columnMarks;
  node++;
  for (let i = start; i < end; i++) parts.rowMarks[rows[i]] = node;
  // In a small node it is quicker to note which columns have values than to read each that is drawn.
  const isSmall = <f64>size * width < <f64>count * height;
  for (let i = start; isSmall && i < end; i++)
    for (let at = rowStarts[rows[i]], last = rowStarts[rows[i] + 1]; at < last; at++)
      nodeOfColumn[indices[at]] = node;
  work += <f64>size + count + (isSmall ? (size * valueCount) / height : 0);

  let found = 0;
  for (let drawn = 0; drawn < min(count, width); drawn++) {
    const column = nextColumn(drawn);
    if (!isSmall || nodeOfColumn[column] === node) found += trySparse(column);
  }
  // Among thousands of terms, a few measurements would hardly ever be drawn. They get the draws that they would alone.
  for (let drawn = 0; drawn < count * sqrt(<f64>measuredCount / width); drawn++)
    found += trySparse(parts.measured[below(measuredCount)]);
  for (let tries = 0; found === 0 && tries < count; tries++) {
    const row = rows[start + below(size)];
    const at = rowStarts[row] + below(rowStarts[row + 1] - rowStarts[row]);
    if (at < rowStarts[row + 1]) found = trySparse(indices[at]);
  }
}

function findSplit(cutCount: i32): bool {
  const inNode = parts.inNode;
  const labels = parts.nodeLabels;
  const labelCount = countLabels(parts.rows, start, end, inNode, labels);
  nodeWeight = counted;
  nodeSquares = 0;
  let isPure = true;
  for (let i = 0; i < labelCount; i++) {
    nodeSquares += inNode[labels[i]] * inNode[labels[i]];
    if (inNode[labels[i]] !== nodeWeight) isPure = false;
  }

  bestScore = -Infinity;
  if (!isPure && valueCount < 0) drawDense(cutCount);
  else if (!isPure) drawSparse(cutCount);
  for (let i = 0; i < labelCount; i++) inNode[labels[i]] = 0;
  return bestScore > -Infinity;
}

/** Moves the rows at or below the best cut's threshold to the front, and gives the place of the first above. */
function partition(): i32 {
  const rows = parts.rows;
  const side = parts.bestSide;
  const isOnSide = parts.isOnSide;
  const markOfLower = <i32>(bestThreshold < 0);
  for (let i = 0; i < bestSideSize; i++) isOnSide[side[i]] = 1;
  let middle = start;
  for (let i = start; i < end; i++) {
    const row = rows[i];
    const isLower = <i32>(<i32>isOnSide[row] === markOfLower);
    // An upper row changes places with itself, which spares a branch.
    const place = i + ((middle - i) & -isLower);
    rows[i] = rows[place];
    rows[place] = row;
    isOnSide[row] = 0;
    middle += isLower;
  }
  return middle;
}

/** Grows a tree on the first `size` of `rows`, which it reorders, and gives the number of its splits. */
export function growRandomTree(size: i32, cutCount: i32, leastToSplit: i32): i32 {
  // The end of each node that waits, and where its parent names it. It starts where the last leaf ended.
  const pending = parts.pending;
  let splits = 0;
  let leaves = 0;
  if (valueCount < 0) memory.fill(changetype<usize>(parts.columnMarks), 0, 4 * width);
  start = 0;
  pending[0] = size;
  pending[1] = -1;
  for (let top = 0; top >= 0;) {
    end = pending[top];
    const slot = pending[top + 1];
    const isSplit = end - start >= leastToSplit && findSplit(cutCount);
    if (slot >= 0) parts.children[slot] = isSplit ? splits : ~leaves;
    if (isSplit) {
      pending[top + 1] = 2 * splits + 1;
      top += 2;
      pending[top] = partition();
      pending[top + 1] = 2 * splits;
      parts.columns[splits] = bestColumn;
      parts.thresholds[splits++] = bestThreshold;
    } else {
      parts.leafStarts[leaves++] = start;
      start = end;
      top -= 2;
    }
  }
  parts.leafStarts[leaves] = size;
  parts.work[0] = work;
  return splits;
}
