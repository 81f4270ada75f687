import { invalidFile, reasonOf } from '@ortholearn/tables';

/** Python writes these numbers, which JSON does not have. */
const IN_JSON: Partial<Record<string, string>> = { NaN: 'null', Infinity: '1e999' };

function parseAsPython(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!/NaN|Infinity/.test(text)) throw error;
    return JSON.parse(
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
