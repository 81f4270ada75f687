import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, vi } from 'vitest';

/** A folder for one test file. Gives the path of a file within it. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), 'ortholearn-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => path.join(folder, ...names);
}

/** The codes of the warnings that `work` gives. */
export async function warningsOf(work) {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  try {
    await work();
    return spy.mock.calls.map(([, options]) => (options as { code?: string }).code);
  } finally {
    spy.mockRestore();
  }
}
