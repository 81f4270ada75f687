// The report on a comparison of methods, with the details of the winner.
import { type Pipeline, countOf, formatSettings, matricesOf } from '@ortholearn/core';
import type { Fold, SearchOptions, SearchResult } from '@ortholearn/model-selection';
import {
  type RareClass,
  type ReportData,
  describeChoices,
  fittedSections,
  formatValue,
  tuningPlots,
} from '@ortholearn/report';
import { type MetricName, describeScorers } from '@ortholearn/metrics';
import { RCOMCCA } from '@ortholearn/transformers';
import type { Ties } from '../checks/checks.ts';
import { rareClassesInWords, scoreOf } from '../held-out.ts';
import type { Method, Setting } from '../methods/method.ts';
import { componentCounts, fusionMethod } from '../methods/paper.ts';
import { fitOn, searchOn } from '../methods/run.ts';
import type { MethodResult } from '../results.ts';
import { type Input, describeFold, detailsOf, isNumbers, mapOf, pageOf, rowsOf } from './page.ts';

export interface Evaluated {
  method: Method;
  result: MethodResult;
  /** How it does on any rare class. */
  rare: RareClass[];
  /** Under the paper's protocol: how each setting did on the test rows, and the best as an unfitted pipeline. */
  picked?: { results: readonly SearchResult<object>[]; pipeline: Pipeline };
}

export interface Evaluation {
  setting: Setting;
  folds: readonly Fold[];
  evaluated: readonly Evaluated[];
  ties: Ties;
  deciding: MetricName;
  /** In words: the splits, and how settings were chosen. */
  design: string;
  protocol: string;
  /** How to run further searches. */
  options: Partial<SearchOptions>;
}

export const leadOf = (
  { method, rare }: Evaluated,
  { tuneFor = 'f1Micro' }: Pick<Setting, 'tuneFor'>,
): string[] => rareClassesInWords(rare, method.name === 'auto' ? tuneFor : undefined);

/** The best first. */
export function rankedBy(evaluated: readonly Evaluated[], metric: MetricName): Evaluated[] {
  const sign = describeScorers([metric])[0].greaterIsBetter ? -1 : 1;
  return evaluated.toSorted((a, b) => sign * (a.result.metrics[metric].mean - b.result.metrics[metric].mean));
}

/** The first split on which the commonest setting was chosen, and on how many it was. */
function typicalSplit({ params }: MethodResult): { split: number; count: number } {
  const keys = params.map((each) => JSON.stringify(each));
  const counts = keys.map((key) => keys.filter((other) => other === key).length);
  const split = Math.max(0, counts.indexOf(Math.max(...counts)));
  return { split, count: counts[split] };
}

async function winnerOn(
  fold: Fold,
  { method, picked }: Evaluated,
  { setting, options, ties }: Evaluation,
): Promise<{ model: Pipeline; results: readonly SearchResult<object>[] }> {
  const [train, label] = [rowsOf(setting.data, fold.train, ties), `report: ${method.name}`];
  const pipeline = picked?.pipeline ?? method.selfTuning?.pipeline;
  if (pipeline) return { model: await fitOn(method, label, pipeline, train), results: picked?.results ?? [] };
  const { bestEstimator, results } = (await searchOn(method, label, train, options)).search;
  return { model: bestEstimator, results };
}

/** Which views agree, by an RCOMCCA that is tuned for the purpose. */
async function fusionOn(
  fold: Fold,
  { setting, options, ties }: Evaluation,
): Promise<Pick<ReportData, 'scores' | 'viewWeights'>> {
  const fuse = new RCOMCCA({ ridge: 10, balance: true, tolerance: 1e-3 });
  const axes = {
    fuse__weighting: ['top-p', 'tree', 'uniform'],
    fuse__nComponents: componentCounts(setting).slice(0, 5),
  };
  const [method, train] = [
    fusionMethod('RCOMCCA', setting, fuse, axes),
    rowsOf(setting.data, fold.train, ties),
  ];
  const { bestEstimator, results } = (await searchOn(method, 'report: RCOMCCA', train, options)).search;
  const caption = 'A separate RCOMCCA by components and weighting (ridge 10, balanced)';
  return {
    viewWeights: fittedSections(bestEstimator).viewWeights,
    scores:
      axes.fuse__nComponents.length > 1
        ? [{ caption, results, x: 'fuse__nComponents', series: 'fuse__weighting' }]
        : [],
  };
}

export async function reportOfEvaluation(input: Input, evaluation: Evaluation): Promise<string> {
  const { folds, deciding, setting } = evaluation;
  const ranked = rankedBy(evaluation.evaluated, deciding);
  const [winner, second] = [ranked[0], ranked.at(1)];
  const { split, count } = typicalSplit(winner.result);
  const fold = folds[split];

  const { model, results } = await winnerOn(fold, winner, evaluation);
  const details = await detailsOf(input, model, { rows: fold.test });
  const needsFusion =
    isNumbers(setting.data.X) && matricesOf(setting.data.X).length > 1 && !fittedSections(model).viewWeights;
  const fusion = needsFusion ? await fusionOn(fold, evaluation) : {};
  const choices = describeChoices(model, winner.result.params[split]);
  if (results.length > 1 && !winner.picked && folds.length > 1)
    choices.push(`That was the choice on ${count} of ${countOf(folds.length, 'split')}.`);
  const { name } = winner.method;
  return pageOf(input, model, {
    ...details.sections,
    ...mapOf(input.data, fold),
    answer: {
      subject: second ? `The best of ${ranked.length} methods is ${name}` : `The method ${name}`,
      lead: leadOf(winner, setting),
      score: await scoreOf(winner.result, deciding, setting.data.Y, winner.rare),
      where: `on held-out rows${folds.length > 1 ? `, over ${folds.length} splits` : ''}`,
      sentences: [
        second
          ? `Next is ${second.method.name}, with ${formatValue(second.result.metrics[deciding].mean)}.`
          : '',
        choices.join(' '),
        details.summary,
        winner.picked ? evaluation.protocol : '',
      ],
    },
    comparison: { metric: deciding, results: ranked.map(({ result }) => result) },
    scores: [...tuningPlots(name, results), ...(fusion.scores ?? [])],
    viewWeights: fusion.viewWeights,
    facts: [
      ['Splits', evaluation.design],
      ['Tuning', evaluation.protocol],
      ['Details from', `${name} on split ${split + 1}, of ${describeFold(fold)}`],
      ['Its model there', formatSettings(model)],
    ],
    notes: details.notes,
  });
}
