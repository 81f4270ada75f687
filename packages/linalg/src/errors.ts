/** Stable identifiers of what went wrong. Messages may be reworded; codes are not. */
export type ErrorCode =
  | 'INVALID_OPTION'
  | 'UNKNOWN_OPTION'
  | 'INVALID_INPUT'
  | 'NOT_FINITE'
  | 'SHAPE_MISMATCH'
  | 'INVALID_LABELS'
  | 'TOO_FEW_SAMPLES'
  | 'RANK_TOO_LOW'
  | 'NOT_FITTED'
  | 'NOT_SUPPORTED'
  | 'NUMERICAL_FAILURE'
  | 'CONTRACT_VIOLATION'
  | 'BACKEND_UNAVAILABLE'
  | 'LIMIT_EXCEEDED'
  | 'FILE_ACCESS'
  | 'INVALID_FILE'
  | 'AMBIGUOUS_FILE'
  | 'INVALID_MODEL'
  | 'NEWER_FORMAT'
  | 'UNKNOWN_STEP'
  | 'DOWNLOAD_FAILED'
  | 'SEARCH_FAILED'
  | 'ABORTED'
  | 'NOT_TRANSFERABLE'
  | 'INVALID_CHECKPOINT'
  | 'EXECUTOR_FAILED';

/**
 * Every error that ortholearn raises on purpose. Its message names the cause and the place: rows and columns
 * count from 0, and the lines of a file from 1.
 *
 * @example
 * try {
 *   new PCA().fit([[1], [NaN]]);
 * } catch (error) {
 *   if (error instanceof OrtholearnError) console.log(error.code, error.message);
 * }
 */
export class OrtholearnError extends Error {
  /** 'OrtholearnError', or 'AbortError' for a search that was stopped. */
  override readonly name: string = 'OrtholearnError';
  /** What went wrong. It stays the same when a message is reworded. */
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
