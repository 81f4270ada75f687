import path from 'node:path';

const PACKAGES = path.resolve(import.meta.dirname, '../packages');

/**
 * A chunk for each package keeps start-up quick, and lets a user's bundler drop whole packages. The bundler
 * divides `node` itself, because the other packages import its parts one by one, on first use.
 */
export function chunkOf(file) {
  const [name, , folder, standIn] = path.relative(PACKAGES, file).split(path.sep);
  if (!path.isAbsolute(file) || name === '..' || name === 'cli') return null;
  if (name !== 'node') return name;
  if (folder !== 'platform') return null;
  // A stand-in loads with the package that it serves, and its helpers with the first of those.
  return ['core.ts', 'model-selection.ts'].includes(standIn) ? path.basename(standIn, '.ts') : 'linalg';
}
