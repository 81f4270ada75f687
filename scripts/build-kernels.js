// Compiles each package's AssemblyScript into a TypeScript module, so bundles and workers need no file look-up.
// Usage: build-kernels.js [PACKAGE...]
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS = [
  '-O3',
  '--enable',
  'simd',
  '--runtime',
  'stub',
  '--noAssert',
  '--importMemory',
  '--use',
  'abort=',
  '--disableWarning',
  '112',
];

/** The same kernels, for threads that work on one memory. */
const ON_SHARED_MEMORY = ['--enable', 'threads', '--sharedMemory', '--maximumMemory', '65536'];

async function compile(entry, flags) {
  let binary;
  const { error } = await asc.main([entry, '--outFile', 'kernels.wasm', ...FLAGS, ...flags], {
    stderr: process.stderr,
    writeFile: (_, contents) => void (binary = contents),
  });
  if (error) throw error;
  return Buffer.from(binary).toString('base64');
}

process.chdir(path.resolve(import.meta.dirname, '..'));
const chosen = process.argv.slice(2);

for (const name of chosen.length > 0 ? chosen : readdirSync('packages')) {
  const entry = `packages/${name}/assembly/index.ts`;
  if (!existsSync(entry)) continue;

  const forms = { kernelsBase64: [], ...(name === 'linalg' && { sharedKernelsBase64: ON_SHARED_MEMORY }) };
  const lines = ['// Compiled from ../assembly by the build.'];
  for (const [constant, flags] of Object.entries(forms))
    lines.push(`export const ${constant}: string = '${await compile(entry, flags)}';`);
  writeFileSync(`packages/${name}/src/kernels.generated.ts`, `${lines.join('\n')}\n`);
}
