// The copies are planted, so the right answer is known by construction.
import { deserialise, serialise, withColumnInfo } from '@ortholearn/core';
import { Random, fromRows, indexRange, toNonZeros } from '@ortholearn/linalg';
import { RecordEncoder } from '@ortholearn/tables';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { outputsOf } from '../outputs.ts';
import { copiesAmong, joinGroups } from './copies.ts';

const coins = (count, random) => Array.from({ length: count }, () => random.integer(2));
const normalRows = (rows, columns, random) => random.normalMatrix(rows, columns).to2DArray();
const search = (X, Y) => copiesAmong([Array.isArray(X) ? fromRows(X) : X], outputsOf('test', Y, {}));

/** Each row's group, by the first of its copies. */
function groupsOf(X, Y) {
  const { exact, near } = search(X, Y);
  return Array.from(joinGroups(outputsOf('test', Y, {}), [...exact, ...near]) ?? Y.keys());
}

/** The rows from `originals` on are copies of the first ones, in their order. */
function expectFound(groups, originals, share) {
  const found = groups.filter((group, row) => row >= originals && group === (row - originals) % originals);
  expect(found.length / (groups.length - originals)).toBeGreaterThanOrEqual(share);
  // In two columns, a few of the originals fall as near to each other as their copies do.
  expect(new Set(groups.slice(0, originals)).size).toBeGreaterThanOrEqual(0.98 * originals);
}

const wordOf = (random) =>
  Array.from({ length: 6 }, () => String.fromCharCode(97 + random.integer(26))).join('');
const textsOf = (count, words, random) => {
  const vocabulary = Array.from({ length: 400 }, () => wordOf(random));
  return Array.from({ length: count }, () =>
    Array.from({ length: words }, () => vocabulary[random.integer(400)]).join(' '),
  );
};
const encoded = (texts) => new RecordEncoder({ text: 'text' }).fitTransform(texts.map((text) => ({ text })));

describe('equal rows', () => {
  const x = normalRows(40, 4, new Random(1));

  it.each([
    ['dense', fromRows],
    ['sparse', (rows) => toNonZeros(fromRows(rows))],
  ])('are exact copies if their labels agree, and near ones if not, in a %s X', (_, form) => {
    const Y = [...x.map(() => 1), 1, 1, 1, 0];
    expect(search(form([...x, x[3], x[3], x[7], x[9]]), Y)).toEqual({
      exact: [
        [3, 40, 41],
        [7, 42],
      ],
      near: [[9, 43]],
    });
  });

  it('may be many, as after oversampling', () => {
    const rows = [...x, ...Array(30).fill(x[0])];
    expect(search(rows, Array(70).fill(1)).exact.map(({ length }) => length)).toEqual([31]);
  });

  it('are no copies in a table of a few categories, with gaps or without', () => {
    const rows = Array.from({ length: 36 }, (_, i) =>
      [0, 1, 2].flatMap((level) => [Number(i % 3 === level), Number(Math.floor(i / 3) % 3 === level)]),
    );
    const Y = rows.map(([first]) => first);
    const withGaps = rows.map((row, i) => [...row, ...Array(5).fill(i % 3 ? 0 : NaN)]);
    for (const X of [rows, withGaps]) expect(search(X, Y)).toEqual({ exact: [], near: [] });
  });
});

describe('rows with noise on their numbers', () => {
  it.each([
    [150, 2, 0.002, 150],
    [100, 10, 0.05, 200],
    [1000, 6, 0.01, 50],
    [200, 8, 0.05, 1400],
    [300, 300, 0.1, 300],
    [40, 6, 0.02, 1200],
  ])('are found among %i rows of %i columns, with noise %f on %i copies', (rows, columns, noise, copies) => {
    const random = new Random(rows + columns);
    const [originals, classes] = [normalRows(rows, columns, random), coins(rows, random)];
    const sources = indexRange(0, rows + copies).map((row) => row % rows);
    // The columns have their own units, and one lies far from zero.
    const X = sources.map((row) =>
      originals[row].map(
        (value, j) => (value + noise * random.normal()) * 10 ** (j % 4) + (j === 1 ? 1.7e9 : 0),
      ),
    );
    expectFound(
      groupsOf(
        X,
        sources.map((row) => classes[row]),
      ),
      rows,
      0.95,
    );
  });

  it('are not found where rows are drawn independently, in any dimension', () => {
    const drawn = fc.tuple(fc.integer({ min: 20, max: 600 }), fc.integer({ min: 1, max: 30 }), fc.nat(1e6));
    const joined = fc.sample(drawn, { seed: 1, numRuns: 60 }).map(([rows, columns, seed]) => {
      const random = new Random(seed);
      return rows - new Set(groupsOf(normalRows(rows, columns, random), coins(rows, random))).size;
    });
    // By Benjamini and Hochberg's bound, at most a tenth of such sets have any.
    expect(joined.filter(Boolean).length).toBeLessThanOrEqual(6);
    expect(Math.max(...joined)).toBeLessThanOrEqual(2);
  });

  it('are hardly ever found along a curve, whose many columns all follow one number', () => {
    const random = new Random(2);
    const X = Array.from({ length: 1000 }, () => random.uniform()).map((t) =>
      indexRange(1, 9).map((j) => Math.sin(j * t + j)),
    );
    expect(new Set(groupsOf(X, coins(1000, random))).size).toBeGreaterThan(990);
  });

  it('are not the tight clusters that classes make', () => {
    const random = new Random(3);
    const centres = normalRows(40, 12, random);
    const Y = indexRange(0, 160).map((row) => row % 40);
    const X = Y.map((label) => centres[label].map((value) => value + 0.02 * random.normal()));
    expect(search(X, Y)).toEqual({ exact: [], near: [] });
  });
});

