import { storedSchema } from '@ortholearn/core';
import type { InputSchema } from './schema/schema.ts';

/** The schema that a model from `loadModel` was saved with, if any. The readers check it when they are given it. */
export function savedSchema(model: object): InputSchema | undefined {
  return storedSchema(model) as InputSchema | undefined;
}
