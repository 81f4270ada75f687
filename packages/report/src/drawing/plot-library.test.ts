import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';

const PROGRAM = `
  import { createRequire } from 'node:module';
  import { plotFeatureWeights } from '${new URL('../index.ts', import.meta.url).href}';
  const { cache } = createRequire(import.meta.url);
  const loaded = () => ['observablehq', 'linkedom'].map((name) => Object.keys(cache).some((file) => file.includes(name)));
  const before = loaded();
  plotFeatureWeights([[1]]);
  process.stdout.write(JSON.stringify([before, loaded(), typeof document]));
`;

it('loads Plot and linkedom on first use, silently and without a global document', () => {
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', '--input-type=module', '--eval', PROGRAM],
    {
      encoding: 'utf8',
    },
  );
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual([[false, false], [true, true], 'undefined']);
});
