// Reading time and peak memory against file size, beside NumPy's and SciPy's readers.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadDataset, makeMultilabel } from 'ortholearn';
import { checkClose } from './support/answers.js';
import { PYTHON } from './support/measure.js';
import { table } from './support/pages.js';
import { peakMemory } from './support/peak-memory.js';

const SELF = fileURLToPath(import.meta.url);
const LABELS = 6;
/** SciPy's reader holds every cell as a Python object, so it is not given larger files. */
const MOST_MEGABYTES_FOR_SCIPY = 100;

function formats() {
  const { X, Y, featureNames, labelNames } = makeMultilabel({ rows: 1000, features: 100, labels: LABELS });
  const rows = X.to2DArray().map((row, i) => [...row.map((value) => value.toFixed(6)), ...Y.getRow(i)]);
  const body = rows.map((row) => `${row.join()}\n`).join('');
  const attributes = [
    ...featureNames.map((name) => `@attribute ${name} numeric\n`),
    ...labelNames.map((name) => `@attribute ${name} {0,1}\n`),
  ];
  return [
    {
      name: 'CSV',
      header: `${[...featureNames, ...labelNames].join()}\n`,
      body,
      peer: 'numpy.loadtxt',
      peerCall: "numpy.loadtxt(sys.argv[1], delimiter=',', skiprows=1)",
      peerColumns: 'loaded.T',
      peerLimit: Infinity,
    },
    {
      name: 'ARFF',
      header: `@relation bench\n${attributes.join('')}@data\n`,
      body,
      peer: 'scipy.io.arff',
      peerCall: 'scipy.io.arff.loadarff(sys.argv[1])',
      peerColumns: '(loaded[0][name] for name in loaded[1].names())',
      peerLimit: MOST_MEGABYTES_FOR_SCIPY,
    },
  ];
}

function columnSums(matrix) {
  const { columns, data } = matrix.toDense?.() ?? matrix;
  const sums = Array(columns).fill(0);
  for (let at = 0; at < data.length; at++) sums[at % columns] += data[at];
  return sums;
}

async function measureHere(file) {
  const [start, before] = [performance.now(), peakMemory()];
  const { X, Y } = await loadDataset(file, { labels: -LABELS });
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: (peakMemory() - before) / 1e6,
    sums: [X, Y].flatMap(columnSums),
  };
}

/** In a process of its own, so that the peak memory is this file's. */
function measure(file) {
  return JSON.parse(execFileSync(process.execPath, [SELF, file], { encoding: 'utf8' }));
}

function measurePeer({ peerCall, peerColumns }, file) {
  const program = [
    'import json, sys, time, numpy, scipy.io.arff',
    'start = time.perf_counter()',
    `loaded = ${peerCall}`,
    'seconds = time.perf_counter() - start',
    `print(json.dumps({'seconds': seconds, 'sums': [column.astype(float).sum() for column in ${peerColumns}]}))`,
  ].join('\n');
  return JSON.parse(execFileSync(PYTHON, ['-c', program, file], { encoding: 'utf8' }));
}

function tableRow(format, size, file) {
  const { name, header, body, peer, peerLimit } = format;
  writeFileSync(file, header);
  while (statSync(file).size < size * 1e6) appendFileSync(file, body);
  const actual = statSync(file).size / 1e6;
  const { seconds, megabytes, sums } = measure(file);
  const theirs = size <= peerLimit && process.env.BENCH_PYTHON ? measurePeer(format, file) : undefined;
  if (theirs) checkClose(`The sums of the columns, against ${peer}'s`, sums, theirs.sums, 1e-5);
  return [
    name,
    actual.toFixed(0),
    seconds.toFixed(2),
    (actual / seconds).toFixed(0),
    megabytes.toFixed(0),
    theirs ? `${peer}, ${theirs.seconds.toFixed(2)} s` : 'not run',
    theirs ? `${(theirs.seconds / seconds).toFixed(1)}×` : '',
  ];
}

export function loading() {
  const folder = mkdtempSync(path.join(tmpdir(), 'ortholearn-bench-'));
  try {
    const header = [
      'format',
      'file (MB)',
      'seconds',
      'MB/s',
      'added peak memory (MB)',
      'peer',
      'speed against the peer',
    ];
    const rows = formats().flatMap((format) =>
      [20, 100, 500].map((size) => tableRow(format, size, path.join(folder, 'data'))),
    );
    return table(header, rows);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === SELF) console.log(JSON.stringify(await measureHere(process.argv[2])));
