import { writeFileSync } from 'node:fs';
import { makeMultilabel } from 'ortholearn';

/** Writes generated rows with three labels as CSV, and gives the command line's arguments for them. */
export function writeSongs(path, rows, features) {
  const { X, Y, featureNames, labelNames } = makeMultilabel({ rows, features, labels: 3 });
  const lines = [
    [...featureNames, ...labelNames],
    ...X.to2DArray().map((row, i) => [...row, ...Y.getRow(i)]),
  ];
  writeFileSync(path, lines.map((line) => `${line.join()}\n`).join(''));
  return [path, '--labels', '-3'];
}
