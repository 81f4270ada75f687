// Pieces for checking a loaded fit. A checksum shows damage, but anyone can compute a new one.
import { DenseMatrix } from '@ortholearn/linalg';

export function isDense(value: unknown, rows: number, columns: number): boolean {
  return value instanceof DenseMatrix && value.rows === rows && value.columns === columns;
}

export function isVector(value: unknown, length: number): boolean {
  return value instanceof Float64Array && value.length === length;
}

export function isNumberList(value: unknown): value is number[] {
  return Array.isArray(value) && value.every(Number.isFinite);
}
