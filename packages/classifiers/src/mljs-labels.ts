// Finds out which labels an mljs class can learn, by training it on a few rows that are easy to tell apart.
import { type Learner, answersOf, train } from './mljs-calls.ts';

/** Any class numbers; only 0 and 1; or only -1 and 1. */
export type LabelKind = 'numbers' | 'bits' | 'signs';

const ROWS_PER_GROUP = 4;

/** The different answers, as text, after training on one tight group of rows for each label. None if it fails. */
function answersAfter(learner: Learner, labels: readonly number[]): string[] {
  const groups = Array.from({ length: ROWS_PER_GROUP * labels.length }, (_, row) => row % labels.length);
  const rows = groups.map((group, row) =>
    labels.map((_, column) => (column === group ? 4 : 0) + ((row + column) % 5) / 10),
  );
  const targets = groups.map((group) => labels[group]);
  try {
    return [...new Set(answersOf(train(learner, rows, targets), rows).map(String))];
  } catch {
    return [];
  }
}

/** Undefined if the class learnt too little to tell. */
function tryLabels(learner: Learner): LabelKind | undefined {
  const givesOnly = (answers: string[], ...allowed: string[]) =>
    answers.every((answer) => allowed.includes(answer));
  const givesBoth = (...labels: number[]) => {
    const answers = answersAfter(learner, labels);
    return labels.every((label) => answers.includes(String(label)));
  };
  // Class 2 takes each place in turn, so that a weak learner that finds only two groups still names it.
  const ofThree: string[] = [];
  for (const turn of [0, 1, 2]) {
    ofThree.push(...answersAfter(learner, [turn, (turn + 1) % 3, (turn + 2) % 3]));
    if (ofThree.includes('2')) return 'numbers';
  }
  if (givesOnly(ofThree, '-1', '1') && givesBoth(-1, 1) && !givesBoth(0, 1)) return 'signs';
  return givesOnly(ofThree, '0', '1') && givesBoth(0, 1) ? 'bits' : undefined;
}

const kinds = new WeakMap<object, LabelKind>();

export function labelKindOf({ classifier, options }: Learner): LabelKind {
  // The user's functions are left out, since a seeded generator among them would lose its place.
  const settings = Object.fromEntries(
    Object.entries(options).filter(([, value]) => typeof value !== 'function'),
  );
  // Options that suit the user's data may not suit these rows, so the class's defaults come first.
  const kind =
    kinds.get(classifier) ??
    tryLabels({ classifier, options: {} }) ??
    tryLabels({ classifier, options: settings });
  if (kind) kinds.set(classifier, kind);
  return kind ?? 'numbers';
}
