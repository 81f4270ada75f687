import { existsSync } from 'node:fs';
import { describe } from 'vitest';
import { DATA } from './public-data.js';

export { dataPath } from './public-data.js';

/** A suite that needs something from outside npm. Without it the suite skips and says why; in CI it fails. */
export function describeWith(requirement, isPresent, title, suite) {
  if (isPresent) return describe(title, suite);
  if (process.env.CI) throw new Error(`"${title}" needs ${requirement}, and must run in CI`);
  process.stderr.write(`Skipped "${title}": it needs ${requirement}.\n`);
  return describe.skip(title, suite);
}

/** A skipped suite's body still runs, so read files in its tests or in `beforeAll`. */
export const describeWithData = (title, suite) =>
  describeWith('the public data sets (set ORTHOLEARN_DATA)', existsSync(DATA), title, suite);
