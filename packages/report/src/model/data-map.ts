// A picture of the data itself, whatever the model is.
import { type Data, Pipeline, type Target, rowCount, takeDataRows, takeTargetRows } from '@ortholearn/core';
import { OrtholearnError, isMatrix } from '@ortholearn/linalg';
import { Concatenator, OCCA, SimpleImputer, StandardScaler } from '@ortholearn/transformers';
import type { ReportData } from '../page/report-data.ts';

interface Rows {
  X: Data;
  Y: Target;
}

interface Names {
  labelNames?: readonly string[] | undefined;
  featureNames?: readonly string[] | undefined;
}

/** The paper's figure, with the convergence and the weights of the same OCCA. Few labels allow few dimensions. */
export function dataMap(
  { X, Y }: Rows,
  test: Rows,
  { labelNames, featureNames }: Names,
): Partial<ReportData> {
  const steps = [
    ['impute', new SimpleImputer()],
    ['scale', new StandardScaler()],
    ['concat', isMatrix(X) ? 'passthrough' : new Concatenator({ balance: true })],
  ] as const;
  const preparation = new Pipeline(steps);
  const features = preparation.fitTransform(X, Y) as Data;
  // A class that training never met has no place in the embedding.
  const known = new Set(isMatrix(Y) ? [] : Y);
  const rows = Array.from({ length: rowCount(test.X) }, (_, row) => row).filter(
    (row) => isMatrix(test.Y) || known.has(test.Y[row]),
  );
  const shown =
    rows.length > 0
      ? { X: preparation.transform(takeDataRows(test.X, rows)) as Data, Y: takeTargetRows(test.Y, rows) }
      : undefined;
  const [line, plane, space] = [1, 2, 3].map((nComponents) => {
    try {
      return new OCCA({ nComponents, ridge: 1 }).fit(features, Y);
    } catch (error) {
      if (error instanceof OrtholearnError && ['RANK_TOO_LOW', 'TOO_FEW_SAMPLES'].includes(error.code))
        return undefined;
      throw error;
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
    featureWeights: widest && [{ caption, weights: widest.xWeights, featureNames }],
  };
}
