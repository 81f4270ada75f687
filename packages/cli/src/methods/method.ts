import { type AutoClassifierOptions, countRankableRows } from '@ortholearn/auto';
import {
  type ColumnKind,
  type Data,
  Pipeline,
  type Step,
  type WarningCode,
  columnInfoOf,
  mapValues,
  matricesOf,
} from '@ortholearn/core';
import { isMatrix, toSparse } from '@ortholearn/linalg';
import type { MetricName } from '@ortholearn/metrics';
import {
  type Axes,
  type CrossValidation,
  GridSearch,
  KFold,
  type Search,
  type SearchOptions,
  StratifiedKFold,
  type fitKeepingAnswers,
} from '@ortholearn/model-selection';
import { featuresByView, vocabularyRanges } from '@ortholearn/tables';
import { Concatenator, SimpleImputer, TfidfTransformer } from '@ortholearn/transformers';
import type { Loaded } from '../input.ts';

export type AnySearch = Step &
  Pick<Search<SearchOptions, Pipeline>, 'bestEstimator' | 'results'> &
  Parameters<typeof fitKeepingAnswers>[0];

/** How a method is fitted. */
export interface Recipe {
  /** With no `cv`, the search has folds of its own. */
  search(options?: Partial<SearchOptions>): AnySearch;
  /** For a method that tunes itself within one fit: its only candidate, which needs no search around it. */
  selfTuning?: { pipeline: Pipeline; params: Record<string, unknown> };
  /** How many folds the search has, unless that goes by the rows. */
  folds?: number;
  /** A splitter that the user gave, which stays as it is. */
  ownFolds?: Exclude<CrossValidation, number> | undefined;
  /** Warnings that follow from the method's definition, and so are no news. */
  expectedWarnings?: WarningCode[];
}

export type Method = Recipe & { name: string };

/** A pipeline's steps by name, in order. Those that are false or undefined are left out. */
export type Steps = Record<string, Step | false | undefined>;

export interface Setting {
  data: Loaded;
  /** The rows that a search is given. */
  rows: number;
  seed: number;
  impute: boolean;
  /** The data is one view, which a method for one table must first take out. */
  isLoneView?: boolean;
  /** In place of the paper's numbers of components. */
  components?: number[] | undefined;
  tuneFor?: AutoClassifierOptions['tuneFor'] | undefined;
  compact?: boolean | undefined;
}

const FOLDS = 3;
/** A random split that should hold this many rows to rank all but surely holds one. */
const ENOUGH_TO_RANK = 15;

/** The rows that one fit within a search is given. */
export const rowsOfFold = ({ rows }: Setting): number => Math.floor((rows * (FOLDS - 1)) / FOLDS);

export const hasKind = (X: Data, kind: ColumnKind): boolean =>
  matricesOf(X).some((view) => columnInfoOf(view)?.kinds.includes(kind));

/** For data with text columns, the step that fits their TF-IDF weights on training rows. */
export function termWeighting({
  schema,
  isWeighted,
}: Pick<Loaded, 'schema' | 'isWeighted'>): TfidfTransformer | undefined {
  const ranges = [...(schema ? featuresByView(schema).values() : [])].flatMap((features, view) =>
    vocabularyRanges(features).map(([start, end]) => [view, start, end] as const),
  );
  return ranges.length > 0 && !isWeighted ? new TfidfTransformer({ ranges }) : undefined;
}

export const pipelineOf = (steps: Steps): Pipeline =>
  new Pipeline(Object.entries(steps).filter((entry): entry is [string, Step] => Boolean(entry[1])));

/** What comes before a method's own steps. */
export const firstSteps = ({ impute, data, isLoneView }: Setting): Steps => ({
  impute: impute && new SimpleImputer(),
  tfidf: termWeighting(data),
  table: isLoneView && new Concatenator(),
});

/**
 * A search picks its metric from its folds if none is named, but checkpoints are keyed on the name. So it is
 * left open only where a search's rows might have no labels to rank.
 */
function scoringFor({ data: { Y }, rows }: Setting): MetricName | undefined {
  if (!isMatrix(Y) || Y.columns === 1) return 'accuracy';
  const rankable = countRankableRows(toSparse(Y));
  return (rankable * rows) / Y.rows >= ENOUGH_TO_RANK ? 'averagePrecision' : undefined;
}

export function searching(setting: Setting, steps: Steps, grid: Axes | Axes[]): Recipe {
  const { data, seed } = setting;
  const cv = new (isMatrix(data.Y) ? KFold : StratifiedKFold)({ nSplits: FOLDS, shuffle: true, seed });
  const scoring = scoringFor(setting);
  const estimator = pipelineOf({ ...firstSteps(setting), ...steps });
  return { folds: FOLDS, search: (options) => new GridSearch({ estimator, grid, cv, scoring, ...options }) };
}

export function selfTuning(steps: Steps, params: Record<string, unknown> = {}): Recipe {
  const [pipeline, grid] = [pipelineOf(steps), mapValues(params, (value) => [value]) as Axes];
  return {
    selfTuning: { pipeline, params },
    search: (options) => new GridSearch({ estimator: pipeline, grid, ...options }),
  };
}
