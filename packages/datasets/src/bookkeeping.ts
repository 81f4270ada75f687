// The columns that describe the file's rows and not the things in them. They are never features unless the user asks.
import { type Header, INDEX_NAME, type NameIndex } from '@ortholearn/tables';

/** What Label Studio adds to each row of its CSV and JSON-MIN exports. */
const OF_LABEL_STUDIO = /^(?:annotator(?:\..*)?|annotation_id|lead_time|created_at|updated_at|agreement)$/;

/** `created_at` alone may be data, so it takes two names that only this tool gives. */
const isFromLabelStudio = (names: readonly string[]): boolean =>
  names.includes('annotation_id') && (names.includes('annotator') || names.includes('lead_time'));

/** By position: those that could name the rows, the likeliest first, and those that are of no use. */
export function bookkeepingIn(
  header: Header,
  index: NameIndex,
  hasIds: boolean,
  isAsked: (position: number) => boolean,
): { rowNames: number[]; unused: number[] } {
  const { names, index: ofPandas, bookkeeping = [] } = header;
  const positionsOf = (wanted: readonly string[]): number[] =>
    wanted.map((name) => names.indexOf(name)).filter((i) => i >= 0);
  const levels = positionsOf(ofPandas?.levels ?? []);
  const named = positionsOf(ofPandas ? [ofPandas.name] : []);
  // A column that the reader made to name the rows is never a feature, though a pattern may match it.
  const made = named.filter((i) => !levels.includes(i));
  const ofTool = isFromLabelStudio(names) ? names.filter((name) => OF_LABEL_STUDIO.test(name)) : [];
  const candidates = hasIds ? [index.find('id') ?? [], named, positionsOf([INDEX_NAME])].flat() : [];
  const others = [...positionsOf([...bookkeeping, ...ofTool]), ...(hasIds ? levels : [])];
  return {
    rowNames: candidates.filter((i) => made.includes(i) || !isAsked(i)),
    unused: [...made, ...others.filter((i) => !isAsked(i))],
  };
}
