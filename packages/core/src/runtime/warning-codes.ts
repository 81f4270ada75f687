export type WarningCode =
  | 'ORTHOLEARN_NOT_CONVERGED'
  | 'ORTHOLEARN_FEW_SAMPLES'
  | 'ORTHOLEARN_BADLY_SCALED'
  | 'ORTHOLEARN_LOW_VARIANCE'
  | 'ORTHOLEARN_ABSENT_FIELD'
  | 'ORTHOLEARN_PRIVATE_FIELDS'
  | 'ORTHOLEARN_NO_THREADS'
  | 'ORTHOLEARN_SLOW'
  | 'ORTHOLEARN_AMBIGUOUS_INPUT'
  | 'ORTHOLEARN_UNSCORED_FOLDS'
  | 'ORTHOLEARN_OPTION_LOST'
  | 'ORTHOLEARN_STALE_FIT'
  | 'ORTHOLEARN_CLASSIFIER_IGNORED'
  | 'ORTHOLEARN_GROUPS_IGNORED'
  | 'ORTHOLEARN_CANDIDATE_FAILED'
  | 'ORTHOLEARN_CLUSTER_WAITING';

export interface Warning {
  code: WarningCode;
  message: string;
  /** Apart from the message, since it names options that a command line may not offer. */
  advice?: string | undefined;
}
