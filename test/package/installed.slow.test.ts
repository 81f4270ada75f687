// The package as a user gets it, in an empty project, doing what the README and the docs say.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeWithChromium, withPage } from '../support/browser.ts';
import { ROOT, freePort, start, succeed, until } from '../support/processes.ts';
import { describeWith } from '../support/requirements.ts';
import { scratchFolder } from '../support/scratch.ts';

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
    // The reference's examples have a test of their own, and those of data.md are fragments.
    const pages = readdirSync(path.join(ROOT, 'docs')).filter((page) => /(?<!^api|^data)\.md$/.test(page));
    const examples = pages.flatMap((page) => blocksOf(`docs/${page}`, 'ts'));
    expect(examples.length).toBeGreaterThan(10);
    await expectUsable(project, Object.fromEntries(examples.map((code, i) => [`example${i}.ts`, code])));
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

  describe('the README', () => {
    const [commands, serving] = blocksOf('README.md', 'sh');
    const run = (...parameters) => start(process.execPath, parameters, { cwd: project, stdio: 'pipe' });
    let printed, ports;

    beforeAll(async () => {
      ports = { 3000: await freePort(), 8000: await freePort() };
      // Each file's first line names it.
      for (const code of [...blocksOf('README.md', 'js'), ...blocksOf('README.md', 'html')])
        writeFileSync(path.join(project, /[\w.]+/.exec(code)[0]), code.replaceAll('3000', ports[3000]));
      printed = await shell(project, commands);
    });

    it('has a first program that prints what it says', async () => {
      expect(await run('first.mjs').ended).toMatchObject({
        stdout: blocksOf('README.md', 'text')[0],
        stderr: '',
      });
    });

    it('makes a report, a model and predictions of a CSV file, with no warning', () => {
      expect(readFileSync(path.join(project, 'report.html'), 'utf8')).toContain('Worst mistakes');
      expect(printed.stdout).toMatch(/\nid,tags\n1401,[a-z;]+\n/);
      expect(printed.stdout).toContain(`  ${commands.trim().split('\n').at(-1)}\n`);
      expect(printed.stderr).not.toMatch(/warning/);
    });

    it('has a model of classes too, which takes empty cells and new categories', async () => {
      const rows = Array.from({ length: 30 }, (_, i) => (i % 2 ? `${i},pro,large` : `-${i},free,small`));
      writeFileSync(path.join(project, 'sizes.csv'), ['seats,plan,size', ...rows].join('\n'));
      await shell(project, 'npx ortholearn fit sizes.csv --target size --method logistic --out sizes.model');
      const program = `import { loadModel } from 'ortholearn';
        const model = await loadModel('sizes.model');
        const tag = (record) => model.predict([record]);
        console.log(tag({ seats: null, plan: 'free' }), tag({ seats: 25, plan: 'gold' }));`;
      expect((await run('--input-type=module', '-e', program).ended).stdout).toBe(
        "[ 'small' ] [ 'large' ]\n",
      );
    });

    it('has a service that answers', async () => {
      const service = run('service.mjs');
      try {
        await until(() => service.output.stdout.includes('Listening'));
        const ask = async (query) => (await fetch(`http://127.0.0.1:${ports[3000]}/${query}`)).json();
        expect(await ask('favicon.ico')).toEqual({ error: expect.any(String) });
        expect(await ask('?body=my+invoice+is+wrong')).toEqual(['billing']);
        expect([await ask('?body='), await ask('?body=good+morning')]).toEqual([[], []]);
      } finally {
        await service.kill();
      }
    });

    describeWithChromium('its page', () => {
      it('tags what is typed', async () => {
        // The repository's own esbuild stands in for the one that the first line installs.
        const esbuild = path.join(ROOT, 'node_modules/.bin/esbuild');
        const [, ...lines] = serving.trim().replace('8000', ports[8000]).split('\n');
        await shell(project, lines.slice(0, -1).join('\n').replace('npx esbuild', `'${esbuild}'`));
        const server = start(esbuild, lines.at(-1).split(' ').slice(2), {
          cwd: project,
          stdio: 'pipe',
        });
        try {
          await until(() => server.output.stderr.includes('http://'));
          const tags = await withPage(`http://127.0.0.1:${ports[8000]}/`, async (page) => {
            await page.fill('input', 'my account is locked');
            return page.textContent('output');
          });
          expect(tags).toBe('login');
        } finally {
          server.stdin.end();
          await server.ended;
        }
      });
    });

    it('has a model that the example service scores with, as predict does', async () => {
      const [{ id: _, ...expected }] = JSON.parse(
        (await shell(project, 'npx ortholearn predict tickets.model new.csv --scores --json')).stdout,
      );
      const [, body] = /"(.*)"/.exec(readFileSync(path.join(project, 'new.csv'), 'utf8'));
      const service = run('node_modules/ortholearn/examples/service.js', 'tickets.model', '0');
      try {
        await until(() => service.output.stdout.includes('\n'));
        const post = (records) =>
          fetch(service.output.stdout.trim().replace('Listening on ', ''), {
            method: 'POST',
            body: JSON.stringify(records),
          });
        expect(await (await post([{ body }])).json()).toEqual([expected]);
        expect((await post([{ text: body }])).status).toBe(400);
      } finally {
        await service.kill();
      }
    });
  });

  it("fits the config of the command line's page", async () => {
    writeFileSync(path.join(project, 'config.json'), blocksOf('docs/cli.md', 'json')[0]);
    const songs = path.join(ROOT, 'test/releases/songs.csv');
    const { stdout } = await shell(
      project,
      `npx ortholearn fit ${songs} --labels tags --config config.json --out config.model`,
    );
    expect(stdout).toMatch(/over 3 folds/);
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
