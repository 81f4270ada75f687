// What a program can see of the current build, as JSON. A later release may add to it, but change none of it.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import * as ortholearn from 'ortholearn';
import { ESTIMATORS, dataFor } from '../support/estimators.js';

const require = createRequire(import.meta.url);
const MANIFEST = require.resolve('ortholearn/package.json');
const COMMANDS = ['evaluate', 'fit', 'predict', 'embed', 'worker'];

export function runCli(parameters, cwd) {
  const script = path.join(path.dirname(MANIFEST), require(MANIFEST).bin.ortholearn);
  return execFileSync(process.execPath, [script, ...parameters], { cwd, encoding: 'utf8', stdio: 'pipe' });
}

const setOf = (names) => Object.fromEntries(names.map((name) => [name, true]));

async function exportsOf(entry) {
  const kindsIn = (module) =>
    Object.fromEntries(Object.entries(module).map(([name, value]) => [name, typeof value]));
  return { import: kindsIn(await import(entry)), require: kindsIn(require(entry)) };
}

function defaults() {
  const splitters = Object.entries(ortholearn).filter(([, value]) => value.prototype?.split);
  const objects = [
    ...ESTIMATORS.map(({ name, make }) => [name, make()]),
    ...splitters.map(([name, Splitter]) => [name, new Splitter()]),
  ];
  const plain = (value) => (Object(value) === value ? typeof value : (value ?? null));
  return Object.fromEntries(
    objects.map(([name, object]) => [
      name,
      Object.fromEntries(Object.entries(object.getParams()).map(([key, value]) => [key, plain(value)])),
    ]),
  );
}

function flagsOf(command) {
  const help = runCli([command, '--help']);
  const entries = help.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?(.*(?:\n {6,}.*)*)/gm);
  const flags = Array.from(entries, ([, flag, takesValue, rest]) => {
    const description = rest.replace(/\s+/g, ' ');
    const choices = /choices: ((?:"[^"]+"(?:, )?)+)/.exec(description)?.[1].match(/[^", ]+/g) ?? [];
    const fallback = /default: ([^)]+)/.exec(description)?.[1] ?? null;
    return [flag, { takesValue: Boolean(takesValue), choices: setOf(choices), default: fallback }];
  });
  return Object.fromEntries(flags);
}

/** One mistake for each code that needs no server. */
function mistakes(folder) {
  const { GridSearch, MLkNN, OCCA, PCA, Pipeline, StandardScaler, loadDataset, loadModel } = ortholearn;
  const { X, Y } = dataFor({});
  const file = (name, text) => (writeFileSync(path.join(folder, name), text), path.join(folder, name));
  const search = (options) => new GridSearch({ estimator: new MLkNN(), grid: {}, ...options }).fit(X, Y);
  const scorer = (score) => ({ name: 'own', greaterIsBetter: true, score });
  const step = { fit: () => step, getParams: () => ({}), setParams: () => step, clone: () => step };
  const thousand = Array.from({ length: 1001 }, (_, i) => i + 1);
  return {
    'a wrong value': () => new OCCA({ ridge: -1 }),
    'a wrong option': () => new OCCA({ rigde: 1 }),
    'no rows': () => new PCA().fit([]),
    'an infinite value': () => new PCA().fit([[1], [Infinity]]),
    'rows of different lengths': () => new PCA().fit([[1], [1, 2]]),
    'labels that are not 0 or 1': () => new MLkNN().fit(X, X),
    'more neighbours than rows': () => new MLkNN({ k: 99 }).fit(X, Y),
    'more components than the rank': () => new PCA({ nComponents: 99 }).fit(X),
    'use before fit': () => new PCA().transform(X),
    'a prediction from a transformer': () => new Pipeline([['pca', new PCA()]]).fit(X).predict(X),
    'a variance beyond float64': () => new StandardScaler().fit([[-1e308], [1e308]]),
    'a clone that is the original': () => new Pipeline([['own', step]]),
    'an unknown tfjs engine': () => ortholearn.setBackend('tfjs:none'),
    'a vast grid': () => search({ grid: { k: thousand, smoothing: thousand } }),
    'an absent file': () => loadModel(path.join(folder, 'absent')),
    'a short row': () => loadDataset(file('short.csv', 'a,b,c\n1,2,0\n3,4,1\n5,1\n'), { labels: 'c' }),
    'no word on the labels': () => loadDataset(file('plain.csv', 'a,b\n1,0\n2,1\n')),
    'a file that is no model': () => loadModel(file('text', 'some plain text')),
    'a file that is no checkpoint': () => search({ checkpoint: file('notes', 'some plain text') }),
    'a later checkpoint': () =>
      search({ checkpoint: file('later', '{"format":"ortholearn-checkpoint","formatVersion":999}\n') }),
    'saving a scorer that is not registered': async () =>
      ortholearn.saveModel(await search({ scoring: scorer(() => 1) }), path.join(folder, 'model')),
    'a scorer that throws': () => search({ scoring: scorer(() => JSON.parse('')) }),
    'an abort': () => search({ signal: AbortSignal.abort() }),
    'sending a scorer that is not registered': () => search({ scoring: scorer(() => 1), workers: 2 }),
  };
}

async function errorCodes(folder) {
  const codes = {};
  for (const [name, mistake] of Object.entries(mistakes(folder))) {
    try {
      await mistake();
      codes[name] = 'no error';
    } catch (error) {
      codes[name] = error.code;
    }
  }
  return codes;
}

/** The names and kinds of a value's fields, without their values. */
function outline(value) {
  if (Array.isArray(value)) return { each: outline(value[0]) };
  if (Object(value) !== value) return typeof value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, outline(part)]));
}

function jsonOutputs(folder) {
  const songs = [path.join(import.meta.dirname, 'songs.csv'), '--labels', 'tags', '--workers', '1', '--json'];
  const run = (...parameters) => outline(JSON.parse(runCli(parameters, folder)));
  return {
    evaluate: run('evaluate', ...songs, '--method', 'mlknn', '--splits', '1'),
    fit: run('fit', ...songs, '--method', 'mlknn', '--out', 'songs.model'),
  };
}

/** `folder` takes the files that this needs to write. */
export async function observe(folder) {
  return {
    exports: { root: await exportsOf('ortholearn'), cluster: await exportsOf('ortholearn/cluster') },
    defaults: defaults(),
    flags: Object.fromEntries(COMMANDS.map((command) => [command, flagsOf(command)])),
    methods: setOf(
      Array.from(
        runCli(['evaluate', '--help']).matchAll(/^ {2}(?:any data|one table|views) +(.*)/gm),
      ).flatMap(([, names]) => names.split(', ')),
    ),
    errorCodes: await errorCodes(folder),
    jsonOutputs: jsonOutputs(folder),
  };
}