describe('rows with some cells changed', () => {
  it('are found where each copy has a time of its own', () => {
    const random = new Random(4);
    const [originals, classes] = [normalRows(300, 7, random), coins(300, random)];
    const X = [...originals, ...originals].map((row) => [...row, 100 * random.normal()]);
    expectFound(groupsOf(X, [...classes, ...classes]), 300, 0.95);
  });

  it('are not the rows of many categories that go together', () => {
    const random = new Random(5);
    const regions = Array.from({ length: 300 }, () => Array.from({ length: 20 }, () => random.integer(30)));
    const X = indexRange(0, 1000).map(() =>
      [...regions[random.integer(300)], ...Array.from({ length: 4 }, () => random.integer(30))].flatMap(
        (value) => indexRange(0, 30).map((category) => Number(category === value)),
      ),
    );
    const table = withColumnInfo(fromRows(X), { kinds: Array(720).fill('category') });
    expect(new Set(groupsOf(table, coins(1000, random))).size).toBeGreaterThan(990);
  });
});

describe('texts', () => {
  const random = new Random(6);
  const [texts, classes] = [textsOf(150, 9, random), coins(150, random)];

  it.each([
    ['in capitals, with marks', (text) => `${text.toUpperCase()}!!`],
    ['forwarded', (text) => `Fwd: ${text}`],
    ['with a word replaced', (text) => text.replace(/ \w+/, ` ${wordOf(random)}`)],
    ['with a word misspelt', (text) => text.slice(0, 17) + text.slice(18)],
    ['with a signature', (text) => `${text} Sent from my phone`],
  ])('are found again %s', (_, edit) => {
    expectFound(groupsOf(encoded([...texts, ...texts.map(edit)]), [...classes, ...classes]), 150, 0.97);
  });

  it('are no copies for filling in the same form', () => {
    const form = textsOf(1, 60, random)[0];
    expect(search(encoded(texts.map((text) => `${form} ${text}`)), classes)).toEqual({ exact: [], near: [] });
  });

  it('are no copies where a machine writes many alike, as it will again', () => {
    const alerts = indexRange(0, 100).map(
      () => `the nightly build of the main branch failed on ${wordOf(random)}`,
    );
    const groups = groupsOf(encoded([...texts, ...alerts]), coins(250, random));
    expect(new Set(groups).size).toBeGreaterThan(245);
  });
});

describe('rows that were sent again at another date', () => {
  const random = new Random(7);
  const [texts, classes] = [textsOf(200, 8, random), coins(200, random)];
  const created = () => new Date(1.6e12 + 1000 * random.integer(3e7)).toISOString();
  const kinds = (count) =>
    Object.fromEntries(indexRange(0, count).map((j) => [`c${j}`, `v${random.integer(5)}`]));

  it.each([
    ['measurements', () => ({ a: random.normal(), b: random.normal(), c: random.normal() }), () => ({})],
    ['many categories', () => kinds(10), () => ({})],
    [
      'a text, with other cells changed',
      (row) => ({ text: texts[row] }),
      () => ({ ...kinds(2), votes: random.integer(9) }),
    ],
  ])('are found by their %s, also on a worker', (_, same, changed) => {
    const originals = indexRange(0, 200).map(same);
    const records = [...originals, ...originals].map((record) => ({
      ...record,
      ...changed(),
      created: created(),
    }));
    const X = new RecordEncoder({ text: 'text' in records[0] ? 'text' : undefined }).fitTransform(records);
    for (const form of [X, deserialise(serialise(X, 'thread').bytes)])
      expectFound(groupsOf(form, [...classes, ...classes]), 200, 0.95);
  });

  it('are no copies in a table of a few categories', () => {
    const X = new RecordEncoder().fitTransform(
      indexRange(0, 200).map(() => ({ ...kinds(3), created: created() })),
    );
    expect(search(X, classes)).toEqual({ exact: [], near: [] });
  });
});

describe('given groups', () => {
  const labels = fromRows(indexRange(0, 20).map(() => [1]));
  const inRuns = (length) => Int32Array.from(indexRange(0, 20), (row) => Math.floor(row / length));

  it('are joined where they have copies of one row', () => {
    expect([...joinGroups({ labels, groups: inRuns(2) }, [[1, 4]])].slice(0, 8)).toEqual([
      0, 0, 2, 2, 0, 0, 6, 6,
    ]);
  });

  it('stay apart where copies would link them all', () => {
    expect(new Set(joinGroups({ labels, groups: inRuns(5) }, [[0, 5, 10, 15]])).size).toBe(4);
  });
});
