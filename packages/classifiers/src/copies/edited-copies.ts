// Copies with a few words or cells changed. MinHash brings rows that share most of their tokens under one key, so
// that few pairs are compared.
import type { Matrix } from '@ortholearn/linalg';
import { Links, MOST_NEAR_COPIES, tightClusters } from './clusters.ts';
import { TOKEN_SLOTS, type Tokens, slotOf, tokensOf } from './tokens.ts';

/** Rows that share half of their tokens get a common key four times in five, and those that share 70% nearly always. */
const DRAWS = 12;
/** Rows with a common key are compared only if so many of their draws start with the same token. */
const LEAST_AGREED = 5;
/** The share of a row's weight that a copy may lack. */
const MOST_EDITED = 0.3;
const MOST_LOOSE = 0.5;

/** For each row and draw: the first token that was drawn, and a key made of the first three. */
interface Signatures {
  firsts: Int32Array;
  keys: Int32Array;
}

/** The tokens run a race whose luck depends only on the draw, and in which the heavier run faster. */
function drawThree(
  tokens: Int32Array,
  slowness: Float32Array,
  at: number,
  { firsts, keys }: Signatures,
): void {
  const salt = Math.imul((at % DRAWS) + 1, 0x632be5ab);
  let first = 0;
  let second = 0;
  let third = 0;
  let firstTime = Infinity;
  let secondTime = Infinity;
  let thirdTime = Infinity;
  for (let i = 0; i < tokens.length; i++) {
    const mixed = Math.imul(tokens[i] ^ salt, 0x7feb352d);
    const time = (Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b) >>> 1) * slowness[i];
    if (!(time < thirdTime)) continue;
    third = time < secondTime ? second : tokens[i];
    thirdTime = Math.max(time, secondTime);
    if (time >= secondTime) continue;
    second = time < firstTime ? first : tokens[i];
    secondTime = Math.max(time, firstTime);
    if (time >= firstTime) continue;
    first = tokens[i];
    firstTime = time;
  }
  firsts[at] = first;
  keys[at] = Math.imul(first + second + third, 0x9e3779b1);
}

/** Gives a function for the share of two rows' weight that they do not have in common. */
function distanceBy(
  { ofRow, weights, evidence }: Tokens,
  leastEvidence: number,
): (a: number, b: number) => number {
  const marks = new Int32Array(TOKEN_SLOTS);
  let mark = 0;
  return (a, b) => {
    let total = 0;
    let shared = 0;
    let sharedEvidence = 0;
    mark++;
    for (const token of ofRow(a)) {
      marks[slotOf(token)] = mark;
      total += weights[slotOf(token)];
    }
    for (const token of ofRow(b)) {
      const slot = slotOf(token);
      total += weights[slot];
      if (marks[slot] !== mark) continue;
      shared += weights[slot];
      sharedEvidence += evidence[slot];
    }
    // Rows that may be alike by chance are no copies, however little they differ.
    return Math.max(1 - (2 * shared) / total, sharedEvidence < leastEvidence ? 1.01 * MOST_EDITED : 0);
  };
}

/** Links each row to the last one before it with the same key, in each draw. */
function linksByKey(
  rows: readonly number[],
  { firsts, keys }: Signatures,
  distance: (a: number, b: number) => number,
): Links {
  const links = new Links();
  const lastPartners = new Int32Array(keys.length / DRAWS).fill(-1);
  const shift = Math.clz32(rows.length) - 2;
  const lastWithKey = new Int32Array(2 ** (32 - shift));
  for (let draw = 0; draw < DRAWS; draw++) {
    lastWithKey.fill(-1);
    for (const row of rows) {
      const key = keys[row * DRAWS + draw];
      const other = lastWithKey[key >>> shift];
      lastWithKey[key >>> shift] = row;
      if (other < 0 || keys[other * DRAWS + draw] !== key || lastPartners[row] === other) continue;
      let agreed = 0;
      for (let i = 0; i < DRAWS; i++) agreed += Number(firsts[row * DRAWS + i] === firsts[other * DRAWS + i]);
      if (agreed < LEAST_AGREED) continue;
      lastPartners[row] = other;
      links.add(row, other, distance(row, other));
    }
  }
  return links;
}

/** The sets of `rows` that share most of their tokens, and far more than with any other row. */
export function editedCopies(views: readonly Matrix[], rows: readonly number[]): number[][] {
  const tokens = tokensOf(views, rows);
  // Of a hundred such data sets, one would have a pair of rows that share so much by chance.
  const leastEvidence = 2 * Math.log10(rows.length) + 2;
  const [firsts, keys] = [0, 1].map(() => new Int32Array(views[0].rows * DRAWS));
  const signatures = { firsts, keys };
  const slowness = new Float32Array(tokens.mostOfRow);
  const telling = rows.filter((row) => {
    const own = tokens.ofRow(row);
    let evidence = 0;
    for (let i = 0; i < own.length; i++) {
      evidence += tokens.evidence[slotOf(own[i])];
      slowness[i] = 1 / tokens.weights[slotOf(own[i])];
    }
    if (evidence < leastEvidence) return false;
    for (let draw = 0; draw < DRAWS; draw++) drawThree(own, slowness, row * DRAWS + draw, signatures);
    return true;
  });
  const links = linksByKey(telling, signatures, distanceBy(tokens, leastEvidence));
  return tightClusters(views[0].rows, links, {
    mostRows: MOST_NEAR_COPIES,
    mostLoose: MOST_LOOSE,
    farthest: 1,
  })
    .filter(({ link }) => links.lengths[link] <= MOST_EDITED)
    .map((cluster) => cluster.rows);
}
