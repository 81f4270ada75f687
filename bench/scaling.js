import { execFileSync } from 'node:child_process';
import { appendFileSync, closeSync, openSync, readSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import {
  DenseMatrix,
  MLkNN,
  OCCA,
  Pipeline,
  averagePrecision,
  makeMultilabel,
  trainTestSplit,
} from 'ortholearn';
import { checkClose } from './support/answers.js';
import { bestOf, figure, scratchFile, time } from './support/measure.js';
import { table } from './support/pages.js';
import { peakMemory } from './support/peak-memory.js';

const SELF = fileURLToPath(import.meta.url);
const [BATCH, FEATURES, LABELS] = [10_000, 200, 20];

/** Each runs in a process of its own, so that the peak memory is its own. */
const JOBS = {
  stream(path) {
    const occa = new OCCA({ nComponents: 10 });
    const batch = [new DenseMatrix(BATCH, FEATURES), new DenseMatrix(BATCH, LABELS)];
    const file = openSync(path);
    while (batch.every(({ data }) => readSync(file, data) > 0)) occa.partialFit(...batch);
    closeSync(file);
    return occa.correlation;
  },
  mediamill() {
    const { X, Y } = makeMultilabel({ rows: 43_903, features: 120, labels: 101 });
    const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y, { trainSize: 0.4 });
    return averagePrecision(
      YTest,
      new Pipeline([
        ['occa', new OCCA()],
        ['knn', new MLkNN()],
      ])
        .fit(XTrain, YTrain)
        .predictProba(XTest),
    );
  },
};

function inOwnProcess(...parameters) {
  const { seconds, bytes, result } = JSON.parse(
    execFileSync(process.execPath, [SELF, ...parameters], { encoding: 'utf8' }),
  );
  return { result, seconds, cells: [time(seconds), `${figure(bytes / 1e6)} MB`] };
}

export async function scaling() {
  const { X, Y } = makeMultilabel({ rows: 200_000, features: FEATURES, labels: LABELS });
  const head = (matrix, rows) =>
    new DenseMatrix(rows, matrix.columns, matrix.data.subarray(0, rows * matrix.columns));
  const [small, large] = [
    await bestOf(() => new OCCA({ nComponents: 10 }).fit(head(X, 20_000), head(Y, 20_000))),
    await bestOf(() => new OCCA({ nComponents: 10 }).fit(X, Y)),
  ];

  const path = scratchFile('batches');
  for (let row = 0; row < 1_000_000; row += BATCH) {
    for (const { data, columns } of [X, Y])
      appendFileSync(path, data.subarray((row % X.rows) * columns, ((row % X.rows) + BATCH) * columns));
  }
  const streamed = inOwnProcess('stream', path);
  // The stream is the same rows five times over, which leaves the correlation as it is.
  checkClose('The correlation, streamed and in memory', streamed.result, large.result.correlation, 1e-6);
  return table(
    ['work', 'time', 'peak memory of the process'],
    [
      ['OCCA, 20,000 × 200', time(small.seconds), ''],
      [
        'OCCA, 200,000 × 200',
        `${time(large.seconds)}, ${figure(large.seconds / small.seconds)} times as long`,
        '',
      ],
      ['OCCA by `partialFit`, 1,000,000 × 200 from disk', ...streamed.cells],
      [
        'OCCA → ML-kNN, 43,903 × 120 with 101 labels, 40/60, making the data included',
        ...inOwnProcess('mediamill').cells,
      ],
    ],
  );
}

if (process.argv[1] === SELF) {
  const { seconds, result } = await bestOf(() => JOBS[process.argv[2]](...process.argv.slice(3)), 1);
  console.log(JSON.stringify({ seconds, result, bytes: peakMemory() }));
}
