// The methods that are not the paper's. Each prepares the features itself.
import { AutoClassifier, AutoSearch, neighbourVote } from '@ortholearn/auto';
import { LogisticRegression, RidgeClassifier } from '@ortholearn/classifiers';
import { type StepList, matricesOf } from '@ortholearn/core';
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
  hasTerms,
  isAllTerms,
  pipelineOf,
  selfTuningMethod,
  termWeighting,
} from './method.ts';
import { componentCounts } from './paper.ts';

/** Neighbours do not notice the weights' last digits. */
const TOLERANCE = 1e-3;

function auto(name: string, setting: Setting): Method {
  const { seed, tuneFor = 'f1Micro', impute, data } = setting;
  // Terms are never missing, and an imputer would only copy them.
  const pipeline = pipelineOf({ ...setting, impute: impute && !isAllTerms(data.X) }, [
    ['auto', new AutoClassifier({ seed, tuneFor })],
  ]);
  return selfTuningMethod(name, pipeline, { auto__tuneFor: tuneFor });
}

/** Counts and indicators, which standardising would make dense, and whose rare columns it would inflate. */
const isTerms = ({ data }: Setting): boolean =>
  hasTerms(data.X) || matricesOf(data.X).every((view) => isMostlyZero(view, SPARSE_AS_TERMS));

/** Scales the features, and sets any views side by side. */
function preparation(setting: Setting, balance: boolean): StepList {
  return [
    ['scale', isTerms(setting) ? new Normalizer() : new StandardScaler()],
    ...(isMatrix(setting.data.X) ? [] : [['concat', new Concatenator({ balance })] as const]),
  ];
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
  auto,
};
