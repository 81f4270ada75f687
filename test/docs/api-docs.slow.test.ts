// The comments on the public API: that they are there, that they are true, and that the reference is made from them.
import { mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as ortholearn from 'ortholearn';
import { expect, it } from 'vitest';
import { readApi } from '../../scripts/api/read.js';
import { renderApi } from '../../scripts/api/render.js';
import { ROOT, cli, start, succeed } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const api = readApi();
const values = api.filter(({ kind }) => kind !== 'type');

it('every export, option and member is described, and every class and function has an example', () => {
  const parts = api.flatMap(({ name, text, options = [], members = [] }) => [
    { name, text },
    ...[...options, ...members].map((field) => ({ ...field, name: `${name}.${field.name}` })),
  ]);
  expect(parts.length).toBeGreaterThan(500);
  expect(
    parts.filter(({ text }) => !text.endsWith('.') && !text.endsWith('…')).map(({ name }) => name),
  ).toEqual([]);
  expect(values.filter(({ example }) => !example).map(({ name }) => name)).toEqual([]);
});

it("each class's stated defaults are its real ones", () => {
  const step = new ortholearn.PCA();
  const needed = {
    Augmenter: [{ transformer: step }],
    ColumnTransformer: [[['pca', step, [0]]]],
    FeatureUnion: [[['pca', step]]],
    Pipeline: [[['pca', step]]],
    StackingClassifier: [[['ridge', new ortholearn.RidgeClassifier()]]],
    FunctionTransformer: [{ transform: String }],
    GridSearch: [{ estimator: step, grid: {} }],
    RandomSearch: [{ estimator: step, grid: {} }],
    TfjsClassifier: [{ build: String }],
    MljsClassifier: [{ classifier: Object }],
  };
  const configurable = values.filter(({ name }) => ortholearn[name]?.prototype?.getParams);
  expect(configurable.length).toBeGreaterThan(35);
  for (const { name, options } of configurable) {
    const params = new ortholearn[name](...(needed[name] ?? [])).getParams();
    const optional = options.filter(({ isRequired }) => !isRequired);
    const stated = optional.map(({ name: option, fallback }) => [
      option,
      fallback && JSON.parse(fallback.replaceAll("'", '"')),
    ]);
    expect(stated, name).toEqual(optional.map(({ name: option }) => [option, params[option]]));
  }
});

it('docs/api.md is what npm run docs writes', async () => {
  const page = path.join(ROOT, 'docs/api.md');
  expect(readFileSync(page, 'utf8')).toBe(await renderApi(api, page));
});

/** A line such as `f(x); // 0.5` becomes a check, with numbers compared to three decimals. */
function withChecks(example) {
  return example.replace(/^(?!const )(\S.*); \/\/ ([[{'\d].*)$/gm, 'check($1, $2);');
}

const CHECK = `function check(found: unknown, expected: unknown): void {
  const [a, b] = [found, expected].map((each) => JSON.stringify(each, (_, x) => (typeof x === 'number' ? Number(x.toFixed(3)) : x)));
  if (a !== b) throw new Error(\`The example says \${b}, but gives \${a}.\`);
}`;

it('every example compiles, and gives what its comments say', async () => {
  const examples = api.flatMap(({ name, entry, example, members = [] }) =>
    [
      { name: `${path.basename(entry)}.${name}`, example },
      ...members.map((member) => ({ ...member, name: `${name}.${member.name}` })),
    ].filter((each) => each.example),
  );
  const imports = `import { ${Object.keys(ortholearn)
    .filter((name) => name !== 'default')
    .join(', ')} } from 'ortholearn';`;
  for (const { name, example } of examples)
    writeFileSync(scratch(`${name}.mts`), `${imports}\n${withChecks(example)}\n${CHECK}`);
  // ml-knn has no types of its own.
  writeFileSync(scratch('untyped.d.ts'), "declare module 'ml-knn';");
  mkdirSync(scratch('node_modules'));
  symlinkSync(ROOT, scratch('node_modules/ortholearn'));
  for (const name of ['@tensorflow', 'ml-knn'])
    symlinkSync(path.join(ROOT, 'node_modules', name), scratch('node_modules', name));
  const sources = readdirSync(scratch()).filter((name) => name.endsWith('ts'));
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--target', 'es2022'];
  const compiler = start(
    process.execPath,
    [path.join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, ...sources],
    { cwd: scratch() },
  );
  const { stdout, code } = await compiler.ended;
  expect(stdout).toBe('');
  expect(code).toBe(0);

  await succeed(process.execPath, [path.join(ROOT, 'examples/make-tickets.js')], { cwd: scratch() });
  await cli(
    'fit',
    scratch('tickets.csv'),
    '--labels',
    'tags',
    '--text',
    'body',
    '--method',
    'mlknn',
    '--out',
    scratch('tickets.model'),
  );
  for (const view of ['image', 'text'])
    writeFileSync(scratch(`${view}.csv`), 'size,animal\n1.5,cat\n2.5,dog\n');
  // These two would ask a server for their data.
  const runnable = examples.filter(({ example }) => !/\bfetch(Dataset)?\(/.test(example));
  expect(examples.length - runnable.length).toBe(2);
  writeFileSync(scratch('all.mjs'), runnable.map(({ name }) => `await import('./${name}.mjs');`).join('\n'));
  await succeed(process.execPath, ['all.mjs'], { cwd: scratch() });
});
