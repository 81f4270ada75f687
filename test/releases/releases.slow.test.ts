// Holds the current build to every release. The folders beside this file were written by record.js.
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { loadModel } from 'ortholearn';
import { describe, expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { ROOT, cli, freePort, start, startCode, succeed, until } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';
import { digestOf } from './digest.js';
import { LIBRARY_MODELS, outputsOf } from './library-models.js';
import { observe } from './observe.js';
import { COMMAND_LINE_MODELS } from './stored-work.js';
import { typeBreaks } from './type-breaks.js';

/** The digest of each record, and the cases of its checkpoint whose results have been corrected since. */
const RELEASES = {
  '0e673e4': {
    digest: 'bf2086c212556c87',
    corrected: [
      'GreedyOMCCA on unordered views',
      'MCCA on unordered views',
      'RCOMCCA on unordered views',
      "a user's step with fitTransform",
      "a user's scorer",
      'a column of huge values',
      'tiny values',
    ],
  },
  '6f0c3ac': {
    digest: '3be22a72982ade86',
    corrected: ['AutoClassifier', 'RecordEncoder on texts and long dates', 'AutoClassifier on records'],
  },
};

/** Where a type may differ from a release's, because no program that was written against it can tell. */
const OPEN_TYPES = [
  // What a search and its executor hand each other was never exported, so a program can only pass it on.
  /\b(executor|RedisExecutor\(\))[. ]/,
  // An option is read back as it was set, and a released program sets no function here.
  /getParams\(\)\.scoring /,
];

const scratch = scratchFolder();
const require = createRequire(import.meta.url);
const rounded = (value) => (Number.isNaN(Number(value)) ? value : Math.round(Number(value) * 1e9) + 0);
const nearly = (value) =>
  Array.isArray(value) ? value.map(nearly) : typeof value === 'number' ? expect.closeTo(value, 9) : value;

describe.each(Object.entries(RELEASES))('release %s', (name, { digest, corrected }) => {
  const within = (...names) => path.join(import.meta.dirname, name, ...names);
  const programs = readdirSync(within('programs'));

  it('is recorded as it was', () => {
    expect(digestOf(within())).toBe(digest);
  });

  it('keeps its exports, defaults, flags, methods, error codes and JSON fields', async () => {
    expect(await observe(scratch())).toMatchObject(JSON.parse(readFileSync(within('observed.json'), 'utf8')));
  });

  it.each(
    [
      ['.', 'index.d.cts'],
      ['./cluster', 'cluster.d.cts'],
      ['./solvers', 'solvers.d.cts'],
    ].filter(([, file]) => existsSync(within('types', file))),
  )('keeps the types of %s', (entry, file) => {
    const breaks = typeBreaks(within('types', file), path.join(ROOT, manifest.exports[entry].require.types));
    expect(breaks.filter((each) => !OPEN_TYPES.some((pattern) => pattern.test(each)))).toEqual([]);
  });

  it('has TypeScript programs that still compile', async () => {
    const flags = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', '--skipLibCheck'];
    const files = programs.map((file) => within('programs', file));
    const compiler = start(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags, ...files]);
    expect(await compiler.ended).toMatchObject({ code: 0, stdout: '' });
  });

  it.each(programs.filter((file) => file.startsWith('docs-')))('has %s, which still runs', async (file) => {
    const parameters = ['--import', require.resolve('tsx'), within('programs', file)];
    const { stdout } = await succeed(process.execPath, parameters, { cwd: scratch() });
    expect(stdout).toMatch(/^(?![^]*(NaN|undefined|false))./);
  });

  // An example that has not changed since is run by examples.slow.test.ts.
  const isChanged = (file) =>
    !existsSync(path.join(ROOT, 'examples', file)) ||
    !readFileSync(path.join(ROOT, 'examples', file)).equals(readFileSync(within('examples', file)));
  const examples = readdirSync(within('examples')).filter((file) => /(?<!service)\.js$/.test(file));

  it.each(examples.filter((file) => isChanged(file) || file === 'own-step.js'))(
    'has the example %s, which still runs',
    async (file) => {
      const { stdout } = await succeed(process.execPath, [within('examples', file)], { cwd: scratch() });
      expect(stdout).toMatch(/^(?![^]*(NaN|undefined))[^]*\d/);
    },
  );

  it('has a service that still answers from its model', async () => {
    const model = within('models/tags.safetensors');
    const service = start(process.execPath, [within('examples/service.js'), model, '0']);
    try {
      await until(() => service.output.stdout.includes('\n'));
      const [record] = parse(readFileSync(path.join(import.meta.dirname, 'songs.csv')), { columns: true });
      const address = service.output.stdout.trim().replace('Listening on ', '');
      const [scores] = await (
        await fetch(address, { method: 'POST', body: JSON.stringify([record]) })
      ).json();
      const [, [, ...expected]] = parse(readFileSync(within('models/tags.csv')));
      expect(Object.values(scores).map(rounded)).toEqual(expected.map(rounded));
    } finally {
      await service.kill();
    }
  });

  const modelsIn = (folder) =>
    existsSync(within(folder))
      ? readdirSync(within(folder)).flatMap((file) => /^(.*)\.safetensors$/.exec(file)?.[1] ?? [])
      : [];

  it.each(modelsIn('library-models'))(
    'saved %s from a program, and it gives the same results',
    async (model) => {
      const loaded = await loadModel(within(`library-models/${model}.safetensors`));
      const recorded = JSON.parse(readFileSync(within(`library-models/${model}.json`), 'utf8'));
      expect(outputsOf(loaded, LIBRARY_MODELS[model].X)).toEqual(nearly(recorded));
    },
  );

  describe.runIf(existsSync(within('readme')))('its README', () => {
    const tickets = parse(readFileSync(path.join(import.meta.dirname, 'tickets.csv')), { columns: true });

    it('has a first program that prints what it did', async () => {
      const { stdout } = await succeed(process.execPath, [within('readme/first.mjs')]);
      expect(stdout).toBe(readFileSync(within('readme/first.txt'), 'utf8'));
    });

    it.each([
      ['its own', (file) => copyFile(within('models/texts-and-fields.safetensors'), file)],
      [
        "today's",
        (file) => {
          const { input, flags } = COMMAND_LINE_MODELS['texts-and-fields'];
          return cli('fit', ...input, ...flags, '--out', file);
        },
      ],
    ])('has a service that gives tickets their tags from %s model', async (kind, writeModel) => {
      const [project, port] = [scratch(`${name} ${kind}`), await freePort()];
      cpSync(within('readme'), project, { recursive: true });
      mkdirSync(path.join(project, 'node_modules'));
      symlinkSync(ROOT, path.join(project, 'node_modules/ortholearn'));
      const code = readFileSync(within('readme/service.mjs'), 'utf8').replaceAll('3000', String(port));
      writeFileSync(path.join(project, 'service.mjs'), code);
      await writeModel(path.join(project, 'tickets.model'));
      const service = start(process.execPath, ['service.mjs'], { cwd: project });
      try {
        await until(() => service.output.stdout.includes('Listening'));
        for (const { tags, ...ticket } of tickets.slice(0, 4)) {
          const response = await fetch(`http://127.0.0.1:${port}/?${new URLSearchParams(ticket)}`);
          expect(await response.json()).toEqual(tags.split(';').sort());
        }
      } finally {
        await service.kill();
      }
    });
  });

  it.each(modelsIn('models'))('saved a model of %s that gives the same scores', async (model) => {
    const { input } = COMMAND_LINE_MODELS[model];
    const { stdout } = await cli('predict', within(`models/${model}.safetensors`), ...input, '--scores');
    const cellsOf = (text) => parse(text).map((row) => row.map(rounded));
    expect(cellsOf(stdout)).toEqual(cellsOf(readFileSync(within(`models/${model}.csv`))));
  });

  it("left a checkpoint that resumes to today's scores, redoing only what has been corrected", async () => {
    cpSync(within('searches.checkpoint'), scratch('checkpoint'));
    // In Node itself, since the test runner rewrites the source text by which a user's code is known.
    const { stdout } = await startCode(`import { runCases } from './test/releases/stored-work.js';
      console.log(JSON.stringify([await runCases('${name}', ${JSON.stringify(scratch('checkpoint'))}), await runCases('${name}')]));`)
      .ended;
    const [resumed, fresh] = JSON.parse(stdout);
    const scoresOf = (results) => Object.keys(results).map((key) => [key, results[key].scores.map(rounded)]);
    expect(scoresOf(resumed)).toEqual(scoresOf(fresh));
    expect(Object.keys(resumed).filter((key) => !resumed[key].isResumed)).toEqual(corrected);
  });
});

