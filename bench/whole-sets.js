// AutoClassifier from records to predictions: beside a tuned SVM and XGBoost on whole sets, and on ever more rows.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';
import {
  AutoClassifier,
  Pipeline,
  RecordEncoder,
  accuracy,
  averagePrecision,
  logLoss,
  modelToBytes,
} from 'ortholearn';
import { dataPath } from '../test/support/public-data.js';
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

const filesOf = (set) => ['train', 'test'].map((part) => dataPath(`${set}-${part}.csv`));

/** As a program would hold them: numbers as numbers, and `y` apart, as a class or a list of tags. */
function readSet(set) {
  const isTable = TABLES.includes(set);
  const parts = filesOf(set).map((file) => parse(readFileSync(file), { columns: true, cast: isTable }));
  const hasTags = parts[0].some(({ y }) => String(y).includes(';'));
  return parts.map((rows) => ({
    records: rows.map(({ y: _, ...record }) => record),
    y: rows.map(({ y }) => (hasTags ? y.split(';') : y)),
  }));
}

/** As the peer scores tags: only those that training saw, and only the rows that have one. */
function scoresOf(y, probabilities, classes) {
  const rows = probabilities.to2DArray();
  if (!Array.isArray(y[0])) {
    const predicted = rows.map((row) => classes[row.indexOf(Math.max(...row))]);
    return { score: accuracy(y, predicted), logLoss: logLoss(y, probabilities, { classes }) };
  }
  const truth = y.map((tags) => classes.map((tag) => Number(tags.includes(tag))));
  const isTagged = (_, row) => truth[row].includes(1);
  return { score: averagePrecision(truth.filter(isTagged), rows.filter(isTagged)) };
}

function measure([train, test], compact) {
  const text = 'text' in train.records[0] ? ['text'] : undefined;
  const model = new Pipeline([
    ['encode', new RecordEncoder({ text })],
    ['auto', new AutoClassifier({ compact })],
  ]);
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
