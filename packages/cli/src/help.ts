// The examples at the end of each command's --help.

const examples = (...pairs: [purpose: string, command: string][]): string =>
  `\nExamples:\n${pairs.map(([purpose, command]) => `  # ${purpose}\n  ortholearn ${command}`).join('\n\n')}`;

const TICKETS = 'tickets.csv --labels tags --text body';

export const EXAMPLES = {
  program: `${examples(
    ['See how well the column "tags" can be predicted', `evaluate ${TICKETS}`],
    ['Train a model on all rows, and save it', `fit ${TICKETS} --out tickets.model`],
    ['Tag new rows', 'predict tickets.model new.csv --tags'],
  )}\n\nRun ortholearn COMMAND --help for its options.`,
  evaluate: examples(
    ['Score the default method, and write a report', `evaluate ${TICKETS} --report report.html`],
    ['Compare methods on a column of classes', 'evaluate flowers.csv --target species --method auto,ridge'],
    ['Score a saved model on new rows', 'evaluate new.csv --model tickets.model'],
    ['Fuse two sets of features', 'evaluate --view a=a.csv --view b=b.csv --target kind'],
  ),
  fit: examples(
    ['Texts, and a column of tags such as billing;urgent', `fit ${TICKETS} --out tickets.model`],
    ['A 0/1 column for each label', "fit songs.csv --labels 'tag_*' --out songs.model"],
    [
      'Score on new customers, and list the doubtful labels',
      `fit ${TICKETS} --groups customer --held-out check.csv --out tickets.model`,
    ],
    [
      'Embeddings, with their classes in another file',
      'fit x.npy --labels-file y.csv --target kind --out x.model',
    ],
  ),
  predict: examples(
    ["Each row's tags in one cell", 'predict tickets.model new.csv --tags'],
    ['A probability for each label, in a file', 'predict tickets.model new.csv --scores --out scores.csv'],
  ),
  embed: examples(
    ['A few features for each row', 'embed tickets.model new.csv --out features.csv'],
    ['For NumPy, with the ids in vectors.ids.csv', 'embed tickets.model new.csv --id id --out vectors.npy'],
    ['An id and a list of numbers on each line', 'embed tickets.model new.csv --id id --out vectors.jsonl'],
  ),
  worker: examples(['Serve the searches that name this server', 'worker --redis redis://localhost:6379']),
};
