// The named methods, each as a search over the grid that the paper gives it.
import { AutoSearch } from '@ortholearn/auto';
import { KNeighborsClassifier, MLkNN } from '@ortholearn/classifiers';
import { Pipeline, type Step, type StepList, matricesOf, show, suggest } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import {
  GridSearch,
  KFold,
  type RandomSearch,
  type SearchOptions,
  StratifiedKFold,
} from '@ortholearn/model-selection';
import {
  Augmenter,
  CCA,
  Concatenator,
  GreedyOCCA,
  GreedyOMCCA,
  LSCCA,
  MCCA,
  OCCA,
  RCOMCCA,
  SimpleImputer,
  StandardScaler,
} from '@ortholearn/transformers';
import type { Loaded } from './input.ts';
import { usageError } from './setup.ts';

export type AnySearch = AutoSearch | GridSearch<Pipeline> | RandomSearch<Pipeline>;

export interface Method {
  name: string;
  /** With no `cv`, the search has folds of its own. */
  search(options?: Partial<SearchOptions>): AnySearch;
}

export interface Setting {
  data: Loaded;
  /** The rows that a search is given. */
  rows: number;
  seed: number;
  impute: boolean;
  /** In place of the paper's numbers of components. */
  components?: number[] | undefined;
}

const NEIGHBOURS = [1, 3, 5, 7, 9, 13, 15];
const TOP_P = [1, 3, 6];
const FOLDS = 3;

/** On raw features, with as many components as the labels allow. */
const EMBEDDINGS: Record<string, () => Step> = {
  'occa-scf': () => new OCCA({ solver: 'scf', nComponents: 'max' }),
  cca: () => new CCA({ nComponents: 'max' }),
  'ls-cca': () => new LSCCA({ nComponents: 'max' }),
  'occa-ssy': () => new GreedyOCCA({ nComponents: 'max' }),
};

/** Each of these is given standardised views. */
const FUSIONS: Record<string, () => Step> = { mcca: () => new MCCA(), 'omcca-ss': () => new GreedyOMCCA() };
for (const update of ['gauss-seidel', 'jacobi'] as const) {
  for (const weighting of ['uniform', 'tree', 'top-p'] as const)
    FUSIONS[`rcomcca-${update[0]}-${weighting}`] = () => new RCOMCCA({ update, weighting });
}

export const TABLE_METHODS = ['mlknn', ...Object.keys(EMBEDDINGS).flatMap((name) => [name, `${name}-aug`])];
export const VIEW_METHODS = ['views', 'concat', ...Object.keys(FUSIONS)];

/** The paper's: every count from 3 where the narrowest view allows only a few, and else steps of 5 up to 50. */
export function componentCounts({ data, rows, components }: Setting): number[] {
  const limit = Math.max(
    1,
    Math.min(
      Math.floor((rows * (FOLDS - 1)) / FOLDS) - 1,
      ...matricesOf(data.X).map(({ columns }) => columns),
    ),
  );
  const counts = limit < 10 ? [3, 4, 5, 6, 7, 8, 9] : [3, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50];
  return components ?? (limit < 3 ? [limit] : counts.filter((count) => count <= limit));
}

/** The steps, then ML-kNN for a label matrix or a plain vote for classes. */
export function gridMethod(
  name: string,
  setting: Setting,
  steps: StepList,
  axes: Record<string, unknown[]> = {},
): Method {
  const { data, rows, seed, impute } = setting;
  const isMultilabel = isMatrix(data.Y);
  // The paper classifies views by the one nearest neighbour.
  const neighbours =
    isMultilabel || isMatrix(data.X)
      ? NEIGHBOURS.filter((k) => k === 1 || k < Math.floor((rows * (FOLDS - 1)) / FOLDS))
      : [1];
  const estimator = new Pipeline<StepList>([
    ...(impute ? [['impute', new SimpleImputer()] as const] : []),
    ...steps,
    ['knn', isMultilabel ? new MLkNN() : new KNeighborsClassifier()],
  ]);
  const cv = new (isMultilabel ? KFold : StratifiedKFold)({ nSplits: FOLDS, shuffle: true, seed });
  return {
    name,
    search: (options) =>
      new GridSearch({
        estimator,
        grid: { ...axes, knn__k: neighbours },
        cv,
        scoring: isMatrix(data.Y) && data.Y.columns === 1 ? 'accuracy' : undefined,
        ...options,
      }),
  };
}

function tableMethod(name: string, setting: Setting): Method {
  if (name === 'mlknn') return gridMethod(name, setting, []);
  const transformer = EMBEDDINGS[name.replace(/-aug$/, '')]();
  const isAugmented = name.endsWith('-aug');
  const axes = setting.components && {
    [isAugmented ? 'features__transformer__nComponents' : 'features__nComponents']: setting.components,
  };
  return gridMethod(
    name,
    setting,
    [['features', isAugmented ? new Augmenter({ transformer, balance: false }) : transformer]],
    axes,
  );
}

function viewMethods(name: string, setting: Setting): Method[] {
  const views = Object.keys(setting.data.X);
  const fused = (title: string, fuse: Step, axes?: Record<string, unknown[]>): Method =>
    gridMethod(
      title,
      setting,
      [
        ['scale', new StandardScaler()],
        ['fuse', fuse],
      ],
      axes,
    );
  if (name === 'views')
    return views.map((view) => fused(`view:${view}`, new Concatenator({ views: [view] })));
  if (name === 'concat') return [fused(name, new Concatenator())];
  const pairs = (views.length * (views.length - 1)) / 2;
  return [
    fused(name, FUSIONS[name](), {
      fuse__nComponents: componentCounts(setting),
      ...(name.endsWith('top-p') && { fuse__p: TOP_P.filter((p) => p === 1 || p <= pairs) }),
    }),
  ];
}

/** Refuses a misspelt name before any file is read. */
export function checkMethodNames(names: readonly string[]): void {
  const known = ['auto', 'all', ...TABLE_METHODS, ...VIEW_METHODS];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const completions = known.filter((name) => name.startsWith(unknown));
  throw usageError(
    `There is no method ${show(unknown)}.${suggest(unknown, completions.length > 0 ? completions : known)}`,
  );
}

export function methodsNamed(names: readonly string[], setting: Setting): Method[] {
  const { data, seed, impute } = setting;
  const isTable = isMatrix(data.X);
  const suitable = [...(isTable ? TABLE_METHODS : VIEW_METHODS), 'auto'];
  return [...new Set(names.flatMap((name) => (name === 'all' ? suitable : name)))].flatMap((name) => {
    if (!suitable.includes(name)) {
      throw usageError(
        `The method ${show(name)} is for ${isTable ? 'views (--view NAME=FILE)' : 'one table'}. For this data there are: ${suitable.join(', ')}.`,
      );
    }
    if (name === 'auto') return { name, search: (options) => new AutoSearch({ seed, impute, ...options }) };
    return isTable ? tableMethod(name, setting) : viewMethods(name, setting);
  });
}
