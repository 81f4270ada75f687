import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BrokenList } from './list-syntax.ts';
import { parseList } from './parse-list.ts';
import { elementsOf, itemsOf } from './split-items.ts';

const items = (text, separator = ',') => itemsOf(parseList(text), separator);
const RUNS = { seed: 12, numRuns: 1500 };

it.each([
  `['oak, red', "it's"]`,
  `('oak, red', 'it\\'s')`,
  `{"oak, red",it's}`,
  `'{"oak, red",it''s}'::text[]`,
  `ARRAY['oak, red'::text, 'it''s'::text]`,
  `frozenset({u'oak, red', u"it's"})`,
  `dict_keys(['oak, red', "it's"])`,
  `[np.str_('oak, red'), np.str_("it's")]`,
  `['oak, red' nan\n "it's"]`,
  `[['oak, red', 'it's']]`,
  `c(first = "oak, red", second = "it's")`,
  `[1] "oak, red"\n[2] "it's"`,
  `"oak, red", it's`,
  `[“oak, red”, “it's”]`,
  `<oak, red><it's>`,
  `&lt;oak, red&gt;&lt;it's&gt;`,
  `Set(2) { 'oak, red', "it's" }`,
  `[{ id: 1, name: 'oak, red', of: [[1, 2], [3, 4]] }, { id: 2, name: "it's" }]`,
  `[{"label": "oak, red", "score": 0.9}, {"label": "it\\u0027s", "score": 0.2}]`,
  `{"/m/01": "oak, red", "/m/02": "it's"}`,
])('reads %s', (text) => {
  expect(items(text)).toEqual(['oak, red', "it's"]);
});

it.each([
  ['WrappedArray(science fiction, drama)', ['science fiction', 'drama']],
  ['[{id=1, name=oak}, {id=2, name=pine}]', ['oak', 'pine']],
  ['[(500) Days, Action (3D, IMAX), (none)]', ['(500) Days', 'Action (3D, IMAX)', '(none)']],
  ["'80s,'90s", ["'80s", "'90s"]],
  ['12" vinyl,[draft] notes', ['12" vinyl', '[draft] notes']],
  ['[oak][pine]', ['oak', 'pine']],
  ['oak\npine', ['oak', 'pine']],
  [`[b'ch\\xc3\\xaane']`, ['chêne']],
  ['{NULL}', []],
  ['None', ['None']],
])('reads %j as %j', (text, expected) => {
  expect(items(text)).toEqual(expected);
});

it.each([
  ['[1. 2.e-01 -3]', [1, 0.2, -3]],
  ["tensor([1.0, nan], device='cuda:0')", [1, NaN]],
  ['[np.float32(0.5), np.float32(2.0)]', [0.5, 2]],
  ['Float32Array(2) [ 0.5, 2 ]', [0.5, 2]],
  ['[0,5; 1,25]', [0.5, 1.25]],
  ['{0,5,1,25}', [0, 5, 1, 25]],
  ['[1, oak]', undefined],
])('reads %s as the vector %j', (text, expected) => {
  expect(elementsOf(parseList(text))).toEqual(expected);
});

it.each([
  ["['oak', 'pi", /quote is never closed/],
  ['[0.5, 0.25', /\[ is never closed/],
  ['[0.1 0.2 ... 0.8 0.9]', /shortened/],
  ["[('oak', 0.9), ('pine', 0.2)]", /lists within/],
  ['[[1 2]\n [3 4]]', /lists within/],
  ['[{"x": 5, "y": 2}]', /no name/],
  ['['.repeat(5000), /too deeply/],
])('refuses %s', (text, message) => {
  expect(() => parseList(text)).toThrow(message);
});

const MARKS = [...'[](){}<>\'"“”\\,;|:= \n.#ubLc01é'.split(''), 'None', 'name', 'array(', '...', '😀'];
const anyText = (maxLength) => fc.string({ unit: fc.constantFrom(...MARKS), maxLength });
const QUOTINGS = [
  (item) => JSON.stringify(item),
  (item) => `'${item.replace(/['\\]/g, '\\$&').replaceAll('\n', '\\n')}'`,
  (item) => `'${item.replaceAll('\\', '\\\\').replaceAll("'", "''")}'`,
  (item) => JSON.stringify({ id: 7, name: item, tags: [item] }),
];
const BRACKETS = ['[%]', '(%)', '{%}', 'c(%)', 'ARRAY[%]', 'array([%], dtype=object)', '[ % ]'];
const inBrackets = (form, content) => form.replace('%', () => content);

it('gives back any quoted items, however they are printed', () => {
  const names = fc.array(
    anyText(8)
      .map((text) => text.trim())
      .filter(Boolean),
    { maxLength: 5 },
  );
  const [quotings, forms] = [fc.constantFrom(...QUOTINGS), fc.constantFrom(...BRACKETS)];
  const separators = fc.constantFrom(', ', ',', ' ', '\n ', ',\n', ';');
  fc.assert(
    fc.property(names, quotings, forms, separators, (given, quote, form, separator) => {
      expect(items(inBrackets(form, given.map(quote).join(separator)))).toEqual(given);
    }),
    RUNS,
  );
});

it('gives back any numbers exactly, however they are printed', () => {
  const numbers = fc.array(
    fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
    { minLength: 1, maxLength: 6 },
  );
  fc.assert(
    fc.property(
      numbers,
      fc.constantFrom(...BRACKETS, '%'),
      fc.constantFrom(', ', ',', ' ', '\n  ', ';'),
      (given, form, separator) => {
        expect(elementsOf(parseList(inBrackets(form, given.join(separator))))).toEqual(given);
      },
    ),
    RUNS,
  );
});

it('gives items, or says what is broken, for any text', () => {
  const outcomes = new Set();
  fc.assert(
    fc.property(anyText(24), (text) => {
      try {
        const parsed = parseList(text);
        outcomes.add(parsed.form);
        elementsOf(parsed);
        for (const item of itemsOf(parsed, ',')) expect(item).toBe(item.trim() || undefined);
      } catch (error) {
        if (!(error instanceof BrokenList)) throw error;
        outcomes.add('broken');
      }
    }),
    { ...RUNS, numRuns: 20_000 },
  );
  expect(outcomes).toEqual(new Set(['list', 'enclosed', 'bare', 'broken']));
});

it('never takes a list that is cut short for a whole one', () => {
  for (const whole of [
    `['oak', 'a]b']`,
    '[0.5, 0.25]',
    'c("oak", "pine")',
    '[{"name": "oak"}, {"name": "pine"}]',
  ]) {
    for (let length = 2; length < whole.length; length++)
      expect(() => parseList(whole.slice(0, length))).toThrow(BrokenList);
  }
});
