// AutoClassifier from records to predictions: beside a tuned SVM and XGBoost on whole sets, and on ever more rows.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { modelToBytes } from 'ortholearn';
import { filesOf, pipelineFor, readSet, scoresOf } from '../test/support/whole-sets.js';
import { meanOf } from './accuracy/scoring.js';
import { tableRecords, textRecords } from './support/generated.js';
import { figure, medianSeconds, processorSeconds, python, time, times } from './support/measure.js';
import { Skip, table } from './support/pages.js';
import { peakMemory } from './support/peak-memory.js';

const SELF = fileURLToPath(import.meta.url);
const PEERS = path.join(import.meta.dirname, 'baseline/strong_peers.py');
const TEXTS = ['texts/banking77', 'texts/clinc150', 'texts/cooking'];
const TABLES = ['tables/adult', 'tables/bank', 'tables/grid', 'tables/phoneme'];
const GENERATORS = { texts: textRecords, table: tableRecords };
/** Time saved by being this much less accurate than the peer is not the same work. */
const MOST_SHORTFALL = 0.005;

function measure([train, test], compact) {
  const model = pipelineFor(train, compact);
  const { result, seconds } = processorSeconds(() =>
    model.fit(train.records, train.y).predictProba(test.records),
  );
  return {
    seconds,
    memory: peakMemory(),
    ...scoresOf(test.y, result, model.classes),
    bytes: modelToBytes(model).length,
    rowSeconds: medianSeconds((row) => model.predict([test.records[row]])),
  };
}

const JOBS = {
  set: (name, compact) => measure(readSet(name), compact === 'compact'),
  generated: (kind, rows) => measure([GENERATORS[kind](Number(rows), 1), GENERATORS[kind](5000, 2)], false),
};

/** A process of its own pays for compiling the code, as a user's does, and has its own peak of memory. */
const inOwnProcess = (...parameters) =>
  JSON.parse(
    execFileSync(process.execPath, ['--import', 'tsx', SELF, ...parameters.map(String)], {
      encoding: 'utf8',
    }),
  );

function onSet(set, ...more) {
  if (!existsSync(filesOf(set)[0])) throw new Skip('it needs the public data sets (set ORTHOLEARN_DATA).');
  return inOwnProcess('set', set, ...more);
}

const megabytes = (bytes) => `${figure(bytes / 1e6)} MB`;
const both = (ours, theirs) => `${ours.toFixed(4)} / ${theirs.toFixed(4)}`;

function besidePeer(sets, peerName, title) {
  const runs = sets.map((set) => {
    const [ours, peer] = [onSet(set), python(PEERS, ...filesOf(set))[peerName]];
    if (ours.score < peer.score - MOST_SHORTFALL)
      throw new Error(`On ${set}, auto scores ${ours.score} and ${title} ${peer.score}.`);
    return { name: path.basename(set), ours, peer };
  });
  const hasLoss = 'logLoss' in runs[0].peer;
  const rows = runs.map(({ name, ours, peer }) => [
    name,
    both(ours.score, peer.score),
    ...(hasLoss ? [both(ours.logLoss, peer.logLoss)] : []),
    `${time(ours.seconds)} / ${time(peer.seconds)}`,
    figure(ours.seconds / peer.seconds),
    megabytes(ours.bytes),
    time(ours.rowSeconds),
  ]);
  const ratio = Math.exp(meanOf(runs.map(({ ours, peer }) => Math.log(ours.seconds / peer.seconds))));
  const header = [
    'set',
    `score, auto / ${title}`,
    ...(hasLoss ? ['log loss'] : []),
    'time',
    'ratio',
    'model',
    'one row',
  ];
  const mean = header.map((cell) => ({ set: 'geometric mean', ratio: figure(ratio) })[cell] ?? '');
  return table(header, [...rows, mean]);
}

export const texts = () => besidePeer(TEXTS, 'linear_svm', 'SVM');
export const tables = () => besidePeer(TABLES, 'xgboost', 'XGBoost');

export const compact = () =>
  table(
    ['set', 'score', 'time', 'model', 'one row'],
    [...TEXTS, ...TABLES].map((set) => {
      const { score, seconds, bytes, rowSeconds } = onSet(set, 'compact');
      return [path.basename(set), score.toFixed(4), time(seconds), megabytes(bytes), time(rowSeconds)];
    }),
  );

export const growth = () =>
  table(
    ['data', 'rows', 'time', 'over a tenth of the rows', 'peak memory of the process', 'accuracy'],
    Object.entries({ texts: 500_000, table: 1_000_000 }).flatMap(([kind, most]) => {
      const runs = [most / 10, most].map((rows) => ({ rows, ...inOwnProcess('generated', kind, rows) }));
      return runs.map(({ rows, seconds, memory, score }, i) => [
        kind,
        rows.toLocaleString('en'),
        time(seconds),
        i === 0 ? '' : times(seconds / runs[0].seconds),
        megabytes(memory),
        score.toFixed(3),
      ]);
    }),
  );

if (process.argv[1] === SELF) console.log(JSON.stringify(JOBS[process.argv[2]](...process.argv.slice(3))));
