import { expect, it } from 'vitest';
import { mergeNotes } from './notes.ts';

it('makes one note of the same note on several files, without their folders', () => {
  const files = ['/data/a.csv', '/data/b.csv', '/data/c.csv'];
  const notes = [
    ...files.map((file) => `'${file}': read as Windows-1252.`),
    "'/data/b.csv': unlike '/data/a.csv'.",
    '2 missing cells.',
  ];
  expect(mergeNotes(notes, files)).toEqual([
    'a.csv, b.csv and c.csv: read as Windows-1252.',
    'b.csv: unlike a.csv.',
    '2 missing cells.',
  ]);
});
