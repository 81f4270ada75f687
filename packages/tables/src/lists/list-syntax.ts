// The grammar of a list as programs print it: brackets, quoted and bare items, calls such as `c(…)`, and objects.

/** A quoted item, or bare text that may hold several. Only the whole column shows where bare text divides. */
export interface Piece {
  readonly text: string;
  readonly isQuoted: boolean;
}

export interface Group {
  readonly nodes: ListNode[];
  /** What it starts with: a bracket, or a function's name. */
  readonly opening: string;
}

export interface Mapping {
  readonly entries: [key: string, value: ListNode | undefined][];
}

export type ListNode = Piece | Group | Mapping;

export const isPiece = (node: ListNode | undefined): node is Piece => node !== undefined && 'text' in node;

/** Its message completes "it is not a whole list: …". */
export class BrokenList extends Error {}

const CLOSING_BRACKETS: Record<string, string> = { '[': ']', '(': ')', '{': '}' };
const CLOSING_QUOTES: Record<string, string> = { "'": "'", '"': '"', '‘': '’', '“': '”', '„': '“', '«': '»' };
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const MOST_DEPTH = 16;

/** What Python, NumPy, PyTorch, R, SQL, Scala, Julia and Node write before a list's bracket. */
const FUNCTION =
  /(?:np|numpy|torch|tf|pd)\.\w+|c|list|set|frozenset|tuple|array|tensor|dict_keys|dict_values|Index|ARRAY(?:<\w+>)? ?|JSON_ARRAY|List|Set|Seq|(?:Dense)?Vector|(?:Wrapped|Float\d\d|U?[Ii]nt\d\d?)?Array(?:Buffer|Seq)?|String|Any|Float\d\d/
    .source;
const OPENING = new RegExp(`(?:(${FUNCTION})(?:\\(\\d+\\) (?=[[{]))?)?([[({])`, 'y');
/** With Python's prefix for bytes or Unicode, or R's name for the item. */
const QUOTE = /(?:[\w.]{1,64} = )?([ubN]?)(['"‘“„«])/y;
const KEY =
  /\s*(?:"([^"]*)"\s*(?::|=>)|u?'([^']*)'\s*(?::|=>)|([A-Za-z_]\w*)(?:=|:(?=[\s'"]))|(\d+):(?=\s))\s*/y;
