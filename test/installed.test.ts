// The package as a user gets it, in an empty project, doing what the README and the docs say.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { ROOT, start, succeed, until } from './support/processes.ts';
import { describeWith } from './support/requirements.ts';
import { scratchFolder } from './support/scratch.ts';

const scratch = scratchFolder();
// `npm test` passes its own settings on, and they would point the inner npm at this repository.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name),
  ),
);
const shell = (cwd, command) => succeed('sh', ['-ec', command], { cwd, env });

function blocksOf(page, language) {
  return Array.from(
    readFileSync(path.join(ROOT, page), 'utf8').matchAll(
      new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'),
    ),
    ([, code]) => code,
  );
}

async function install(project, source) {
  mkdirSync(project);
  writeFileSync(path.join(project, 'package.json'), '{ "type": "module", "private": true }');
  await succeed('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', source], {
    cwd: project,
    env,
  });
}

async function expectUsable(project, sources = {}) {
  expect((await shell(project, 'npx ortholearn evaluate --demo --method mlknn --splits 2')).stdout).toMatch(
    /mlknn +0\.\d{4}/,
  );
  const fit = 'console.log(new OCCA().fit([[1], [2], [4]], [[2], [4], [8]]).correlation.toFixed(6))';
  const loaded = await shell(
    project,
    `node --input-type=commonjs -e 'const { OCCA } = require("ortholearn"); ${fit}'; node --input-type=module -e 'import { OCCA } from "ortholearn"; ${fit}'`,
  );
  expect([loaded.stdout, loaded.stderr]).toEqual(['1.000000\n1.000000\n', '']);

  cpSync(path.join(ROOT, 'test/types'), project, { recursive: true });
  const files = ['usage.mts', 'usage.cts', 'composition.mts', ...Object.keys(sources)];
  for (const name of Object.keys(sources)) writeFileSync(path.join(project, name), sources[name]);
  await succeed(
    process.execPath,
    [
      path.join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--outDir',
      'compiled',
      ...files,
    ],
    { cwd: project },
  );
}

describe('from npm pack', () => {
  const project = scratch('packed');
  let tarball;
  beforeAll(async () => {
    // Packing a copy without scripts leaves the build alone, which other tests are running.
    const {
      files,
      scripts: _,
      workspaces: __,
      ...manifest
    } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
    for (const name of [...files, 'README.md', 'LICENSE'])
      cpSync(path.join(ROOT, name), scratch('copy', name), { recursive: true });
    writeFileSync(scratch('copy/package.json'), JSON.stringify({ ...manifest, files }));
    const { stdout } = await shell(scratch('copy'), 'npm pack --silent');
    tarball = scratch('copy', stdout.trim());
    await install(project, tarball);
  });

  it.each([
    ['publint', '--strict'],
    ['attw', '--no-definitely-typed'],
  ])('passes %s', async (tool, flag) => {
    const check = start(path.join(ROOT, 'node_modules/.bin', tool), [tarball, flag]);
    expect(await check.ended).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/All good|No problems/),
    });
  });

  it("runs, loads both ways, and has types under which the docs' examples compile and run", async () => {
    const examples = [
      'docs/guide.md',
      'docs/classifiers.md',
      'docs/models.md',
      'docs/reports.md',
      'docs/solvers.md',
    ].flatMap((page) => blocksOf(page, 'ts'));
    expect(examples.length).toBeGreaterThan(5);
    await expectUsable(
      project,
      Object.fromEntries(
        [...examples, ...blocksOf('README.md', 'js')].map((code, i) => [`example${i}.ts`, code]),
      ),
    );
    for (const i of examples.keys())
      expect((await shell(project, `node compiled/example${i}.js`)).stdout).toMatch(
        /^(?![^]*(NaN|undefined|false))./,
      );
  });

  it('has no any in its types, and says what the optional parts need', async () => {
    const dist = path.join(project, 'node_modules/ortholearn/dist');
    const types = readdirSync(dist)
      .filter((name) => name.endsWith('ts'))
      .map((name) => readFileSync(path.join(dist, name), 'utf8').replace(/\/\*[^]*?\*\//g, ''));
    expect(types.join('')).not.toMatch(/\bany\b/);
    await expect(shell(project, 'npx ortholearn evaluate --demo --backend blas')).rejects.toThrow(
      /npm install koffi/,
    );
    await expect(shell(project, 'npx ortholearn worker --redis redis://127.0.0.1:1')).rejects.toThrow(
      /npm install bullmq ioredis/,
    );
  });

  it('follows the README from a spreadsheet to a service', async () => {
    await shell(project, blocksOf('README.md', 'sh')[1]);
    expect(existsSync(path.join(project, 'report.html'))).toBe(true);
    expect(readFileSync(path.join(project, 'predictions.csv'), 'utf8')).toMatch(
      /^id,calm,dance,live,rock\n0001(,[01]){4}\n/,
    );
    for (const code of blocksOf('README.md', 'js'))
      expect(
        (await succeed(process.execPath, ['--input-type=module', '-e', code], { cwd: project })).stdout,
      ).toMatch(/0\.\d+/);
    writeFileSync(path.join(project, 'config.json'), blocksOf('docs/cli.md', 'json')[0]);
    expect(
      (
        await shell(
          project,
          'npx ortholearn fit songs.csv --labels tags --config config.json --out config.model',
        )
      ).stdout,
    ).toMatch(/over 3 folds/);

    const [header, first] = readFileSync(path.join(project, 'songs.csv'), 'utf8')
      .split('\n')
      .map((line) => line.split(','));
    const [{ id: _, ...expected }] = JSON.parse(
      (await shell(project, 'npx ortholearn predict songs.model songs.csv --scores --json')).stdout,
    );
    const service = start(
      process.execPath,
      ['node_modules/ortholearn/examples/service.js', 'songs.model', '0'],
      { cwd: project },
    );
    try {
      await until(() => service.output.stdout.includes('\n'));
      const post = (records) =>
        fetch(service.output.stdout.trim().replace('Listening on ', ''), {
          method: 'POST',
          body: JSON.stringify(records),
        });
      expect(
        await (await post([Object.fromEntries(header.map((name, j) => [name, first[j]]))])).json(),
      ).toEqual([expected]);
      expect((await post([{ tempo: 'fast' }])).status).toBe(400);
    } finally {
      await service.kill();
    }
  });
});

describeWith('git', spawnSync('git', ['--version']).status === 0, 'from a git URL', () => {
  it('builds itself without the tools, and is as usable', async () => {
    const repository = scratch('repository');
    cpSync(ROOT, repository, {
      recursive: true,
      filter: (source) => !/^(\.git|node_modules|dist)$|\.generated\.ts$/.test(path.basename(source)),
    });
    // With this lock, any attempt to install the tools fails.
    writeFileSync(path.join(repository, 'tools/package-lock.json'), '');
    await shell(
      repository,
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.invalid commit -qm test',
    );
    await install(scratch('cloned'), `git+file://${repository}`);
    await expectUsable(scratch('cloned'));
  }, 900_000);
});
