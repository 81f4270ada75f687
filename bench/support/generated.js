// Generated records, and rows with two labels each. Such a row is `{ labels, features }`, and its features are
// [index, value] pairs.
import { writeFileSync } from 'node:fs';
import { Random } from '@ortholearn/linalg';
import { scratchFile } from './measure.js';

const ascending = (values) => [...new Set(values)].sort((a, b) => a - b);
const twoOf = (count, random) => ascending([random.integer(count), random.integer(count)]);

/** Like text: 50 terms a row, of which four are among the 300 that belong to one of its 20 labels. */
export function* wideRows(rows, columns, seed) {
  const random = new Random(seed);
  for (let row = 0; row < rows; row++) {
    const labels = twoOf(20, random);
    const terms = Array.from({ length: 50 }, (_, i) =>
      i < 4 ? 300 * labels[i % labels.length] + random.integer(300) : random.integer(columns),
    );
    yield { labels, features: ascending(terms).map((term) => [term, 1]) };
  }
}

/** 50 dense features: the sum of a point for each tag, and noise. */
export function* taggedRows(rows, tags, seed) {
  const [points, random] = [new Random(0).normalMatrix(tags, 50), new Random(seed)];
  for (let row = 0; row < rows; row++) {
    const labels = twoOf(tags, random);
    const valueOf = (j) => labels.reduce((total, tag) => total + points.get(tag, j), random.normal() / 2);
    yield { labels, features: Array.from({ length: 50 }, (_, j) => [j, valueOf(j).toFixed(4)]) };
  }
}

/** Twelve words a text, from 200,000 by Zipf's law. A third are shifted by the text's class, of which there are 50. */
export function textRecords(rows, seed) {
  const [spelling, random] = [new Random(0), new Random(seed)];
  const letter = () => 'etaoinshrdlucmfwypvb'[Math.floor(20 * spelling.uniform() ** 1.5)];
  const words = Array.from({ length: 200_000 }, () =>
    Array.from({ length: 2 + spelling.integer(6) }, letter).join(''),
  );
  const y = Array.from({ length: rows }, () => random.integer(50));
  const wordOf = (topic) =>
    words[
      (Math.floor(words.length ** random.uniform()) + (random.uniform() < 1 / 3 ? 37 * topic : 0)) %
        words.length
    ];
  return {
    records: y.map((topic) => ({ text: Array.from({ length: 12 }, () => wordOf(topic)).join(' ') })),
    y,
  };
}

/** Twelve numbers and six categories of ten values. Two classes follow a slope, a curve, a step and a product. */
export function tableRecords(rows, seed) {
  const random = new Random(seed);
  const y = [];
  const records = Array.from({ length: rows }, () => {
    const x = Array.from({ length: 12 }, () => random.normal());
    const kinds = Array.from({ length: 6 }, () => random.integer(10));
    const logOdds = x[0] + Math.sin(2 * x[1]) + (x[2] > 0.5) + x[3] * x[4] + (kinds[0] % 3) - 1.3;
    y.push(random.uniform() < 1 / (1 + Math.exp(-2 * logOdds)));
    return Object.fromEntries([
      ...x.map((value, j) => [`number${j}`, value]),
      ...kinds.map((kind, j) => [`kind${j}`, 'abcdefghij'[kind]]),
    ]);
  });
  return { records, y };
}

function saved(name, lines) {
  writeFileSync(scratchFile(name), `${lines.join('\n')}\n`);
  return scratchFile(name);
}

export const asLibsvm = (name, rows) =>
  saved(
    `${name}.libsvm`,
    Array.from(rows, ({ labels, features }) =>
      [labels.join(), ...features.map(([index, value]) => `${index + 1}:${value}`)].join(' '),
    ),
  );

/** For dense rows. The labels are in the column `tags`. */
export function asCsv(name, rows) {
  const lines = Array.from(rows, ({ labels, features }) => [
    ...features.map(([, value]) => value),
    labels.map((tag) => `tag${tag}`).join('|'),
  ]);
  return saved(`${name}.csv`, [
    lines[0].map((_, j, { length }) => (j < length - 1 ? `x${j}` : 'tags')),
    ...lines,
  ]);
}
