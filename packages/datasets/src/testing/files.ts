import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, expect } from 'vitest';
import { loadDataset } from '../index.ts';

const root = mkdtempSync(path.join(tmpdir(), 'ortholearn-'));
afterAll(() => rmSync(root, { recursive: true }));

export const newFolder = () => mkdtempSync(path.join(root, 'case-'));

export function save(name, content, folder = newFolder()) {
  const file = path.join(folder, name);
  writeFileSync(file, content);
  return file;
}

/** Loads `content` from a file, and gives the matrices as lists. */
export async function load(name, content, options?) {
  return asLists(await loadDataset(save(name, content), options));
}

export function asLists({ X, Y, ...rest }) {
  return { X: X.to2DArray(), Y: Y?.to2DArray?.() ?? Y, ...rest };
}

export function expectRefusal(loading, code, message) {
  return expect(loading).rejects.toMatchObject({
    name: 'OrtholearnError',
    code,
    message: expect.stringMatching(message),
  });
}

/** One of the files that make-format-files.py and make-parquet-files.js wrote. */
export const sampleFile = (name) => path.join(import.meta.dirname, 'formats', name);

/** One of the files that make-pandas-files.py wrote. */
export const pandasFile = (name) => path.join(import.meta.dirname, 'pandas', name);

export const asJsonLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');

/** A folder with these files, by their paths within it. */
export function saveFolder(files: Record<string, string | Buffer>) {
  const folder = newFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    save(name, content, folder);
  }
  return folder;
}
