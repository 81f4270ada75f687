import type { SearchResult } from '@ortholearn/model-selection';
import { describeMetric } from '../metrics.ts';
import type { ReportData } from '../page/report-data.ts';

const MOST_LINES = 8;
const MOST_PLOTS = 3;

/** A search's scores against its main parameter, with a plot for each of a few others. Nothing varied gives none. */
export function tuningPlots(
  name: string,
  results: readonly SearchResult<object>[],
): NonNullable<ReportData['scores']> {
  const working = results.filter(({ error }) => !error);
  const keys = [...new Set(working.flatMap(({ params }) => Object.keys(params)))];
  const valuesOf = (key: string): unknown[] =>
    working
      .map(({ params }) => (params as Record<string, unknown>)[key])
      .filter((value) => value !== undefined);
  const varied = keys.filter((key) => new Set(valuesOf(key)).size > 1);
  // A parameter that only some candidates have would leave the others off the x axis.
  const common = varied.filter((key) => valuesOf(key).length === working.length);
  const x = common.findLast((key) => /(^k|__k|nComponents)$/.test(key)) ?? common.at(-1) ?? varied.at(-1);
  if (x === undefined) return [];
  const others = common
    .filter((key) => key !== x && new Set(valuesOf(key)).size <= MOST_LINES)
    .slice(0, MOST_PLOTS);
  return (others.length > 0 ? others : [undefined]).map((series) => ({
    caption: `Tuning ${name}: ${x}${series ? ` and ${series}` : ''}`,
    results: results as readonly SearchResult[],
    x,
    series,
    ...decidingMetric(working),
  }));
}

/** The metric that ranked the candidates, and its direction as the ranks show it. */
export function decidingMetric(results: readonly SearchResult<object>[]): {
  metric: string;
  higherIsBetter?: boolean;
} {
  const ranked = results.filter(({ error }) => !error).sort((a, b) => Number(a.rank) - Number(b.rank));
  const names = Object.keys(ranked[0].metrics);
  const metric =
    names.find((name) => ranked.every(({ metrics, score }) => metrics[name].mean === score)) ?? names[0];
  const lead = Number(ranked[0].score) - Number(ranked.at(-1)?.score);
  const isKnown = describeMetric(metric).higherIsBetter !== undefined;
  return isKnown ? { metric } : { metric, higherIsBetter: lead >= 0 };
}
