// How often a row finds itself across two embedding models, once Procrustes has moved one into the other's space.
import { Procrustes, StandardScaler, retrievalRecall } from 'ortholearn';
import { loadIntents } from '../../test/support/public-data.js';
import { table } from '../support/pages.js';

export async function movedIndex() {
  const { X, fold } = await loadIntents('banking77', ['lsa', 'use']);
  const [[oldTrain, newTrain], [oldTest, newTest]] = [fold.train, fold.test].map((rows) =>
    [X.lsa, X.use].map((view) => rows.map((row) => view.getRow(row))),
  );
  const [scaled, unscaled] = [true, false].map((scale) =>
    new Procrustes({ scale }).fit(oldTrain, newTrain).transform(oldTest),
  );
  const centre = new StandardScaler({ withStd: false }).fit(newTrain);
  const searches = [
    ['cosine', scaled, newTest, 'cosine'],
    ['Euclidean distance', scaled, newTest, 'euclidean'],
    ['cosine, with `scale: false`', unscaled, newTest, 'cosine'],
    ["cosine, less the new vectors' mean", centre.transform(scaled), centre.transform(newTest), 'cosine'],
  ];
  return table(
    ['compared by', 'a new vector among the moved ones', 'a moved vector among the new ones'],
    searches.map(([name, moved, fresh, metric]) => [
      name,
      retrievalRecall(fresh, moved, { k: 1, metric }).toFixed(3),
      retrievalRecall(moved, fresh, { k: 1, metric }).toFixed(3),
    ]),
  );
}
