// From a search's candidates to one curve for each value of the series parameter.
import { classNameOf, isPlainObject, show, suggest } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';
import { type Metric, type MetricSummary, compareScores } from '../../metrics.ts';

/** A finite number, the name of any other value, or `undefined` where a candidate lacks the parameter. */
export type Setting = number | string | undefined;

export interface Scored {
  readonly params: Readonly<Record<string, unknown>>;
  readonly score: MetricSummary;
}

export interface Curve {
  readonly series: Setting;
  /** The best score at each setting of x. */
  readonly scores: ReadonlyMap<Setting, MetricSummary>;
}

function settingOf({ params }: Scored, name: string | undefined): Setting {
  const value = name !== undefined && Object.hasOwn(params, name) ? params[name] : undefined;
  if (value === undefined || typeof value === 'string') return value;
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  const isInstance =
    typeof value === 'object' && value !== null && !Array.isArray(value) && !isPlainObject(value);
  return isInstance ? classNameOf(value) : show(value);
}

/** The distinct settings: numbers ascending, then the rest as they came. */
export function inOrder<S extends Setting>(settings: Iterable<S>): S[] {
  const distinct = [...new Set(settings)];
  const numbers = distinct.filter((each) => typeof each === 'number').sort((a, b) => a - b);
  return [...numbers, ...distinct.filter((each) => typeof each !== 'number')];
}

export function requireParameter(owner: string, candidates: readonly Scored[], name: string): void {
  if (candidates.some((candidate) => settingOf(candidate, name) !== undefined)) return;
  const known = [...new Set(candidates.flatMap(({ params }) => Object.keys(params)))];
  throw new OrtholearnError(
    'INVALID_OPTION',
    `${owner}: no scored candidate has the parameter ${show(name)}.${suggest(name, known)}`,
  );
}

export function curvesOf(
  owner: string,
  candidates: readonly Scored[],
  metric: Metric,
  names: { readonly x: string; readonly series?: string },
): Curve[] {
  const curves = new Map<Setting, Map<Setting, MetricSummary>>();
  for (const candidate of candidates) {
    const [series, x] = [settingOf(candidate, names.series), settingOf(candidate, names.x)];
    const scores = curves.get(series) ?? new Map<Setting, MetricSummary>();
    curves.set(series, scores);
    const rival = scores.get(x);
    if (rival && metric.higherIsBetter === undefined) {
      throw new OrtholearnError(
        'INVALID_OPTION',
        `${owner} must pick the best of several candidates, but does not know the direction of ${show(metric.name)}. Set higherIsBetter.`,
      );
    }
    if (!rival || compareScores(metric, candidate.score, rival) < 0) scores.set(x, candidate.score);
  }
  return inOrder(curves.keys()).map((series) => ({ series, scores: curves.get(series) ?? new Map() }));
}

/** The `count` curves with the best peaks, in their order. */
export function bestCurves(curves: readonly Curve[], metric: Metric, count: number): Curve[] {
  const byScore = (a: MetricSummary, b: MetricSummary) => compareScores(metric, a, b);
  const ranked = curves
    .map((curve) => ({ curve, peak: [...curve.scores.values()].sort(byScore)[0] }))
    .sort((a, b) => byScore(a.peak, b.peak));
  const kept = new Set(ranked.slice(0, count).map(({ curve }) => curve));
  return curves.filter((curve) => kept.has(curve));
}
