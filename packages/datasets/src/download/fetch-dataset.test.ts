import { once } from 'node:events';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { dataPath, describeWithData } from '../../../../test/support/requirements.ts';
import { fetchDataset } from '../index.ts';
import { expectRefusal, newFolder } from '../testing/files.ts';

async function serve(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    answer(response, path.basename(request.url));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return {
    requests,
    stop,
    options: { mirror: `http://127.0.0.1:${server.address().port}/mirror`, cacheDir: newFolder() },
  };
}

afterEach(() => vi.unstubAllEnvs());

it.each([
  ['an absent file', (response) => response.writeHead(404).end(), /answered 404/],
  ['an altered file', (response) => response.end('@relation other'), /checksum/],
  ['an endless file', (response) => response.write(Buffer.alloc(1e6)), /longer than/],
  ['a lost connection', (response) => response.write('@', () => response.destroy()), /Cannot download/],
])('caches nothing of %s', async (_, answer, message) => {
  const { options } = await serve(answer);
  await expectRefusal(fetchDataset('emotions', options), 'DOWNLOAD_FAILED', message);
  expect(readdirSync(options.cacheDir)).toEqual([]);
});

it('says what to do offline', async () => {
  const { options, stop } = await serve(() => {});
  stop();
  await expectRefusal(
    fetchDataset('yeast', options),
    'DOWNLOAD_FAILED',
    /ECONNREFUSED.*ORTHOLEARN_MIRROR, or put the file at/,
  );
});

it('stops when aborted', async () => {
  const controller = new AbortController();
  const { options } = await serve(() => controller.abort());
  await expectRefusal(
    fetchDataset('yeast', { ...options, signal: controller.signal }),
    'ABORTED',
    /yeast.arff/,
  );
});

it('refuses an unknown name, and a password in the mirror without repeating it', async () => {
  const { options } = await serve(() => {});
  await expectRefusal(fetchDataset('yest', options), 'INVALID_OPTION', /Did you mean 'yeast'/);
  const mirror = options.mirror.replace('//', '//me:secret@');
  await expectRefusal(
    fetchDataset('yeast', { ...options, mirror }),
    'INVALID_OPTION',
    /^(?!.*secret).*password/,
  );
});

describeWithData('fetchDataset from a mirror', () => {
  const mirrorOfData = () =>
    serve((response, name) =>
      response.end(readFileSync(dataPath(`${name.startsWith('mfeat') ? 'mfeat' : 'multilabel'}/${name}`))),
    );

  it.each([
    ['emotions', 593, 72, 6],
    ['yeast', 2417, 103, 14],
    ['scene', 2407, 294, 6],
    ['birds', 645, 260, 19],
    ['Corel5k', 5000, 499, 374],
    ['bibtex', 7395, 1836, 159],
    ['delicious', 16105, 500, 983],
  ])('gives %s', async (name, ...shape) => {
    const { X, Y } = await fetchDataset(name, (await mirrorOfData()).options);
    expect([X.rows, X.columns, Y.columns]).toEqual(shape);
  });

  it("gives mfeat's views in the paper's order", async () => {
    const { X, Y } = await fetchDataset('mfeat', (await mirrorOfData()).options);
    expect([Object.keys(X), Y.length]).toEqual([['fac', 'fou', 'kar', 'mor', 'pix', 'zer'], 2000]);
  });

  it('follows the environment, and downloads again only what is damaged', async () => {
    const { options, requests } = await mirrorOfData();
    vi.stubEnv('ORTHOLEARN_MIRROR', options.mirror);
    vi.stubEnv('ORTHOLEARN_CACHE', options.cacheDir);
    await fetchDataset('emotions');
    writeFileSync(path.join(options.cacheDir, 'emotions/emotions.xml'), '<labels/>');
    expect((await fetchDataset('emotions')).labelNames).toHaveLength(6);
    expect(requests.map((url) => path.basename(url))).toEqual([
      'emotions.arff',
      'emotions.xml',
      'emotions.xml',
    ]);
    expect(requests[0]).toMatch(/^\/mirror\/tsoumakas\/mulan\/[\da-f]{40}\/data\/multi-label\/emotions\//);
  });
});
