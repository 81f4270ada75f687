// What the command line's checks on a score add to a fit, by a profile of the whole command.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { CLI } from '../test/support/processes.ts';
import { filesOf } from '../test/support/whole-sets.js';
import { time } from './support/measure.js';
import { Skip, table } from './support/pages.js';

const TEXT = ['--text', 'text'];
const SETS = {
  'texts/banking77': ['--target', 'y', ...TEXT],
  'texts/clinc150': ['--target', 'y', ...TEXT],
  'texts/cooking': ['--labels', 'y', ...TEXT],
  ...Object.fromEntries(
    ['adult', 'bank', 'grid', 'phoneme'].map((name) => [`tables/${name}`, ['--target', 'y']]),
  ),
};
/** The functions under which all the checks' work is done. */
const CHECKS = ['setCountersAside', 'checkRows', 'intervalOf', 'scoreAnswers', 'rareClassesIn'];

function secondsIn({ nodes, samples, timeDeltas }) {
  const parents = new Map(nodes.flatMap((node) => (node.children ?? []).map((child) => [child, node])));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const isCheck = (node) =>
    node !== undefined && (CHECKS.includes(node.callFrame.functionName) || isCheck(parents.get(node.id)));
  const seconds = { checks: 0, rest: 0 };
  samples.forEach((id, i) => {
    const node = byId.get(id);
    if (node.callFrame.functionName !== '(idle)')
      seconds[isCheck(node) ? 'checks' : 'rest'] += timeDeltas[i] / 1e6;
  });
  return seconds;
}

function profileOf(set, flags) {
  const folder = mkdtempSync(path.join(tmpdir(), 'ortholearn-'));
  try {
    const fit = ['fit', filesOf(set)[0], ...flags, '--workers', '1', '--out', path.join(folder, 'model')];
    execFileSync(process.execPath, ['--cpu-prof', '--cpu-prof-dir', folder, CLI, ...fit], {
      stdio: 'ignore',
    });
    // The command does its work in a child process, which has a profile of its own.
    const found = readdirSync(folder)
      .filter((name) => name.endsWith('.cpuprofile'))
      .map((name) => secondsIn(JSON.parse(readFileSync(path.join(folder, name), 'utf8'))))
      .find((seconds) => seconds.checks > 0);
    if (!found)
      throw new Error(`The profile of ${set} shows no checks. Are their names still ${CHECKS.join()}?`);
    return found;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export function checks() {
  if (!existsSync(filesOf('tables/adult')[0]))
    throw new Skip('it needs the public data sets (set ORTHOLEARN_DATA).');
  const rows = Object.entries(SETS).map(([set, flags]) => {
    const seconds = profileOf(set, flags);
    return [
      path.basename(set),
      time(seconds.checks),
      time(seconds.rest),
      `${Math.round((100 * seconds.checks) / seconds.rest)}%`,
    ];
  });
  return table(['set', 'the checks', 'the rest of `fit`', 'added'], rows);
}
