// Runs the scikit-learn peers on a set's splits. They take long, so their results can be kept in a folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PYTHON } from '../support/measure.js';
import { Skip } from '../support/pages.js';
import { writeSplits } from '../support/splits.js';
import { asMatrices } from './sets.js';

const BASELINE = path.resolve(import.meta.dirname, '../baseline');

export function runPython(script, ...parameters) {
  if (spawnSync(PYTHON, ['-c', 'import sklearn']).status !== 0)
    throw new Skip(`it needs scikit-learn under ${PYTHON} (set PYTHON).`);
  const options = { encoding: 'utf8', maxBuffer: Infinity };
  return JSON.parse(
    execFileSync(PYTHON, ['-B', path.join(BASELINE, script), ...parameters.map(String)], options),
  );
}

export function stemOf(set) {
  const { X, Y } = asMatrices(set);
  return writeSplits(set.name.replaceAll(/\W+/g, '-'), X, Y, set.folds);
}

/** By peer, its mean scores and the processor seconds of one split. */
export function peerResults(set, folder) {
  const stem = stemOf(set);
  const run = () => runPython('sklearn_peers.py', stem, set.folds.length);
  if (folder === undefined) return run();

  const inputs = [
    `${stem}.X`,
    `${stem}.Y`,
    `${stem}.json`,
    `${BASELINE}/sklearn_peers.py`,
    `${BASELINE}/splits.py`,
  ];
  const key = inputs
    .reduce((hash, file) => hash.update(readFileSync(file)), createHash('sha256'))
    .digest('hex');
  const file = path.join(folder, `${key}.json`);
  mkdirSync(folder, { recursive: true });
  if (!existsSync(file)) writeFileSync(file, JSON.stringify(run()));
  return JSON.parse(readFileSync(file, 'utf8'));
}
