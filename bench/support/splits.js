import { writeFileSync } from 'node:fs';
import { scratchFile } from './measure.js';

/** Writes a data set and its splits as baseline/splits.py reads them, and gives the files' stem. */
export function writeSplits(name, X, Y, folds) {
  const stem = scratchFile(name);
  for (const [part, matrix] of Object.entries({ X, Y }))
    writeFileSync(`${stem}.${part}`, (matrix.toDense?.() ?? matrix).data);
  const splits = folds.map(({ train, test }) => ({ train: [...train], test: [...test] }));
  writeFileSync(`${stem}.json`, JSON.stringify({ rows: X.rows, splits }));
  return stem;
}
