// A folder of texts: each file is a row, and the subfolder that it lies in is its class.
import { showPath } from '@ortholearn/node';
import {
  LIMITS,
  type OpenTable,
  type Plan,
  RecordTable,
  invalidFile,
  count,
  overLimit,
} from '@ortholearn/tables';
import type { LoadOptions } from '../../options.ts';
import { Source } from '../../source/bytes.ts';
import { placed, readText } from '../../source/lines.ts';
import { textColumnsFor } from '../text-columns.ts';
import { type Entry, nameOf } from './listing.ts';

/** Most of the time for a small file is spent waiting, so several are read at once. */
const FILES_AT_ONCE = 32;

async function textOf(
  { path }: Entry,
  encoding: string | undefined,
): Promise<{ text: string; notes: string[] }> {
  const notes: string[] = [];
  const source = new Source(path, notes);
  let text = '';
  try {
    for await (const piece of readText(source.bytes(), source, encoding)) {
      text += piece;
      // Fixed-width exports pad a text's end with NULs, but only other kinds of file have them within.
      if (/\0\s*[^\0\s]/.test(piece))
        throw invalidFile(source.name, 'it is not text. A folder of texts must hold nothing else.');
      if (text.length > LIMITS.lineLength)
        throw overLimit(`${source.name}: longer than the limit of ${LIMITS.lineLength} characters.`);
    }
  } catch (error) {
    throw placed(error, source, text.split('\n').length);
  }
  return { text: text.replaceAll('\0', ''), notes };
}

export async function readTexts(
  folder: string,
  files: readonly Entry[],
  plan: Plan,
  { encoding, id: idOption }: LoadOptions,
  notes: string[],
): Promise<OpenTable> {
  const source = new Source(folder, notes);
  const { id, text, label } = textColumnsFor(plan);
  const table = new RecordTable(source, plan, (file) => showPath(files[file].path));
  const hasClasses = files[0].steps.length > 1;
  table.description = {
    texts: [text],
    ...(idOption === false && { bookkeeping: [id] }),
    ...(hasClasses && { names: new Map([[label, []]]), y: { name: label, role: 'target' } }),
  };
  const names = hasClasses ? [id, text, label] : [id, text];
  // Files from many sources mix encodings, so the user's choice is for those that are not UTF-8.
  const read = (file: Entry) =>
    encoding === undefined
      ? textOf(file, undefined)
      : textOf(file, 'utf-8').catch(() => textOf(file, encoding));
  const noted: string[] = [];
  for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
    const some = files.slice(start, start + FILES_AT_ONCE);
    // Of several faults, the first file's is told, whichever came first.
    const results = await Promise.allSettled(some.map(read));
    results.forEach((result, i) => {
      if (result.status === 'rejected') throw result.reason;
      noted.push(...result.value.notes.slice(0, 1));
      table.addValues(names, [nameOf(some[i]), result.value.text, [some[i].steps[0]]], start + i);
    });
    source.checkHeap();
  }
  if (noted.length > 0) notes.push(noted[0]);
  if (noted.length > 1)
    source.note(`the encoding was also guessed for ${count(noted.length - 1, 'other file')}.`);
  return table;
}
