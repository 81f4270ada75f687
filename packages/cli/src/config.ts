// A pipeline and its search from JSON.
import { readFile } from 'node:fs/promises';
import {
  Pipeline,
  type Step,
  type StepList,
  isPlainObject,
  mapValues,
  messageOf,
  predictedBy,
  show,
  suggest,
  withContext,
} from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { GridSearch, RandomSearch } from '@ortholearn/model-selection';
import { fileError } from '@ortholearn/node';
import { SimpleImputer } from '@ortholearn/transformers';
import { build, buildGrid, buildScoring } from './config-values.ts';
import type { Method } from './methods/method.ts';
import { copesWithGaps } from './pipeline-input.ts';
import { usageError } from './setup.ts';

/** As in any search. */
const DEFAULT_FOLDS = 5;
const KEYS = ['pipeline', 'grid', 'scoring', 'cv', 'nIter'];

interface Config {
  pipeline: Pipeline;
  /** The search, unless the file gives only a pipeline. */
  method: Method | undefined;
  /** Whether the search scores by the user's own code, which may need no labels. */
  hasOwnScorer: boolean;
}

export interface ConfigFile extends Config {
  /** The same for numbers, which may have gaps, and terms that `tfidf` weighs. */
  forNumbers(tfidf?: Step): Config;
}

function configOf(pipeline: Pipeline, settings: Record<string, unknown>, seed: number): Config {
  const hasOwnScorer = [settings.scoring ?? []].flat().some((each) => typeof each !== 'string');
  if (Object.keys(settings).length === 0) return { pipeline, method: undefined, hasOwnScorer };
  const search: Method['search'] = (options) => {
    const all = { estimator: pipeline, grid: {}, ...settings, ...options };
    return 'nIter' in settings ? new RandomSearch({ ...all, seed }) : new GridSearch(all);
  };
  return {
    pipeline,
    method: {
      name: 'config',
      search,
      ownFolds: typeof settings.cv === 'number' ? undefined : (settings.cv as Method['ownFolds']),
      folds: typeof settings.cv === 'number' ? settings.cv : DEFAULT_FOLDS,
    },
    hasOwnScorer,
  };
}

function configFileOf(json: unknown, seed: number): ConfigFile {
  if (!isPlainObject(json))
    throw usageError(`The file must hold an object, with the keys ${KEYS.join(', ')}.`);
  const unknown = Object.keys(json).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) throw usageError(`There is no key ${show(unknown)}.${suggest(unknown, KEYS)}`);
  const { pipeline: list, ...given } = json;
  const steps = build(list) as StepList;
  const pipeline: Pipeline = new Pipeline(steps);
  const settings = mapValues(given, (spec, key) =>
    key === 'grid' ? buildGrid(spec, pipeline) : key === 'scoring' ? buildScoring(spec) : build(spec),
  );

  const forNumbers = (tfidf?: Step): Config => {
    const needsImputer = !('impute' in pipeline.steps) && (tfidf !== undefined || !copesWithGaps(pipeline));
    const all = [...(needsImputer ? [['impute', new SimpleImputer()] as const] : []), ...steps];
    if (tfidf) all.splice(all.findIndex(([name]) => name === 'impute') + 1, 0, ['tfidf', tfidf]);
    return configOf(all.length > steps.length ? new Pipeline<StepList>(all) : pipeline, settings, seed);
  };
  // Shows a wrong setting before the data is read. The grid may name the imputer.
  const estimator = forNumbers().method?.search() ?? pipeline;
  if (predictedBy(estimator) === 'numbers')
    throw usageError(
      'The pipeline ends in a regressor, but the command line reads a target as classes or labels. Fit it in a program and save it with saveModel; predict then gives its numbers.',
    );
  return { ...configOf(pipeline, settings, seed), forNumbers };
}

export async function readConfig(path: string, seed: number): Promise<ConfigFile> {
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
    return configFileOf(json, seed);
  });
}
