import { OCCA, modelToBytes } from 'ortholearn';
import { expect, it } from 'vitest';
import { describeWithChromium, runInChromium } from '../support/browser.ts';
import { bundlerIn } from '../support/bundler.ts';
import { scratchFolder } from '../support/scratch.ts';
import { fitPipeline, fitSearchAndLoad, sample } from './programs/anywhere.js';

const bundle = bundlerIn(scratchFolder()());

/** Two versions of V8 may differ in the last digit of a logarithm. */
const rounded = (value) =>
  JSON.parse(JSON.stringify(value), (_, part) =>
    typeof part === 'number' ? Number(part.toFixed(10)) : part,
  );

describeWithChromium('a minified bundle in Chromium', () => {
  const run = async (place, imports, expression) =>
    runInChromium(await bundle(`${imports}; export default () => ${expression};`, { minify: true }), place);

  it.each(['page', 'worker'])('fits, searches and loads in a %s, with the scores of Node', async (place) => {
    const bytes = Array.from(modelToBytes(fitPipeline()));
    const imports = `import { fitSearchAndLoad } from './anywhere.js'`;
    const result = await run(place, imports, `fitSearchAndLoad(${JSON.stringify(bytes)})`);
    expect(rounded(result)).toEqual(rounded(await fitSearchAndLoad(bytes)));
  });

  it.each(['page', 'worker'])('takes and gives the tensors of a bundled tfjs in a %s', async (place) => {
    const { X, Y } = sample();
    expect(await run(place, `import { fitTensors } from './tensors.js'`, 'fitTensors()')).toEqual({
      correlation: expect.closeTo(new OCCA().fit(X, Y).correlation, 4),
      isTensor: true,
      tensors: 3,
    });
  });

  it('has the solvers', async () => {
    expect(await run('page', `import { rcomcca } from 'ortholearn/solvers'`, 'typeof rcomcca')).toBe(
      'function',
    );
  });
});
