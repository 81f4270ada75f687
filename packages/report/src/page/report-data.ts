import {
  type Constraint,
  type MatrixInput,
  type OptionSpec,
  type TargetInput,
  checkOptions,
} from '@ortholearn/core';
import { anyList, anyObject, anyText, checkFields, checkValue, optional } from '../checks.ts';
import type { MetricOptions } from '../metrics.ts';
import type { CalibrationBin } from '../plots/calibration.ts';
import type { MethodResult } from '../plots/comparison.ts';
import type { ConvergenceRecord } from '../plots/convergence.ts';
import type { LabelResult } from '../plots/label-results.ts';
import type { CandidateScores } from '../plots/scores/scores.ts';
import type { ThresholdPoint } from '../plots/threshold.ts';
import type { Score } from '../words/scores.ts';
import type { Member } from '../words/settings.ts';
import type { Mistake } from './mistakes.ts';

interface Captioned {
  /** The title of the plot. */
  readonly caption: string;
}

interface Embedded {
  readonly inputs: MatrixInput;
  readonly targets?: MatrixInput;
}

/** A section that is left out is not drawn. */
export interface ReportData {
  readonly title: string;
  /** What the page opens with. */
  readonly answer?: {
    /** Whose score it is, as in "The winner is auto". */
    readonly subject: string;
    readonly score: Score;
    /** The rows that the score is from, as in "on held-out rows". */
    readonly where: string;
    readonly sentences: readonly string[];
  };
  readonly members?: readonly Member[];
  readonly mistakes?: {
    /** The rows that were judged, as in "100 held-out rows". */
    readonly rows: string;
    readonly wrongRows: number;
    readonly worst: readonly Mistake[];
    readonly isClasses: boolean;
  };
  readonly calibration?: { readonly bins: readonly CalibrationBin[]; readonly isClasses: boolean };
  readonly threshold?: { readonly points: readonly ThresholdPoint[]; readonly chosen: number | undefined };
  readonly facts: readonly (readonly [name: string, value: string])[];
  readonly notes?: readonly string[];
  readonly comparison?: MetricOptions & {
    readonly metric: string;
    readonly results: readonly MethodResult[];
  };
  readonly embedding?: Captioned & {
    readonly plane?: Embedded;
    readonly space?: Embedded;
    readonly Y?: TargetInput;
    readonly labelNames?: readonly string[];
  };
  readonly convergence?: Captioned & { readonly convergence: ConvergenceRecord };
  readonly scores?: readonly (Captioned &
    MetricOptions & {
      readonly results: readonly CandidateScores[];
      readonly x: string;
      readonly series?: string;
    })[];
  readonly viewWeights?: { readonly pairWeights: MatrixInput; readonly viewNames?: readonly string[] };
  readonly labelResults?: Captioned & { readonly rows: readonly Required<LabelResult>[] };
  readonly featureWeights?: readonly (Captioned & {
    readonly weights: MatrixInput;
    readonly featureNames?: readonly string[];
  })[];
}

const OWNER = 'renderReport';
const SECTIONS: OptionSpec<ReportData> = {
  title: { ...anyText, required: true },
  facts: { ...anyList, required: true },
  notes: anyList,
  answer: anyObject,
  members: anyList,
  mistakes: anyObject,
  calibration: anyObject,
  threshold: anyObject,
  comparison: anyObject,
  embedding: anyObject,
  convergence: anyObject,
  scores: anyList,
  viewWeights: anyObject,
  labelResults: anyObject,
  featureWeights: anyList,
};
const fact: Constraint = {
  expected: 'a name and a value, both strings',
  accepts: (value) => Array.isArray(value) && value.length === 2 && value.every(anyText.accepts),
};

/** Checks what the page itself reads. Each plot checks its own data. */
export function readReportData(given: unknown): ReportData {
  const data = checkOptions(OWNER, SECTIONS, given);
  data.facts.forEach((each, i) => checkValue(`${OWNER}: facts[${i}]`, each, fact));
  data.notes?.forEach((each, i) => checkValue(`${OWNER}: notes[${i}]`, each, anyText));
  const caption = anyText;
  for (const name of ['convergence', 'labelResults'] as const) {
    if (data[name]) checkFields(`${OWNER}: ${name}`, data[name], { caption });
  }
  for (const name of ['scores', 'featureWeights'] as const) {
    data[name]?.forEach((each, i) => checkFields(`${OWNER}: ${name}[${i}]`, each, { caption }));
  }
  if (data.embedding) {
    const [plane, space] = [optional(anyObject), optional(anyObject)];
    checkFields(`${OWNER}: embedding`, data.embedding, { caption, plane, space });
  }
  return data;
}
