import { existsSync } from 'node:fs';
import path from 'node:path';
import { describe } from 'vitest';

const DATA = process.env.ORTHOLEARN_DATA ?? path.resolve(import.meta.dirname, '../../../shared/data');

/** The path of a public data file, such as `dataPath('multilabel/yeast.arff')`. */
export const dataPath = (file) => path.join(DATA, file);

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
