// Generated rows with two labels each. A row is `{ labels, features }`, and its features are [index, value] pairs.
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
