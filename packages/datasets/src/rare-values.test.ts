import { expect, it } from 'vitest';
import { load } from './testing/files.ts';

const words = (length, kinds = length) => Array.from({ length }, (_, row) => `w${row % kinds}x`);
const arff = (cells, declared = cells) =>
  `@attribute who {${[...new Set(declared)].join()}}\n@attribute x real\n@data\n${cells.map((cell) => `${cell},1\n`).join('')}`;
const csv = (cells) => `who,x\n${cells.map((cell) => `${cell},1\n`).join('')}`;
const jsonLines = (cells) => cells.map((who) => `${JSON.stringify({ who, x: 1 })}\n`).join('');
const notesOn = async (text, options) => (await load('data.txt', text, options)).notes;
const noLabels = { labels: false };

it.each([
  ['ARFF, all different', arff(words(200)), /as 200 features; it has 200 different values among 200/],
  ['ARFF, nearly all different', arff(words(200, 170)), /170 different values among 200/],
  ['ARFF, declared in thousands', arff(words(4), words(1200)), /as 1200 features; it declares/],
  ['CSV', csv(words(200, 170)), /170 different values among 200/],
  ['JSON Lines', jsonLines(words(200, 170)), /170 different values among 200/],
])('notes a feature whose categories seldom repeat (%s), until it is named', async (_, text, note) => {
  const notes = await notesOn(text, noLabels);
  expect(notes).toEqual([expect.stringMatching(note)]);
  expect(notes[0]).toMatch(/column 'who'.*--id.*--ignore.*--categories/);
  expect(await notesOn(text, { ...noLabels, categories: 'who' })).toEqual([]);
  expect((await load('data.txt', text, { ...noLabels, id: 'who' })).featureNames).toEqual(['x']);
});

it('counts only the filled cells', async () => {
  const text = csv([...words(30), ...Array.from({ length: 70 }, () => '?')]);
  expect((await notesOn(text, { ...noLabels, missing: 'keep' }))[0]).toMatch(/30 different values among 30/);
});

it('says nothing of nominal values that repeat, or are few', async () => {
  expect(await notesOn(arff(words(200, 100)), noLabels)).toEqual([]);
  expect(await notesOn(arff(words(9)), noLabels)).toEqual([]);
});

it('notes nominal numbers that differ in every row, until they are chosen', async () => {
  const text = arff(Array.from({ length: 30 }, (_, row) => row));
  expect(await notesOn(text, noLabels)).toEqual([expect.stringMatching(/'who': read as numbers.*--id/)]);
  expect(await notesOn(text, { ...noLabels, columns: 'who,x' })).toEqual([]);
});

it.each([arff, csv])('notes classes that seldom repeat, until they are named (%#)', async (write) => {
  const text = write(words(30));
  expect(await notesOn(text, { target: 'who' })).toEqual([
    expect.stringMatching(/taken as classes.*30 different.*--target.*--categories/),
  ]);
  expect(await notesOn(text, { target: 'who', categories: 'who' })).toEqual([]);
});

it('notes tags that seldom repeat, until their separator is given', async () => {
  const text = csv(words(30, 5).map((word, row) => `${word}/t${row % 6}`));
  expect(await notesOn(text, { labels: 'who' })).toEqual([
    expect.stringMatching(/each tag is a label.*30 different.*--tag-separator/),
  ]);
  expect(await notesOn(text, { labels: 'who', tagSeparator: '/' })).toEqual([]);
});
