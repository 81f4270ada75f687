export { DenseMatrix, OrtholearnError, SparseMatrix } from '@ortholearn/linalg';
