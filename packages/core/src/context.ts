import { OrtholearnError } from '@ortholearn/linalg';

/** Runs `work`, and says where any of our errors arose: `withContext("view 'fou'", …)`. */
export function withContext<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof OrtholearnError)) throw error;
    throw new OrtholearnError(error.code, `In ${place}: ${error.message}`, { cause: error.cause });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
