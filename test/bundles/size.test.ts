import { describe, expect, it } from 'vitest';
import { bundlerIn } from '../support/bundler.ts';
import { scratchFolder } from '../support/scratch.ts';

const bundle = bundlerIn(scratchFolder()());

describe.each(['browser', 'node'] as const)('a minified bundle for %s', (platform) => {
  const sizeOf = async (program) => Buffer.byteLength(await bundle(program, { platform, minify: true }));

  it('is under 300 kB if it only fits OCCA', async () => {
    const program = `import { OCCA } from 'ortholearn'; console.log(new OCCA().fit(X, Y).correlation);`;
    expect(await sizeOf(program)).toBeLessThan(300_000);
  });

  it('is under 500 kB if it loads any model', async () => {
    const load = platform === 'node' ? 'loadModel' : 'modelFromBytes';
    const program = `import { ${load} } from 'ortholearn'; console.log((await ${load}(source)).predict(X));`;
    expect(await sizeOf(program)).toBeLessThan(500_000);
  });

  it('is empty if it uses nothing that it imports', async () => {
    expect(await sizeOf(`import { OCCA } from 'ortholearn';`)).toBe(0);
  });
});
