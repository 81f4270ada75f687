// Which encoding a file without a byte-order mark is in. Bytes are matched as Latin-1 text, a character for each.
import { show } from '@ortholearn/core';
import { setting, showSome } from '@ortholearn/tables';
import { decoderFor } from './encodings.ts';
import { library } from './library.ts';

const SEQUENCE = String.raw`(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})[\x80-\xbf]`;
const RUN = /[\x80-\xff]+/g;
const UTF8_RUN = new RegExp(`^(?:${SEQUENCE})+$`);
/** No other encoding keeps to UTF-8's rules for this long by chance. */
const UTF8_STRETCH = new RegExp(`(?:${SEQUENCE}){6}`);
/** The last letter of a word and the punctuation after it, as `É’` and `é…”` in Windows-1252, are valid UTF-8 too. */
const LOOKALIKE = /^[A-Za-z](?:[\xc6-\xdf].|[\xe0\xe8\xe9][\x85\x91-\x97\xa0\xbb]{2})$/;
/** The second byte of a Chinese or Japanese character may be one of ASCII's from `@` on. */
const WORD = /[@-~\x80-\xff]+/g;

const ENOUGH_UTF8_RUNS = 100;
const ENOUGH_OTHER_RUNS = 2000;
/** How far the runs that are not UTF-8 must outnumber those that are, for the latter to be chance. */
const CHANCE_RATIO = 10;
const SAMPLED_WORDS = 2000;
const SURE_CONFIDENCE = 0.2;

/** A reading loses confidence for its rare characters: with a tenth of them, it keeps a quarter. */
const RARE_PENALTY = 30;
/** Any bytes can be read as an alphabet, but then give symbols, and capitals within words. */
const JUMBLE = /[\p{So}\p{Sm}µ]|(?![a-z])\p{Ll}\p{Lu}/gu;

/**
 * The usual encodings of other scripts than Latin, by the detector's names. `common` matches the two bytes of the
 * punctuation and of the characters that an East Asian standard puts first, as the ones in daily use.
 */
const OTHER_SCRIPTS: readonly { name: string; detected: readonly string[]; common?: RegExp }[] = [
  { name: 'gb18030', detected: ['GB18030'], common: /[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]/ },
  { name: 'big5', detected: ['Big5'], common: /[\xa1-\xc6]./ },
  { name: 'shift_jis', detected: ['CP932', 'SHIFT_JIS'], common: /[\x81-\x83\x88-\x98]./ },
  { name: 'euc-jp', detected: ['EUC-JP'], common: /[\xa1-\xa5\xb0-\xcf][\xa1-\xfe]/ },
  { name: 'euc-kr', detected: ['CP949', 'EUC-KR'], common: /[\xa1-\xa4\xb0-\xc8][\xa1-\xfe]/ },
  { name: 'windows-1251', detected: ['Windows-1251'] },
  { name: 'koi8-r', detected: ['KOI8-R'] },
  { name: 'ibm866', detected: ['IBM866'] },
  { name: 'windows-1253', detected: ['Windows-1253'] },
  { name: 'windows-1255', detected: ['Windows-1255'] },
  { name: 'windows-1256', detected: ['Windows-1256'] },
  { name: 'windows-874', detected: ['CP874', 'TIS-620'] },
];

export const WESTERN = 'windows-1252';

export interface Guess {
  readonly encoding: string;
  readonly note: string;
}

/** Where the first run of bytes outside ASCII starts that is UTF-8, or that is not. */
export function firstRun(text: string, isUtf8: boolean): number {
  for (const { 0: run, index } of text.matchAll(RUN)) if (UTF8_RUN.test(run) === isUtf8) return index;
  return 0;
}

/** Counts the runs of bytes outside ASCII that speak for UTF-8, and those that speak against it. */
export class Evidence {
  #utf8 = 0;
  #other = 0;
  /** For each different run, whether it is UTF-8. */
  readonly #distinct = new Map<string, boolean>();

