// pandas' index, which names the rows. One of several levels, or a range that is not stored, gets a column of its own.
import type { Header } from '@ortholearn/tables';

type Index = Header['index'];

export interface Range {
  readonly start: number;
  readonly step: number;
}

const BETWEEN_LEVELS = '/';

/** `levels` are among the stored `names`. */
export function indexOfLevels(levels: readonly string[], names: readonly string[]): Index {
  const name = levels.join(BETWEEN_LEVELS);
  return levels.length === 0 || (levels.length > 1 && names.includes(name)) ? undefined : { name, levels };
}

const asText = (value: unknown): string =>
  value instanceof Date ? value.toISOString() : String((value as string | number | null) ?? '');

/** The names and each row's values, with the index at their end unless it is stored as one column. */
export function withRowName(
  names: string[],
  index: Index,
  range?: Range,
): { names: string[]; valuesOf: (values: unknown[], row: number) => unknown[] } {
  if (!index || index.levels.length === 1) return { names, valuesOf: (values) => values };
  const positions = index.levels.map((level) => names.indexOf(level));
  return {
    names: [...names, index.name],
    valuesOf: (values, row) => [
      ...values,
      range ? range.start + row * range.step : positions.map((i) => asText(values[i])).join(BETWEEN_LEVELS),
    ],
  };
}
