import { isPlainObject } from '@ortholearn/core';
import { hasTooManyDigits, invalidFile, reasonOf } from '@ortholearn/tables';

/** Python writes these numbers, which JSON does not have. */
const IN_JSON: Partial<Record<string, string>> = { NaN: 'null', Infinity: '1e999' };

/** A key that no real object has. */
const LONG_NUMBER = '\0';

/** `JSON.parse` rounds a whole number of 19 digits, so such ids and classes come as bigints. */
function parseExactly(text: string): unknown {
  if (!/(?:^|[:,[\s-])\d{16}/.test(text)) return JSON.parse(text);
  const marked = text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|-?\d[\d.eE+-]*/g, (token) =>
    hasTooManyDigits(token) && !token.includes('.') ? JSON.stringify({ [LONG_NUMBER]: token }) : token,
  );
  if (marked.length === text.length) return JSON.parse(text);
  return JSON.parse(marked, (_, value: unknown) =>
    isPlainObject(value) && LONG_NUMBER in value ? BigInt(value[LONG_NUMBER] as string) : value,
  );
}

function parseAsPython(text: string): unknown {
  try {
    return parseExactly(text);
  } catch (error) {
    if (!/NaN|Infinity/.test(text)) throw error;
    return parseExactly(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|Infinity/g, (token) => IN_JSON[token] ?? token),
    );
  }
}

export function parseJson(text: string, place: () => string, advice = ''): unknown {
  try {
    return parseAsPython(text);
  } catch (error) {
    throw invalidFile(place(), `not valid JSON (${reasonOf(error)}).${advice}`);
  }
}
