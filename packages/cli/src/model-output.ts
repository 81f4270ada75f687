// Keeps a fit from being lost for want of room.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { type Data, bytesOf, rowCount, show } from '@ortholearn/core';
import { OrtholearnError, formatBytes } from '@ortholearn/linalg';
import { writeFileWhole } from '@ortholearn/node';
import type { Outputs } from './outputs.ts';
import { tell } from './terminal.ts';

/** A classifier that keeps its rows takes one number and one index for each, at the least. */
const LEAST_BYTES_A_ROW = 12;

/** Refuses a model that is sure not to fit, and warns of one that may not. Its size is known only after the search. */
export async function checkRoomForModel(
  outputs: Outputs,
  path: string,
  X: Data,
  keepsRows: boolean,
): Promise<void> {
  const [least, likely] = [LEAST_BYTES_A_ROW * rowCount(X), bytesOf(X)];
  if (keepsRows && !(await outputs.hasRoom(path, least))) {
    throw new OrtholearnError(
      'FILE_ACCESS',
      `Cannot write ${show(path)}: the model takes over ${formatBytes(least)}, and there is no room for that.`,
    );
  }
  if (!(await outputs.hasRoom(path, likely)))
    tell(`warning: The model may take ${formatBytes(likely)}, and there is no room for that at ${path}.`);
}

/** Gives the file's path, or nothing if there is no room here either. */
async function keepInTemporaryFolder(name: string, bytes: Uint8Array): Promise<string | undefined> {
  const folder = await mkdtemp(join(tmpdir(), 'ortholearn-')).catch(() => undefined);
  if (folder === undefined) return undefined;
  return writeFileWhole(join(folder, name), bytes).then(
    () => join(folder, name),
    () => rm(folder, { recursive: true }).then(() => undefined),
  );
}

/** If the model cannot go where it should, the error says where it went instead. */
export async function writeModel(outputs: Outputs, path: string, bytes: Uint8Array): Promise<void> {
  try {
    await outputs.write(path, bytes);
  } catch (cause) {
    const kept = await keepInTemporaryFolder(basename(path), bytes);
    if (kept === undefined) throw cause;
    throw new OrtholearnError('FILE_ACCESS', `${(cause as Error).message} The model is in ${kept} instead.`, {
      cause,
    });
  }
}
