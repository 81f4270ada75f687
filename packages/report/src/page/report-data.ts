import type { MatrixInput, TargetInput } from '@ortholearn/core';
import type { Matrix } from '@ortholearn/linalg';
import type { CalibrationBin } from '../plots/calibration.ts';
import type { MethodResult } from '../plots/comparison.ts';
import type { ConvergenceRecord } from '../plots/convergence.ts';
import type { LabelResult } from '../plots/label-results.ts';
import type { CandidateScores, ScoresPlotOptions } from '../plots/scores/scores.ts';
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

export interface Check {
  /** A warning may make the score wrong. A note has been dealt with. */
  readonly level: 'passed' | 'note' | 'warning';
  readonly text: string;
}

/** A section that is left out is not drawn. */
export interface ReportData {
  readonly title: string;
  /** What the page opens with. */
  readonly answer?: {
    /** Whose score it is, as in "The winner is auto". */
    readonly subject: string;
    /** What matters more than the score, and so comes before it. */
    readonly lead?: readonly string[];
    readonly score: Score;
    /** The rows that the score is from, as in "on held-out rows". */
    readonly where: string;
    readonly sentences: readonly string[];
  };
  /** What was checked that could make the score wrong. */
  readonly checks?: readonly Check[];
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
  readonly comparison?: { readonly metric: string; readonly results: readonly MethodResult[] };
  readonly embedding?: Captioned & {
    readonly plane?: Embedded;
    readonly space?: Embedded;
    readonly Y?: TargetInput;
    readonly labelNames?: readonly string[];
  };
  readonly convergence?: Captioned & { readonly convergence: ConvergenceRecord };
  readonly scores?: readonly (Captioned &
    ScoresPlotOptions & { readonly results: readonly CandidateScores[] })[];
  readonly viewWeights?: { readonly pairWeights: Matrix; readonly viewNames?: readonly string[] };
  readonly labelResults?: Captioned & { readonly rows: readonly Required<LabelResult>[] };
  readonly featureWeights?: Captioned & {
    readonly weights: Matrix;
    readonly featureNames?: readonly string[];
  };
}
