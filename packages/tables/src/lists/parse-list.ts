// One cell's text to the pieces of the list that it prints, for labels and features alike.
import { isStoredList, listOrText, truthOf } from '../table/words.ts';
import { nameKeyAmong } from './item-names.ts';
import {
  BrokenList,
  type ListNode,
  ListScanner,
  type Mapping,
  type Piece,
  isPiece,
  opensAsList,
} from './list-syntax.ts';

export interface ParsedCell {
  /** 'enclosed' is text such as `(none)` or `{oak}`, which is a list only if the rest of its column is. */
  readonly form: 'list' | 'enclosed' | 'bare';
  readonly pieces: readonly Piece[];
}

const EMPTY_IN_R = /^(?:character|integer|numeric|logical|factor)\(0\)$/;
/** R starts each printed line with the position of its first item. */
const POSITION_IN_R = /^ *\[\d+\] /gm;
const ELLIPSIS = /(?:^|[\s,])(?:\.\.\.|…)(?:[\s,]|$)/;
export const NAMELESS = 'an object in it has no name, and is not of 0s and 1s';
const NO_ITEM = /^(?:None|NULL|null|nan|NaN|NA)$/;

/** Embeddings are most of the text that is parsed, and need no scanner. */
const isPlainVector = (text: string): boolean => /^\[[-+.\d\s,eE]*\]$/.test(text) && !text.includes('...');

export const bare = (text: string): Piece => ({ text, isQuoted: false });
const whole = (text: string): Piece => ({ text, isQuoted: true });

/** Whether a bare item within brackets stands for no value. */
export const isNoItem = (text: string): boolean => NO_ITEM.test(text);

function piecesOfMapping({ entries }: Mapping): Piece[] {
  const values = new Map(entries.flatMap(([key, value]) => (isPiece(value) ? [[key, value] as const] : [])));
  const pairs = [...values];
  const isFlat = values.size === entries.length;
  if (
    isFlat &&
    !values.has('id') &&
    pairs.every(([, { text, isQuoted }]) => !isQuoted && truthOf(text) !== undefined)
  )
    return pairs.filter(([, { text }]) => truthOf(text) === 1).map(([key]) => whole(key));
  const filled = pairs.filter(([, { text, isQuoted }]) => isQuoted || !isNoItem(text));
  const nameKey = nameKeyAmong(
    filled.map(([key]) => key),
    true,
  );
  if (nameKey !== undefined) return [whole((values.get(nameKey) as Piece).text)];
  // Names by their codes, as in {"/m/07s9rl0": "Drama"}.
  if (isFlat && pairs.every(([key, { isQuoted }]) => isQuoted && /[\d/]/.test(key)))
    return [...values.values()];
  const [[, only], ...others] = entries;
  if (only && 'nodes' in only && others.length === 0) return piecesOf(only.nodes);
  throw new BrokenList(NAMELESS);
}

/** A list within a list must be its only item, or hold one item itself. */
function piecesOf(nodes: readonly ListNode[]): Piece[] {
  return nodes.flatMap((node) => {
    if (isPiece(node)) return node;
    if ('entries' in node) return piecesOfMapping(node);
    const inner = piecesOf(node.nodes);
    if (nodes.length === 1) return inner;
    if (node.opening === '(' && inner.length === 1 && !inner[0].isQuoted && !inner[0].text.includes(','))
      return whole(`(${inner[0].text})`);
    if (inner.length > 1 || inner.some(({ text, isQuoted }) => !isQuoted && /[,\n]|\d\s+[-\d]/.test(text)))
      throw new BrokenList('it holds lists within the list');
    return inner;
  });
}

/** Stack Exchange's `<oak><pine>`, also as its XML dumps escape it. */
function inAngleBrackets(text: string): ParsedCell | undefined {
  const plain = text.startsWith('&lt;') ? text.replaceAll('&lt;', '<').replaceAll('&gt;', '>') : text;
  if (!plain.startsWith('<') || !plain.endsWith('>')) return undefined;
  const names = plain.slice(1, -1).split(/>[\s,]*</);
  if (names.some((name) => /[<>]/.test(name))) return undefined;
  return names.length > 1
    ? { form: 'list', pieces: names.map(whole) }
    : { form: 'enclosed', pieces: names.map(names[0].includes(',') ? bare : whole) };
}

function parseNodes(text: string): ParsedCell {
  const nodes = new ListScanner(text).sequence();
  const [first] = nodes;
  if (nodes.every(isPiece)) {
    // A list that was quoted once more, as SQL's literals are.
    if (nodes.length === 1 && nodes[0].isQuoted && /^[[{].*[\]}]$/s.test(nodes[0].text))
      return parseList(nodes[0].text);
    return { form: 'bare', pieces: nodes.some(({ isQuoted }) => isQuoted) ? nodes : [bare(text)] };
  }
  const isParenthesised = 'opening' in first && first.opening === '(';
  if (nodes.some(isPiece) || (nodes.length > 1 && isParenthesised))
    return { form: 'bare', pieces: [bare(text)] };

  const pieces = piecesOf(nodes);
  if (pieces.some((piece) => !piece.isQuoted && ELLIPSIS.test(piece.text)))
    throw new BrokenList("it was shortened to '...' when it was printed, so save it again in full");
  const isSure =
    !('opening' in first) ||
    ['[', 'c'].includes(first.opening) ||
    pieces.length === 0 ||
    pieces.some(({ isQuoted }) => isQuoted);
  return { form: isSure ? 'list' : 'enclosed', pieces };
}

/** Throws `BrokenList` for text that starts as a list and is none. */
export function parseList(text: string): ParsedCell {
  if (isStoredList(text)) return { form: 'list', pieces: (listOrText(text) as string[]).map(whole) };
  if (isPlainVector(text))
    return { form: 'list', pieces: text.length > 2 ? [bare(text.slice(1, -1).trim())] : [] };
  if (EMPTY_IN_R.test(text)) return { form: 'list', pieces: [] };
  if (/^\[1\] +(?:"|[-\d.\s]+(?:$|\[))/.test(text)) return parseNodes(`[${text.replace(POSITION_IN_R, '')}]`);
  try {
    return inAngleBrackets(text) ?? parseNodes(text);
  } catch (error) {
    if (!(error instanceof BrokenList) || opensAsList(text)) throw error;
    return { form: 'bare', pieces: [bare(text)] };
  }
}
