// A model's settings in plain words, for the report and the terminal.
import type { AutoClassifier } from '@ortholearn/auto';
import { countOf } from '@ortholearn/core';
import { plainParams } from '@ortholearn/model-selection';
import { formatPercent } from '../numbers.ts';

export type Member = AutoClassifier['members'][number];

const MEMBER_NAMES: Record<string, string> = {
  linear: 'linear ridge regression',
  rbf: 'kernel ridge regression',
  'rbf-unscaled': 'kernel ridge on unscaled columns',
  laplacian: 'kernel ridge on ranks',
  'score-vote': 'a vote of similarly scored rows',
  'class-means': "nearness to the classes' mean scores",
  occa: 'nearness in an embedding',
  forest: 'a forest of trees',
  svm: 'a linear SVM',
  bayes: 'naive Bayes',
  boosting: 'boosted trees',
};

/** A member that the user included goes by its own name. */
export const memberInWords = (name: string): string =>
  Object.hasOwn(MEMBER_NAMES, name) ? MEMBER_NAMES[name] : `"${name}"`;

const STEP_NAMES: Record<string, string> = {
  OCCA: 'an OCCA embedding',
  Augmenter: 'the features beside their embedding',
  StandardScaler: 'standardised features',
  QuantileTransformer: 'features as ranks',
};

/** By the last part of a parameter's name. Each takes the value as text. */
const PHRASES: Record<string, (value: string) => string> = {
  k: (value) => countOf(Number(value), 'neighbour'),
  metric: (value) => `${value === 'euclidean' ? 'Euclidean' : value} distance`,
  weights: (value) =>
    value === 'distance' ? 'nearer neighbours counting more' : 'neighbours counting alike',
  nComponents: (value) => (value === 'max' ? 'all components' : countOf(Number(value), 'component')),
  ridge: (value) => (value === '0' ? 'no ridge' : `a ridge of ${value}`),
  kernel: (value) => `the ${{ rbf: 'RBF', laplacian: 'Laplacian' }[value] ?? value} kernel`,
  weighting: (value) => `${value} weighting of the views`,
  balance: (value) => (value === 'true' ? 'balanced parts' : 'no balancing'),
};

export const listInWords = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);

function phraseFor(key: string, given: unknown): string {
  const name = key.split('__').at(-1) as string;
  const value = typeof given === 'string' ? given : JSON.stringify(given);
  if (value === 'passthrough') return `no "${name}" step`;
  if (Object.hasOwn(STEP_NAMES, value)) return STEP_NAMES[value];
  // A user's step may use one of our names for something else, and then a count is no number.
  const phrase = Object.hasOwn(PHRASES, name) ? PHRASES[name](value) : undefined;
  return phrase === undefined || phrase.includes('NaN') ? `${name} = ${value}` : phrase;
}

/** "a ridge of 1 and 20 neighbours". */
export function describeSettings(params: object): string {
  return listInWords(Object.entries(plainParams(params)).map(([key, value]) => phraseFor(key, value)));
}

/** What an AutoClassifier settled on, in sentences. */
export function describeBlend({
  members,
  threshold,
}: Pick<AutoClassifier, 'members' | 'threshold'>): string[] {
  const used = members.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight);
  const parts = used.map(({ name, weight }) => `${memberInWords(name)} (${formatPercent(weight)})`);
  return [
    used.length > 1 ? `It blends ${listInWords(parts)}.` : `It is ${memberInWords(used[0].name)} alone.`,
    ...(threshold === undefined ? [] : [`It gives each label whose probability is ${threshold} or more.`]),
  ];
}
