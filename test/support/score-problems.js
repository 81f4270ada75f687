// Generated problems whose fresh rows tell what a model is really worth, for the tests and the benchmarks.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { mersenne } from 'pure-rand/generator/mersenne';

const CLI = path.resolve(import.meta.dirname, '../../dist/cli.cjs');
const FRESH_ROWS = 20_000;

const cliJson = async (...flags) =>
  JSON.parse(
    (await promisify(execFile)(process.execPath, [CLI, ...flags, '--json', '--workers', '1'])).stdout,
  );

function randomFrom(seed) {
  const generator = mersenne(seed);
  const uniform = () => uniformFloat64(generator);
  return {
    uniform,
    integer: (count) => Math.floor(count * uniform()),
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

const normals = (random, count) => Array.from({ length: count }, () => random.normal());
const line = (features, ...others) => [...features.map((value) => value.toFixed(3)), ...others].join();
const headerOf = (count, ...others) =>
  [...Array.from({ length: count }, (_, j) => `x${j}`), ...others].join();
const noisySign = (random, signal) => (signal + random.normal() > 0 ? 'yes' : 'no');
const TARGET = ['--target', 'y'];

/** `draw` gives the lines of one independent case: a row, a row and its copies, or a patient's rows. */
export const KINDS = {
  linear: {
    header: headerOf(8, 'y'),
    flags: TARGET,
    draw(random, x = normals(random, 8)) {
      return [line(x, noisySign(random, x[0] + x[1] - x[2]))];
    },
  },
  curved: {
    header: headerOf(5, 'y'),
    flags: TARGET,
    draw(random, x = normals(random, 5)) {
      return [line(x, `${noisySign(random, 3 * x[0] * x[1])}-${noisySign(random, 3 * x[2])}`)];
    },
  },
  noise: {
    header: headerOf(10, 'y'),
    flags: TARGET,
    draw: (random) => [line(normals(random, 10), noisySign(random, 0))],
  },
  tags: {
    header: headerOf(6, 'a', 'b', 'c', 'd'),
    flags: ['--labels', 'a,b,c,d'],
    draw(random, x = normals(random, 6)) {
      return [line(x, ...[0, 1, 2, 3].map((j) => Number(x[j] + x[j + 1] + random.normal() > 0.7)))];
    },
  },
  texts: {
    header: 'text,y',
    flags: [...TARGET, '--text', 'text'],
    draw(random, topic = random.integer(3)) {
      const word = () => (random.uniform() < 0.2 ? 20 * topic + random.integer(20) : random.integer(300));
      const words = Array.from({ length: 10 }, () => (1e5 + 7919 * word()).toString(36));
      return [`${words.join(' ')},topic${topic}`];
    },
  },
  'near copies': {
    header: headerOf(8, 'y'),
    flags: TARGET,
    draw(random, x = normals(random, 8), y = noisySign(random, x[0])) {
      const withNoise = () => x.map((value) => value + 0.02 * random.normal());
      return Array.from({ length: 1 + random.integer(3) }, () => line(withNoise(), y));
    },
  },
  groups: {
    header: headerOf(5, 'patient', 'y'),
    flags: [...TARGET, '--groups', 'patient'],
    draw(random, x = normals(random, 5), y = noisySign(random, x[0])) {
      const patient = `p${random.integer(1e9)}`;
      return Array.from({ length: 4 }, () =>
        line(
          x.map((value) => value + 0.3 * random.normal()),
          patient,
          y,
        ),
      );
    },
  },
  'rare class': {
    header: headerOf(4, 'y'),
    flags: [...TARGET, '--tune-for', 'f1Macro'],
    draw(random, x = normals(random, 4)) {
      return [line(x, noisySign(random, 1.5 * x[0] + x[1] - 2.4))];
    },
  },
};

function write(file, { header, draw }, rows, random) {
  const lines = [];
  while (lines.length < rows) lines.push(...draw(random));
  writeFileSync(file, [header, ...lines].join('\n'));
  return file;
}

/** What `fit` states of its model, by the last of its metrics, and what the model then scores on fresh rows. */
export async function statedAndFresh(kindName, rows, seed, pathOf) {
  const [kind, random, model] = [KINDS[kindName], randomFrom(seed), pathOf('problem.model')];
  const [train, fresh] = [
    write(pathOf('train.csv'), kind, rows, random),
    write(pathOf('fresh.csv'), kind, FRESH_ROWS, random),
  ];
  const { metrics } = await cliJson('fit', train, ...kind.flags, '--out', model);
  const [metric, { mean, interval }] = Object.entries(metrics).at(-1);
  const { results } = await cliJson('evaluate', fresh, '--model', model, '--scoring', metric);
  const truth = results[0].metrics[metric].mean;
  return { stated: mean, interval, truth, isWithin: interval[0] <= truth && truth <= interval[1] };
}
