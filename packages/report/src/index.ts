export type { PlotOptions } from './drawing/figure.ts';
export type { ReportData } from './page/report-data.ts';
export { renderReport } from './page/report.ts';
export { type ComparisonPlotOptions, plotComparison } from './plots/comparison.ts';
export { plotConvergence } from './plots/convergence.ts';
export { type EmbeddingPlotOptions, plotEmbedding } from './plots/embedding/embedding.ts';
export { type FeatureWeightsPlotOptions, plotFeatureWeights } from './plots/feature-weights.ts';
export { type LabelResult, type LabelResultsPlotOptions, plotLabelResults } from './plots/label-results.ts';
export { type ScoresPlotOptions, plotScores } from './plots/scores/scores.ts';
export { type ViewWeightsPlotOptions, plotViewWeights } from './plots/view-weights.ts';
export { baselineScore } from './model/baseline.ts';
export { dataMap } from './model/data-map.ts';
export {
  type HeldOutRows,
  blendOf,
  describeChoices,
  fittedSections,
  heldOutSections,
} from './model/model-sections.ts';
export { decidingMetric, tuningPlots } from './model/tuning.ts';
export { type Score, explainScore, formatValue, stateScore } from './words/scores.ts';
export { listInWords } from './words/settings.ts';
export { type ReportOptions, writeReport } from './write-report.ts';
