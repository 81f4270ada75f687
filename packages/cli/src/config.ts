// A pipeline and its search from JSON. An object with a "type" is one of the registered classes.
import { readFile } from 'node:fs/promises';
import { builtInClasses } from '@ortholearn/auto';
import {
  Pipeline,
  type StepList,
  isPlainObject,
  messageOf,
  registeredValues,
  show,
  suggest,
  withContext,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { GridSearch, RandomSearch } from '@ortholearn/model-selection';
import { fileError } from '@ortholearn/node';
import { SimpleImputer } from '@ortholearn/transformers';
import type { Method } from './methods.ts';
import { usageError } from './setup.ts';

const KEYS = ['pipeline', 'grid', 'scoring', 'cv', 'nIter'];

export interface Config {
  pipeline: Pipeline;
  /** Absent if the file gives no grid. */
  method: Method | undefined;
}

function build(spec: unknown): unknown {
  if (Array.isArray(spec)) return spec.map(build);
  if (!isPlainObject(spec)) return spec;
  const { type, ...options } = Object.fromEntries(
    Object.entries(spec).map(([key, value]) => [key, build(value)]),
  );
  if (type === undefined) return options;
  // A user's class goes before a built-in one of the same name.
  const types = new Map<string, object>([
    ...builtInClasses().map((each) => [each.builtInName, each] as const),
    ...registeredValues(),
  ]);
  const value = typeof type === 'string' ? types.get(type) : undefined;
  if (value === undefined)
    throw usageError(
      `There is no type ${show(type)}.${typeof type === 'string' ? suggest(type, [...types.keys()]) : ''} For your own, give --module.`,
    );
  if (type === 'Pipeline') return new Pipeline(options.steps as StepList);
  return typeof value === 'function' ? new (value as new (options: object) => unknown)(options) : value;
}

function configOf(json: unknown, seed: number): Config {
  if (!isPlainObject(json))
    throw usageError(`The file must hold an object, with the keys ${KEYS.join(', ')}.`);
  const unknown = Object.keys(json).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw usageError(`There is no key ${show(unknown)}.${suggest(unknown, KEYS)}`);
  const { pipeline: steps, ...settings } = build(json) as Record<string, unknown>;

  let pipeline: Pipeline = new Pipeline(steps as StepList);
  if (!pipeline.acceptsMissing && !('impute' in pipeline.steps))
    pipeline = new Pipeline<StepList>([['impute', new SimpleImputer()], ...(steps as StepList)]);
  if (Object.keys(settings).length === 0) return { pipeline, method: undefined };

  const search: Method['search'] = (options) => {
    const all = { estimator: pipeline, grid: {}, ...settings, ...options };
    return 'nIter' in settings ? new RandomSearch({ ...all, seed }) : new GridSearch(all);
  };
  search();
  return { pipeline, method: { name: 'config', search } };
}

export async function readConfig(path: string, seed: number): Promise<Config> {
  const bytes = await readFile(path).catch((cause: unknown) => {
    throw fileError('read', path, cause);
  });
  return withContext(show(path), () => {
    let json: unknown;
    try {
      // PowerShell writes UTF-16. The decoder drops a byte-order mark.
      json = JSON.parse(
        new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8').decode(
          bytes,
        ),
      );
    } catch (cause) {
      throw new OrtholearnError('INVALID_FILE', `This is not JSON: ${messageOf(cause)}`, { cause });
    }
    return configOf(json, seed);
  });
}
