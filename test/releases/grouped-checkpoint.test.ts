import { cpSync } from 'node:fs';
import * as ortholearn from 'ortholearn';
import { expect, it } from 'vitest';
import { runGroupedSearches } from '../support/grouped-searches.js';
import { scratchFolder } from '../support/scratch.ts';

const scratch = scratchFolder();
const each = (outcomes, field) =>
  Object.fromEntries(Object.keys(outcomes).map((name) => [name, outcomes[name][field]]));

it("a release's checkpoint is redone only for the candidates whose steps now use groups", async () => {
  cpSync(new URL('../fixtures/grouped-6f0c3ac.checkpoint', import.meta.url), scratch('checkpoint'));
  const resumed = await runGroupedSearches(ortholearn, scratch('checkpoint'));
  expect(each(resumed, 'scores')).toEqual(each(await runGroupedSearches(ortholearn), 'scores'));
  // Each candidate has two folds.
  expect(each(resumed, 'resumed')).toEqual({
    ridge: 0,
    'ridge without groups': 2,
    logistic: 2,
    neighbours: 2,
    'ridge or neighbours': 2,
    'a search in a pipeline': 0,
    'a search of neighbours': 2,
    'a search with ridge in its grid': 0,
  });
  expect((await runGroupedSearches(ortholearn, scratch('checkpoint'))).ridge.resumed).toBe(2);
});
