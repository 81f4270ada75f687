// Scores that are log odds. Two classes share one, that of the second.
import { type DenseMatrix, concatColumns, scale } from '@ortholearn/linalg';
import { probabilitiesOf } from '@ortholearn/solvers';
import { isBinary } from './outputs.ts';

export const logOddsCount = (outputs: number, isClasses: boolean): number =>
  isBinary(outputs, isClasses) ? 1 : outputs;

export function probabilitiesOfOdds(logOdds: DenseMatrix, outputs: number, isClasses: boolean): DenseMatrix {
  return logOdds.columns < outputs
    ? probabilitiesOf(concatColumns([scale(logOdds, -1), logOdds]), false)
    : probabilitiesOf(logOdds, isClasses);
}
