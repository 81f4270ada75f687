// What Redis says of its own state, and what a user can do about it.
import { messageOf } from '@ortholearn/core';
import type { Redis } from 'ioredis';

/** By a pattern in Redis's error: the cause and the cure, to follow "Redis at ADDRESS". */
const REFUSALS: [RegExp, string][] = [
  [/\bOOM /, 'is out of memory. Raise its maxmemory, or free some: it must hold the whole data of a search.'],
  [/\bREADONLY /, 'is a read-only replica. Use the address of the primary.'],
  [/\bMISCONF /, 'refuses writes because it cannot save to disk. Mend its disk, or turn its saving off.'],
  [
    /^NOPERM .*\bkeys?\b/,
    "does not let this user reach ortholearn's keys. Allow it with: ACL SETUSER NAME '~ortholearn:*'",
  ],
];

export const EVICTS =
  'is full and evicts keys that a search needs. Raise its maxmemory, and set its maxmemory-policy to noeviction.';

export function refusalOf(error: unknown): string | undefined {
  return REFUSALS.find(([pattern]) => pattern.test(messageOf(error)))?.[1];
}

/** Gives nothing where INFO is withheld, as it is from users without the dangerous commands. */
export function readInfo(client: Redis, section: string): Promise<string | undefined> {
  return client.info(section).catch((error: unknown) => {
    if (/^(NOPERM|ERR unknown command)/.test(messageOf(error))) return undefined;
    throw error;
  });
}

/** How many keys Redis has evicted since it started, or 0 if it will not say. */
export async function countEvictions(client: Redis): Promise<number> {
  return Number((await readInfo(client, 'stats'))?.match(/^evicted_keys:(\d+)/m)?.[1] ?? 0);
}
