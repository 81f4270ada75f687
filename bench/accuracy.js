// Writes the tables of docs/results.md. Usage: npm run bench:accuracy -- [--checkpoint FILE] [--dry] [SECTION...]
import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DATA } from '../test/support/public-data.js';
import { auto, calibration, hamming, peers, small, unseen } from './accuracy/auto.js';
import { embeddings, kernel } from './accuracy/embeddings.js';
import { intervals } from './accuracy/intervals.js';
import { movedIndex } from './accuracy/moved-index.js';
import { components, correlation, departures, mfeat, multilabel } from './accuracy/paper.js';
import { manyEmbeddings, retrieval } from './accuracy/retrieval.js';
import { settings } from './accuracy/scoring.js';
import { runSections } from './support/pages.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { checkpoint: { type: 'string' }, dry: { type: 'boolean' } },
});
if (!existsSync(DATA)) throw new Error('This needs the public data sets. Set ORTHOLEARN_DATA.');
if (values.checkpoint)
  Object.assign(settings, { checkpoint: values.checkpoint, peersFolder: `${values.checkpoint}.peers` });

await runSections(
  path.resolve(import.meta.dirname, '../docs/results.md'),
  {
    auto,
    peers,
    small,
    unseen,
    hamming,
    calibration,
    intervals,
    retrieval,
    manyEmbeddings,
    movedIndex,
    embeddings,
    kernel,
    multilabel,
    mfeat,
    components,
    departures,
    correlation,
  },
  positionals,
  !values.dry,
);
