import { fileURLToPath } from 'node:url';
import { messageOf, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';

export function pathOf(path: string | URL): string {
  if (typeof path === 'string' && path !== '') return path;
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `A path must be a string or a file URL, but got ${show(path)}.`,
  );
}

export function fileError(action: string, path: string, cause: unknown): OrtholearnError {
  // Node's message goes on to name the system call and a temporary file.
  return new OrtholearnError(
    'FILE_ACCESS',
    `Cannot ${action} ${show(path)}: ${messageOf(cause).replace(/^E[A-Z]+: ([^,]+).*/s, '$1')}.`,
    { cause },
  );
}
