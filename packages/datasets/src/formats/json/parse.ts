import { invalidFile, reasonOf } from '@ortholearn/tables';

/** Python writes a missing number as NaN, which JSON does not have. */
function parseWithNaN(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    if (!text.includes('NaN')) throw error;
    return JSON.parse(
      text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"?|NaN/g, (token) => (token === 'NaN' ? 'null' : token)),
    );
  }
}

export function parseJson(text: string, place: () => string, advice = ''): unknown {
  try {
    return parseWithNaN(text);
  } catch (error) {
    throw invalidFile(place(), `not valid JSON (${reasonOf(error)}).${advice}`);
  }
}
