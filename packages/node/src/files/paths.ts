import { fileURLToPath } from 'node:url';
import { inspect } from 'node:util';
import { messageOf, show } from '@ortholearn/core';
import { OrtholearnError } from '@ortholearn/linalg';

/** Unlike `show`, this never cuts the end off, which is what tells two paths apart. */
export const showPath = (path: string): string => inspect(path, { breakLength: Infinity });

export function pathOf(path: string | URL): string {
  if (typeof path === 'string' && path !== '') return path;
  if (path instanceof URL && path.protocol === 'file:') return fileURLToPath(path);
  throw new OrtholearnError(
    'INVALID_OPTION',
    `A path must be a string or a file URL, but got ${show(path)}.`,
  );
}

/** One of our own errors is passed on as it is. */
export function fileError(action: string, path: string, cause: unknown): OrtholearnError {
  if (cause instanceof OrtholearnError) return cause;
  // Node's message goes on to name the system call and a temporary file.
  return new OrtholearnError(
    'FILE_ACCESS',
    `Cannot ${action} ${showPath(path)}: ${messageOf(cause).replace(/^E[A-Z]+: ([^,]+).*/s, '$1')}.`,
    { cause },
  );
}
