import { Random } from '@ortholearn/linalg';
import { describe, expect, it } from 'vitest';
import { load } from './testing/files.ts';

const random = new Random(1);
const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const csvOf = (values, name = 'n') =>
  [`${name},x,y`, ...values.map((value, row) => `${value},${random.normal()},${row % 2}`)].join('\n');
const read = (text, options) => load('data.csv', text, { target: 'y', ...options });

describe('a counter of the rows', () => {
  it.each([
    ['from 0', times(12, (i) => i)],
    ['downwards', times(12, (i) => 900 - i)],
    ['in tens', times(12, (i) => 10 * i)],
    ['in a file that was shuffled', random.shuffled(times(40, (i) => i + 1))],
    ['in a file with rows deleted', times(60, (i) => i).filter((i) => i % 5 !== 1)],
    ['in files that were joined', [...times(70, (i) => i), ...times(55, (i) => i)]],
  ])('%s is kept with a note, or left out by ignoreCounters', async (_, values) => {
    const note = expect.stringMatching(/column 'n'.*only counts the rows/);
    expect(await read(csvOf(values))).toMatchObject({ featureNames: ['n', 'x'], notes: [note] });
    const without = await read(csvOf(values), { ignoreCounters: true });
    expect(without).toMatchObject({ featureNames: ['x'], counters: ['n'], notes: [note] });
  });

  it.each([
    ['ages', times(60, () => 20 + random.integer(50))],
    ['sorted prices', times(60, () => random.integer(1e6)).sort((a, b) => a - b)],
    ['the hours of five days', times(120, (i) => i % 24)],
    ['a few rows', times(6, (i) => i)],
  ])('is not seen in %s', async (_, values) => {
    expect(await read(csvOf(values), { ignoreCounters: true })).toMatchObject({
      featureNames: ['n', 'x'],
      notes: [],
    });
  });

  it('is left out under the name of an id too, unless columns or id: false asks for it, or it is the only feature', async () => {
    const text = csvOf(
      times(20, (i) => i),
      'user_id',
    );
    const featuresWith = async (options) =>
      (await read(text, { ignoreCounters: true, ...options })).featureNames;
    expect(await featuresWith()).toEqual(['x']);
    expect(await featuresWith({ columns: 'user_id,x' })).toEqual(['user_id', 'x']);
    expect(await featuresWith({ id: false })).toEqual(['user_id', 'x']);
    expect(
      (await read(csvOf(times(20, (i) => i)), { ignoreCounters: true, ignore: 'x' })).featureNames,
    ).toEqual(['n']);
  });
});

describe('groups and time', () => {
  const text = 'Site,when,x,y\n007,13/01/1970,1,a\nNA,02/01/1970,2,b\n,01/02/1970,3,a\n007,02/01/1970,4,?\n';
  const options = { groups: 'site', time: 'when', skipMissingLabels: true };

  it.each([[{}], [{ ignore: 'Site,when' }], [{ columns: 'x' }], [{ id: 'Site' }]])(
    'are read, and are no features, beside %j',
    async (more) => {
      expect(await read(text, { ...options, ...more })).toMatchObject({
        featureNames: ['x'],
        groups: ['007', 'NA', '(no group, row 3)'],
        times: [12, 1, 31],
        keptRows: [0, 1, 2],
      });
    },
  );

  it('are features too if columns names them', async () => {
    const { featureNames, times: found } = await read(text, { ...options, columns: 'when,x' });
    expect([featureNames[0], found]).toEqual(['when:time', [12, 1, 31]]);
  });

  it('come from JSON Lines as from CSV', async () => {
    const lines = [1, 2].map((t) => JSON.stringify({ who: { id: 7 }, t, x: t, y: t })).join('\n');
    const data = await load('data.jsonl', lines, { target: 'y', groups: 'who.id', time: 't' });
    expect(data).toMatchObject({ featureNames: ['x'], groups: ['7', '7'], times: [1, 2] });
  });

  it.each([
    ['', /line 3, column 't'.*no time/],
    ['soon', /line 3, column 't'.*all dates or all numbers.*'soon'/],
  ])('refuse the time %j at its place', async (cell, message) => {
    await expect(read(`t,x,y\n2024-01-01,1,a\n${cell},2,b\n`, { time: 't' })).rejects.toThrow(message);
  });
});
