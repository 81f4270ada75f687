import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { start } from './support/processes.ts';
import { scratchFolder } from './support/scratch.ts';

const scratch = scratchFolder();

it.each([
  ['@ortholearn/linalg', 0, /^$/],
  ['@ortholearn/metrics', 1, /metrics is not above core/],
  ['@ortholearn/linalg/src/errors.ts', 1, /goes round the index/],
  ['../../linalg/src/errors.ts', 1, /leaves the package/],
  ['@ortholearn/solvers', 1, /does not list it/],
])('the layer check judges core importing %s', async (specifier, code, message) => {
  mkdirSync(scratch('core/src'), { recursive: true });
  writeFileSync(
    scratch('core/package.json'),
    JSON.stringify({ dependencies: { '@ortholearn/linalg': '*' } }),
  );
  writeFileSync(scratch('core/src/index.ts'), `export * from '${specifier}';`);
  expect(await start(process.execPath, ['scripts/check-layers.js', scratch()]).ended).toMatchObject({
    code,
    stderr: expect.stringMatching(message),
  });
});
