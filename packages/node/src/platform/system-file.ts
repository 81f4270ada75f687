import { readFileSync } from 'node:fs';

/** A file in which Linux describes the process. It is empty on other systems, and where it may not be read. */
export function systemFile(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
