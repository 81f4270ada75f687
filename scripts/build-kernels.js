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

async function compile(entry) {
  let binary;
  const { error } = await asc.main([entry, '--outFile', 'kernels.wasm', ...FLAGS], {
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

  const lines = [
    '// Compiled from ../assembly by the build.',
    `export const kernelsBase64: string = '${await compile(entry)}';`,
  ];
  writeFileSync(`packages/${name}/src/kernels.generated.ts`, `${lines.join('\n')}\n`);
}
