export { ignoring } from './checks.ts';
export { type ScoredFolds, formatScore } from './metrics.ts';
export { formatPercent } from './numbers.ts';
export type { Check, ReportData } from './page/report-data.ts';
export { renderReport } from './page/report.ts';
export { plotComparison } from './plots/comparison.ts';
export { plotConvergence } from './plots/convergence.ts';
export { plotEmbedding } from './plots/embedding/embedding.ts';
export { plotFeatureWeights } from './plots/feature-weights.ts';
export { plotLabelResults } from './plots/label-results.ts';
export { plotScores } from './plots/scores/scores.ts';
export { plotViewWeights } from './plots/view-weights.ts';
export { baselineScore, scoreAnswers, spacedRows, takeAnswers } from './model/answers.ts';
export { dataMap } from './model/data-map.ts';
export {
  type HeldOutRows,
  blendOf,
  describeChoices,
  fittedSections,
  heldOutSections,
} from './model/model-sections.ts';
export { type Predictions, labelsOfRow, predictionsOf } from './model/predictions.ts';
export { rareClassesOf, rareColumns } from './model/rare-classes.ts';
export { intervalOf } from './model/uncertainty.ts';
export { type RareClass, describeRareClasses, isRankedWell } from './words/rare-classes.ts';
export { tuningPlots } from './model/tuning.ts';
export { type Score, explainScore, formatValue, stateScore } from './words/scores.ts';
export { listInWords } from './words/settings.ts';
export { type ReportOptions, writeReport } from './write-report.ts';
