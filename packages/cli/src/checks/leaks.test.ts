// Each leak is planted, so the column that must be named is known by construction.
import { Random, fromRows, indexRange } from '@ortholearn/linalg';
import { expect, it } from 'vitest';
import { checkLeaks } from './leaks.ts';

const random = new Random(1);
const ROWS = indexRange(0, 300);
const classes = ROWS.map(() => Number(random.uniform() < 0.3));
const noise = () => ROWS.map(() => random.normal());
const oneHot = (values, count) =>
  values.map((value) => indexRange(0, count).map((each) => Number(each === value)));

/** The names of the columns that get a warning. A column of lists is one-hot. */
function named(given, Y = classes, labelNames = []) {
  const columns = Object.entries(given).map(([name, values]) => {
    const matrix = fromRows(values.map((value) => [value].flat()));
    return { name, matrix, start: 0, end: matrix.columns, isCategories: matrix.columns > 1 };
  });
  return checkLeaks({ views: [], columns, hasText: false }, Y, labelNames, ROWS)
    .filter(({ level }) => level === 'warning')
    .map(({ text }) => /--ignore (\w+)/.exec(text)[1]);
}

it.each([
  ['the target again', classes],
  ['the target with a few slips', classes.map((value, row) => (row % 60 === 0 ? 1 - value : value))],
  ['a date that only one class has', classes.map((value) => (value ? 19_000 + random.integer(900) : NaN))],
  ['a sum that is 0 for one class', classes.map((value) => value * (1 + 99 * random.uniform()))],
  ['the measurement that the target was cut from', classes.map((value) => value + random.uniform())],
  [
    'categories within the classes',
    oneHot(
      classes.map((value) => 4 * value + random.integer(4)),
      8,
    ),
  ],
])('names %s', (_, leak) => {
  expect(named({ a: noise(), leak, b: noise() })).toEqual(['leak']);
});

it('names each of two codes, and one that repeats a single label', () => {
  expect(named({ a: noise(), code: classes, again: classes.map((value) => 7 - value) })).toEqual([
    'code',
    'again',
  ]);
  const Y = fromRows(classes.map((value) => [random.integer(2), value, random.integer(2)]));
  expect(named({ a: noise(), copy: classes }, Y, ['p', 'q', 'r'])).toEqual(['copy']);
});

it('names a leak beside a column that is only good', () => {
  const good = classes.map((value) => 2.5 * value + random.normal());
  expect(named({ good, leak: classes.map((value) => value + random.uniform()) })).toEqual(['leak']);
});

it('names nothing in an easy problem, where several measurements each part the classes', () => {
  const apart = (distance) => classes.map((value) => distance * value + random.normal());
  expect(named({ length: apart(10), width: apart(8), depth: apart(1) })).toEqual([]);
});

it('names neither a good predictor, nor the only feature, nor a category for each row, nor any of many noisy columns', () => {
  expect(named({ good: classes.map((value) => 2.5 * value + random.normal()), a: noise() })).toEqual([]);
  expect(named({ only: classes })).toEqual([]);
  expect(named({ name: oneHot(ROWS, 300), a: noise() })).toEqual([]);
  expect(named(Object.fromEntries(indexRange(0, 300).map((j) => [`x${j}`, noise()])))).toEqual([]);
});
