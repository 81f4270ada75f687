/** No script needs more than a few marks on one letter. */
const MOST_MARKS = 128;
/** Combining marks, and the two half-width letters that turn into them. */
const MARKS = /[\p{M}\uff9e\uff9f]{1,128}/gu;

/**
 * `text.normalize(form)` in linear time. The runtime sorts a run of combining marks by insertion, so a very long
 * run is normalised in pieces.
 */
export function normalized(text: string, form: 'NFC' | 'NFKC' = 'NFC'): string {
  if (text.length <= MOST_MARKS) return text.normalize(form);
  let [result, start] = ['', 0];
  for (const { 0: marks, index } of text.matchAll(MARKS)) {
    if (marks.length < MOST_MARKS) continue;
    result += text.slice(start, index + marks.length).normalize(form);
    start = index + marks.length;
  }
  return result + text.slice(start).normalize(form);
}
