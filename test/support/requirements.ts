import { existsSync } from 'node:fs';
import { describe } from 'vitest';
import { DATA } from './public-data.js';

export { dataPath } from './public-data.js';

function describeOrSkip(requirement, isPresent, title, suite) {
  if (isPresent) return describe(title, suite);
  process.stderr.write(`Skipped "${title}": it needs ${requirement}.\n`);
  return describe.skip(title, suite);
}

/** A suite that needs something of the system. Without it the suite skips and says why; in CI, which installs it, it fails. */
export function describeWith(requirement, isPresent, title, suite) {
  if (!isPresent && process.env.CI) throw new Error(`"${title}" needs ${requirement}, and must run in CI`);
  return describeOrSkip(requirement, isPresent, title, suite);
}

/**
 * A suite that needs data which no clone has, so it skips in CI too.
 * A skipped suite's body still runs, so read files in its tests or in `beforeAll`.
 */
export const describeWithData = (title, suite, folder = DATA) =>
  describeOrSkip(
    `the data in ${folder} (see ORTHOLEARN_DATA in docs/contributing.md)`,
    existsSync(folder),
    title,
    suite,
  );
