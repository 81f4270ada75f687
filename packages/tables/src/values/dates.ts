// One cell's text to a date or a time of day. `Date.parse` guesses, and goes by the machine's time zone.
import { ZONES, isWeekday, monthOf } from './calendar-words.ts';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
/** The order of day, month and year in a date such as 01/02/2024. */
export type DateOrder = (typeof DATE_ORDERS)[number];

export const SECONDS_PER_DAY = 86_400;

export interface WrittenDate {
  /** 'month' is a month of a year, with no day. 'clock' is a time with no date. */
  readonly form: 'day' | 'month' | 'clock';
  /** The date's three numbers, as typed. */
  readonly numerals: readonly string[];
  /** Their order, if the text shows it. */
  readonly order?: DateOrder;
  /** From that day's midnight in UTC. */
  readonly seconds: number;
}

type Day = Omit<WrittenDate, 'seconds'>;

const LONGEST_DATE = 80;
/** A year of two digits lies from 1950 to 2049, as in Windows. */
const FIRST_SHORT_YEAR = 50;

const CLOCK =
  /(上午|下午|午前|午後|오전|오후|\b[ap]m)? ?(?<!\d)(\d{1,3}):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?!\d)(?: ?([ap])\.? ?m\b\.?)?(?: ?([a-z]{1,4})\b)?(?: ?([+-])(\d\d?):?(\d\d)?(?!\d))?(?: utc)?/;
const IN_NUMBERS = /^(\d{1,4})([-/.]) ?(\d\d?)\2 ?(\d{1,4})\.?$/;
const YEAR_AND_MONTH = /^((?:19|20)\d\d)[-/](\d\d)$|^(\d\d?)\/((?:19|20)\d\d)$/;
const EAST_ASIAN =
  /^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日号號일])? ?(?:\(.\)|星期.|[周週].|.曜日|.요일)?$/;
const FILLER = /^(?:st|nd|rd|th|er|of|the|at|de|del|um|a|feira)$/;

/** Lower case and plain digits, with no brackets of a log, no name after a zone's offset, and colons in the time alone. */
function tidied(text: string): string {
  const lower = (
    /[^ -~]/.test(text)
      ? text
          .normalize('NFKD')
          .replace(/[\u0300-\u036f]/g, '')
          .normalize()
      : text
  )
    .toLowerCase()
    .replace(/\s+/g, ' ');
  return lower
    .replace(/(?<=:\d.*\d) ?(?:\([a-z ]+\)|\[[\w/+-]+\])$/, '')
    .replace(/(?<=:\d\d(?:\.\d+)? [+-]\d{4}) [a-z]{3,4}$/, '')
    .replace(/^\[(\d\d\/[a-z]{3}\/\d{4}:.*)\]$/, '$1')
    .replace(/^(\d{4}):(\d\d):(\d\d) /, '$1-$2-$3 ')
    .replace(
      /(?<=[-/.]\d{2,4},? )(\d\d?)[.h](\d\d)(?:\.(\d\d(?:[.,]\d+)?))?(?= ?[ap]m$|$)/,
      (_, hour, minute, second = '00') => `${hour}:${minute}:${second}`,
    )
    .replace(/(?<=\d\d,? \d\d?)(?= ?[ap]m$)/, ':00')
    .replace(/^(\d{4})(\d\d)(\d\d)t(\d\d)(\d\d)(\d\d)/, '$1-$2-$3t$4:$5:$6')
    .replace(/(\d\d?)[時时点시] ?(\d\d?)[分분](?: ?(\d\d?)[秒초])?/, (_, ...parts: (string | undefined)[]) =>
      parts
        .slice(0, 3)
        .map((part = '') => part.padStart(2, '0'))
        .join(':'),
    );
}

/** NaN for a time that no clock shows. Without a date it may be a duration, whose hours have no limit. */
function secondsOf(clock: readonly (string | undefined)[], hasDate: boolean): number {
  const [, halfBefore, hours, minutes, seconds = '0', half, zone, sign, zoneHours, zoneMinutes = '0'] = clock;
  const [hour, minute, second] = [hours, minutes, seconds.replace(',', '.')].map(Number);
  const hasHalf = (half ?? halfBefore) !== undefined;
  if (minute > 59 || second >= 61 || hour > (hasHalf ? 12 : hasDate ? 24 : Infinity)) return NaN;
  // 10:00-11:00 is a span, and no time in a zone.
  if (sign && !hasDate) return NaN;
  const isAfternoon = half === 'p' || /[下後후p]/.test(halfBefore ?? '');
  const named = zone === undefined || zone === 'uhr' ? 0 : (ZONES[zone] ?? NaN);
  const ahead = sign ? Number(`${sign}1`) * (Number(zoneHours) + Number(zoneMinutes) / 60) : named;
  if (Number.isNaN(named) || Math.abs(ahead) > 14) return NaN;
  return 3600 * ((hasHalf ? (hour % 12) + 12 * Number(isAfternoon) : hour) - ahead) + 60 * minute + second;
}

