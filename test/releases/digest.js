import { createHash } from 'node:crypto';
import { readFileSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

/** A short hash of the names and contents of a folder's files, or of those that `names` lists. */
export function digestOf(folder, names = readdirSync(folder, { recursive: true }).map(String)) {
  const hash = createHash('sha256');
  for (const name of names.map((each) => each.replaceAll(path.sep, '/')).sort()) {
    const file = path.join(folder, name);
    if (statSync(file).isFile()) hash.update(name).update(readFileSync(file));
  }
  return hash.digest('hex').slice(0, 16);
}
