// A command's output files: checked before the work, written beside their places, and renamed together at the end.
import { rm, stat, statfs, truncate } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { show } from '@ortholearn/core';
import { labelFileBeside } from '@ortholearn/datasets';
import { type Destination, type FileContents, destinationOf, writeTemporary } from '@ortholearn/node';
import type { CommonFlags, InputFlags } from './flags.ts';
import { inputFiles } from './input.ts';
import { usageError } from './setup.ts';
import { commitFiles, markTemporary } from './supervision/supervised.ts';

interface OutputFlags {
  out?: string;
  report?: string;
  checkpoint?: string;
  heldOut?: string;
  /** No flag, but the file that goes with `out`. */
  idFile?: string | undefined;
}

const PROBE = new Uint8Array(512);

/** Every file that a command reads. */
function filesRead(
  files: readonly string[],
  flags: CommonFlags & InputFlags & { config?: string; model?: string },
): string[] {
  const tables = inputFiles(files, flags);
  const labels = typeof flags.labels === 'string' && /\.xml$/i.test(flags.labels) ? flags.labels : undefined;
  return [
    ...tables,
    ...tables.map(labelFileBeside),
    labels,
    flags.config,
    flags.model,
    ...(flags.module ?? []),
  ].filter((path) => path !== undefined);
}

/** The same for every name of one file. */
const identityOf = (path: string): Promise<string> =>
  stat(path, { bigint: true }).then(
    ({ dev, ino }) => `${dev}:${ino}`,
    () => resolve(path),
  );

export class Outputs {
  readonly #destinations = new Map<string, Destination>();
  readonly #written: Destination[] = [];

  /** Finds out before hours of work, not after, that a result has nowhere to go, or would take an input's place. */
  static async check(
    files: readonly string[],
    flags: CommonFlags & InputFlags & OutputFlags,
  ): Promise<Outputs> {
    const outputs = new Outputs();
    const taken = new Set(await Promise.all(filesRead(files, flags).map(identityOf)));
    for (const flag of ['out', 'report', 'checkpoint', 'heldOut', 'idFile'] as const) {
      const path = flags[flag];
      if (path === undefined) continue;
      if (path === '')
        throw usageError(
          `--${flag === 'heldOut' ? 'held-out' : flag} needs the name of a file, but is empty.`,
        );
      const destination = await destinationOf(path);
      const identity = await identityOf(destination.target);
      if (taken.has(identity))
        throw usageError(
          `${show(path)} is already an input or an output of this command. Name another file.`,
        );
      taken.add(identity);
      markTemporary(destination.temporary);
      await writeTemporary(destination, PROBE);
      await rm(destination.temporary);
      outputs.#destinations.set(path, destination);
    }
    return outputs;
  }

  /** Whether the disk, and any limit on the size of a file, would take so many bytes now. */
  async hasRoom(path: string, bytes: number): Promise<boolean> {
    const destination = this.#destinationOf(path);
    const disk = await statfs(dirname(destination.target)).catch(() => undefined);
    // Some network file systems report no size at all, and root may use the reserved blocks.
    if (disk?.blocks && (process.getuid?.() === 0 ? disk.bfree : disk.bavail) * disk.bsize < bytes)
      return false;
    await writeTemporary(destination, '');
    const error = await truncate(destination.temporary, bytes).catch((cause: NodeJS.ErrnoException) => cause);
    await rm(destination.temporary);
    return !['EFBIG', 'ENOSPC', 'EDQUOT'].includes(error?.code ?? '');
  }

  /** Writes a file beside its place, which it takes only at `commit`. */
  async write(path: string, contents: FileContents): Promise<void> {
    await writeTemporary(this.#destinationOf(path), contents);
    this.#written.push(this.#destinationOf(path));
  }

  /** Drops a written file, and leaves its place as it is. */
  async discard(path: string): Promise<void> {
    const [{ temporary }] = this.#written.splice(this.#written.indexOf(this.#destinationOf(path)), 1);
    await rm(temporary);
  }

  commit(): Promise<void> {
    return commitFiles(this.#written.splice(0));
  }

  #destinationOf(path: string): Destination {
    return this.#destinations.get(path) as Destination;
  }
}