it.each([
  ['0e673e4', '36d6d761efc19c66'],
  ['6f0c3ac', '634c9589621c55f1'],
])('the fixtures of the classes of %s are as they were saved', (release, digest) => {
  const { defaults } = JSON.parse(readFileSync(`${import.meta.dirname}/${release}/observed.json`, 'utf8'));
  const names = Object.keys(defaults).filter((name) => !/Fold$|Split$/.test(name));
  const files = [...names.flatMap((name) => [`${name}.json`, `${name}.safetensors`]), 'search.checkpoint'];
  expect(digestOf(`${ROOT}/test/fixtures/models/format-1`, files)).toBe(digest);
});

describe('the comparison of types', () => {
  const RELEASED = `export type Code = 'a' | 'b';
    export class Model { #private; constructor(options?: { k?: number }); get weights(): number[]; fit(x: string | number): Promise<this>; }`;

  it.each([
    ["'a' | 'b'", "'a' | 'b' | 'c'", []],
    ['k?: number', 'k?: number | string; seed?: number', []],
    ["'a' | 'b'", "'a'", ['Code was']],
    ['export type', 'type', ['Code is gone']],
    ['k?: number', 'n?: number', ['Model(options).k is gone']],
    ['k?: number', 'k?: number; n: number', ['Model(options).n is now required']],
    ['options?', 'options', ['Model needs more arguments']],
    ['number[]', 'string[]', ['Model().weights<> was']],
    ['number[]', 'number[] | undefined', ['Model().weights was']],
    ['get weights', 'protected get weights', ['Model().weights is gone']],
    ['string | number', 'string', ['Model().fit(x) was']],
  ])('judges %s turned into %s', (from, to, expected) => {
    writeFileSync(scratch('released.d.cts'), `${RELEASED}\nexport {};`);
    writeFileSync(scratch('current.d.cts'), `${RELEASED.replace(from, to)}\nexport {};`);
    expect(typeBreaks(scratch('released.d.cts'), scratch('current.d.cts'))).toEqual(
      expected.map((text) => expect.stringContaining(text)),
    );
  });
});
