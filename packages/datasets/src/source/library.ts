// The libraries that read other formats, each loaded when a file first needs it.
import { OrtholearnError } from '@ortholearn/linalg';
import { invalidFile, reasonOf } from '@ortholearn/tables';
import type { Source } from './bytes.ts';

const loading = new Map<string, Promise<unknown>>();

/** Tried once, since a bundle answers a second try with the half-loaded module. */
export function library<T>(name: string, load: () => Promise<T>): Promise<T> {
  if (!loading.has(name)) {
    const loaded = load().catch((cause: unknown) => {
      throw new OrtholearnError(
        'NOT_SUPPORTED',
        `This file needs the package ${name}, which cannot be loaded here (${reasonOf(cause)}). Leave it out of any bundle, and install it.`,
        { cause },
      );
    });
    loading.set(name, loaded);
  }
  return loading.get(name) as Promise<T>;
}

/** Whatever a library throws while it reads is a fault in the file. */
export function asFileFault(source: Source, format: string, cause: unknown): OrtholearnError {
  if (cause instanceof OrtholearnError) return cause;
  return invalidFile(
    source.name,
    `the ${format} is damaged, cut off or of a kind that cannot be read (${reasonOf(cause)}).`,
  );
}
