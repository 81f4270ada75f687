import { type AnyData, type Data, type Work, isPlainObject } from '@ortholearn/core';
import type { DenseMatrix } from '@ortholearn/linalg';
import { AutoClassifier } from '../auto-classifier.ts';
import type { AutoModel } from '../recipe/fit-recipe.ts';
import type { MemberResult } from '../stacking/stack.ts';
import { type Ensemble, embed, ensembleLogits, isValidEnsemble } from './ensemble.ts';

const ensembleIn = (model: object): Ensemble | undefined => (model as { ensemble?: Ensemble }).ensemble;

/** Opens an AutoClassifier of version 0.2, whose members were not estimators. A new fit replaces them. */
export class OlderAutoClassifier extends AutoClassifier {
  static override readonly builtInName: string = 'AutoClassifier';

  static opens(fitted: unknown): boolean {
    return (
      isPlainObject(fitted) &&
      isPlainObject(fitted.state) &&
      isPlainObject(fitted.state.model) &&
      'ensemble' in fitted.state.model
    );
  }

  override get members(): MemberResult[] {
    return structuredClone(ensembleIn(this.state.model)?.members) ?? super.members;
  }

  protected override logitsOf(X: AnyData): DenseMatrix | Work<DenseMatrix> {
    const ensemble = ensembleIn(this.state.model);
    return ensemble ? ensembleLogits(ensemble, X as Data) : super.logitsOf(X);
  }

  protected override *embed(X: AnyData): Work<DenseMatrix> {
    const ensemble = ensembleIn(this.state.model);
    return ensemble ? embed(ensemble, X as Data) : yield* super.embed(X);
  }

  protected override isValidModel(model: AutoModel, widths: readonly number[], outputs: number): boolean {
    const ensemble = ensembleIn(model);
    return ensemble ? isValidEnsemble(ensemble, widths, outputs) : super.isValidModel(model, widths, outputs);
  }
}
