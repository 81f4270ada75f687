import { OrtholearnError } from '@ortholearn/linalg';

/** Bounds on what a file may ask of the reader. docs/data.md lists them. */
export const LIMITS = {
  /** Before and after decompression. */
  fileBytes: 16e9,
  /** Deflate cannot exceed 1032, and only padding comes near it. */
  compressionRatio: 600,
  /** The ratio is not held against files that expand to less, such as one-hot labels, which are nearly all zeros. */
  freelyExpandedBytes: 128e6,
  lineLength: 32e6,
  /** Of a quoted cell that runs over several lines. */
  quotedLength: 2e6,
  rows: 30_000_000,
  /** Room for two blocks of scikit-learn's 2²⁰ hashed features, and other columns beside them. */
  columns: 2_500_000,
  /** In a column that the user has not named in `categories`. */
  inferredCategories: 1000,
  labelFileLength: 16e6,
  npyHeaderBytes: 65_536,
  jsonDepth: 16,
  /** Of what must be parsed at once: a JSON object, or a part of a workbook. Node's strings hold little more. */
  documentLength: 500e6,
  archiveEntries: 10_000,
} as const;

export function overLimit(message: string): OrtholearnError {
  return new OrtholearnError('LIMIT_EXCEEDED', message);
}

export function requireWidth(columns: number, place: string): void {
  if (columns > LIMITS.columns)
    throw overLimit(`${place}: more than the limit of ${LIMITS.columns} columns.`);
}
