import { cpSync } from 'node:fs';
import path from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { ROOT } from './processes.ts';

/** Puts the built package in a project's node_modules, and gives a function that bundles code of that project. */
export function bundlerIn(project: string) {
  for (const name of ['package.json', 'dist'])
    cpSync(path.join(ROOT, name), path.join(project, 'node_modules/ortholearn', name), { recursive: true });
  cpSync(path.join(ROOT, 'test/bundles/programs'), project, { recursive: true });

  return async (contents: string, options: BuildOptions): Promise<string> => {
    const { outputFiles, warnings } = await build({
      stdin: { contents, resolveDir: project },
      nodePaths: [path.join(ROOT, 'node_modules')],
      bundle: true,
      format: 'esm',
      logLevel: 'silent',
      ...options,
      write: false,
    });
    if (warnings.length > 0) throw new Error(warnings.map(({ text }) => text).join('\n'));
    return outputFiles[0].text;
  };
}
