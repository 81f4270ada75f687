// What parts the items of a column's bare text. `oak pine` is two tags and `science fiction` one, and only the
// whole column shows which.
import { show } from '@ortholearn/core';
import { ambiguousFile, setting, showSome } from '../messages.ts';
import { placeOfColumn } from '../table/table.ts';
import { type Cell, isStoredList, fold, numberOf } from '../table/words.ts';
import type { ListCells } from './list-cells.ts';
import { isNoItem } from './parse-list.ts';
import { splitBare } from './split-items.ts';

/** Wherever one of these stands, it is taken to part items. */
export const PLAIN_SEPARATORS = [';', '|', ','];
export const RARER_SEPARATORS = ['；', '，', '、', '\t', '·', '•'];
/** These also stand within names, so they part items only where the column shows it. */
export const DOUBTFUL_SEPARATORS = ['/', '+', '&', ' and ', ' - ', ' ', '#'];
/** These are nearly always part of a name, and are only pointed out. */
const JOINING_MARKS = ['-', '_', ':', '.'];
/** With fewer, real tags may each come once. */
const FEWEST_VALUES = 10;

export const separatorSetting = (separator: string): string => setting('tagSeparator', show(separator));

interface Separation {
  readonly separator: string;
  /** Says what was decided, where another reading was plausible. */
  readonly note?: string;
}

export function bareTextsOf({ parsed }: ListCells): string[] {
  const texts = new Set<string>();
  for (const { pieces } of parsed.values())
    for (const { text, isQuoted } of pieces) if (!isQuoted) texts.add(text);
  return [...texts];
}

/** How the parts of some different texts recur. */
function recurrenceOf(texts: readonly string[], separator: string) {
  const byText = new Map(texts.map((text) => [fold(text), splitBare(text, separator).map(fold)]));
  const lists = [...byText.values()];
  const several = lists.filter((parts) => parts.length > 1);
  const alone = new Set(lists.filter((parts) => parts.length === 1).flat());
  const joined = new Set(several.flat());
  const leading = new Set(several.flatMap((parts) => parts.slice(0, -1)));
  return {
    lists: lists.length,
    parts: new Set([...alone, ...joined]).size,
    uses: lists.reduce((total, parts) => total + parts.length, 0),
    shareAlone: [...joined].filter((part) => alone.has(part)).length / (joined.size || 1),
    // A word in a name keeps its side, as `very` does in `very good`. An item comes before some and after others.
    isMobile: several.some((parts) => parts.slice(1).some((part) => leading.has(part))),
  };
}

/** Whether the texts are combinations of fewer items: those also stand alone, or move about and are outnumbered. */
export function areCombinations(texts: readonly string[], separator: string): boolean {
  if (!texts.some((text) => text.includes(separator))) return false;
  // doccano writes # between two names. At the start or the end of a word, it belongs to a hashtag or to C#.
  if (separator === '#' && texts.some((text) => /(?:^|\s)#|#(?:$|\s)/.test(text))) return false;
  const { lists, parts, shareAlone, isMobile } = recurrenceOf(texts, separator);
  return shareAlone >= 0.75 || (isMobile && lists > parts);
}

/** Of the separators under which the texts are combinations, the one that needs the fewest items. */
function likeliestOf(separators: readonly string[], texts: readonly string[]): string | undefined {
  const fitting = separators.filter((separator) => areCombinations(texts, separator));
  const items = fitting.map((separator) => recurrenceOf(texts, separator).parts);
  return fitting.at(items.indexOf(Math.min(...items)));
}

/** Numbers, hashtags and fastText's labels have no spaces in them. */
const isOneWord = (word: string): boolean =>
  !Number.isNaN(numberOf(word)) || isNoItem(word) || /^(?:#|__label__)./.test(word);

function doubtfulSeparation(lists: ListCells, texts: readonly string[]): Separation | undefined {
  const { table, column, cells, parsed } = lists;
  const exampleOf = (separator: string): string | undefined =>
    texts.find(
      (text) => text.includes(separator) && !text.includes('\n') && splitBare(text, separator).length > 1,
    );
  const parted = (separator: string): Separation => ({
    separator,
    note:
      `${show(exampleOf(separator))} is read as ${showSome(splitBare(exampleOf(separator) ?? '', separator))}. ` +
      `If it is one name, set ${separatorSetting(';')}.`,
  });
  // Where line ends part the items, nothing else need do so.
  const areWords = texts.every((text) => splitBare(text, ' ').every(isOneWord));
  const lines = texts.flatMap((text) => text.split('\n'));
  if (!areWords && lines.length > texts.length && !areCombinations(lines, ' ')) return undefined;
  const separator = areWords ? ' ' : likeliestOf(DOUBTFUL_SEPARATORS, texts);
  if (separator !== undefined && exampleOf(separator) !== undefined) return parted(separator);
  if (separator !== undefined && texts.some((text) => text.includes(separator))) return { separator };

  const example = exampleOf(' ');
  if (example === undefined) return undefined;
  const { lists: values, parts, uses, isMobile } = recurrenceOf(texts, ' ');
  const filled = cells.filter((cell) => parsed.has(cell)).length;
  if (values >= FEWEST_VALUES && 2 * values > filled && isMobile && uses >= 1.25 * parts) {
    throw ambiguousFile(
      placeOfColumn(table, column),
      `it has ${values} different values in ${filled} rows, such as ${show(example)}. ` +
        `Set ${separatorSetting(' ')} if spaces part its items, or ${separatorSetting(';')} if each value is one name.`,
    );
  }
  return {
    separator: PLAIN_SEPARATORS[0],
    note: `${show(example)} is read as one name. If spaces part the items, set ${separatorSetting(' ')}.`,
  };
}

export function detectSeparator(lists: ListCells): Separation {
  const texts = bareTextsOf(lists);
  const isIn = (among: readonly Cell[]) => (separator: string) =>
    among.some((text) => String(text).includes(separator));
  const outsideBrackets = texts.map((text) => text.replace(/\([^()]*\)/g, ''));
  const used = PLAIN_SEPARATORS.filter(isIn(outsideBrackets));
  const areLists = [...lists.parsed.values()].every(({ form }) => form === 'list');
  if (used.length > 1 && !(areLists && used.includes(','))) {
    throw ambiguousFile(
      placeOfColumn(lists.table, lists.column),
      `its items could be separated by any of ${showSome(used)}. Set ${setting('tagSeparator', 'CHARACTER')}.`,
    );
  }
  // What stands between quoted items is the separator too, though there is nothing left for it to part.
  const printed = [...lists.parsed].flatMap(([cell, { pieces }]) =>
    pieces.length > 1 && !isStoredList(cell) ? String(cell).replace(/"[^"]*"|'[^']*'/g, '') : [],
  );
  const separator = used.at(-1) ?? PLAIN_SEPARATORS.find(isIn(printed)) ?? RARER_SEPARATORS.find(isIn(texts));
  if (separator !== undefined) return { separator };
  return doubtfulSeparation(lists, texts) ?? { separator: PLAIN_SEPARATORS[0] };
}

/** A mark that seems still to join several items within these names. */
export function leftoverSeparator(names: readonly string[]): string | undefined {
  const separator = likeliestOf([...DOUBTFUL_SEPARATORS, ...JOINING_MARKS], names);
  return separator !== undefined && names.length >= 1.5 * recurrenceOf(names, separator).parts
    ? separator
    : undefined;
}
