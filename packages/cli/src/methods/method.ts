import { type AutoClassifierOptions, countRankableRows } from '@ortholearn/auto';
import {
  type AnyInput,
  type ColumnKind,
  type Data,
  Pipeline,
  type Step,
  type StepList,
  type TargetInput,
  type WarningCode,
  columnInfoOf,
  mapValues,
  matricesOf,
} from '@ortholearn/core';
import { isMatrix, toSparse } from '@ortholearn/linalg';
import type { MetricName } from '@ortholearn/metrics';
import {
  type Axes,
  GridSearch,
  KFold,
  type Search,
  type SearchOptions,
  StratifiedKFold,
} from '@ortholearn/model-selection';
import { featuresByView, vocabularyRanges } from '@ortholearn/tables';
import { Concatenator, SimpleImputer, TfidfTransformer } from '@ortholearn/transformers';
import type { Loaded } from '../input.ts';

export type AnySearch = Step &
  Pick<Search<SearchOptions, Pipeline>, 'bestEstimator' | 'results'> & {
    fit(X: AnyInput, Y?: TargetInput): Promise<unknown>;
  };

export interface Method {
  name: string;
  /** With no `cv`, the search has folds of its own. */
  search(options?: Partial<SearchOptions>): AnySearch;
  /** For a method that tunes itself within one fit: its only candidate, which needs no search around it. */
  selfTuning?: { pipeline: Pipeline; params: Record<string, unknown> };
  /** Warnings that follow from the method's definition, and so are no news. */
  expectedWarnings?: WarningCode[];
}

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
}

const FOLDS = 3;
/** A random split that should hold this many rows to rank all but surely holds one. */
const ENOUGH_TO_RANK = 15;

/** The rows that one fit within a search is given. */
export const rowsOfFold = ({ rows }: Setting): number => Math.floor((rows * (FOLDS - 1)) / FOLDS);

export const hasKind = (X: Data, kind: ColumnKind): boolean =>
  matricesOf(X).some((view) => columnInfoOf(view)?.kinds.includes(kind));

export const isAllTerms = (X: Data): boolean =>
  matricesOf(X).every((view) => columnInfoOf(view)?.kinds.every((kind) => kind === 'term'));

/** For data with text columns, the step that fits their TF-IDF weights on training rows. */
export function termWeighting({ schema }: Pick<Loaded, 'schema'>): TfidfTransformer | undefined {
  const ranges = [...(schema ? featuresByView(schema).values() : [])].flatMap((features, view) =>
    vocabularyRanges(features).map(([start, end]) => [view, start, end] as const),
  );
  return ranges.length > 0 ? new TfidfTransformer({ ranges }) : undefined;
}

export function pipelineOf({ impute, data, isLoneView }: Setting, steps: StepList): Pipeline {
  const tfidf = termWeighting(data);
  return new Pipeline<StepList>([
    ...(impute ? [['impute', new SimpleImputer()] as const] : []),
    ...(tfidf ? [['tfidf', tfidf] as const] : []),
    ...(isLoneView ? [['table', new Concatenator()] as const] : []),
    ...steps,
  ]);
}

/**
 * A search picks its metric from its folds if none is named, but checkpoints are keyed on the name. So it is
 * left open only where a search's rows might have no labels to rank.
 */
function scoringFor({ data: { Y }, rows }: Setting): MetricName | undefined {
  if (!isMatrix(Y) || Y.columns === 1) return 'accuracy';
  const rankable = countRankableRows(toSparse(Y));
  return (rankable * rows) / Y.rows >= ENOUGH_TO_RANK ? 'averagePrecision' : undefined;
}

export function gridMethod(name: string, setting: Setting, steps: StepList, grid: Axes | Axes[]): Method {
  const {
    data: { Y },
    seed,
  } = setting;
  const cv = new (isMatrix(Y) ? KFold : StratifiedKFold)({ nSplits: FOLDS, shuffle: true, seed });
  const scoring = scoringFor(setting);
  const estimator = pipelineOf(setting, steps);
  return { name, search: (options) => new GridSearch({ estimator, grid, cv, scoring, ...options }) };
}

export function selfTuningMethod(
  name: string,
  pipeline: Pipeline,
  params: Record<string, unknown> = {},
): Method {
  const grid: Axes = mapValues(params, (value) => [value]);
  return {
    name,
    selfTuning: { pipeline, params },
    search: (options) => new GridSearch({ estimator: pipeline, grid, ...options }),
  };
}
