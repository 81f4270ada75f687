// The whole sets of texts and tables, for the tests and the benchmarks.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { AutoClassifier, Pipeline, RecordEncoder, accuracy, averagePrecision, logLoss } from 'ortholearn';
import { dataPath } from './public-data.js';

/** The training and the test file of a set such as 'texts/banking77'. */
export const filesOf = (set) => ['train', 'test'].map((part) => dataPath(`${set}-${part}.csv`));

/** As a program would hold them: numbers as numbers, and `y` apart, as a class or a list of tags. */
export function readSet(set) {
  const isTable = set.startsWith('tables/');
  const parts = filesOf(set).map((file) => parse(readFileSync(file), { columns: true, cast: isTable }));
  const hasTags = parts[0].some(({ y }) => String(y).includes(';'));
  return parts.map((rows) => ({
    records: rows.map((row) => Object.fromEntries(Object.entries(row).filter(([name]) => name !== 'y'))),
    y: rows.map(({ y }) => (hasTags ? y.split(';') : y)),
  }));
}

/** As the peer scores tags: only those that training saw, and only the rows that have one. */
export function scoresOf(y, probabilities, classes) {
  const rows = probabilities.to2DArray();
  if (!Array.isArray(y[0])) {
    const predicted = rows.map((row) => classes[row.indexOf(Math.max(...row))]);
    return { score: accuracy(y, predicted), logLoss: logLoss(y, probabilities, { classes }) };
  }
  const truth = y.map((tags) => classes.map((tag) => Number(tags.includes(tag))));
  const isTagged = (_, row) => truth[row].includes(1);
  return { score: averagePrecision(truth.filter(isTagged), rows.filter(isTagged)) };
}

export const pipelineFor = ({ records }, compact) =>
  new Pipeline([
    ['encode', new RecordEncoder({ text: 'text' in records[0] ? ['text'] : undefined })],
    ['auto', new AutoClassifier({ compact })],
  ]);