const SPACE = /\s*/y;
const BETWEEN_ITEMS = /[\s,;|]*/y;
const CAST = /::[a-z ]+(?:\[\])?/iy;
const BEFORE_NUMPY_QUOTE = /(?:nan|None|[-+.\d]+)(?= +['"])/y;

export class ListScanner {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  /** The nodes up to a closing bracket or, without one, up to the end. */
  sequence(opening = '', depth = 0): ListNode[] {
    if (depth > MOST_DEPTH) throw new BrokenList('it is nested too deeply');
    const nodes: ListNode[] = [];
    while (!this.#closes(opening)) nodes.push(this.#node(opening, depth, false));
    return nodes;
  }

  #closes(opening: string): boolean {
    this.#take(BETWEEN_ITEMS);
    if (this.#at >= this.#text.length) {
      if (opening) throw new BrokenList(`its ${opening} is never closed`);
      return true;
    }
    if (this.#text[this.#at] !== CLOSING_BRACKETS[opening]) return false;
    this.#at++;
    return true;
  }

  #peek(pattern: RegExp, at = this.#at): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.#text);
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    const match = this.#peek(pattern);
    if (match) this.#at += match[0].length;
    return match;
  }

  #opensNode(at: number): boolean {
    return this.#peek(QUOTE, at) !== null || this.#peek(OPENING, at) !== null;
  }

  #node(opening: string, depth: number, isValue: boolean): ListNode {
    const start = this.#at;
    const node = this.#quoted() ?? this.#group(depth);
    if (node) {
      this.#take(CAST);
      const hasSpace = this.#take(SPACE)?.[0] !== '';
      const next = this.#text.charAt(this.#at);
      const isOver = `,;|${CLOSING_BRACKETS[opening] ?? ''}`.includes(next) || this.#opensNode(this.#at);
      if (isOver || (isPiece(node) && hasSpace && opening !== '')) return node;
      if (isPiece(node)) throw new BrokenList('text follows a closing quote');
      // The brackets were part of a name, as in (500) Days.
      this.#at = start;
    }
    return this.#bare(opening, isValue);
  }

  #group(depth: number): ListNode | undefined {
    const match = this.#take(OPENING);
    if (!match) return undefined;
    const [, name, bracket] = match as (string | undefined)[] as [string, string | undefined, string];
    if (bracket === '{' && this.#peek(KEY)) return this.#mapping(depth + 1);
    const nodes = this.sequence(bracket, depth + 1);
    // In array([1, 2], dtype=int), the rest describes the first argument.
    const isCall = name !== undefined && bracket === '(' && nodes.length > 0;
    const isDescribed =
      nodes.length === 1 || nodes.slice(1).some((each) => isPiece(each) && /^\w+=/.test(each.text));
    if (isCall && !isPiece(nodes[0]) && isDescribed) return nodes[0];
    return { nodes, opening: name ?? bracket };
  }

  #mapping(depth: number): Mapping {
    if (depth > MOST_DEPTH) throw new BrokenList('it is nested too deeply');
    const entries: Mapping['entries'] = [];
    while (!this.#closes('{')) {
      const key = this.#take(KEY);
      if (!key) throw new BrokenList('an object has a value with no key');
      const isEmpty = ',}'.includes(this.#text.charAt(this.#at));
      entries.push([key.slice(1).join(''), isEmpty ? undefined : this.#node('{', depth, true)]);
    }
    return { entries };
  }

  #quoted(): Piece | undefined {
    const match = this.#take(QUOTE);
    if (!match) return undefined;
    const [, prefix, quote] = match;
    const [source, closing] = [this.#text, CLOSING_QUOTES[quote]];
    let text = '';
    while (this.#at < source.length) {
      const character = source[this.#at++];
      const next = source.charAt(this.#at);
      if (character === '\\') text += this.#escaped();
      // SQL doubles a quote. One before a letter is an apostrophe that nobody escaped.
      else if (character === closing && next === closing) text += source[this.#at++];
      else if (character !== closing || /[\p{L}\p{N}]/u.test(next)) text += character;
      else return { text: prefix === 'b' ? fromUtf8(text) : text, isQuoted: true };
    }
    throw new BrokenList('a quote is never closed');
  }

  #escaped(): string {
    const code = this.#take(/x[\da-fA-F]{2}|u[\da-fA-F]{4}|U000[\da-fA-F]{5}/y)?.[0];
    if (code) return String.fromCodePoint(Number.parseInt(code.slice(1), 16));
    const next = this.#text.charAt(this.#at++);
    return ESCAPES[next] ?? ('\\\'"/'.includes(next) ? next : `\\${next}`);
  }

  /** Runs over separators, up to the closing bracket or to an item that is not bare. */
  #bare(opening: string, isValue: boolean): Piece {
    const [source, start] = [this.#text, this.#at];
    if (opening && this.#take(BEFORE_NUMPY_QUOTE))
      return { text: source.slice(start, this.#at), isQuoted: false };
    for (let open = 0; this.#at < source.length; this.#at++) {
      const character = source[this.#at];
      if (character === opening) open++;
      else if (character === CLOSING_BRACKETS[opening] && open-- === 0) break;
      else if (open === 0 && ',;|\n'.includes(character)) {
        if (isValue && character === ',') break;
        const gap = (this.#peek(BETWEEN_ITEMS) as RegExpExecArray)[0].length;
        if (this.#opensNode(this.#at + gap)) break;
        this.#at += gap - 1;
      }
    }
    return { text: source.slice(start, this.#at).trim(), isQuoted: false };
  }
}

/** Python prints the bytes of UTF-8 text one by one. */
function fromUtf8(bytes: string): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}

/** Whether text that fails to parse was meant as a list. A parenthesis or a quote alone may start any text. */
export function opensAsList(text: string): boolean {
  OPENING.lastIndex = 0;
  const match = OPENING.exec(text);
  return match !== null && (match[0] !== '(' || /^\(\s*['"]/.test(text));
}
