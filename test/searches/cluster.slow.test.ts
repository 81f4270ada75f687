import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import { DenseMatrix, GridSearch, MLkNN, RidgeClassifier, makeMultilabel } from 'ortholearn';
import { RedisExecutor } from 'ortholearn/cluster';
import { afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { errorWith } from '../support/matrices.ts';
import {
  CLI,
  ROOT,
  cliJson,
  freePort,
  start,
  startCli,
  startCode,
  succeed,
  until,
} from '../support/processes.ts';
import { hasRedis, startRedis } from '../support/redis-server.ts';
import { describeWith } from '../support/requirements.ts';
import { X, Y, fitsIn, sampleSearch, withoutTimes } from '../support/sample-search.js';
import { scratchFolder } from '../support/scratch.ts';
import { ticketSearch } from '../support/ticket-search.js';
import { tags, tickets } from '../support/tickets.js';

const scratch = scratchFolder();
const PASSWORD = 'p@ss w0rd';
const expectNoPassword = (text) => expect(text).not.toContain('w0rd');
const OWN_STEPS = ['--module', `${ROOT}/test/support/registered-steps.js`];

describeWith('redis-server', hasRedis, 'searches on Redis', () => {
  let port, url, server, client, inline;
  let children: ReturnType<typeof start>[] = [];
  const boot = async () =>
    children.push((server = await startRedis('--port', port, '--requirepass', PASSWORD)));

  async function addWorkers(count, flags = OWN_STEPS, options = {}) {
    const workers = Array.from({ length: count }, () =>
      start(process.execPath, [CLI, 'worker', '--redis', url, '--workers', '1', ...flags], options),
    );
    children.push(...workers);
    await until(() => workers.every(({ output }) => output.stderr.includes('Ready')));
    return workers;
  }

  /** Starts the sample search with its fits held, and gives it once `busy` workers are within one. */
  async function heldSearch(name, busy, options = {}) {
    const [log, gate] = [scratch(`${name}.log`), scratch(`${name}.gate`)];
    writeFileSync(gate, '');
    const counts: number[] = [];
    const search = sampleSearch({
      executor: new RedisExecutor({ url, ...options }),
      log,
      gate,
      refit: false,
      onProgress: ({ completed }) => counts.push(completed),
    });
    const fitting = search.fit(X, Y);
    await until(() => fitsIn(log).length >= busy);
    return { fitting, log, counts, release: () => rmSync(gate) };
  }

  async function expectComplete({ fitting, counts }) {
    expect(withoutTimes(await fitting)).toEqual(inline);
    expect([counts.length, counts.at(-1)]).toEqual([5 * 4, 9 * 4]);
  }

  beforeAll(async () => {
    inline = withoutTimes(await sampleSearch().fit(X, Y));
  });
  beforeEach(async () => {
    port = await freePort();
    url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
    await boot();
    client = new Redis(url).on('error', () => undefined);
  });
  afterEach(async () => {
    client.disconnect();
    for (const { stdout, stderr } of await Promise.all(children.map((child) => child.kill())))
      expectNoPassword(stdout + stderr);
    children = [];
  });

  it('give weights and groups to the folds', async () => {
    await addWorkers(1);
    const sampleWeight = Array.from({ length: X.rows }, (_, row) => row % 3);
    const options = { sampleWeight, groups: sampleWeight.map((_, row) => row % 10) };
    const [here, there] = await Promise.all(
      [undefined, new RedisExecutor({ url })].map((executor) =>
        new GridSearch({ estimator: new RidgeClassifier(), grid: {}, cv: 2, executor }).fit(X, Y, options),
      ),
    );
    expect(withoutTimes(there)).toEqual(withoutTimes(here));
  });

  it('give the inline results, two at once, fetch the data once, and leave none of it', async () => {
    const workers = await addWorkers(3);
    const other = makeMultilabel({ rows: 90, features: 5, labels: 3, seed: 1 });
    const executor = new RedisExecutor({ url });
    const [first, second] = await Promise.all([
      sampleSearch({ executor }).fit(X, Y),
      sampleSearch({ executor }).fit(other.X, other.Y),
    ]);
    expect(withoutTimes(first)).toEqual(inline);
    expect(withoutTimes(second)).toEqual(withoutTimes(await sampleSearch().fit(other.X, other.Y)));
    const fetches = workers.map(({ output }) => output.stderr.match(/Fetched \w+/g) ?? []);
    expect(new Set(fetches.flat()).size).toBe(4);
    for (const own of fetches) expect(own).toEqual([...new Set(own)]);
    expect(await client.keys('ortholearn:search:*')).toEqual([]);
  });

  it('carry records, tags and functions, and embed each text on the calling side alone', async () => {
    const log = scratch('embedded');
    await addWorkers(1, ['--module', `${ROOT}/test/support/tickets.js`], {
      env: { ...process.env, EMBEDDING_LOG: log },
    });
    const search = await ticketSearch({ executor: new RedisExecutor({ url }) }).fit(tickets, tags);
    expect(withoutTimes(search)).toEqual(withoutTimes(await ticketSearch().fit(tickets, tags)));
    expect(existsSync(log)).toBe(false);
  });

  it('send large data in chunks', async () => {
    await addWorkers(1);
    await client.config('SET', 'proto-max-bulk-len', '9mb');
    const wide = new DenseMatrix(
      150,
      20_000,
      Float64Array.from({ length: 3e6 }, (_, i) => Math.sin(i * i)),
    );
    const run = (executor?) =>
      new GridSearch({ estimator: new MLkNN(), grid: { k: [3] }, cv: 2, refit: false, executor }).fit(
        wide,
        Y,
      );
    expect(withoutTimes(await run(new RedisExecutor({ url })))).toEqual(withoutTimes(await run()));
  });

  it('lose no task and count none twice when a worker is killed in mid-task', async () => {
    await addWorkers(3);
    const held = await heldSearch('kill', 3);
    process.kill(fitsIn(held.log)[0].pid, 'SIGKILL');
    held.release();
    await expectComplete(held);
  });

  it('nor when Redis restarts empty', async () => {
    await addWorkers(3);
    const held = await heldSearch('restart', 3);
    await server.kill();
    held.release();
    await boot();
    await expectComplete(held);
  });

  it('keep their locks through a fit longer than a lock lasts', async () => {
    const workers = await addWorkers(2);
    const held = await heldSearch('long', 2);
    await sleep(11_000);
    held.release();
    await expectComplete(held);
    expect(workers.flatMap(({ output }) => output.stderr.match(/Started task/g))).toHaveLength(5 * 4);
  });

  it('say so when there is no worker, no Redis, or a wrong password', async () => {
    const searchOn = (address) =>
      sampleSearch({ executor: new RedisExecutor({ url: address }) })
        .fit(X, Y)
        .catch((error) => error);
    const errors = await Promise.all(
      [url, url.replace(port, await freePort()), url.replace('p%40ss', 'wrong')].map(searchOn),
    );
    expect(errors).toEqual([
      errorWith('EXECUTOR_FAILED', /No worker is connected/),
      errorWith('EXECUTOR_FAILED', /ECONNREFUSED/),
      errorWith('EXECUTOR_FAILED', /WRONGPASS/),
    ]);
    expect(inspect([errors, new RedisExecutor({ url })], { depth: null, showHidden: true })).not.toContain(
      'w0rd',
    );
    expect(await client.keys('ortholearn:search:*')).toEqual([]);
    for (const flags of [
      ['--redis', url.replace('redis:', 'http:')],
      ['--redis', url, `--rediss=${url}`],
    ]) {
      const { code, stderr } = await startCli('worker', ...flags).ended;
      expect([code, stderr.includes('w0rd')]).toEqual([2, false]);
    }
  });

  it('give up when Redis stays away, or stops answering', async () => {
    await addWorkers(1);
    const held = await heldSearch('frozen', 1, { timeout: 1 });
    void server.kill('SIGSTOP');
    await expect(held.fitting).rejects.toThrow(errorWith('EXECUTOR_FAILED', /does not answer/));
  });

  it('load only the modules that the operator named', async () => {
    await addWorkers(1, []);
    await expect(sampleSearch({ executor: new RedisExecutor({ url }) }).fit(X, Y)).rejects.toThrow(
      errorWith('UNKNOWN_STEP', /'Gated'.*--module/),
    );
  });

  it('refuse another version', async () => {
    await client.set('ortholearn:workers:default', '0.0.1');
    await expect(sampleSearch({ executor: new RedisExecutor({ url }) }).fit(X, Y)).rejects.toThrow(
      errorWith('EXECUTOR_FAILED', /version 0.0.1/),
    );
    await addWorkers(1);
    const queue = new Queue(`default-${manifest.version}`, { connection: client, prefix: 'ortholearn' });
    const { id = '' } = await queue.add('task', { version: '0.0.1' });
    await until(async () => (await queue.getJobState(id)) === 'failed');
    expect((await queue.getJob(id))?.failedReason).toMatch(/refuses a task of version '0.0.1'/);
    await queue.close();
  });

  it('serve the command line, and stop cleanly', async () => {
    const [worker] = await addWorkers(1);
    const flags = ['evaluate', '--demo', '--method', 'mlknn,cca', '--splits', '2'];
    expect(await cliJson(...flags, '--redis', url)).toEqual(await cliJson(...flags));
    expect(await worker.kill('SIGTERM')).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/Started task[^]*Stopped/),
    });
  });

  it('work over TLS', async () => {
    const [key, certificate, tlsPort] = [scratch('key.pem'), scratch('certificate.pem'), await freePort()];
    await succeed('openssl', [
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-subj',
      '/CN=test',
      '-addext',
      'subjectAltName=IP:127.0.0.1',
      '-keyout',
      key,
      '-out',
      certificate,
    ]);
    children.push(
      await startRedis(
        '--port',
        0,
        '--tls-port',
        tlsPort,
        '--tls-cert-file',
        certificate,
        '--tls-key-file',
        key,
        '--tls-auth-clients',
        'no',
      ),
    );
    url = `rediss://127.0.0.1:${tlsPort}`;
    await addWorkers(1, OWN_STEPS, { env: { ...process.env, NODE_EXTRA_CA_CERTS: certificate } });
    await expect(sampleSearch({ executor: new RedisExecutor({ url }) }).fit(X, Y)).rejects.toThrow(
      errorWith('EXECUTOR_FAILED', /self.signed/),
    );
    // In a process of its own, which must also end by itself afterwards.
    const { stdout } = await startCode(`import { readFileSync } from 'node:fs';
      import { RedisExecutor } from 'ortholearn/cluster';
      import { X, Y, sampleSearch } from './test/support/sample-search.js';
      const executor = new RedisExecutor({ url: '${url}', tls: { ca: readFileSync(${JSON.stringify(certificate)}) } });
      console.log((await sampleSearch({ executor }).fit(X, Y)).bestScore);`).ended;
    expect(Number(stdout)).toBe(inline.find(({ rank }) => rank === 1).score);
  });
});
