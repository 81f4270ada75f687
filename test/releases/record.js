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
import { saveModel } from 'ortholearn';
import { digestOf } from './digest.js';
import { LIBRARY_MODELS, outputsOf } from './library-models.js';
import { observe, runCli } from './observe.js';
import { COMMAND_LINE_MODELS, runCases } from './stored-work.js';

const ROOT = path.resolve(import.meta.dirname, '../..');
const name = process.argv[2];
const folder = path.join(import.meta.dirname, name ?? '');
if (existsSync(folder)) throw new Error('Name a release that is not recorded yet, by its commit.');
const within = (...names) => path.join(folder, ...names);
for (const part of ['types', 'programs', 'models', 'library-models', 'readme'])
  mkdirSync(within(part), { recursive: true });

const scratch = mkdtempSync(path.join(tmpdir(), 'ortholearn-'));
writeFileSync(within('observed.json'), `${JSON.stringify(await observe(scratch), null, 1)}\n`);
rmSync(scratch, { recursive: true });

for (const file of readdirSync(path.join(ROOT, 'dist')).filter((each) => /\.d\.[cm]?ts$/.test(each)))
  cpSync(path.join(ROOT, 'dist', file), within('types', file));
cpSync(path.join(ROOT, 'test/types'), within('programs'), { recursive: true });
cpSync(path.join(ROOT, 'examples'), within('examples'), { recursive: true });

const blocksOf = (page, language) =>
  Array.from(
    readFileSync(path.join(ROOT, page), 'utf8').matchAll(
      new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'),
    ),
    ([, code]) => code,
  );
// The examples of the reference and of data.md are fragments.
for (const page of readdirSync(path.join(ROOT, 'docs')).filter((file) => /(?<!^api|^data)\.md$/.test(file))) {
  for (const [i, code] of blocksOf(`docs/${page}`, 'ts').entries())
    writeFileSync(within('programs', `docs-${path.basename(page, '.md')}-${i + 1}.mts`), code);
}
// Each program's first line names its file.
for (const code of blocksOf('README.md', 'js')) writeFileSync(within('readme', /[\w.]+/.exec(code)[0]), code);
writeFileSync(within('readme', 'first.txt'), blocksOf('README.md', 'text')[0]);

for (const [model, { input, flags }] of Object.entries(COMMAND_LINE_MODELS)) {
  const file = within('models', `${model}.safetensors`);
  runCli(['fit', ...input, ...flags, '--out', file]);
  writeFileSync(within('models', `${model}.csv`), runCli(['predict', file, ...input, '--scores']));
}
for (const [model, { make, X, Y }] of Object.entries(LIBRARY_MODELS)) {
  const fitted = make().fit(X, Y);
  await saveModel(fitted, within('library-models', `${model}.safetensors`));
  writeFileSync(within('library-models', `${model}.json`), `${JSON.stringify(outputsOf(fitted, X))}\n`);
}
await runCases(name, within('searches.checkpoint'));

console.log(`Add to RELEASES in releases.slow.test.ts: '${name}': '${digestOf(folder)}'`);
