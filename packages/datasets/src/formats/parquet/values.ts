// The values whose meaning lies in a Parquet column's type, and which the library gives as they are stored.
import { isList, isPlainObject } from '@ortholearn/core';
import { type Plan, Unreadable, setting } from '@ortholearn/tables';
import type { SchemaElement, SchemaTree } from 'hyparquet';

export type Converter = (value: unknown) => unknown;

const UNITS_PER_SECOND = { MILLIS: 1e3, MICROS: 1e6, NANOS: 1e9 };
/** So few bytes may be the code of a category. */
const LONGEST_CODE = 32;
const LEAVE_OUT = `Set ${setting('ignore', 'NAME')} to leave it out.`;

export const isFlat = ({ element, children }: SchemaTree): boolean =>
  children.length === 0 && element.repetition_type !== 'REPEATED' && element.converted_type !== 'JSON';

export const isDecodable = ({ element, children }: SchemaTree): boolean =>
  element.converted_type !== 'INTERVAL' && element.converted_type !== 'BSON' && children.every(isDecodable);

function timeUnitOf({ logical_type: logical, converted_type: converted }: SchemaElement): number | undefined {
  if (logical?.type === 'TIME') return UNITS_PER_SECOND[logical.unit];
  return converted === 'TIME_MILLIS' ? 1e3 : converted === 'TIME_MICROS' ? 1e6 : undefined;
}

function timeOfDay(seconds: number): string {
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return parts.map((part) => String(Math.floor(part)).padStart(2, '0')).join(':');
}

function ofLeaf(element: SchemaElement, name: string, plan: Plan): Converter | undefined {
  const unit = timeUnitOf(element);
  // A schema may be from a release that took a time of day for its count of units.
  if (unit !== undefined && !plan.schemaColumns?.isNumber(name))
    return (value) => timeOfDay(Number(value) / unit);
  const isBinary = element.type === 'BYTE_ARRAY' && !element.converted_type && !element.logical_type;
  if (!isBinary || plan.schemaColumns) return undefined;
  // Some programs store text without saying so. The library decodes all such bytes as UTF-8.
  const bytes = new Unreadable(`it holds bytes that are not text, as an image's are. ${LEAVE_OUT}`);
  return (value) =>
    typeof value === 'string' &&
    value.length > LONGEST_CODE &&
    (value.includes('\ufffd') || value.includes('\0'))
      ? bytes
      : value;
}

function ofNode({ element, children }: SchemaTree, name: string, plan: Plan): Converter | undefined {
  if (children.length === 0) return throughLists(ofLeaf(element, name, plan));
  if (element.converted_type === 'LIST' || element.logical_type?.type === 'LIST') {
    const [repeated] = children;
    return ofNode(repeated.children.length === 1 ? repeated.children[0] : repeated, name, plan);
  }
  const parts = children.flatMap((child) => {
    const key = child.element.name;
    const convert = ofNode(child, `${name}.${key}`, plan);
    return convert ? { key, convert } : [];
  });
  if (parts.length === 0) return undefined;
  return throughLists((value) => {
    if (!isPlainObject(value)) return value;
    const converted = parts
      .filter(({ key }) => key in value)
      .map(({ key, convert }) => [key, convert(value[key])] as const);
    return { ...value, ...Object.fromEntries(converted) };
  });
}

/** Applies to each item of a list, and leaves a missing value as it is. */
function throughLists(convert: Converter | undefined): Converter | undefined {
  if (!convert) return undefined;
  const each: Converter = (value) =>
    value === null || value === undefined ? value : isList(value) ? Array.from(value, each) : convert(value);
  return each;
}

export function converterFor(field: SchemaTree, name: string, plan: Plan): Converter {
  if (isDecodable(field)) return ofNode(field, name, plan) ?? ((value) => value);
  const unreadable = new Unreadable(`Parquet's intervals and BSON cannot be read. ${LEAVE_OUT}`);
  return () => unreadable;
}
