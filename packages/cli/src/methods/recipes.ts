// The methods that are not the paper's. Each prepares the features itself.
import { AutoClassifier, AutoSearch, neighbourVote } from '@ortholearn/auto';
import {
  GradientBoostingClassifier,
  LinearSVC,
  LogisticRegression,
  RidgeClassifier,
} from '@ortholearn/classifiers';
import { ColumnTransformer, Pipeline, type StepList, matricesOf } from '@ortholearn/core';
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
  type Method,
  type Setting,
  gridMethod,
  hasKind,
  isAllTerms,
  pipelineOf,
  selfTuningMethod,
  termWeighting,
} from './method.ts';
import { componentCounts } from './paper.ts';

/** Neighbours do not notice the weights' last digits. */
const TOLERANCE = 1e-3;

/** Terms are never missing, and an imputer would only copy them. */
const withGapsFilled = (setting: Setting, steps: StepList): Pipeline =>
  pipelineOf({ ...setting, impute: setting.impute && !isAllTerms(setting.data.X) }, steps);

function auto(name: string, setting: Setting): Method {
  const { seed, tuneFor = 'f1Micro' } = setting;
  const pipeline = withGapsFilled(setting, [['auto', new AutoClassifier({ seed, tuneFor })]]);
  return selfTuningMethod(name, pipeline, { auto__tuneFor: tuneFor });
}

/** Counts and indicators, which standardising would make dense, and whose rare columns it would inflate. */
const isTerms = ({ data }: Setting): boolean =>
  hasKind(data.X, 'term') || matricesOf(data.X).every((view) => isMostlyZero(view, SPARSE_AS_TERMS));

const sideBySide = ({ data }: Setting, balance: boolean): StepList =>
  isMatrix(data.X) ? [] : [['concat', new Concatenator({ balance })]];

/** Scales the features, and sets any views side by side. */
function preparation(setting: Setting, balance: boolean): StepList {
  return [
    ['scale', isTerms(setting) ? new Normalizer() : new StandardScaler()],
    ...sideBySide(setting, balance),
  ];
}

function svm(name: string, setting: Setting): Method {
  const { data, seed } = setting;
  // The zeros of one-hot columns do not make counts of the measurements beside them.
  const isCounts = isTerms(setting) && !hasKind(data.X, 'category');
  // TF-IDF has scaled the terms, and standardised the measurements beside them.
  const scaling: StepList = hasKind(data.X, 'term')
    ? []
    : [['scale', isCounts ? new Normalizer() : new StandardScaler()]];
  const classifier = new LinearSVC({ C: 'auto', seed });
  return selfTuningMethod(
    name,
    withGapsFilled(setting, [...scaling, ...sideBySide(setting, false), ['svm', classifier]]),
  );
}

/** Trees need no scale, and learn where gaps belong. */
function boosting(name: string, { data: { X }, seed }: Setting): Method {
  // A Concatenator would refuse the gaps.
  const joining: StepList = isMatrix(X)
    ? []
    : [
        [
          'concat',
          new ColumnTransformer(
            Object.keys(X).map((view, i) => [`view${i + 1}`, 'passthrough', view] as const),
          ),
        ],
      ];
  return selfTuningMethod(
    name,
    new Pipeline<StepList>([...joining, ['boosting', new GradientBoostingClassifier({ seed })]]),
  );
}

function withVote(name: string, setting: Setting, steps: StepList, grids: Axes[]): Method {
  const { classifier, axes } = neighbourVote(name, setting.data.Y, setting.rows);
  return gridMethod(
    name,
    setting,
    [...steps, ['knn', classifier]],
    grids.map((grid) => ({ ...grid, ...axes })),
  );
}

function kernelOcca(name: string, setting: Setting): Method {
  const { seed, components } = setting;
  const axes = {
    features__gamma: [0.5, 2],
    features__ridge: [0.1, 1],
    ...(components && { features__nComponents: components }),
  };
  const rbf = { features__kernel: ['rbf'], ...axes };
  const laplacian = { scale: [new QuantileTransformer()], features__kernel: ['laplacian'], ...axes };
  const steps: StepList = [
    ...preparation(setting, true),
    ['features', new KernelOCCA({ seed, tolerance: TOLERANCE })],
  ];
  return withVote(name, setting, steps, isTerms(setting) ? [rbf] : [rbf, laplacian]);
}

function ridge(name: string, setting: Setting): Method {
  const steps: StepList = [
    ...preparation(setting, true),
    ['ridge', new RidgeClassifier({ seed: setting.seed })],
  ];
  return gridMethod(name, setting, steps, [
    { ridge__kernel: ['linear'] },
    { ridge__kernel: ['rbf'], ridge__gamma: [0.5, 2] },
  ]);
}

function logistic(name: string, setting: Setting): Method {
  const steps: StepList = [
    ...preparation(setting, false),
    ['logistic', new LogisticRegression({ tolerance: 1e-4 })],
  ];
  // Rows of length 1 are far shorter than standardised ones, and need larger weights.
  return gridMethod(name, setting, steps, {
    logistic__C: isTerms(setting) ? [1, 10, 100] : [0.003, 0.01, 0.03, 0.1, 1, 10],
  });
}

function rcomcca(name: string, setting: Setting): Method {
  const counts = componentCounts(setting);
  const few = [...new Set([10, 25].map((most) => counts.findLast((count) => count <= most) as number))];
  const steps: StepList = [
    ['scale', new StandardScaler()],
    ['fuse', new RCOMCCA({ tolerance: TOLERANCE })],
  ];
  return withVote(name, setting, steps, [
    {
      fuse__nComponents: setting.components ?? few,
      fuse__weighting: ['uniform', 'tree', 'top-p'],
      fuse__ridge: [1, 10],
      fuse__balance: [true, false],
    },
  ]);
}

type Recipe = (name: string, setting: Setting) => Method;

export const VIEW_RECIPES: Record<string, Recipe> = { rcomcca };
export const GENERAL_RECIPES: Record<string, Recipe> = {
  logistic,
  ridge,
  'kernel-occa': kernelOcca,
  'occa-knn': (name, { seed, impute, data }) => ({
    name,
    search: (options) => new AutoSearch({ seed, impute, preprocess: termWeighting(data), ...options }),
  }),
  boosting,
  svm,
  auto,
};
