import { Concatenator, KNeighborsClassifier, RCOMCCA, StandardScaler, accuracy } from 'ortholearn';

const pick = (list, rows) => Array.from(rows, (row) => list[row]);

/** The accuracy of 1-NN on one split, when a view that top-p leaves with no partner keeps all its features. */
export function accuracyWithWholeLoneViews(options, X, Y, { train, test }) {
  const viewsAt = (rows) =>
    Object.fromEntries(Object.entries(X).map(([name, view]) => [name, pick(view.to2DArray(), rows)]));
  const scaler = new StandardScaler().fit(viewsAt(train));
  const model = new RCOMCCA(options).fit(scaler.transform(viewsAt(train)));
  const hasPartner = (view) => model.pairWeights.getRow(view).some((weight) => weight > 0);
  const fused = (rows) => {
    const scaled = scaler.transform(viewsAt(rows));
    const embedded = model.transformViews(scaled);
    return new Concatenator().fitTransform(
      model.viewNames.map((name, view) => (hasPartner(view) ? embedded : scaled)[name]),
    );
  };
  const classifier = new KNeighborsClassifier().fit(fused(train), pick(Y, train));
  return accuracy(pick(Y, test), classifier.predict(fused(test)));
}