function inOrder(year: string, month: string | number, day?: string): Day {
  return { form: day ? 'day' : 'month', numerals: [year, String(month), day ?? '1'], order: 'ymd' };
}

function dayInNumbers(text: string): Day | undefined {
  const [, first, mark, second, third] = IN_NUMBERS.exec(text) ?? [];
  if (first === undefined) return undefined;
  if (first.length === 4) return third.length <= 2 ? inOrder(first, second, third) : undefined;
  // 1.2.10 is more likely a version.
  const isVersion = mark === '.' && third.length === 2 && first.length + second.length < 4;
  if (first.length > 2 || third.length % 2 === 1 || isVersion) return undefined;
  return { form: 'day', numerals: [first, second, third] };
}

function dayInWords(text: string): Day | undefined {
  if (/[^a-z\d ,./'-]/.test(text)) return undefined;
  const numerals = text.match(/\d+/g) ?? [];
  const words = (text.match(/[a-z]+/g) ?? []).filter((word) => !FILLER.test(word));
  const [name, ...others] = words.length > 1 && isWeekday(words[0]) ? words.slice(1) : words;
  const month = others.length === 0 ? monthOf(name) : undefined;
  if (month === undefined) {
    const isAfterWeekday = words.length === 1 && text.startsWith(name) && isWeekday(name);
    return isAfterWeekday ? dayInNumbers(text.replace(/^\D+/, '')) : undefined;
  }
  const [first = '', second] = numerals as (string | undefined)[];
  if (second === undefined) return /^(?:19|20)\d\d$/.test(first) ? inOrder(first, month) : undefined;
  const [year, day] = first.length === 4 ? [first, second] : [second, first];
  const isDate = numerals.length === 2 && day.length <= 2 && (year.length === 2 || year.length === 4);
  return isDate ? inOrder(year, month, day) : undefined;
}

function dayOf(text: string): Day | undefined {
  const inNumbers = dayInNumbers(text);
  if (inNumbers) return inNumbers;
  const [, year, month, day] = EAST_ASIAN.exec(text) ?? [];
  if (year) return inOrder(year, month, day);
  const [, yearFirst, monthLast, monthFirst, yearLast] = YEAR_AND_MONTH.exec(text) ?? [];
  return (yearFirst ?? yearLast) ? inOrder(yearFirst ?? yearLast, monthLast ?? monthFirst) : dayInWords(text);
}

/** Seconds since 1970, or since midnight for a time alone. NaN if in that order there is no such day. */
export function instantOf({ form, numerals, order: shown, seconds }: WrittenDate, order: DateOrder): number {
  if (form === 'clock') return seconds;
  const [typedYear, typedMonth, typedDay] = ['y', 'm', 'd'].map(
    (part) => numerals[(shown ?? order).indexOf(part)],
  );
  if (typedYear.length % 2 === 1 || typedDay.length > 2) return NaN;
  const [number, month, day] = [typedYear, typedMonth, typedDay].map(Number);
  const year = typedYear.length === 4 ? number : number + (number < FIRST_SHORT_YEAR ? 2000 : 1900);
  // `Date.UTC` would move the years before 100.
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day
    ? date.getTime() / 1000 + seconds
    : NaN;
}

/** Undefined unless the text is a time, or a date that exists in at least one order. */
export function parseDate(typed: string): WrittenDate | undefined {
  if (typed.length > LONGEST_DATE || !/\p{Nd}/u.test(typed)) return undefined;
  const text = tidied(typed);
  const clock = CLOCK.exec(text);
  const before = clock ? text.slice(0, clock.index).replace(/(?<=\d)t$|[ ,:-]*(?: at)?$/, '') : text;
  const rest = clock ? `${before}${text.slice(clock.index + clock[0].length)}`.replace(/^[ ,]+/, '') : text;
  const seconds = clock ? secondsOf(clock, rest !== '') : 0;
  const day: Day | undefined = rest === '' ? { form: 'clock', numerals: [] } : dayOf(rest);
  const date = day && { ...day, seconds };
  return date && DATE_ORDERS.some((order) => !Number.isNaN(instantOf(date, order))) ? date : undefined;
}
