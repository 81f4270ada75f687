import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bundlerIn } from '../support/bundler.ts';
import { ROOT } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const bundle = bundlerIn(scratchFolder()());

describe.each(['browser', 'node'] as const)('a minified bundle for %s', (platform) => {
  const sizeOf = async (program) => Buffer.byteLength(await bundle(program, { platform, minify: true }));

  it('is under 300 kB if it only fits OCCA', async () => {
    const program = `import { OCCA } from 'ortholearn'; console.log(new OCCA().fit(X, Y).correlation);`;
    expect(await sizeOf(program)).toBeLessThan(300_000);
  });

  const load = platform === 'node' ? 'loadModel' : 'modelFromBytes';
  const loading = `import { ${load} } from 'ortholearn'; console.log((await ${load}(source)).predict(X));`;

  it('is within 1% of the size that docs/bundles.md gives, or smaller, if it loads any model', async () => {
    const page = readFileSync(`${ROOT}/docs/bundles.md`, 'utf8');
    const [, browser, node] = /^\| `modelFromBytes`.*?(\d+) kB +\| (\d+) kB/m.exec(page) ?? [];
    expect(await sizeOf(loading)).toBeLessThan(1010 * Number({ browser, node }[platform]));
  });

  // This aim is missed: see docs/bundles.md. Once it is met, the test says so by failing, and `fails` can go.
  it.fails('is under 500 kB if it loads any model', async () => {
    expect(await sizeOf(loading)).toBeLessThan(500_000);
  });

  it('is empty if it uses nothing that it imports', async () => {
    expect(await sizeOf(`import { OCCA } from 'ortholearn';`)).toBe(0);
  });
});
