import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { describeWithChromium, withPage } from '../support/browser.ts';
import { ROOT, start, succeed, until } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();

const OUTPUTS = {
  'digit-views.js': /held-out rows: 0\.9/,
  'fuse-embeddings.js': /40 features: 0\.[89]/,
  'make-tickets.js': /400 rows to tickets.csv/,
  'mljs.js': /as a step: 0\.[89][^]*leaveOneOut: 0\.[89]/,
  'own-step.js': /Average precision: 0\.[89]/,
  'plot-digits.js': /Correlation: 0\.9/,
  'tensors.js': /tfjs:wasm[^]*600 × 3[^]*loss: 0\.0[^]*left: 0/,
  'tune-pipeline.js': /alone: 0\.7[^]*tuned: 0\.[89]/,
  'retrieve-across-views.js': /500 held-out[^]*@1: 0\.[34][^]*@5: 0\.[67][^]*@10: 0\.8/,
  'tag-records.js': /held-out rows: 0\.9[^]*\[ \[ 'billing' \] \]/,
  'text-views.js': /Embedded (\d+) texts, of \1 different[^]*held-out rows: 0\.[89]/,
  'vector-index.js': /512 columns: 0\.[34][^]*32 columns: 0\.9[^]*two times.*\(billing\)/,
  'tfjs-head.js': /held-out rows: 0\.[89][^]*left: 0/,
};

// The service needs a model and requests, which installed.slow.test.ts gives it.
it.each(readdirSync(`${ROOT}/examples`).filter((name) => name.endsWith('.js') && name !== 'service.js'))(
  '%s runs',
  async (name) => {
    const { stdout, stderr } = await succeed(process.execPath, [`${ROOT}/examples/${name}`], {
      cwd: scratch(),
    });
    expect({ stdout, stderr }).toEqual({ stdout: expect.stringMatching(OUTPUTS[name]), stderr: '' });
  },
);

describeWithChromium('the page', () => {
  it('tags what is typed, by a model that was trained in Node', async () => {
    const server = start(process.execPath, ['examples/page/serve.js', '0']);
    try {
      await until(() => server.output.stdout.includes('Listening'));
      const tags = await withPage(server.output.stdout.match(/http\S+/)[0], async (page) => {
        await page.fill('textarea', 'You charged my card twice');
        return page.textContent('output');
      });
      expect(tags).toBe('billing');
    } finally {
      await server.kill();
    }
  });
});
