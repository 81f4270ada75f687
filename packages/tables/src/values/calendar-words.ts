// The words in dates. They are listed here, and not asked of Intl, so that a saved model reads a date alike everywhere.

/** In English, German, French, Spanish, Portuguese, Italian and Dutch, without their accents. */
const MONTHS = [
  'january januar janner janvier enero janeiro gennaio januari',
  'february februar fevrier febrero fevereiro febbraio februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maio maggio mei',
  'june juni juin junio junho giugno',
  'july juli juillet julio julho luglio',
  'august aout agosto augustus',
  'september septembre septiembre setembro settembre',
  'october oktober octobre octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dezembro dicembre',
];

const WEEKDAYS = `monday tuesday wednesday thursday friday saturday sunday
  montag dienstag mittwoch donnerstag freitag samstag sonntag lundi mardi mercredi jeudi vendredi samedi dimanche
  lunes martes miercoles jueves viernes sabado domingo segunda terca quarta quinta sexta
  lunedi martedi mercoledi giovedi venerdi sabato domenica
  maandag dinsdag woensdag donderdag vrijdag zaterdag zondag`;

const SHORTEST_MONTH = 3;

let monthsByPrefix: Map<string, number | undefined> | undefined;

/** The month, from 1, whose name starts with the word, unless another month's does too. */
export function monthOf(word: string): number | undefined {
  if (!monthsByPrefix) {
    monthsByPrefix = new Map();
    for (const [i, names] of MONTHS.entries()) {
      const prefixes = names
        .split(' ')
        .flatMap((name) =>
          Array.from(name.slice(SHORTEST_MONTH - 1), (_, more) => name.slice(0, SHORTEST_MONTH + more)),
        );
      for (const prefix of new Set(prefixes))
        monthsByPrefix.set(prefix, monthsByPrefix.has(prefix) ? undefined : i + 1);
    }
  }
  return monthsByPrefix.get(word);
}

export const isWeekday = (word: string): boolean =>
  word.length > 1 && (WEEKDAYS.startsWith(word) || WEEKDAYS.includes(` ${word}`));

/** Hours ahead of UTC. Short names that several zones share, such as IST, are left out. */
// prettier-ignore
export const ZONES: Readonly<Record<string, number>> = {
  z: 0, utc: 0, gmt: 0, bst: 1, cet: 1, cest: 2, eet: 2, eest: 3, msk: 3, hkt: 8, sgt: 8, jst: 9, kst: 9,
  aest: 10, aedt: 11, nzst: 12, nzdt: 13, edt: -4, est: -5, cdt: -5, cst: -6, mdt: -6, mst: -7, pdt: -7, pst: -8,
};
