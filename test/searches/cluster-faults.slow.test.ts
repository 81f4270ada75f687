// Servers that answer, but will not do all that they are asked.
import { rmSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { DenseMatrix, GridSearch, MLkNN } from 'ortholearn';
import { RedisExecutor } from 'ortholearn/cluster';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { errorWith } from '../support/matrices.ts';
import { CLI, ROOT, freePort, start, until } from '../support/processes.ts';
import { hasRedis, startRedis } from '../support/redis-server.ts';
import { describeWith } from '../support/requirements.ts';
import { X, Y, fitsIn, sampleSearch, withoutTimes } from '../support/sample-search.js';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const PASSWORD = 'w0rd';
const expectNoPassword = (text) => expect(text).not.toContain(PASSWORD);
const OWN_STEPS = ['--module', `${ROOT}/test/support/registered-steps.js`];

describeWith('redis-server', hasRedis, 'a troublesome Redis', () => {
  let port, url, server, admin;
  let children: ReturnType<typeof start>[] = [];

  /** Adds or changes a user, and gives its address. */
  async function user(name, ...rules) {
    await admin.acl('SETUSER', name, 'on', `>${PASSWORD}`, '~ortholearn:*', ...rules);
    return `redis://${name}:${PASSWORD}@127.0.0.1:${port}`;
  }

  function startWorker(address, nodeFlags: string[] = []) {
    const flags = ['--redis', address, '--workers', '1', ...OWN_STEPS];
    children.push(start(process.execPath, [...nodeFlags, CLI, 'worker', ...flags]));
    return children.at(-1) as ReturnType<typeof start>;
  }

  const untilSaid = (worker, pattern) => until(() => pattern.test(worker.output.stderr));

  async function readyWorker(address, nodeFlags: string[] = []) {
    const worker = startWorker(address, nodeFlags);
    await untilSaid(worker, /Ready|rror/);
    expect(worker.output.stderr).toContain('Ready');
    return worker;
  }

  const smallSearch = (executor?, data = X) =>
    new GridSearch({ estimator: new MLkNN(), grid: { k: [3] }, cv: 2, refit: false, executor }).fit(data, Y);
  const searchOn = (address, data = X) => smallSearch(new RedisExecutor({ url: address, timeout: 1 }), data);
  const expectToWork = async (address) =>
    expect(withoutTimes(await searchOn(address))).toEqual(withoutTimes(await smallSearch()));

  /** Gives a search once a worker is within its first fit, which lasts until `release`. */
  async function heldSearch(address, name) {
    const [log, gate] = [scratch(`${name}.log`), scratch(`${name}.gate`)];
    writeFileSync(gate, '');
    const executor = new RedisExecutor({ url: address, timeout: 1 });
    const outcome = sampleSearch({ executor, log, gate, refit: false })
      .fit(X, Y)
      .catch((error) => error);
    await until(() => fitsIn(log).length > 0);
    return { outcome, release: () => rmSync(gate) };
  }

  /** Both sides must fail at their start, with the same cause. */
  async function expectRefusal(address, message) {
    const worker = startWorker(address);
    await expect(searchOn(address)).rejects.toThrow(errorWith('EXECUTOR_FAILED', message));
    const { code, stderr } = await worker.ended;
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toContain('Ready');
  }

  beforeEach(async () => {
    port = await freePort();
    url = `redis://127.0.0.1:${port}`;
    children.push((server = await startRedis('--port', port)));
    admin = new Redis(url).on('error', () => undefined);
  });
  afterEach(async () => {
    admin.disconnect();
    for (const { stderr } of await Promise.all(children.map((child) => child.kill())))
      expectNoPassword(stderr);
    children = [];
  });

  it('is named with every command that the user lacks', async () => {
    await expectRefusal(
      await user('plain', '+@all', '-@scripting', '-xadd'),
      /does not let this user run EVAL, EVALSHA, XADD\. .*ACL SETUSER NAME \+eval \+evalsha \+xadd/,
    );
  });

  it('works with only the commands that it asked for, which leave out INFO', async () => {
    const [forWorker, forSearch] = [await user('worker'), await user('search')];
    const [{ stderr }, { message }] = await Promise.all([
      startWorker(forWorker).ended,
      searchOn(forSearch).catch((error) => error),
    ]);
    expect(stderr + message).not.toMatch(/info/i);
    await user('worker', ...(stderr.match(/\+\w+/g) ?? []));
    await user('search', ...message.match(/\+\w+/g));
    const worker = await readyWorker(forWorker);
    await expectToWork(forSearch);
    expect(worker.output.stderr).toMatch(/^Ready.*\n((Fetched|Started).*\n)+$/);
    expect(await admin.keys('*:check-*')).toEqual([]);
  });

  it.each([
    ['out of memory', ['config', 'set', 'maxmemory', 1], /is out of memory\. Raise its maxmemory/],
    ['closed to our keys', ['acl', 'setuser', 'default', 'resetkeys', '~app:*'], /~ortholearn:\*/],
  ])('is named as %s', async (_, command, message) => {
    await admin.call(...command);
    await expectRefusal(url, message);
  });

  it('is named as a read-only replica', async () => {
    const replicaPort = await freePort();
    children.push(
      await startRedis('--port', replicaPort, '--replicaof', '127.0.0.1', port, '--dir', scratch()),
    );
    await expectRefusal(`redis://127.0.0.1:${replicaPort}`, /read-only replica\. Use .* the primary/);
  });

  it('ends a starting worker when it has no room for all its connections', async () => {
    await admin.config('SET', 'maxclients', 2);
    expect(await startWorker(url).ended).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/^error: Redis at .* is failing/),
    });
  });

  it('is named as out of memory when it fills during a search', async () => {
    const worker = await readyWorker(url);
    const { outcome } = await heldSearch(url, 'full');
    await admin.config('SET', 'maxmemory', 1);
    expect(await outcome).toEqual(errorWith('EXECUTOR_FAILED', /out of memory/));
    expect(worker.output.stderr).toMatch(/Cannot take tasks.*out of memory/);
  });

  it('is named as evicting when the data does not fit, even without INFO', async () => {
    const address = await user('plain', '+@all', '-info');
    await admin.config('SET', 'maxmemory', '30mb', 'maxmemory-policy', 'allkeys-lru');
    await readyWorker(address);
    const wide = new DenseMatrix(150, 30_000, new Float64Array(4.5e6).map(Math.random));
    await expect(searchOn(address, wide)).rejects.toThrow(errorWith('EXECUTOR_FAILED', /evicts.*noeviction/));
  });

  it("is named as evicting when others' keys push out all sign of a worker", async () => {
    await admin.config('SET', 'maxmemory', '4mb', 'maxmemory-policy', 'allkeys-lru');
    let count = 0;
    const filler = setInterval(() => void admin.set(`cache:${count++}`, 'x'.repeat(1e5)), 20);
    await expect(searchOn(url).finally(() => clearInterval(filler))).rejects.toThrow(
      errorWith('EXECUTOR_FAILED', /evicts.*noeviction.*No worker can be seen/),
    );
  });

  it('leaves a worker that loses a permission idle, telling both sides why, until it is back', async () => {
    const worker = await readyWorker(await user('worker', '+@all'));
    const { outcome, release } = await heldSearch(url, 'revoked');
    await user('worker', '-@scripting');
    await admin.config('RESETSTAT');
    release();
    expect(await outcome).toEqual(errorWith('EXECUTOR_FAILED', /A worker is connected, but .* run EVAL/));
    expect(worker.output.stderr.match(/Cannot take tasks.* run EVAL/g)).toHaveLength(1);
    // A worker that spins is refused thousands of times a second.
    expect(Number((await admin.info('errorstats')).match(/NOPERM:count=(\d+)/)[1])).toBeLessThan(500);

    await user('worker', '+@scripting');
    await untilSaid(worker, /Taking tasks again/);
    await expectToWork(url);
  });

  it('tells a search that its login no longer works', async () => {
    await readyWorker(url);
    const { outcome } = await heldSearch(await user('search', '+@all'), 'login');
    await admin.acl('DELUSER', 'search');
    expect(await outcome).toEqual(errorWith('EXECUTOR_FAILED', /WRONGPASS/));
  });

  it('is not waited for by a worker that is told to stop, whether running or starting', async () => {
    const running = await readyWorker(url);
    await admin.client('PAUSE', 60_000, 'WRITE');
    const starting = startWorker(url);
    await until(async () => (await admin.client('LIST')).match(/flags=b.*cmd=set/g)?.length === 2);
    void server.kill('SIGSTOP');
    const ends = [running.kill('SIGTERM'), starting.kill('SIGINT')];
    // The limit is on waiting for Redis, which would take three seconds or more.
    const stopped = { code: 0, stderr: expect.stringContaining('Stopped') };
    expect(await Promise.race([Promise.all(ends), sleep(2000)])).toMatchObject([stopped, stopped]);
  });

  it('is reached through an ioredis whose class is only the default export, as before 5.2.5', async () => {
    writeFileSync(
      scratch('old-ioredis.cjs'),
      `const Module = require('node:module');
      const load = Module._load;
      Module._load = (name, ...rest) =>
        name === 'ioredis' ? { __esModule: true, default: load(name, ...rest).default } : load(name, ...rest);`,
    );
    await readyWorker(url, ['--require', scratch('old-ioredis.cjs')]);
    await expectToWork(url);
  });
});
