// The methods that are not the paper's. Each prepares the features itself.
import { AutoClassifier, AutoEmbedding, AutoSearch, neighbourVote } from '@ortholearn/auto';
import {
  GradientBoostingClassifier,
  LinearSVC,
  LogisticRegression,
  RidgeClassifier,
} from '@ortholearn/classifiers';
import { ColumnTransformer, isAllTerms, matricesOf } from '@ortholearn/core';
import { SPARSE_AS_TERMS, isMatrix, isMostlyZero } from '@ortholearn/linalg';
import type { Axes } from '@ortholearn/model-selection';
import {
  Concatenator,
  KernelOCCA,
  Normalizer,
  QuantileTransformer,
  RCOMCCA,
  StandardScaler,
} from '@ortholearn/transformers';
import {
  type Recipe,
  type Setting,
  type Steps,
  firstSteps,
  hasKind,
  searching,
  selfTuning,
  termWeighting,
} from './method.ts';
import { componentCounts } from './paper.ts';

/** Neighbours do not notice the weights' last digits. */
const TOLERANCE = 1e-3;
/** As many as retrieval precision looks at. */
const VOTERS = 10;

/** Terms are never missing, and an imputer would only copy them. */
function leanFirstSteps(setting: Setting): Steps {
  const isText = matricesOf(setting.data.X).every(isAllTerms);
  return firstSteps({ ...setting, impute: setting.impute && !isText });
}

/** Counts and indicators, which standardising would make dense, and whose rare columns it would inflate. */
const isTerms = ({ data }: Setting): boolean =>
  hasKind(data.X, 'term') || matricesOf(data.X).every((view) => isMostlyZero(view, SPARSE_AS_TERMS));

/** Scales the features, and sets any views side by side. */
const preparation = (setting: Setting, balance: boolean): Steps => ({
  scale: isTerms(setting) ? new Normalizer() : new StandardScaler(),
  concat: !isMatrix(setting.data.X) && new Concatenator({ balance }),
});

function auto(setting: Setting): Recipe {
  const { seed, tuneFor = 'f1Micro', compact = false } = setting;
  const steps = { ...leanFirstSteps(setting), auto: new AutoClassifier({ seed, tuneFor, compact }) };
  return selfTuning(steps, { auto__tuneFor: tuneFor });
}

function svm(setting: Setting): Recipe {
  const { data, seed } = setting;
  const steps = { ...leanFirstSteps(setting), ...preparation(setting, false) };
  // The zeros of one-hot columns do not make counts of the measurements beside them.
  if (hasKind(data.X, 'category')) steps.scale = new StandardScaler();
  // TF-IDF has scaled the terms, and standardised the measurements beside them.
  if (steps.tfidf) steps.scale = false;
  return selfTuning({ ...steps, svm: new LinearSVC({ C: 'auto', seed }) });
}

/** Trees need no scale, and learn where gaps belong. A Concatenator would refuse the gaps. */
function boosting({ data: { X }, seed }: Setting): Recipe {
  const branchOf = (view: string, i: number) => [`view${i + 1}`, 'passthrough', view] as const;
  const concat = !isMatrix(X) && new ColumnTransformer(Object.keys(X).map(branchOf));
  return selfTuning({ concat, boosting: new GradientBoostingClassifier({ seed }) });
}

function withVote(setting: Setting, steps: Steps, grids: Axes[]): Recipe {
  const { classifier, axes } = neighbourVote('The vote of neighbours', setting.data.Y, setting.rows);
  const withAxes = grids.map((grid) => ({ ...grid, ...axes }));
  return searching(setting, { ...steps, knn: classifier }, withAxes);
}

/** One width needs no search, since the embedding tunes itself, and the vote only has to go by its cosines. */
function embedding(setting: Setting): Recipe {
  const { data, seed, components = [] } = setting;
  const { classifier: knn } = neighbourVote('The vote of neighbours', data.Y, setting.rows);
  knn.setParams({
    metric: 'cosine',
    k: Math.max(1, Math.min(VOTERS, Math.floor(setting.rows / 3))),
  } as never);
  const steps = {
    concat: !isMatrix(data.X) && new Concatenator({ balance: true }),
    embedding: new AutoEmbedding({ seed, ...(components.length === 1 && { nComponents: components[0] }) }),
    knn,
  };
  if (components.length <= 1) return selfTuning({ ...leanFirstSteps(setting), ...steps });
  const recipe = searching(setting, steps, { embedding__nComponents: components });
  // The vote's own score would choose by chance for ids, whose one or two matches cannot win a vote.
  return { ...recipe, search: (options) => recipe.search({ scoring: 'retrievalPrecision', ...options }) };
}

function kernelOcca(setting: Setting): Recipe {
  const { seed, components } = setting;
  const axes = {
    features__gamma: [0.5, 2],
    features__ridge: [0.1, 1],
    ...(components && { features__nComponents: components }),
  };
  const rbf = { features__kernel: ['rbf'], ...axes };
  const laplacian = { scale: [new QuantileTransformer()], features__kernel: ['laplacian'], ...axes };
  const steps = { ...preparation(setting, true), features: new KernelOCCA({ seed, tolerance: TOLERANCE }) };
  return withVote(setting, steps, isTerms(setting) ? [rbf] : [rbf, laplacian]);
}

function ridge(setting: Setting): Recipe {
  const steps = { ...preparation(setting, true), ridge: new RidgeClassifier({ seed: setting.seed }) };
  const grids: Axes[] = [{ ridge__kernel: ['linear'] }, { ridge__kernel: ['rbf'], ridge__gamma: [0.5, 2] }];
  return searching(setting, steps, grids);
}

function logistic(setting: Setting): Recipe {
  const steps = { ...preparation(setting, false), logistic: new LogisticRegression({ tolerance: 1e-4 }) };
  // Rows of length 1 are far shorter than standardised ones, and need larger weights.
  const values = isTerms(setting) ? [1, 10, 100] : [0.003, 0.01, 0.03, 0.1, 1, 10];
  return searching(setting, steps, { logistic__C: values });
}

function rcomcca(setting: Setting): Recipe {
  const counts = componentCounts(setting);
  const few = [...new Set([10, 25].map((most) => counts.findLast((count) => count <= most) as number))];
  const grid = {
    fuse__nComponents: setting.components ?? few,
    fuse__weighting: ['uniform', 'tree', 'top-p'],
    fuse__ridge: [1, 10],
    fuse__balance: [true, false],
  };
  const steps = { scale: new StandardScaler(), fuse: new RCOMCCA({ tolerance: TOLERANCE }) };
  return withVote(setting, steps, [grid]);
}

type Recipes = Record<string, (setting: Setting) => Recipe>;

export const VIEW_RECIPES: Recipes = { rcomcca };
export const GENERAL_RECIPES: Recipes = {
  logistic,
  ridge,
  'kernel-occa': kernelOcca,
  'occa-knn': ({ seed, impute, data }) => ({
    search: (options) => new AutoSearch({ seed, impute, preprocess: termWeighting(data), ...options }),
  }),
  embedding,
  boosting,
  svm,
  auto,
};
