// A picture of the data itself, whatever the model is.
import { type Data, Pipeline, type Target, takeDataRows, takeTargetRows } from '@ortholearn/core';
import { isMatrix } from '@ortholearn/linalg';
import type { Fold } from '@ortholearn/model-selection';
import { Concatenator, OCCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';
import { ignoring } from '../checks.ts';
import type { ReportData } from '../page/report-data.ts';

interface NamedData {
  X: Data;
  Y: Target;
  labelNames: readonly string[] | undefined;
  featureNames: readonly string[] | undefined;
}

/** The paper's figure, with the convergence and the weights of the same OCCA. Few labels allow few dimensions. */
export function dataMap(data: NamedData, { train, test }: Fold): Partial<ReportData> {
  const { labelNames, featureNames } = data;
  const [X, Y] = [takeDataRows(data.X, train), takeTargetRows(data.Y, train)];
  const steps = [
    ['impute', new SimpleImputer()],
    ['scale', new StandardScaler()],
    ['concat', isMatrix(X) ? 'passthrough' : new Concatenator({ balance: true })],
  ] as const;
  const preparation = new Pipeline(steps);
  const features = preparation.fitTransform(X, Y) as Data;
  // A class that training never met has no place in the embedding.
  const known = new Set(isMatrix(Y) ? [] : Y);
  const rows = test.filter((row) => isMatrix(data.Y) || known.has(data.Y[row]));
  const shown =
    rows.length > 0
      ? { X: preparation.transform(takeDataRows(data.X, rows)) as Data, Y: takeTargetRows(data.Y, rows) }
      : undefined;
  const [line, plane, space] = [1, 2, 3].map((nComponents) => {
    try {
      return new OCCA({ nComponents, ridge: 1 }).fit(features, Y);
    } catch (error) {
      return ignoring('RANK_TOO_LOW', 'TOO_FEW_SAMPLES')(error);
    }
  });
  const embed = (occa: OCCA | undefined) =>
    occa && shown && { inputs: occa.transform(shown.X), targets: occa.transformY(shown.Y) };
  const widest = space ?? plane ?? line;
  const caption = 'A separate OCCA of the standardised features, ridge 1';
  return {
    embedding: plane &&
      shown && {
        caption: 'Held-out rows and their labels under a separate OCCA',
        plane: embed(plane),
        space: embed(space),
        Y: shown.Y,
        labelNames: isMatrix(Y) ? labelNames : undefined,
      },
    convergence: widest && { caption, convergence: widest.convergence },
    featureWeights: widest && { caption, weights: widest.xWeights, featureNames },
  };
}
