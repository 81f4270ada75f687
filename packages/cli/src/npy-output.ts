// Vectors as a NumPy array. That holds only numbers, so the ids go to a CSV file beside it.
import { existsSync } from 'node:fs';
import { rawBytes } from '@ortholearn/core';
import { formatRow } from '@ortholearn/datasets';
import { rowRanges } from '@ortholearn/linalg';
import type { Write } from '@ortholearn/node';
import type { Outputs } from './outputs.ts';
import type { ResultRows } from './result-rows.ts';

export const idFileBeside = (path: string): string => path.replace(/\.npy$/i, '.ids.csv');

/** The same for any shape, so that the header can be written last, when the rows have been counted. */
const HEADER_BYTES = 128;

/** Version 1.0 of the format: a magic string, the version, the length of a Python dict, and that dict. */
function headerOf(rows: number, columns: number): Uint8Array {
  const length = HEADER_BYTES - 10;
  const dict = `{'descr': '<f8', 'fortran_order': False, 'shape': (${rows}, ${columns}), }`.padEnd(
    length - 1,
  );
  return Buffer.from(`\x93NUMPY\x01\x00${String.fromCharCode(length)}\x00${dict}\n`, 'latin1');
}

/** The most numbers in one write. A block of sparse rows may stand for gigabytes of them. */
const PIECE_NUMBERS = 2 ** 16;

async function writeVectors(write: Write, { header, count, row }: ResultRows): Promise<void> {
  const height = Math.ceil(PIECE_NUMBERS / header.length);
  for (const [start, end] of rowRanges(count, height)) {
    const values = new Float64Array((end - start) * header.length);
    for (let i = start; i < end; i++) values.set(row(i) as number[], (i - start) * header.length);
    await write(rawBytes(values));
  }
}

/** Gives what to tell the user of the ids. */
export async function writeNpy(
  outputs: Outputs,
  path: string,
  idFile: string,
  blocks: AsyncIterable<ResultRows>,
): Promise<string> {
  let [rows, columns] = [0, 0];
  const idNames = new Set<string>();
  const writeBoth = async (write: Write, writeIds: Write): Promise<void> => {
    await write(headerOf(0, 0));
    for await (const block of blocks) {
      const { ids, count, header } = block;
      const cells = ids?.values ?? Array<string>(count).fill('');
      const lines = rows === 0 ? [ids?.name ?? 'id', ...cells] : cells;
      await writeIds(lines.map((cell) => `${formatRow([cell])}\n`).join(''));
      await writeVectors(write, block);
      if (ids) idNames.add(ids.name);
      [rows, columns] = [rows + count, header.length];
    }
    await write(headerOf(rows, columns), 0);
  };
  await outputs.write(path, (write) => outputs.write(idFile, (writeIds) => writeBoth(write, writeIds)));
  if (idNames.size > 0) return ` Their ids are in ${idFile}, in the same order.`;
  await outputs.discard(idFile);
  return existsSync(idFile) ? ` They have no ids, so ${idFile} is as it was, and is not of these rows.` : '';
}