  add(text: string): this {
    for (const { 0: run, index } of text.matchAll(RUN)) {
      const isValid = UTF8_RUN.test(run);
      if (isValid && LOOKALIKE.test(text.charAt(index - 1) + run)) continue;
      const isUtf8 = isValid || UTF8_STRETCH.test(run);
      if (isUtf8) this.#utf8++;
      else this.#other++;
      if (this.#distinct.size < SAMPLED_WORDS) this.#distinct.set(run, isUtf8);
    }
    return this;
  }

  get isEnough(): boolean {
    return this.#other === 0 ? this.#utf8 >= ENOUGH_UTF8_RUNS : this.#utf8 + this.#other >= ENOUGH_OTHER_RUNS;
  }

  /** Whether there is more UTF-8 than Windows-1252 would show by chance. */
  get hasUtf8(): boolean {
    return this.#utf8 > 0 && this.#other <= CHANCE_RATIO * this.#utf8;
  }

  /** Of the short words in a Chinese or Russian code page, many are UTF-8 by chance, but not most. */
  get isMostlyUtf8(): boolean {
    return 2 * [...this.#distinct.values()].filter(Boolean).length >= this.#distinct.size;
  }
}

const outsideAscii = (text: string): number => text.replace(/[^\x80-\xff]/g, '').length;

function wordsOutsideAscii(text: string): string[] {
  const words = new Set<string>();
  for (const [word] of text.matchAll(WORD)) {
    if (/[\x80-\xff]/.test(word) && words.add(word).size === SAMPLED_WORDS) break;
  }
  return [...words];
}

/** The encodings of other scripts that can read the words, the likeliest first. */
async function candidatesFor(words: readonly string[]) {
  const { detectAll } = await library('jschardet', () => import('jschardet'));
  const sample = `${words.join(' ')} `;
  const [bytes, pairs] = [Buffer.from(sample, 'latin1'), sample.match(/[\x80-\xff]./g) ?? []];
  const candidates = [];
  for (const { encoding, confidence } of detectAll(bytes, { minimumThreshold: 0 })) {
    const known = OTHER_SCRIPTS.find(({ detected }) => detected.includes(encoding ?? ''));
    if (!known) continue;
    const { name, common } = known;
    const text = (await decoderFor(name)).write(bytes);
    const rare = common ? pairs.filter((pair) => !common.test(pair)) : (text.match(JUMBLE) ?? []);
    candidates.push({
      name,
      text,
      confidence: confidence / (1 + (RARE_PENALTY * rare.length) / text.length),
    });
  }
  return candidates.sort((a, b) => b.confidence - a.confidence);
}

const advice = (names: readonly string[]): string =>
  `If that is wrong, set ${setting('encoding', 'NAME')}, such as ${showSome([...new Set(names)].slice(0, 3))}.`;

/**
 * For text that is not all UTF-8. Undefined if it is UTF-8 with faults, or a mix that any one reading would garble.
 * The detector is asked only where whole words lie outside ASCII, since a few accents mislead it.
 */
export async function guessEncoding(text: string, evidence: Evidence): Promise<Guess | undefined> {
  const words = wordsOutsideAscii(text);
  const shareIn = (parts: readonly string[]): number =>
    outsideAscii(parts.join('')) / outsideAscii(words.join(''));
  const unaccented = words.filter((word) => outsideAscii(word) >= Math.max(2, word.length / 2));
  const candidates = shareIn(unaccented) >= 1 / 2 && !evidence.isMostlyUtf8 ? await candidatesFor(words) : [];
  const names = candidates.map(({ name }) => name);
  // Western text has next to no runs as long as two Chinese characters or four Russian letters.
  const longRuns = words.flatMap((word) => word.match(/[\x80-\xff]{4,}/g) ?? []);
  const hasLongRuns = shareIn(longRuns.filter((run) => new Set(run).size > 2)) >= 1 / 3;
  const best = candidates.at(0);
  if (best && (hasLongRuns || best.confidence >= SURE_CONFIDENCE)) {
    const others = names.filter((name) => name !== best.name);
    const usual = ['gb18030', 'big5', 'euc-kr'].filter((name) => name !== best.name);
    const reading = `not UTF-8, so read as ${best.name}, which gives ${show(best.text.slice(0, 20).trim())}.`;
    return { encoding: best.name, note: `${reading} ${advice(others.length > 0 ? others : usual)}` };
  }
  if (evidence.hasUtf8) return undefined;
  return {
    encoding: WESTERN,
    note: `not UTF-8, so read as Windows-1252. ${advice(best ? names : ['windows-1250', 'macintosh'])}`,
  };
}
