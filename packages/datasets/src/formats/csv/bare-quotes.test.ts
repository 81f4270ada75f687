import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expectRefusal, load } from '../../testing/files.ts';

const read = (text) => load('a.tsv', text, { labels: false });
const filler = (rows) => Array<string>(rows).fill('some words, and a few more words that fill the line');
const quote = (text) => (/["\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

describe.each([
  ['first', (ids) => `id\tx\n${ids.map((id, i) => `${id}\t${i}\n`).join('')}`],
  ['last', (ids) => `x\tid\n${ids.map((id, i) => `${i}\t${id}\n`).join('')}`],
])('a TSV file whose text comes %s', (_, fileOf) => {
  it.each(
    Object.entries({
      'a quote closes early': ['a', '"Now" please', 'b'],
      'a quote is never closed': ['"so it began', 'a', 'b'],
      'two stray quotes match': ['a', '"open', 'b', 'c', 'a disk of 5"', 'd'],
      'they are in neighbouring rows': ['"open', 'shut"'],
      'they are chunks apart': ['"open', ...filler(12_000), 'shut"'],
      'the first comes late': [...filler(12_000), '"open', 'a', 'shut"'],
      'one stays open past the limit of a cell': ['"open', ...filler(45_000), '"Now" please'],
    }),
  )('keeps every row, with a note, where %s', async (_, ids) => {
    const { ids: found, notes } = await read(fileOf(ids));
    expect(found.values.join('\n')).toBe(ids.join('\n'));
    const line = ids.findIndex((id) => id.startsWith('"')) + 2;
    expect(notes).toEqual([expect.stringMatching(`quotes are read as part of the text.*line ${line}\\.`)]);
  });

  it.each([0, 12_000])('has line breaks in quoted cells after %i rows', async (rows) => {
    const ids = [...filler(rows), 'two\nlines', 'a\ttab', 'say "hi"\n\nand go'];
    const { ids: found, notes } = await read(fileOf(ids.map(quote)));
    expect([found.values.slice(rows), notes]).toEqual([ids.slice(rows), []]);
  });

  it('loses no row to any bare quotes', () => {
    const id = fc
      .array(fc.constantFrom('"a', 'a"', 'b', '"c"'), { minLength: 1, maxLength: 3 })
      .map((words) => words.join(' '));
    const isKept = async (ids) => {
      expect((await read(fileOf(ids))).X).toEqual(ids.map((_, i) => [i]));
    };
    return fc.assert(fc.asyncProperty(fc.array(id, { minLength: 1 }), isKept), { seed: 6, numRuns: 100 });
  });
});

it('joins lines that could be rows, with a note, in a file that quotes its cells', async () => {
  expect(await read('x\tid\n1\t"say ""hi"""\n2\t"a\nb\tc"\n')).toMatchObject({
    ids: { values: ['say "hi"', 'a\nb\tc'] },
    notes: [expect.stringContaining('line 3 joins lines')],
  });
});

it('reads a name with a line break in the middle of the header', async () => {
  expect((await read('a\t"b\nc"\td\n1\t2\t3\n')).featureNames).toEqual(['a', 'b\nc', 'd']);
});

it('does not let stray quotes hide a short row', () =>
  expectRefusal(read('id\tx\n"a\t1\nb\t2\nshort\nc"\t3\n'), 'INVALID_FILE', /line 4: the row has 1 cell/));

it('takes a .tsv file of one column for one', async () => {
  expect(
    (await load('a.tsv', 'text\n"Now" please\nyes, go\n', { labels: false, categories: 'text' }))
      .featureNames,
  ).toEqual(['text="Now" please', 'text=yes, go']);
});
