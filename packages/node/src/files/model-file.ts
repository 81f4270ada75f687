import { open } from 'node:fs/promises';
import { builtInClasses } from '@ortholearn/auto';
import {
  type LoadedModel,
  type SaveOptions,
  type Step,
  decodeModel,
  encodeModel,
  headerLength,
  withContext,
} from '@ortholearn/core';
import { requireMemory } from '@ortholearn/linalg';
import { fileError, pathOf, showPath } from './paths.ts';
import { writeFileWhole } from './whole-file.ts';

/**
 * Writes any estimator to a file, fitted or not. The file is replaced whole or not at all, and opens in every
 * later release.
 *
 * @example
 * const { X, Y } = makeMultilabel();
 * await saveModel(new MLkNN().fit(X, Y), 'knn.model');
 */
export async function saveModel(
  model: Step,
  path: string | URL,
  options?: Partial<SaveOptions>,
): Promise<void> {
  const bytes = encodeModel('saveModel', model, options);
  await writeFileWhole(pathOf(path), bytes);
}

async function readModelBytes(path: string): Promise<Buffer> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const { buffer, bytesRead } = await file.read(Buffer.alloc(9), 0, 9, 0);
    withContext(showPath(path), () => headerLength(buffer.subarray(0, bytesRead), size));
    requireMemory(size, `Loading ${showPath(path)}`);
    const bytes = Buffer.alloc(size);
    for (let at = 0, read = 1; at < size && read > 0; at += read) {
      ({ bytesRead: read } = await file.read(bytes, at, Math.min(size - at, 2 ** 30), at));
    }
    return bytes;
  } finally {
    await file.close();
  }
}

/**
 * Reads a model that `saveModel` or `ortholearn fit` wrote. It runs no code from the file, so register your own
 * steps first. Name the model's type to reach its own methods.
 *
 * @example
 * await saveModel(new PCA().fit([[1], [2], [3]]), 'pca.model');
 * const pca = await loadModel<PCA>('pca.model');
 * pca.explainedVariance; // [1]
 */
export async function loadModel<M extends Step = LoadedModel>(path: string | URL): Promise<M> {
  const file = pathOf(path);
  const bytes = await readModelBytes(file).catch((cause: unknown) => {
    throw fileError('read', file, cause);
  });
  return withContext(showPath(file), () => decodeModel(bytes, builtInClasses()) as M);
}
