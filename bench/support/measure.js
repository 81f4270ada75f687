import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import path from 'node:path';
import { loadDataset } from 'ortholearn';
import { DATA, multilabelFiles } from '../../test/support/public-data.js';
import { Skip } from './pages.js';

export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
export const PEERS = path.join(import.meta.dirname, 'peers.py');

/** The shortest of up to `runs` runs; no run starts after three seconds. Peers are timed by the same rule. */
export async function bestOf(work, runs = 5) {
  let [best, spent] = [undefined, 0];
  for (let run = 0; run < runs && spent < 3; run++) {
    const began = performance.now();
    const result = await work();
    const seconds = result?.seconds ?? (performance.now() - began) / 1000;
    spent += seconds;
    if (!(best?.seconds <= seconds)) best = { seconds, result };
  }
  return best;
}

export function processorSeconds(work) {
  const began = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(began);
  return { result, seconds: (user + system) / 1e6 };
}

/** The median time of 101 calls, each of which is given its number. */
export function medianSeconds(work) {
  const seconds = Array.from({ length: 101 }, (_, call) => {
    const began = performance.now();
    work(call);
    return (performance.now() - began) / 1000;
  });
  return seconds.sort((a, b) => a - b)[50];
}

export const figure = (value) => String(Number(value.toPrecision(value >= 100 ? 3 : 2)));
export const time = (seconds) => (seconds < 1 ? `${figure(seconds * 1000)} ms` : `${figure(seconds)} s`);
export const times = (ratio) => `${figure(ratio)}×`;

export const python = (...parameters) => pythonWith({}, ...parameters);
export const pythonOnAllCores = (...parameters) =>
  pythonWith({ threads: availableParallelism() }, ...parameters);

/** A limit of 0 seconds is none. */
function pythonWith({ seconds = 0, threads = 1 }, script, ...parameters) {
  if (!process.env.BENCH_PYTHON) throw new Skip(`it needs scikit-learn under ${PYTHON} (set PYTHON).`);
  return JSON.parse(
    execFileSync(PYTHON, ['-B', script, ...parameters.map(String)], {
      encoding: 'utf8',
      maxBuffer: Infinity,
      timeout: 1000 * seconds,
      env: { ...process.env, OPENBLAS_NUM_THREADS: String(threads), OMP_NUM_THREADS: String(threads) },
    }),
  );
}

export function loadPublic(name) {
  if (!existsSync(DATA)) throw new Skip('it needs the public data sets (set ORTHOLEARN_DATA).');
  return loadDataset(multilabelFiles(name));
}

let folder;

export function scratchFile(name) {
  if (!folder) {
    folder = mkdtempSync(path.join(tmpdir(), 'ortholearn-bench-'));
    process.on('exit', () => rmSync(folder, { recursive: true }));
  }
  return path.join(folder, name);
}

/** Writes a matrix as a NumPy file, and gives its path. */
export function toNpy(name, matrix) {
  const { rows, columns, data } = matrix.toDense?.() ?? matrix;
  const header = `${`{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(117)}\n`;
  const start = Buffer.concat([
    Buffer.from('\x93NUMPY\x01\x00', 'latin1'),
    Buffer.from([header.length, 0]),
    Buffer.from(header),
  ]);
  writeFileSync(
    scratchFile(`${name}.npy`),
    Buffer.concat([start, Buffer.from(data.buffer, data.byteOffset, data.byteLength)]),
  );
  return scratchFile(`${name}.npy`);
}

/** The baseline's fit, by its own clock. */
export function baselineFitter(baseline, X, Y) {
  const files = `${toNpy('x', X)},${toNpy('y', Y)}`;
  return async (k, runs, limit = 0) =>
    (await bestOf(() => pythonWith({ seconds: limit }, baseline, 'occa', files, k), runs)).result;
}
