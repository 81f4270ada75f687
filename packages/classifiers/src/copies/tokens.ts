// A row as a set of tokens: its terms, and its other cells with their values. Dates are left out, since a copy
// often has its own. A token is a hash, whose first two bits tell its kind.
import { columnInfoOf } from '@ortholearn/core';
import {
  type Matrix,
  SPARSE_FOR_SPEED,
  SparseMatrix,
  isMostlyZero,
  storedRow,
  sum,
} from '@ortholearn/linalg';
import { numberHasher } from './equal-rows.ts';

const [TERM, NUMBER, INDICATOR] = [0, 1, 2];
/** A word gives about 15 terms. A cell counts for less, since a text that is sent again often has new cells beside it. */
const CELL_WEIGHT = 5;
/** Categories and common numbers often go together. So a number shows that rows are copies only from this rarity. */
const RARE_NUMBER = 1.5;
/** Of rows with more cells that are not zero, only some columns are looked at. */
const MOST_CELLS = 64;
const SAMPLED_ROWS = 2000;
/** A bare matrix of this width that is nearly all zeros holds terms. */
const LEAST_VOCABULARY = 500;

const SLOT_BITS = 19;
export const TOKEN_SLOTS = (INDICATOR + 1) << (SLOT_BITS - 2);
/** A few tokens share each slot, which blurs their counts too little to matter. */
export const slotOf = (token: number): number => token >>> (32 - SLOT_BITS);
const tokenOf = (kind: number, hash: number): number => (kind << 30) | (hash >>> 2);

export interface Tokens {
  /** The list is overwritten by the next call. */
  ofRow: (row: number) => Int32Array;
  mostOfRow: number;
  /** By slot: how much a token counts when rows are compared. */
  weights: Float32Array;
  /** By slot: in powers of ten, how unlikely two rows are to share the token by chance. */
  evidence: Float32Array;
}

/** 1 for each column that is a term. Undefined if there is none. */
export function termsOf(matrix: Matrix): Uint8Array | undefined {
  const kinds = columnInfoOf(matrix)?.kinds;
  if (kinds?.includes('term')) return Uint8Array.from(kinds, (kind) => Number(kind === 'term'));
  const isWide = matrix.columns >= LEAST_VOCABULARY && !kinds?.includes('category');
  return isWide && isMostlyZero(matrix, SPARSE_FOR_SPEED)
    ? new Uint8Array(matrix.columns).fill(1)
    : undefined;
}

const storedColumnsOf = (matrix: Matrix, row: number): Int32Array | undefined =>
  matrix instanceof SparseMatrix ? matrix.columnIndices.subarray(matrix.rowStarts[row]) : undefined;

function tokeniser(views: readonly Matrix[], sample: readonly number[], tokens: Int32Array): Tokens['ofRow'] {
  const withNumber = numberHasher();
  const parts = views.map((matrix, view) => {
    const isTerm = termsOf(matrix);
    const isDate = new Uint8Array(matrix.columns);
    for (const column of columnInfoOf(matrix)?.dateColumns ?? []) isDate[column] = 1;
    const cells = sample.slice(0, 20).map((row) => {
      const columns = storedColumnsOf(matrix, row);
      return storedRow(matrix, row).filter((value, i) => value !== 0 && !isTerm?.[columns?.[i] ?? i]).length;
    });
    return { matrix, view, isTerm, isDate, stride: Math.ceil(Math.max(1, ...cells) / MOST_CELLS) };
  });
  return (row) => {
    let count = 0;
    for (const { matrix, view, isTerm, isDate, stride } of parts) {
      const values = storedRow(matrix, row);
      const columns = storedColumnsOf(matrix, row);
      for (let i = 0; i < values.length; i++) {
        // Neither a zero nor a gap is a token.
        if (!values[i]) continue;
        const column = columns ? columns[i] : i;
        const place = Math.imul(column * views.length + view + 1, 0x9e3779b1);
        if (isTerm?.[column]) tokens[count++] = tokenOf(TERM, place);
        else if (column % stride === 0 && !isDate[column])
          tokens[count++] = tokenOf(values[i] === 1 ? INDICATOR : NUMBER, withNumber(place, values[i]));
      }
    }
    return tokens.subarray(0, count);
  };
}

/** How common each token is comes from a sample of the `rows`. */
export function tokensOf(views: readonly Matrix[], rows: readonly number[]): Tokens {
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  const sample = rows.filter((_, i) => i % stride === 0);
  const mostOfRow = sum(views.map(({ columns }) => columns));
  const ofRow = tokeniser(views, sample, new Int32Array(mostOfRow));
  const counts = new Int32Array(TOKEN_SLOTS);
  for (const row of sample) for (const token of ofRow(row)) counts[slotOf(token)]++;

  // A token's rarity is 1 if a tenth of the rows have it, and 2 for a hundredth.
  const rarities = Float32Array.from({ length: sample.length }, (_, count) =>
    Math.log10(sample.length / (count || 1)),
  );
  const leastRarities = [0, Math.min(RARE_NUMBER, rarities[4]), Infinity];
  const [weights, evidence] = [0, 1].map(() => new Float32Array(TOKEN_SLOTS));
  for (let slot = 0; slot < TOKEN_SLOTS; slot++) {
    const kind = slot >>> (SLOT_BITS - 2);
    const rarity = counts[slot] < rarities.length ? rarities[counts[slot]] : 0;
    // What most rows have, such as a form's headings, says little. But a misspelt word must not outweigh the others.
    weights[slot] = Math.min(1, rarity) * (kind === TERM ? 1 : CELL_WEIGHT);
    evidence[slot] = rarity >= leastRarities[kind] ? rarity : 0;
  }
  return { ofRow, mostOfRow, weights, evidence };
}
