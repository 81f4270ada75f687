import { Random, fromRows } from '@ortholearn/linalg';
import type { ReportData } from '../index.ts';

export const PLAIN_NAMES = ['beach', 'sunset', 'foliage', 'field', 'mountain', 'urban'];
export const MARKUP_NAME = '<img src=x onerror=alert(1)>';
export const AWKWARD_NAMES = [
  MARKUP_NAME,
  '"></title></svg><script>alert(2)</script> &amp; ]]>',
  `${'A_very_long_name_WITHOUT_spaces_'.repeat(6)}end`,
  '東京都の天気予報と週間の気温の変化についての長い名前',
  'Средняя температура воздуха שלום مرحبا',
  'bell\u0007 nul\u0000 half\uD800 \uFFFF\nline',
];

const METRICS = {
  hammingLoss: 0.1,
  rankingLoss: 0.09,
  oneError: 0.25,
  coverage: 12.5,
  averagePrecision: 0.8,
  accuracy: 0.6,
  f1Micro: 0.7,
  f1Macro: 0.7,
  f1Samples: 0.66,
};

/** Made-up data for every section. Methods, labels, views, features and series all take the given names. */
export function sampleReport(names: readonly string[], rows = 600): Required<ReportData> {
  const random = new Random(1);
  const near = (mean: number) => ({ mean: mean * (1 + 0.04 * random.normal()), std: 0.015 * mean });
  const Y = Array.from({ length: rows }, (_, row) =>
    names.map((_name, label) => Number(label === row % names.length || random.uniform() < 0.04)),
  );
  const centres = random.normalMatrix(names.length, 3);
  const embed = (columns: number) => {
    const targets = Y.map((labels) =>
      Array.from({ length: columns }, (_, j) => labels.reduce((sum, y, i) => sum + y * centres.get(i, j), 0)),
    );
    return { targets, inputs: targets.map((row) => row.map((value) => 5 * value + 1.5 * random.normal())) };
  };
  const search = (name: string, values: readonly unknown[]) =>
    names.slice(0, 3).flatMap((weighting, line) =>
      values.map((value, i) => ({
        params: { [name]: value, weighting },
        metrics: {
          accuracy: { mean: 0.9 - 0.02 * line - 0.1 / (1 + i) + 0.01 * random.uniform(), std: 0.01 },
        },
      })),
    );
  return {
    title: `Evaluation of ${names[0]}`,
    answer: {
      subject: `The best method is ${names[0]}`,
      score: { metric: 'averagePrecision', value: 0.83, baseline: 0.4 },
      where: 'on held-out rows',
      sentences: names.slice(0, 2),
    },
    members: [
      { name: 'rbf-unscaled', weight: 0.7, score: 0.8 },
      { name: 'occa', weight: 0.3, score: 0.7 },
    ],
    mistakes: {
      rows: `${rows} held-out rows`,
      wrongRows: names.length,
      isClasses: false,
      worst: names.map((name) => ({
        name,
        text: name,
        missed: [{ label: name, probability: 0.1 }],
        added: [],
      })),
    },
    calibration: {
      isClasses: false,
      bins: [0.05, 0.5, 0.95].map((predicted) => ({ predicted, observed: predicted ** 2, count: 50 })),
    },
    threshold: {
      chosen: 0.5,
      points: [0.1, 0.5, 0.9].map((threshold) => ({
        threshold,
        precision: threshold,
        recall: 1 - threshold,
        f1: 2 * threshold * (1 - threshold),
      })),
    },
    facts: [
      ['Rows', String(rows)],
      ['Protocol', 'nested, 10 splits'],
      ...names.slice(0, 4).map((name) => [name, name] as const),
    ],
    notes: [`Missing cells of ${names[0]} were filled from the training rows.`],
    comparison: {
      metric: 'averagePrecision',
      results: names.map((method) => ({
        method,
        metrics: Object.fromEntries(Object.entries(METRICS).map(([name, mean]) => [name, near(mean)])),
      })),
    },
    embedding: {
      caption: 'OCCA on the training rows',
      plane: embed(2),
      space: embed(3),
      Y,
      labelNames: names,
    },
    convergence: {
      caption: `OCCA for ${names[0]}`,
      convergence: {
        history: Array.from({ length: 25 }, (_, step) => 0.74 - 0.3 * 0.7 ** step),
        converged: true,
        reason: 'gradient',
        iterations: 24,
        gradientNorm: 3.2e-7,
      },
    },
    scores: [
      { caption: 'Components', results: search('k', [2, 3, 5, 10, 20, 40]), x: 'k', series: 'weighting' },
      { caption: 'Ridge', results: search('ridge', [0.01, 0.1, 1, 10, undefined]), x: 'ridge' },
      { caption: 'Steps', results: search(names[0], names), x: names[0], series: 'weighting' },
    ],
    viewWeights: {
      pairWeights: fromRows(
        names.map((_, i) => names.map((_name, j) => ((i + j) % 3 ? (1 + i * j) / 50 : 0))),
      ),
      viewNames: names,
    },
    labelResults: {
      caption: 'On the test rows',
      rows: names.map((label) => {
        const [precision, recall] = [0.5 + 0.5 * random.uniform(), 0.2 + 0.8 * random.uniform()];
        const f1 = (2 * precision * recall) / (precision + recall);
        return { label, support: random.integer(1500), precision, recall, f1 };
      }),
    },
    featureWeights: { caption: 'OCCA', weights: random.normalMatrix(names.length, 4), featureNames: names },
  };
}
