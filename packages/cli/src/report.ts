// Gathers what the HTML report shows. The details come from one split, so that they are on held-out rows.
import {
  type AnyData,
  type AnyInput,
  type Data,
  ItemList,
  Pipeline,
  type Target,
  classesOf,
  matricesOf,
  predictWith,
  rowCount,
  runLater,
  takeDataRows,
  takeTargetRows,
  writeData,
} from '@ortholearn/core';
import { OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { scoresByLabel } from '@ortholearn/metrics';
import type { Fold, SearchOptions } from '@ortholearn/model-selection';
import { type ReportData, renderReport } from '@ortholearn/report';
import { Concatenator, OCCA, RCOMCCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';
import { type AnyLoaded, type Loaded, describeData, missingNotes } from './input.ts';
import { type AnySearch, type Method, type Setting, termWeighting } from './methods/method.ts';
import { componentCounts, neighbourMethod } from './methods/paper.ts';
import type { MethodResult } from './results.ts';
import type { Running } from './setup.ts';
import { withProgress } from './terminal.ts';

type Sections = Partial<ReportData>;
type Rows<X = Data> = Pick<Loaded<Target, X>, 'X' | 'Y'>;

export interface ReportRequest {
  setting: Omit<Setting, 'data'> & { data: AnyLoaded };
  facts: [string, string][];
  notes: string[];
  results: MethodResult[];
  /** The method whose details are shown. */
  method: Method | undefined;
  fold: Fold;
  /** With the metric that chooses settings, if the user named one. */
  running: Running & Partial<Pick<SearchOptions, 'scoring'>>;
}

function split<X extends AnyData>({ X, Y }: Rows<X>, { train, test }: Fold): [Rows<X>, Rows<X>] {
  const take = (rows: readonly number[]): Rows<X> => ({
    X: takeDataRows(X, rows),
    Y: takeTargetRows(Y, rows),
  });
  return [take(train), take(test)];
}

function scorePlots(name: string, { results }: AnySearch): NonNullable<ReportData['scores']> {
  const working = results.filter(({ error }) => !error);
  const keys = [...new Set(working.flatMap(({ params }) => Object.keys(params)))];
  const valuesOf = (key: string): unknown[] =>
    working
      .map(({ params }) => (params as Record<string, unknown>)[key])
      .filter((value) => value !== undefined);
  // A parameter that only some candidates have would leave the others off the plot.
  const varied = keys.filter(
    (key) => valuesOf(key).length === working.length && new Set(valuesOf(key)).size > 1,
  );
  const x = varied.findLast((key) => /(__k|nComponents)$/.test(key)) ?? varied.at(-1);
  if (x === undefined) return [];
  const others = varied.filter((key) => key !== x && new Set(valuesOf(key)).size <= 8).slice(0, 3);
  return (others.length > 0 ? others : [undefined]).map((series) => ({
    caption: `Tuning ${name}${series ? `: ${series}` : ''}`,
    results,
    x,
    series,
  }));
}

function labelRows(
  { labelNames }: AnyLoaded,
  truth: Target,
  predicted: Target,
): NonNullable<ReportData['labelResults']>['rows'] {
  const names =
    isMatrix(truth) || isMatrix(predicted) ? labelNames : classesOf([...truth, ...predicted]).map(String);
  return scoresByLabel(truth, predicted).map((scores, label) => ({ label: names[label], ...scores }));
}

/** The paper's figure, with the convergence and the weights of the same OCCA. Few labels allow few dimensions. */
function embeddingSections(data: Loaded, { X, Y }: Rows, test: Rows): Sections {
  const steps = [
    ['impute', new SimpleImputer()],
    ['scale', new StandardScaler()],
    ['concat', isMatrix(X) ? 'passthrough' : new Concatenator({ balance: true })],
  ] as const;
  const preparation = new Pipeline(steps);
  const features = preparation.fitTransform(X, Y) as Data;
  // A class that training never met has no place in the embedding.
  const known = new Set(isMatrix(Y) ? [] : Y);
  const rows = Array.from({ length: rowCount(test.X) }, (_, row) => row).filter(
    (row) => isMatrix(test.Y) || known.has(test.Y[row]),
  );
  const shown =
    rows.length > 0
      ? { X: preparation.transform(takeDataRows(test.X, rows)) as Data, Y: takeTargetRows(test.Y, rows) }
      : undefined;
  const [line, plane, space] = [1, 2, 3].map((nComponents) => {
    try {
      return new OCCA({ nComponents, ridge: 1 }).fit(features, Y);
    } catch (error) {
      if (error instanceof OrtholearnError && error.code === 'RANK_TOO_LOW') return undefined;
      throw error;
    }
  });
  const embed = (occa: OCCA | undefined) =>
    occa && shown && { inputs: occa.transform(shown.X), targets: occa.transformY(shown.Y) };
  const widest = space ?? plane ?? line;
  const featureNames = Array.isArray(data.featureNames) ? data.featureNames : data.schema?.featureNames;
  const caption = `OCCA on standardised features, ridge 1`;
  return {
    embedding: plane &&
      shown && {
        caption: 'Held-out rows and their labels under OCCA',
        plane: embed(plane),
        space: embed(space),
        Y: shown.Y,
        labelNames: isMatrix(Y) ? data.labelNames : undefined,
      },
    convergence: widest && { caption, convergence: widest.convergence },
    featureWeights: widest && [{ caption, weights: widest.xWeights, featureNames }],
  };
}

/** The page, as HTML. */
export async function buildReport({
  setting,
  facts,
  notes,
  results,
  method,
  fold,
  running,
}: ReportRequest): Promise<string> {
  const { data } = setting;
  const [train, test] = split(data, fold);
  // Records and texts are numbers only within the pipeline, so they have no embedding of their own.
  const numbers = data.X instanceof ItemList || termWeighting(data) ? undefined : { ...data, X: data.X };
  const tune = (each: Method): Promise<AnySearch> =>
    withProgress<AnySearch>(`report: ${each.name}`, async (onProgress) => {
      const search = each.search({ ...running, onProgress });
      await search.fit(writeData(train.X, false) as AnyInput, train.Y);
      return search;
    });

  const sections: Sections = numbers ? embeddingSections(numbers, ...split(numbers, fold)) : {};
  const scores: NonNullable<ReportData['scores']>[number][] = [];
  if (method) {
    const search = await tune(method);
    scores.push(...scorePlots(method.name, search));
    Object.assign(sections, {
      labelResults: {
        caption: `${method.name}, on held-out rows`,
        rows: labelRows(data, test.Y, await runLater(predictWith(search, test.X))),
      },
    });
  }
  if (numbers && matricesOf(numbers.X).length > 1) {
    const ofFold = { ...setting, data: numbers, rows: fold.train.length };
    const fuse = new RCOMCCA({ ridge: 10, balance: true, tolerance: 1e-3 });
    const axes = {
      fuse__weighting: ['top-p', 'tree', 'uniform'],
      fuse__nComponents: componentCounts(ofFold).slice(0, 5),
    };
    const search = await tune(
      neighbourMethod(
        'RCOMCCA',
        ofFold,
        [
          ['scale', new StandardScaler()],
          ['fuse', fuse],
        ],
        axes,
      ),
    );
    const { pairWeights, viewNames } = search.bestEstimator.steps.fuse as RCOMCCA;
    scores.push({
      caption: 'RCOMCCA by components and weighting (ridge 10, balanced)',
      results: search.results,
      x: 'fuse__nComponents',
      series: 'fuse__weighting',
    });
    Object.assign(sections, { viewWeights: { pairWeights, viewNames } });
  }

  return renderReport({
    ...sections,
    title: `ortholearn: ${data.name}`,
    facts: [
      ['Data', describeData(data)],
      ...facts,
      ['Details from', `one split, of ${fold.train.length} training and ${fold.test.length} held-out rows`],
    ],
    notes: [...notes, ...data.notes, ...missingNotes(data)],
    comparison: results.length > 0 ? { metric: Object.keys(results[0].metrics)[0], results } : undefined,
    scores: scores.length > 0 ? scores : undefined,
  });
}
