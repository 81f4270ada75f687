// The paper's methods, each as a search over the grid that the paper gives it.
import { KNeighborsClassifier, MLkNN } from '@ortholearn/classifiers';
import { type Step, matricesOf } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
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
  StandardScaler,
} from '@ortholearn/transformers';
import type { Axes } from '@ortholearn/model-selection';
import { type Method, type Setting, type Steps, rowsOfFold, searching } from './method.ts';

const NEIGHBOURS = [1, 3, 5, 7, 9, 13, 15];
const TOP_P = [1, 3, 6];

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
export function componentCounts(setting: Setting): number[] {
  const { data, components } = setting;
  const limit = Math.max(
    1,
    Math.min(rowsOfFold(setting) - 1, ...matricesOf(data.X).map(({ columns }) => columns)),
  );
  const counts = limit < 10 ? [3, 4, 5, 6, 7, 8, 9] : [3, 5, 10, 15, 20, 25, 30, 35, 40, 45, 50];
  return components ?? (limit < 3 ? [limit] : counts.filter((count) => count <= limit));
}

/** The steps, then ML-kNN for a label matrix or a plain vote for classes. */
function neighbourMethod(name: string, setting: Setting, steps: Steps, axes: Axes = {}): Method {
  const { X, Y } = setting.data;
  // The paper classifies views by the one nearest neighbour.
  const neighbours =
    isMatrix(Y) || isMatrix(X) ? NEIGHBOURS.filter((k) => k === 1 || k < rowsOfFold(setting)) : [1];
  const knn = isMatrix(Y) ? new MLkNN() : new KNeighborsClassifier();
  return { name, ...searching(setting, { ...steps, knn }, { ...axes, knn__k: neighbours }) };
}

export const fusionMethod = (name: string, setting: Setting, fuse: Step, axes?: Axes): Method =>
  neighbourMethod(name, setting, { scale: new StandardScaler(), fuse }, axes);

export function tableMethod(name: string, setting: Setting): Method {
  if (name === 'mlknn') return neighbourMethod(name, setting, {});
  const transformer = EMBEDDINGS[name.replace(/-aug$/, '')]();
  const isAugmented = name.endsWith('-aug');
  const axes = setting.components && {
    [isAugmented ? 'features__transformer__nComponents' : 'features__nComponents']: setting.components,
  };
  const features = isAugmented ? new Augmenter({ transformer, balance: false }) : transformer;
  return {
    ...neighbourMethod(name, setting, { features }, axes),
    // The paper's solver stops at 30 sweeps, converged or not.
    ...(name.startsWith('occa-scf') && { expectedWarnings: ['ORTHOLEARN_NOT_CONVERGED'] }),
  };
}

export function viewMethods(name: string, setting: Setting): Method[] {
  const views = Object.keys(setting.data.X);
  if (name === 'views')
    return views.map((view) => fusionMethod(`view:${view}`, setting, new Concatenator({ views: [view] })));
  if (name === 'concat') return [fusionMethod(name, setting, new Concatenator())];
  const pairs = (views.length * (views.length - 1)) / 2;
  const axes = {
    fuse__nComponents: componentCounts(setting),
    ...(name.endsWith('top-p') && { fuse__p: TOP_P.filter((p) => p === 1 || p <= pairs) }),
  };
  return [fusionMethod(name, setting, FUSIONS[name](), axes)];
}
