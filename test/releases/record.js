// Records the current build as a release that every later one must keep working. Usage: record.js NAME
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { digestOf } from './digest.js';
import { observe, runCli } from './observe.js';
import { COMMAND_LINE_MODELS, runCases } from './stored-work.js';

const ROOT = path.resolve(import.meta.dirname, '../..');
const name = process.argv[2];
const folder = path.join(import.meta.dirname, name ?? '');
if (existsSync(folder)) throw new Error('Name a release that is not recorded yet, by its commit.');
const within = (...names) => path.join(folder, ...names);
for (const part of ['types', 'programs', 'models']) mkdirSync(within(part), { recursive: true });

const scratch = mkdtempSync(path.join(tmpdir(), 'ortholearn-'));
writeFileSync(within('observed.json'), `${JSON.stringify(await observe(scratch), null, 1)}\n`);
rmSync(scratch, { recursive: true });

for (const file of readdirSync(path.join(ROOT, 'dist')).filter((each) => /\.d\.[cm]?ts$/.test(each)))
  cpSync(path.join(ROOT, 'dist', file), within('types', file));
cpSync(path.join(ROOT, 'test/types'), within('programs'), { recursive: true });
cpSync(path.join(ROOT, 'examples'), within('examples'), { recursive: true });
for (const page of ['guide', 'models', 'reports']) {
  const blocks = readFileSync(path.join(ROOT, `docs/${page}.md`), 'utf8').matchAll(/```ts\n([^]*?)```/g);
  for (const [i, [, code]] of Array.from(blocks).entries())
    writeFileSync(within('programs', `docs-${page}-${i + 1}.mts`), code);
}

for (const [model, { input, flags }] of Object.entries(COMMAND_LINE_MODELS)) {
  const file = within('models', `${model}.safetensors`);
  runCli(['fit', ...input, ...flags, '--out', file]);
  writeFileSync(within('models', `${model}.csv`), runCli(['predict', file, ...input, '--scores']));
}
await runCases(within('searches.checkpoint'));

console.log(`Add to RELEASES in releases.test.ts: '${name}': '${digestOf(folder)}'`);
