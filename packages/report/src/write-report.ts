import {
  type AnyInput,
  IS_FITTED,
  type OptionSpec,
  type Step,
  type TargetInput,
  checkOptions,
  classNameOf,
  countOf,
  formatSettings,
  listOf,
  readAnyData,
  readTargetFor,
  requireTarget,
  rowCount,
  step,
  stepAcceptsMissing,
  text,
} from '@ortholearn/core';
import { OrtholearnError, indexRange } from '@ortholearn/linalg';
import { Search, type SearchOptions } from '@ortholearn/model-selection';
import { pathOf, writeFileWhole } from '@ortholearn/node';
import { anyList, anyText } from './checks.ts';
import { blendOf, describeChoices, fittedSections, heldOutSections } from './model/model-sections.ts';
import { decidingMetric, tuningPlots } from './model/tuning.ts';
import { renderReport } from './page/report.ts';
import { describeRareClasses } from './words/rare-classes.ts';
import { stateScore } from './words/scores.ts';

/** What `writeReport` describes. Give either `search` or `model`. */
export interface ReportOptions {
  /** A fitted search. The page shows its best estimator, and how the candidates did. */
  search?: Step;
  /** A fitted classifier, or a fitted pipeline that ends in one. */
  model?: Step;
  /** The rows to judge it on, in any form that it predicts from. Rows that it was fitted on would flatter it. */
  X: AnyInput;
  /** The true classes, tags or 0/1 labels of those rows. */
  Y: TargetInput;
  /** Names the columns of a 0/1 matrix. Classes and tags name themselves. */
  labelNames?: readonly string[];
  /** Names each row in the list of mistakes. By default a row goes by its place in X, from 0. */
  ids?: ArrayLike<string | number>;
  /**
   * The heading of the page.
   * @default 'ortholearn report'
   */
  title?: string;
}

const OWNER = 'writeReport';
/** `readAnyData` and `readTargetFor` do the full check. */
const data = { expected: 'rows', accepts: (): boolean => true, required: true } as const;

const options = (): OptionSpec<ReportOptions> => ({
  search: {
    expected: 'a GridSearch, a RandomSearch or an AutoSearch',
    accepts: (value) => value instanceof Search,
  },
  model: step,
  X: data,
  Y: data,
  labelNames: listOf(anyText),
  ids: anyList,
  title: { ...text, default: 'ortholearn report' },
});

/**
 * Writes the page that the command line's `--report` gives, for a fitted model or search: its score in plain
 * words, the results by label, the rows that it got most wrong, its calibration and its tuning. The page is one
 * HTML file that works offline. It quotes the worst rows, so share it as you would the data.
 *
 * @example
 * const { X, Y, labelNames } = makeMultilabel({ rows: 200 });
 * const { XTrain, XTest, YTrain, YTest } = trainTestSplit(X, Y);
 * const model = new AutoClassifier().fit(XTrain, YTrain);
 * await writeReport('report.html', { model, X: XTest, Y: YTest, labelNames });
 */
export async function writeReport(path: string | URL, given: ReportOptions): Promise<void> {
  const file = pathOf(path);
  const { labelNames, ids, title = '', ...settings } = checkOptions(OWNER, options(), given);
  const subject = settings.search ?? settings.model;
  if (!subject || (settings.search && settings.model))
    throw new OrtholearnError('INVALID_OPTION', `${OWNER} needs either a search or a model.`);
  if (IS_FITTED in subject && !subject[IS_FITTED])
    throw new OrtholearnError(
      'NOT_FITTED',
      `${OWNER}: the ${classNameOf(subject)} is not fitted. Fit it first.`,
    );
  const search = subject instanceof Search ? (subject as Search<SearchOptions, Step>) : undefined;
  const model = search?.bestEstimator ?? subject;

  const X = readAnyData(settings.X, { acceptsMissing: stepAcceptsMissing(subject) });
  const Y = requireTarget(OWNER, readTargetFor(rowCount(X), settings.Y));
  if (ids && ids.length !== rowCount(X))
    throw new OrtholearnError(
      'SHAPE_MISMATCH',
      `${OWNER}: X has ${rowCount(X)} rows, but there are ${ids.length} ids.`,
    );
  const nameOf = (row: number): string => (ids ? `Id ${ids[row]}` : `Row ${row}`);
  const rows = indexRange(0, rowCount(X));
  const heldOut = await heldOutSections(OWNER, model, { X, Y, rows, labelNames, nameOf, origin: 'given' });

  const tuning = search && { metric: decidingMetric(search.results).metric, value: search.bestScore };
  const page = renderReport({
    ...heldOut.sections,
    ...fittedSections(model),
    title,
    answer: {
      subject: search
        ? `The best of ${countOf(search.results.length, 'candidate')}`
        : `The fitted ${classNameOf(model)}`,
      lead: describeRareClasses(
        heldOut.rare,
        blendOf(model)?.getParams().tuneFor === 'f1Micro' ? "tuneFor: 'f1Macro'" : undefined,
      ),
      score: heldOut.score,
      where: `on the ${countOf(rowCount(X), 'row')} given`,
      sentences: [
        heldOut.summary,
        ...describeChoices(model, search?.bestParams),
        ...(tuning ? [stateScore(tuning, "on the search's own folds")] : []),
      ],
    },
    facts: [['Model', formatSettings(model)]],
    notes: heldOut.notes,
    scores: search && tuningPlots('the model', search.results),
  });
  await writeFileWhole(file, page);
}
