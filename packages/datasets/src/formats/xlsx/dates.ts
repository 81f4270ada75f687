// A workbook stores a date as a count of days, and only the cell's number format shows that it is one.

export type TimeKind = 'date' | 'time' | 'duration';

const DAY = 86_400_000;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const AFTER_LAST_DAY = Date.UTC(10_000, 0, 1);

/** The formats that a workbook need not spell out, with those of East Asia and Thailand (ECMA-376 part 1, 18.8.30). */
const BUILT_IN: readonly [first: number, last: number, kind: TimeKind][] = [
  [14, 17, 'date'],
  [18, 21, 'time'],
  [22, 22, 'date'],
  [27, 31, 'date'],
  [32, 35, 'time'],
  [36, 36, 'date'],
  [45, 45, 'time'],
  [46, 46, 'duration'],
  [47, 47, 'time'],
  [50, 58, 'date'],
  [71, 74, 'date'],
  [75, 76, 'time'],
  [77, 77, 'date'],
  [78, 78, 'time'],
  [79, 79, 'duration'],
  [80, 80, 'time'],
  [81, 81, 'date'],
];

/** Undefined for a format of plain numbers. `code` is the workbook's own spelling of it, if it has one. */
export function timeKindOf(id: number, code?: string): TimeKind | undefined {
  if (code === undefined) return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
  const [section] = code
    .toLowerCase()
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^[\]]*\]/g, '')
    .split(';');
  if (section.includes('[')) return 'duration';
  const fields = section.replace(/am\/pm|a\/p|(?<=s)[.,]0+/g, '');
  // Digits, or letters that are no part of a date, make it a number with a unit, as in `0.0 m`.
  if (/[0#?]/.test(fields) || /[cfi-lno-ru-x]/.test(fields)) return undefined;
  if (/[yd]|mmm|aaa/.test(fields)) return 'date';
  return /[hs]/.test(fields) ? 'time' : /[me]/.test(fields) ? 'date' : undefined;
}

const isoText = (time: number): string => new Date(time).toISOString().replace('T00:00:00.000Z', '');

/** As `10:30:00`, with the milliseconds if there are any. */
const clockText = (time: number): string => new Date(time).toISOString().slice(11, -1).replace('.000', '');

/**
 * ISO text for a date or a time of day. A duration stays its number of days, as does a count that is no date in
 * the years up to 9999.
 */
export function timeOf(days: number, kind: TimeKind, is1904: boolean): string | number {
  const elapsed = Math.round(days * DAY);
  if (kind === 'duration' || (days < 0 && (kind === 'time' || is1904))) return days;
  // Midnight at the end of a day is 1, and a shift may end after it.
  if (kind === 'time' ? days < 2 : days > 0 && days < 1 && !is1904) return clockText(elapsed);
  // Excel counts a 29 February 1900, which never was.
  const time = is1904 ? EPOCH_1904 + elapsed : EPOCH_1900 + elapsed + (days > 0 && days < 60 ? DAY : 0);
  return Math.abs(time) < AFTER_LAST_DAY ? isoText(time) : days;
}

/** For a cell that holds its date as ISO text, as in strict workbooks. Undefined if it is none. */
export function timeOfIso(text: string, kind: TimeKind | undefined): string | number | undefined {
  const span = /^(-?)P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$/.exec(text);
  if (span) {
    const [days, hours, minutes, seconds] = span.slice(2).map((part) => Number(part || 0));
    const total = (span[1] ? -1 : 1) * (days + (3600 * hours + 60 * minutes + seconds) / 86_400);
    return Number.isFinite(total) ? total : undefined;
  }
  const dated = /^T?\d\d:/.test(text) ? `1899-12-30T${text.replace('T', '')}` : text;
  // Without a zone, JavaScript would take the time as local.
  const time = Date.parse(/T[\d:.]+$/.test(dated) ? `${dated}Z` : dated);
  if (Number.isNaN(time)) return undefined;
  const days = (time - EPOCH_1900) / DAY;
  if (kind === 'duration') return days;
  return days >= 0 && days < (kind === 'time' ? 2 : 1) ? clockText(time) : isoText(time);
}
