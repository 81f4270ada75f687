// How often the score on fresh rows lies within the interval that `fit` states.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { KINDS, statedAndFresh } from '../../test/support/score-problems.js';
import { table } from '../support/pages.js';
import { meanOf } from './scoring.js';

const SIZES = [60, 150, 400, 600, 1500];
const DRAWS = 3;

const rowOf = (name, runs) => [
  name,
  `${runs.filter(({ isWithin }) => isWithin).length} of ${runs.length}`,
  runs.filter(({ truth, interval }) => truth < interval[0]).length,
  meanOf(runs.map(({ stated, truth }) => stated - truth)).toFixed(3),
  meanOf(runs.map(({ interval }) => (interval[1] - interval[0]) / 2)).toFixed(3),
];

export async function intervals() {
  const folder = mkdtempSync(path.join(tmpdir(), 'ortholearn-'));
  const bySize = SIZES.map(() => []);
  let seed = 1000;
  try {
    for (const [i, rows] of SIZES.entries()) {
      for (const kind of Object.keys(KINDS).flatMap((name) => Array(DRAWS).fill(name)))
        bySize[i].push(await statedAndFresh(kind, rows, seed++, (name) => path.join(folder, name)));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return table(
    [
      'training rows',
      'fresh score within',
      'fresh score below',
      'stated minus fresh',
      "half the interval's width",
    ],
    [...SIZES.map((rows, i) => rowOf(rows.toLocaleString('en'), bySize[i])), rowOf('all', bySize.flat())],
  );
}
