import { basename } from 'node:path';
import { showPath } from '@ortholearn/node';
import { listInWords } from '@ortholearn/report';

/** Names files without their folders, and makes one note of those that differ only in their file. */
export function mergeNotes(notes: readonly string[], files: readonly string[]): string[] {
  const merged = new Map<string, { before: string; after: string; names: Set<string> }>();
  for (const note of notes) {
    const file = files.find((each) => note.includes(showPath(each)));
    const at = file === undefined ? note.length : note.indexOf(showPath(file));
    const shorten = (text: string): string =>
      files.reduce((shorter, each) => shorter.replaceAll(showPath(each), () => basename(each)), text);
    const before = shorten(note.slice(0, at));
    const after = file === undefined ? '' : shorten(note.slice(at + showPath(file).length));
    const key = JSON.stringify([before, after]);
    const group = merged.get(key) ?? { before, after, names: new Set<string>() };
    merged.set(key, group);
    if (file !== undefined) group.names.add(basename(file));
  }
  return Array.from(merged.values(), ({ before, after, names }) => before + listInWords([...names]) + after);
}
