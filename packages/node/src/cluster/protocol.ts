// What a search and its workers agree on. Tasks go through a BullMQ queue; data and results through keys
// of the search's own, which expire unless the search keeps them alive.
import type { Task } from '@ortholearn/model-selection';
import manifest from '../../package.json' with { type: 'json' };

/** Releases may differ in their last digits, and results must not depend on which worker ran them. */
export const VERSION: string = manifest.version;

/** Far below Redis's 512 MB for a value, and short enough not to stall other clients. */
export const CHUNK_BYTES = 2 ** 23;
export const KEY_SECONDS = 120;
export const HEARTBEAT_MS = 1000;
export const PRESENCE_MS = 4000;

export interface BlobAddress {
  hash: string;
  bytes: number;
}

export interface TaskMessage {
  version: string;
  search: string;
  data: BlobAddress;
  plan: BlobAddress;
  task: Task;
}

/** Each version has its own queue, so a worker is not offered what it would refuse. */
export const queueOf = (name: string): string => `${name}-${VERSION}`;
export const QUEUE_PREFIX = 'ortholearn';

export const keys = {
  /** Held by the live workers of this version. */
  presence: (name: string): string => `ortholearn:workers:${name}:${VERSION}`,
  /** The version of any live worker. */
  anyPresence: (name: string): string => `ortholearn:workers:${name}`,
  /** Why a worker of this version is connected but cannot take tasks. */
  trouble: (name: string): string => `ortholearn:workers:${name}:${VERSION}:trouble`,
  /** Stands while the search's data does. */
  search: (search: string): string => `ortholearn:search:${search}`,
  results: (search: string): string => `ortholearn:search:${search}:results`,
  chunks: (search: string, { hash, bytes }: BlobAddress): string[] =>
    Array.from(
      { length: Math.ceil(bytes / CHUNK_BYTES) },
      (_, i) => `ortholearn:search:${search}:${hash}:${i}`,
    ),
};
