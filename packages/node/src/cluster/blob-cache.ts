import { sha256 } from '@ortholearn/core';
import { OrtholearnError, requireMemory } from '@ortholearn/linalg';
import type { Redis } from 'ioredis';
import { type BlobAddress, CHUNK_BYTES, keys } from './protocol.ts';

/** A blob that no task has asked for in this long is dropped. */
const IDLE_MS = 60_000;

/** A worker's copies of searches' data, by content hash, in memory that its threads share. */
export class BlobCache {
  readonly #entries = new Map<string, { bytes: Promise<Uint8Array>; usedAt: number }>();
  readonly #client: Redis;
  readonly #onFetch: (address: BlobAddress) => void;

  constructor(client: Redis, onFetch: (address: BlobAddress) => void) {
    this.#client = client;
    this.#onFetch = onFetch;
  }

  get(search: string, address: BlobAddress): Promise<Uint8Array> {
    const bytes = this.#entries.get(address.hash)?.bytes ?? this.#fetch(search, address);
    this.#entries.set(address.hash, { bytes, usedAt: performance.now() });
    bytes.catch(() => this.#entries.delete(address.hash));
    return bytes;
  }

  /** Call often. `inUse` names the blobs of the running tasks. */
  dropIdle(inUse: readonly string[]): void {
    for (const [hash, entry] of this.#entries) {
      if (inUse.includes(hash)) entry.usedAt = performance.now();
      else if (performance.now() - entry.usedAt > IDLE_MS) this.#entries.delete(hash);
    }
  }

  async #fetch(search: string, address: BlobAddress): Promise<Uint8Array> {
    requireMemory(address.bytes, "A search's data");
    const bytes = new Uint8Array(new SharedArrayBuffer(address.bytes));
    for (const [i, key] of keys.chunks(search, address).entries()) {
      const chunk = await this.#client.getBuffer(key);
      if (chunk === null) throw new Error('the data is not on Redis');
      bytes.set(chunk, i * CHUNK_BYTES);
    }
    if (sha256(bytes) !== address.hash)
      throw new OrtholearnError('EXECUTOR_FAILED', "The search's data on Redis does not match its hash.");
    this.#onFetch(address);
    return bytes;
  }
}
