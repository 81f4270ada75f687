// The flags that several commands share.
import { type AutoClassifierOptions, TUNING_GOALS } from '@ortholearn/auto';
import { type Workers, show } from '@ortholearn/core';
import type { LoadOptions } from '@ortholearn/datasets';
import type { BackendChoice, BackendName } from '@ortholearn/linalg';
import { type MetricName, metricNames } from '@ortholearn/metrics';
import { DATE_ORDERS } from '@ortholearn/tables';
import { type Command, InvalidArgumentError, Option } from 'commander';

export function wholeNumber(min: number, max = 2 ** 32 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`);
  };
}

export const listed = (text: string): string[] => text.split(',').map((item) => item.trim());

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** A flag that names columns may be given again for more of them. */
const moreNames = (names: string, earlier: string | undefined): string =>
  earlier === undefined ? names : `${earlier},${names}`;

/** All but `view` are the readers' options of the same names. */
export interface InputFlags extends Omit<LoadOptions, 'idf' | 'missing' | 'schema'> {
  view?: string[];
}

export const FILES_HELP =
  'CSV, xlsx, Parquet, JSON, ARFF, LIBSVM, fastText, .npy, .npz, a folder, or - for standard input; several are joined';

export function addInputFlags(command: Command): Command {
  return command
    .optionsGroup('Input:')
    .option('--view <name=file>', 'a file of features for the same samples; give two or more', repeated)
    .option(
      '--labels <which>',
      'a column of tags, or the 0/1 columns: their names, a pattern such as tag_*, 6 for the first six, -6 for the last six, or an XML file',
    )
    .option('--labels-file <file>', 'a file that holds the labels of the same rows')
    .option('--no-labels', 'the file has no labels')
    .option('--target <column>', "the column of classes: a name, or 'last'")
    .option('--id <column>', 'the column that names the rows (default: id)')
    .option('--no-id', 'no column names the rows')
    .option('--columns <names>', 'the only feature columns to use, with commas between', moreNames)
    .option('--ignore <names>', 'columns to leave out, with commas between', moreNames)
    .option('--categories <names>', 'columns whose values are categories, even if numbers', moreNames)
    .option('--text <names>', 'columns of free text, to encode by TF-IDF', moreNames)
    .option(
      '--lists <names>',
      'columns whose cells are lists of items; most are found without this',
      moreNames,
    )
    .option('--sheet <name>', "a workbook's sheet, by its name or its number from 1")
    .option('--header', 'the first row holds names')
    .option('--no-header', 'the first row is data')
    .option('--skip-lines <count>', 'lines to pass over first', wholeNumber(0))
    .option('--delimiter <character>', "what separates the cells, or 'tab'")
    .option('--decimal <mark>', "the decimal mark, '.' or ','")
    .addOption(
      new Option(
        '--date-order <order>',
        'the order of day, month and year in dates such as 01/02/2024',
      ).choices(DATE_ORDERS),
    )
    .option('--encoding <name>', "the file's encoding, such as windows-1252")
    .option('--tag-separator <character>', 'what separates the tags in a column such as rock;live');
}

export interface CommonFlags {
  backend?: BackendName | BackendChoice;
  module?: string[];
  json?: boolean;
  workers?: Workers;
}

export const moduleFlag = (): Option =>
  new Option('--module <file>', 'a file that registers your own steps or scorers').argParser(repeated);
export const workersFlag = (): Option =>
  new Option('--workers <count>', 'how many threads to use')
    .default('all', 'one on each core')
    .argParser((text): Workers => (text === 'all' ? text : wholeNumber(1, 1024)(text)));
export const redisFlag = (description: string): Option =>
  new Option('--redis <url>', description).env('ORTHOLEARN_REDIS');
export const queueFlag = (): Option =>
  new Option('--queue <name>', 'searches and workers meet only under the same name');

const BACKENDS = ['simd', 'tfjs', 'tfjs:wasm', 'tfjs:cpu', 'tfjs:tensorflow', 'blas'];

export function addCommonFlags(command: Command): Command {
  return command
    .optionsGroup('Running:')
    .option('--json', 'print JSON')
    .addOption(new Option('--backend <name>', 'what does the arithmetic (default: simd)').choices(BACKENDS))
    .addOption(moduleFlag())
    .addOption(workersFlag());
}

export interface SearchFlags extends CommonFlags, InputFlags {
  seed: number;
  workers: Workers;
  checkpoint?: string;
  redis?: string;
  queue?: string;
  report?: string;
  scoring?: MetricName[];
  tuneFor?: AutoClassifierOptions['tuneFor'];
  compact?: boolean;
  components?: number[];
}

function metricList(text: string, earlier: MetricName[] = []): MetricName[] {
  const names = listed(text) as MetricName[];
  const unknown = names.find((name) => !metricNames().includes(name));
  if (unknown === undefined) return [...new Set([...earlier, ...names])];
  throw new InvalidArgumentError(
    `There is no metric ${show(unknown)}. There are: ${metricNames().join(', ')}.`,
  );
}

export function addSearchFlags(command: Command): Command {
  command
    .addOption(
      new Option(
        '--scoring <metrics>',
        `what to show, with commas between; the first chooses the settings (${metricNames().join(', ')})`,
      )
        .argParser(metricList)
        .conflicts('config'),
    )
    .addOption(
      new Option('--tune-for <goal>', "what auto's predictions are best at (default: f1Micro)")
        .choices(TUNING_GOALS)
        .conflicts('config'),
    )
    .addOption(
      new Option('--components <counts>', 'the numbers of components to try, for the methods that project')
        .argParser((text) => listed(text).map(wholeNumber(1)))
        .conflicts('config'),
    )
    .addOption(new Option('--compact', 'a small, quick model that keeps no training row').conflicts('config'))
    .option('--seed <number>', 'seeds the splits, and what is random in a method', wholeNumber(0), 0)
    .option('--report <file>', 'write an HTML report');
  addInputFlags(command)
    .option('--skip-missing-labels', 'leave out the rows whose labels are missing')
    .option('--groups <column>', 'hold out together the rows that share this, such as a customer')
    .option('--time <column>', 'train on earlier rows and score on later ones, by these dates or numbers');
  return addCommonFlags(command)
    .option('--checkpoint <file>', 'keep finished work here, and resume from it')
    .addOption(redisFlag("run on the machines that run 'ortholearn worker'"))
    .addOption(queueFlag());
}
