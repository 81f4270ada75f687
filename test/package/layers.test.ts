import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { ROOT, start } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();

/** A file in core, what it imports, and the rules that this breaks. */
const CASES = [
  ['above.ts', '@ortholearn/linalg', []],
  ['below.ts', '@ortholearn/metrics', ['only-packages-above']],
  ['below.test.ts', '@ortholearn/metrics', []],
  ['unlisted.ts', '@ortholearn/solvers', ['only-what-package-json-lists']],
  ['outside.ts', 'outside', ['only-what-package-json-lists']],
  ['deep.ts', '@ortholearn/linalg/src/errors.ts', ['only-through-the-index']],
  ['path.ts', '../../linalg/src/index.ts', ['no-path-out-of-the-package']],
  ['files.ts', 'node:fs', ['no-node-in-portable-packages']],
  ['files.test.ts', 'node:fs', []],
  ['absent.test.ts', 'absent', ['no-unresolved']],
  ['cycle.ts', './cycle-back.ts', ['no-cycle']],
  ['types.ts', './types-back.ts', ['no-cycle']],
] as const;

function write(file, text) {
  mkdirSync(path.dirname(scratch(file)), { recursive: true });
  writeFileSync(scratch(file), text);
}

let check;
beforeAll(async () => {
  write('node_modules/outside/index.js', '');
  mkdirSync(scratch('node_modules/@ortholearn'));
  for (const name of ['linalg', 'solvers', 'core', 'metrics']) {
    const dependencies = name === 'core' ? { '@ortholearn/linalg': '*', '@ortholearn/metrics': '*' } : {};
    write(`packages/${name}/package.json`, JSON.stringify({ main: 'src/index.ts', dependencies }));
    write(`packages/${name}/src/index.ts`, '');
    symlinkSync(scratch('packages', name), scratch('node_modules/@ortholearn', name));
  }
  write('packages/linalg/src/errors.ts', '');
  write('packages/core/src/cycle-back.ts', `export * from './cycle.ts';`);
  write('packages/core/src/types-back.ts', `import type { Shape } from './types.ts';`);
  for (const [file, specifier] of CASES) write(`packages/core/src/${file}`, `export * from '${specifier}';`);
  const flags = ['--config', path.join(ROOT, '.dependency-cruiser.js'), 'packages'];
  check = await start(path.join(ROOT, 'node_modules/.bin/depcruise'), flags, { cwd: scratch() }).ended;
});

it.each(CASES)("the layer check judges core's %s, which imports %s", (file, _, rules) => {
  const reports = check.stdout.split('error ').filter((report) => report.includes(`core/src/${file} `));
  expect(reports.map((report) => /[a-z-]{5,}/.exec(report)?.[0])).toEqual(rules);
});

it('the layer check fails when a rule is broken', () => {
  expect(check).toMatchObject({ code: CASES.flatMap(([, , rules]) => rules).length, stderr: '' });
});
